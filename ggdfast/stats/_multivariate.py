"""The multivariate generalized Gaussian law, frozen or not."""

import math
from typing import Any, Self, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import solve_triangular

from .._fitting.columns import is_single_precision, with_nan_for_missing
from .._fitting.multivariate import fit_multivariate
from .._kernels.draws import SAMPLERS, draw_from_state, make_plan, real_array
from .._kernels.function_loops import log_scatter_unit
from .._matrices import check_ellipse, real_matrix
from .._status_flags import with_flags_cleared
from ._common import (
    attributes_except,
    check_data,
    check_random_state,
    is_ours,
    reduce_by_class,
    reduce_law,
)
from ._types import Array, Seed, Size, State

_SAMPLER = SAMPLERS["multivariate_gennorm"]

Matrix = ArrayLike | None
_SET_BY_FREEZING = (
    "_random_state",
    "beta",
    "dim",
    "mean",
    "_cov",
    "_scatter",
    "_ellipse",
    "_log_unit",
)


def _one_shape(beta: Any) -> float:
    checked = _SAMPLER.domains[0].check(beta)
    if not isinstance(checked, float):
        raise ValueError(f"beta must be one number; got shape {checked.shape}")
    return checked


def _as_matrix(value: Matrix, name: str, dim: int) -> NDArray[Any] | None:
    """As in SciPy, a number or a vector stands for a diagonal matrix."""
    if value is None:
        return None
    array = real_matrix(value, name)
    return np.diag(np.broadcast_to(array, dim)) if array.shape in ((), (dim,)) else array.copy()


def _rescale(matrix: Any, log_factor: float) -> Array:
    """Multiply by ``exp(log_factor)``, which at a small beta may not fit in a double itself."""
    with np.errstate(all="ignore"):
        if abs(log_factor) < 700:
            return np.asarray(matrix * np.exp(log_factor))
        size = np.exp(np.log(np.abs(matrix)) + log_factor)
        return np.where(matrix == 0, 0.0, np.copysign(size, matrix))


class _Seeded:
    def __init__(self, seed: Seed = None) -> None:
        self.random_state = seed

    @property
    def random_state(self) -> State:
        """What `rvs` draws from by default."""
        return self._random_state

    @random_state.setter
    def random_state(self, seed: Seed) -> None:
        self._random_state = check_random_state(seed)


