"""The mean and the matrix of a multivariate law: checks, and a triangular root."""

import math
import sys
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._kernels.draws import diagonal_root, finite_vector, real, real_array

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Precision(NamedTuple):
    """Limits on the correlation matrix, so that the units of a coordinate do not matter."""

    tolerance: float  # of asymmetry, and of a negative eigenvalue as a share of the largest
    rounding: float  # what an entry may have lost before it became a float64


# The tolerance for float64 is NumPy's. Sums of float32 values lose a few bits, whereas those of
# float16 values are formed in float32 and rounded once.
PRECISIONS: dict[type, Precision] = {
    np.float64: Precision(1e-8, 0.0),
    np.float32: Precision(1e-4, 2e-6),
    np.float16: Precision(4e-3, 1.5e-3),
}


# Factoring a small matrix takes far longer than drawing a vector, so the last roots are kept.
ROOTS_KEPT, LARGEST_KEPT_DIM = 32, 32


class Ellipse(NamedTuple):
    mean: "NDArray[np.float64]"
    factor: "NDArray[np.float64]"  # a root of the matrix: lower triangular, or a diagonal
    is_cov: bool
    singular: bool


def real_matrix(value: Any, name: str) -> "NDArray[Any]":
    """Like ``real_array``, but float32 and float16 stay, since the type tells the precision."""
    matrix = real_array(value, name)
    given = matrix if matrix is value else np.asarray(value)
    return given if given.dtype.type in (np.float32, np.float16) else matrix


def _root_of(matrix: "NDArray[Any]", name: str) -> "tuple[NDArray[np.float64], bool]":
    if not np.isfinite(matrix).all():
        raise ValueError(f"{name} must be finite")
    precision = PRECISIONS[matrix.dtype.type]
    factor, singular = _triangular_root(np.asarray(matrix, float), precision, name)
    return np.ascontiguousarray(factor), singular


@lru_cache(ROOTS_KEPT)
def _root_of_bytes(
    entries: bytes, dtype: np.dtype[Any], dim: int, name: str
) -> "tuple[NDArray[np.float64], bool]":
    factor, singular = _root_of(np.frombuffer(entries, dtype).reshape(dim, dim), name)
    factor.flags.writeable = False
    return factor, singular


def _from_matrix(centre: "NDArray[np.float64]", matrix: "NDArray[Any]", name: str) -> Ellipse:
    if len(centre) <= LARGEST_KEPT_DIM:
        factor, singular = _root_of_bytes(matrix.tobytes(), matrix.dtype, len(centre), name)
    else:
        factor, singular = _root_of(matrix, name)
    return Ellipse(centre, factor, name == "cov", singular)


def check_ellipse(mean: Any, cov: Any, scatter: Any) -> Ellipse:
    if (cov is None) == (scatter is None):
        raise ValueError("give exactly one of cov and scatter")
    name = "scatter" if cov is None else "cov"
    mean, matrix = finite_vector(mean, "mean"), real_matrix(scatter if cov is None else cov, name)
    if matrix.shape != mean.shape * 2:
        raise ValueError(
            f"{name} must have shape {mean.shape * 2}, to match mean; got {matrix.shape}"
        )
    return _from_matrix(mean, matrix, name)


def check_scatter(loc: Any, scatter: Any) -> Ellipse:
    """The same where a vector or a number stands for a diagonal matrix, which is never formed."""
    centre, values = finite_vector(loc, "loc"), real(scatter, "scatter")
    if not isinstance(values, float) and values.shape != centre.shape:
        if values.shape == centre.shape * 2:
            return _from_matrix(centre, real_matrix(scatter, "scatter"), "scatter")
        raise ValueError(
            f"scatter must be a number, or have shape {centre.shape} or {centre.shape * 2} to "
            f"match loc; got {values.shape}"
        )
    factor, singular = diagonal_root(values, len(centre), "scatter")
    return Ellipse(centre, factor, False, singular)


def _above_noise(eigenvalues: "NDArray[Any]", precision: Precision) -> "NDArray[np.bool_]":
    """Which of the rising eigenvalues of a correlation matrix are more than rounding errors."""
    largest = float(eigenvalues[-1])
    from_solver = 4 * len(eigenvalues) * sys.float_info.epsilon * largest
    # Independent errors add up as the length of a row does, which is at most sqrt(largest).
    from_entries = precision.rounding * math.sqrt(largest)
    return eigenvalues > max(from_solver, from_entries)


def _triangular_root(
    matrix: "NDArray[np.float64]", precision: Precision, name: str
) -> "tuple[NDArray[Any], bool]":
    indefinite = ValueError(f"{name} must be positive semi-definite")
    if (matrix.diagonal() < 0).any():
        raise indefinite
    spread = np.sqrt(matrix.diagonal())
    divisor = np.where(spread > 0, spread, spread.max() or 1.0)
    with np.errstate(over="ignore", under="ignore"):
        unit = np.clip(matrix / divisor / divisor[:, None], -2.0, 2.0)
    if np.abs(unit - unit.T).max() > precision.tolerance:
        raise ValueError(f"{name} must be symmetric")
    unit = (unit + unit.T) / 2
    try:
        factor = np.linalg.cholesky(unit)
        # Coarse rounding can give a singular matrix a root whose diagonal looks sound.
        if factor.diagonal().min() > 1e-4 and (
            not precision.rounding or _above_noise(np.linalg.eigvalsh(unit), precision).all()
        ):
            return factor * spread[:, None], False
    except np.linalg.LinAlgError:
        pass
    values, vectors = np.linalg.eigh(unit)
    if values[0] < -precision.tolerance * values[-1] or (not spread.any() and matrix.any()):
        raise indefinite
    # Rounding errors would leak out of the subspace at the size of their square root.
    kept = _above_noise(values, precision)
    root = vectors * np.sqrt(np.where(kept, values, 0.0))
    return np.linalg.qr(root.T).R.T * spread[:, None], not kept.all()
