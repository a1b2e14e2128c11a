"""The derivatives of the regularized lower incomplete gamma function P(a, x)."""

from typing import Any

import numpy as np
from scipy.special import gammaln, xlogy

from .._kernels.functions import log_gammainc, log_gammaincc
from .._status_flags import with_flags_cleared
from .differences import Array, log_slope, power_of_two


def _by_x(a: Array, x: Array) -> Any:
    """The gamma density."""
    direct = xlogy(a - 1, x) - x - gammaln(a)
    # Those terms cancel at a large shape. Stirling's series takes the cancellation out.
    excess = (x - a) / a
    stirling = np.log(a / (2 * np.pi)) / 2 - 1 / (12 * a) + 1 / (360 * a**3)
    large = (a - 1) * np.log1p(excess) - (x - a) - np.log(a) + stirling
    return np.where(x == np.inf, 0.0, np.exp(np.where(a < 500, direct, large)))


def _by_a(a: Array, x: Array) -> Array:
    """Differences of the logarithm of the smaller tail, which keep their relative accuracy."""
    slopes = np.empty(a.shape)
    lower = log_gammainc(a, x) < np.log(0.5)
    for log_tail, sign, chosen in (log_gammainc, 1, lower), (log_gammaincc, -1, ~lower):
        point = [a[chosen], x[chosen]]
        centre, unit = log_tail(*point), power_of_two(np.minimum(point[0], np.sqrt(point[0])))
        tail, slope = np.exp(centre), log_slope(log_tail, point, 0, centre, unit)
        slopes[chosen] = np.where(tail == 0, 0.0, sign * tail / unit * slope)
    return slopes


def gammainc_gradient(a: Array, x: Array) -> tuple[Array, Array]:
    """Return the derivatives in `a` and `x`, for float64 arrays of one shape."""
    with np.errstate(all="ignore"):
        valid = (a > 0) & (a < np.inf) & (x >= 0)
        gradient = np.where(valid, _by_a(a, x), np.nan), np.where(valid, _by_x(a, x), np.nan)
    return with_flags_cleared(gradient)


def gammaincc_gradient(a: Array, x: Array) -> tuple[Array, Array]:
    """The same for Q = 1 - P."""
    by_a, by_x = gammainc_gradient(a, x)
    return -by_a, -by_x