class multivariate_gennorm_frozen(_Seeded):
    """A frozen multivariate law, with its `beta`, `mean`, `cov`, `scatter` and `dim`."""

    def __init__(
        self, beta: float, mean: ArrayLike, cov: Matrix, scatter: Matrix, seed: Seed = None
    ) -> None:
        super().__init__(seed)
        self.beta = _one_shape(beta)
        centre = np.atleast_1d(real_array(mean, "mean"))
        self.dim = len(centre)
        self._cov = _as_matrix(cov, "cov", self.dim)
        self._scatter = _as_matrix(scatter, "scatter", self.dim)
        self._ellipse = check_ellipse(centre, self._cov, self._scatter)
        self.mean = self._ellipse.mean
        self._log_unit = with_flags_cleared(log_scatter_unit(self.beta, self.dim))

    @property
    def cov(self) -> Array:
        """The covariance matrix."""
        matrix = self._given_matrix()
        return matrix if self._ellipse.is_cov else _rescale(matrix, -2 * self._log_unit)

    @property
    def scatter(self) -> Array:
        """The matrix in the density."""
        matrix = self._given_matrix()
        return _rescale(matrix, 2 * self._log_unit) if self._ellipse.is_cov else matrix

    def _given_matrix(self) -> Array:
        """The matrix in float64. One that came in a lower precision is mended to pass as such."""
        matrix = cast(Array, self._cov if self._ellipse.is_cov else self._scatter)
        if matrix.dtype == np.float64:
            return matrix
        if self._ellipse.singular:
            return self._ellipse.factor @ self._ellipse.factor.T
        return np.asarray(np.add(matrix, matrix.T, dtype=float) / 2)

    def _log_scale(self) -> float:
        """The logarithm of the factor from the root of the given matrix to that of `scatter`."""
        return self._log_unit if self._ellipse.is_cov else 0.0

    def _log_lengths(self, offsets: Array) -> Any:
        """The logarithm of the length of each row, after whitening by the given matrix."""
        white = solve_triangular(self._ellipse.factor, offsets.T, lower=True, check_finite=False)
        return np.log(np.hypot.reduce(np.abs(white), axis=0))

    def _log_peak(self) -> float:
        """The log density at the mean."""
        if self._ellipse.singular:
            raise np.linalg.LinAlgError("a density needs cov or scatter to be positive definite")
        half = self.dim / 2
        log_volume = (
            np.log(np.abs(self._ellipse.factor.diagonal())).sum() + self.dim * self._log_scale()
        )
        log_ball = half * math.log(math.pi) - math.lgamma(1 + half)
        return float(-log_ball - log_volume - math.lgamma(1 + self.dim / self.beta))

    def logpdf(self, x: ArrayLike) -> np.float64 | Array:
        """The log density at points whose coordinates run along the last axis."""
        points = real_array(x, "x")
        if self.dim == 1 and points.ndim < 2:
            points = points[..., None]
        if points.shape[-1:] != (self.dim,):
            raise ValueError(
                f"x must have a last axis of length {self.dim}; got shape {points.shape}"
            )
        peak = self._log_peak()
        with np.errstate(all="ignore"):
            offsets = (points - self.mean).reshape(-1, self.dim)
            log_radius = self._log_lengths(offsets)
            # A length may overflow or underflow where its power does not. Such rows are rescaled.
            if (lost := np.flatnonzero(~np.isfinite(log_radius))).size:
                unit = np.abs(offsets[lost]).max(axis=1)
                again = self._log_lengths(offsets[lost] / unit[:, None]) + np.log(unit)
                log_radius[lost] = np.where(np.isfinite(again), again, np.log(unit))
            log_radius -= self._log_scale()
            # The cap on beta avoids inf * 0 on the edge of the uniform law.
            values = peak - np.exp(min(self.beta, 1e290) * log_radius)
        result: np.float64 | Array = values.reshape(points.shape[:-1]).squeeze()[()]
        return result

    def pdf(self, x: ArrayLike) -> np.float64 | Array:
        """The density at points whose coordinates run along the last axis."""
        return with_flags_cleared(np.exp(self.logpdf(x)))

    def entropy(self) -> np.float64:
        """The differential entropy."""
        return np.float64(self.dim / self.beta - self._log_peak())

    def rvs(self, size: Size | None = 1, random_state: Seed = None) -> Array:
        """Draw vectors. As in SciPy, axes of length 1 are dropped."""
        state = self.random_state if random_state is None else check_random_state(random_state)
        plan = make_plan(_SAMPLER, (self.beta,), size, None, "auto", None, self._ellipse)
        vectors = draw_from_state(plan, state)
        return cast(Array, vectors.squeeze()[()])

    def __reduce__(self) -> tuple[Any, ...]:
        if not is_ours(type(self)):
            return reduce_by_class(self)
        frozen = (self.beta, self.mean, self._cov), {"scatter": self._scatter}
        added = attributes_except(self, _SET_BY_FREEZING)
        return reduce_law(
            "multivariate_gennorm", {"random_state": self.random_state}, frozen, added
        )


