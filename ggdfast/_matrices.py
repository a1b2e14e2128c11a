"""The mean and the matrix of a multivariate law: checks, and a triangular root."""

import math
import sys
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._kernels.draws import real_array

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


class Ellipse(NamedTuple):
    mean: "NDArray[np.float64]"
    factor: "NDArray[np.float64]"  # a root of the matrix: lower triangular, or a diagonal
    is_cov: bool
    singular: bool


def real_matrix(value: Any, name: str) -> "NDArray[Any]":
    """Like ``real_array``, but float32 and float16 stay, since the type tells the precision."""
    matrix = real_array(value, name)
    given = np.asarray(value)
    return given if given.dtype.type in (np.float32, np.float16) else matrix


def _check_centre(value: Any, name: str) -> "NDArray[np.float64]":
    centre = np.array(real_array(value, name))
    if centre.ndim != 1 or not centre.size:
        raise ValueError(f"{name} must be a vector of length >= 1; got shape {centre.shape}")
    _require_finite(centre, name)
    return centre


def _require_finite(array: "NDArray[np.float64]", name: str) -> None:
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite")


def _from_matrix(centre: "NDArray[np.float64]", matrix: "NDArray[Any]", name: str) -> Ellipse:
    _require_finite(matrix, name)
    precision = PRECISIONS[matrix.dtype.type]
    factor, singular = _triangular_root(np.asarray(matrix, float), precision, name)
    return Ellipse(centre, np.ascontiguousarray(factor), name == "cov", singular)


def check_ellipse(mean: Any, cov: Any, scatter: Any) -> Ellipse:
    if (cov is None) == (scatter is None):
        raise ValueError("give exactly one of cov and scatter")
    name = "scatter" if cov is None else "cov"
    mean, matrix = _check_centre(mean, "mean"), real_matrix(scatter if cov is None else cov, name)
    if matrix.shape != mean.shape * 2:
        raise ValueError(
            f"{name} must have shape {mean.shape * 2}, to match mean; got {matrix.shape}"
        )
    return _from_matrix(mean, matrix, name)


def check_scatter(loc: Any, scatter: Any) -> Ellipse:
    """The same where a vector or a number stands for a diagonal matrix, which is never formed."""
    centre, matrix = _check_centre(loc, "loc"), real_matrix(scatter, "scatter")
    if matrix.shape == centre.shape * 2:
        return _from_matrix(centre, matrix, "scatter")
    if matrix.shape not in ((), centre.shape):
        raise ValueError(
            f"scatter must be a number, or have shape {centre.shape} or {centre.shape * 2} to "
            f"match loc; got {matrix.shape}"
        )
    _require_finite(matrix, "scatter")
    if matrix.min() < 0:
        raise ValueError(f"scatter must be >= 0; got {matrix.min()}")
    return Ellipse(
        centre, np.full(centre.shape, np.sqrt(matrix, dtype=float)), False, not matrix.all()
    )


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