class multivariate_gennorm_gen(_Seeded):
    """The multivariate generalized Gaussian law, used like ``scipy.stats.multivariate_normal``.

    The density is proportional to ``exp(-q**(beta/2))``, where
    ``q = (x - mean) @ inv(scatter) @ (x - mean)``. Call the object to freeze its parameters.

    Parameters
    ----------
    beta : float
        The shape, which must be positive; 2 is Gaussian.
    mean : array_like, shape (dim,)
        The centre of the law.
    cov, scatter : array_like
        The covariance matrix or the scatter matrix; give exactly one of them. A number or a vector
        stands for a diagonal matrix. Only `rvs` takes a singular one.
    seed : None, int, RandomState or Generator
        What the frozen law draws from by default.

    Examples
    --------
    >>> from ggdfast.stats import multivariate_gennorm
    >>> law = multivariate_gennorm(2.0, [0, 0], [[1, 0], [0, 1]])
    >>> print(f"{law.pdf([0, 0]):.6f} {law.entropy():.6f}")
    0.159155 2.837877
    """

    def __call__(
        self,
        beta: float,
        mean: ArrayLike,
        cov: Matrix = None,
        *,
        scatter: Matrix = None,
        seed: Seed = None,
    ) -> multivariate_gennorm_frozen:
        return multivariate_gennorm_frozen(beta, mean, cov, scatter, seed)

    def logpdf(
        self,
        x: ArrayLike,
        beta: float,
        mean: ArrayLike,
        cov: Matrix = None,
        *,
        scatter: Matrix = None,
    ) -> np.float64 | Array:
        """The log density at points whose coordinates run along the last axis."""
        return self(beta, mean, cov, scatter=scatter).logpdf(x)

    def pdf(
        self,
        x: ArrayLike,
        beta: float,
        mean: ArrayLike,
        cov: Matrix = None,
        *,
        scatter: Matrix = None,
    ) -> np.float64 | Array:
        """The density at points whose coordinates run along the last axis."""
        return self(beta, mean, cov, scatter=scatter).pdf(x)

    def entropy(
        self, beta: float, mean: ArrayLike, cov: Matrix = None, *, scatter: Matrix = None
    ) -> np.float64:
        """The differential entropy."""
        return self(beta, mean, cov, scatter=scatter).entropy()

    def rvs(
        self,
        beta: float,
        mean: ArrayLike,
        cov: Matrix = None,
        size: Size | None = 1,
        random_state: Seed = None,
        *,
        scatter: Matrix = None,
    ) -> Array:
        """Draw vectors. As in SciPy, axes of length 1 are dropped."""
        return self(beta, mean, cov, scatter=scatter, seed=self.random_state).rvs(
            size, random_state
        )

    def fit(
        self, x: ArrayLike, fix_beta: float | None = None, fix_mean: ArrayLike | None = None
    ) -> tuple[float, NDArray[np.float64], NDArray[np.float64]]:
        """Estimate the parameters by maximum likelihood.

        Parameters
        ----------
        x : array_like, shape (n, dim)
            Finite points that span all dimensions.
        fix_beta : float, optional
            A shape to hold fixed.
        fix_mean : array_like, optional
            A mean to hold fixed.

        Returns
        -------
        tuple
            ``(beta, mean, cov)``, in the order in which the other methods take them.

        Warns
        -----
        RuntimeWarning
            If the shape lies on a bound, or the iteration did not converge. Also if the likelihood
            has no highest maximum; the result is then a local one, or the quick estimate if that
            is likelier.

        Notes
        -----
        A free shape stays between 0.01 and 1,000, which stands for the uniform law. Below
        ``beta=1``, the mean is often one of the points. The quick estimate has the mean and the
        covariance of the sample, and the shape, at most 20, that matches the first two moments of
        the Mahalanobis distances. A covariance that does not fit in a double raises `ValueError`.

        Examples
        --------
        >>> from ggdfast.stats import multivariate_gennorm
        >>> x = multivariate_gennorm.rvs(1.2, [0, 5], [1, 4], size=10**5, random_state=1)
        >>> beta, mean, cov = multivariate_gennorm.fit(x)
        >>> print(f"{beta:.1f} {mean[1]:.1f} {cov[1, 1]:.0f}")
        1.2 5.0 4
        """
        data = check_data(with_nan_for_missing(x), "x")
        if data.ndim != 2:
            raise ValueError(f"x must have shape (n, dim); got {data.shape}")
        mean = None if fix_mean is None else np.atleast_1d(check_data(fix_mean, "fix_mean"))
        if mean is not None and mean.shape != data.shape[1:]:
            raise ValueError(f"fix_mean must have shape {data.shape[1:]}; got {mean.shape}")
        beta, mean, root = fit_multivariate(
            data, None if fix_beta is None else _one_shape(fix_beta), mean, is_single_precision(x)
        )
        with np.errstate(all="ignore"):
            root = root * np.exp(-log_scatter_unit(beta, len(mean)))
            cov = root @ root.T
        if not np.isfinite(cov).all():
            raise ValueError(f"x must be scaled down: at beta={beta:g} its covariance overflows")
        if cov.diagonal().min() < np.finfo(float).smallest_normal:
            raise ValueError(f"x must be scaled up: at beta={beta:g} its covariance underflows")
        return beta, mean, cov

    def _copy(self) -> Self:
        return type(self)()

    def __reduce__(self) -> tuple[Any, ...]:
        if not is_ours(type(self)):
            return reduce_by_class(self)
        added = attributes_except(self, ["_random_state"])
        return reduce_law("multivariate_gennorm", {"random_state": self.random_state}, None, added)


multivariate_gennorm = multivariate_gennorm_gen()
