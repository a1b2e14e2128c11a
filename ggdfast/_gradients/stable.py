"""The derivatives of the stable log density in x, alpha, beta, loc and scale.

The standard law is differenced in S0 or in S1, whichever is smooth at the point. The chain rule
gives the rest. "The origin" is the point 0 of S1, and "the shift" is beta * tan(pi * alpha / 2),
which is a standard value in S1 less the same value in S0.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import numpy as np

from .._kernels.draws import SAMPLERS, check_option
from .._kernels.functions import STABLE, stable_offset
from .._status_flags import with_flags_cleared
from .differences import Array, log_slope, power_of_two

_SHARP_BELOW = 0.6  # Below this alpha, the density has fine structure at the origin.
_FAR = 1e300  # Beyond this standard value, a heavy tail is a pure power.
_HALF_PI = Fraction(math.pi / 2) + Fraction(6.123233995736766e-17)


@lru_cache(maxsize=128)
def _precise_tangent(alpha: float) -> Fraction:
    """Return tan(pi * alpha / 2) to 30 digits, by Lambert's continued fraction."""
    angle, fraction = _HALF_PI * (1 - Fraction(alpha)), Fraction(33)
    for odd in range(31, 0, -2):
        fraction = odd - angle**2 / fraction
    return (fraction / angle).limit_denominator(10**30)


def _precise_sum(x: float, alpha: float, beta: float, loc: float, scale: float) -> float:
    z = (Fraction(x) - Fraction(loc)) / Fraction(scale)
    return float(z + Fraction(beta) * _precise_tangent(alpha))


def _add_shift(z: Array, x: Any, alpha: Any, beta: Any, loc: Any, scale: Any) -> Array:
    """Return the standard value z plus the shift. Where they cancel, doubles are too short."""
    shift = stable_offset(alpha, beta, 1.0)
    total = np.asarray(z + shift)
    cancels = abs(total) < 1e-6 * abs(shift)
    if cancels.any():
        arguments = np.broadcast_arrays(x, alpha, beta, loc, scale)
        total[cancels] = list(map(_precise_sum, *(column[cancels] for column in arguments)))
    return total


def _width(z: Array, alpha: Array, beta: Array, form: str) -> Array:
    """Return the distance over which the standard density changes near z."""
    if form == "S0":
        return np.maximum(abs(z), 1.0)
    # A one-sided density falls to the origin as exp(-z**(-alpha / (1 - alpha))). Any other levels
    # off where that has fallen to about 1 - abs(beta).
    level = alpha * (3 / alpha - np.log1p(-abs(beta))) ** (1 - 1 / alpha)
    return np.maximum(abs(z), level)


def _standard_slopes(z: Array, alpha: Array, beta: Array, form: str) -> list[Array]:
    """Return a width, the derivative in z times that width, and those in alpha and beta."""

    def logpdf(alpha: Array, beta: Array, z: Array) -> Any:
        return STABLE[form]["logpdf"](alpha, beta, z, 0.0, 1.0)

    point = [alpha, beta, z]
    centre, one = logpdf(*point), np.ones(z.size)
    width, alpha_unit = power_of_two(_width(z, alpha, beta, form)), power_of_two(alpha)
    by_z = log_slope(logpdf, point, 2, centre, width)
    by_alpha = log_slope(logpdf, point, 0, centre, alpha_unit, 0, 2) / alpha_unit
    gaussian = (alpha == 2) & np.isfinite(centre)  # There beta has no effect.
    by_beta = log_slope(logpdf, point, 1, np.where(gaussian, np.nan, centre), one, -1, 1)
    return [width, by_z, by_alpha, np.where(gaussian, 0.0, by_beta)]


def _slopes(in_s0: Array, in_s1: Array, alpha: Any, beta: Any, centred: Any) -> list[Array]:
    """As `_standard_slopes`, for any array. The point is fixed in S0 if `centred`, else in S1."""
    # In S0 the origin moves with the shapes, so S1 serves where the density is sharp there.
    at_edge = (alpha < 1) & (abs(beta) == 1) & (abs(in_s1) < abs(in_s0))
    use_s1 = (alpha < _SHARP_BELOW) | at_edge

    slopes = np.empty((4, *in_s0.shape))
    for form, points, chosen in ("S0", in_s0, ~use_s1), ("S1", in_s1, use_s1):
        if chosen.any():
            points, alphas, betas = np.broadcast_arrays(points, alpha, beta)
            point = points[chosen], alphas[chosen], betas[chosen]
            slopes[:, chosen] = _standard_slopes(*point, form)
    width, by_z, by_alpha, by_beta = slopes

    # A point that is fixed in one form moves in the other, as the shift changes with the shapes.
    converted, tangent = use_s1 == centred, stable_offset(alpha, 1.0, 1.0)
    by_shift = np.where(centred, by_z, -by_z) / width
    by_alpha = by_alpha + np.where(converted, by_shift * beta * np.pi / 2 * (1 + tangent**2), 0.0)
    # The derivative in beta overflows long before that in z, and then outweighs it.
    by_beta = by_beta + np.where(converted & np.isfinite(by_beta), by_shift * tangent, 0.0)
    return [width, by_z, by_alpha, by_beta]


def stable_gradient(
    x: Any, alpha: Any, beta: Any, loc: Any, scale: Any, parameterization: str
) -> tuple[Any, ...]:
    """Return the five derivatives, for floats or float64 arrays that broadcast together."""
    with np.errstate(all="ignore"):
        alpha, beta, scale = np.asarray(alpha), np.asarray(beta), np.where(scale > 0, scale, np.nan)
        # A larger scale brings a point whose standard value would overflow back to _FAR.
        distance = np.subtract(x, loc)
        wider = np.maximum(scale, abs(x / _FAR - loc / _FAR))
        ratio = np.where(np.isfinite(distance), distance / wider, x / wider - loc / wider)
        ratio = np.where(np.isfinite(wider), ratio, np.nan)
        # At alpha = 1, S1 is S0 with a drift of rate * beta * scale * log(scale).
        drifts = (alpha == 1) & (parameterization == "S1")
        rate, log_scale = np.where(drifts, 2 / np.pi, 0.0), np.log(scale)
        z = np.asarray(ratio - rate * beta * log_scale)
        if parameterization == "S0":
            in_s0, in_s1 = z, _add_shift(z, x, alpha, beta, loc, scale)
        else:
            in_s0, in_s1 = _add_shift(z, x, alpha, -beta, loc, scale), z

        centred = drifts | (parameterization == "S0")
        width, by_z, by_alpha, by_beta = _slopes(in_s0, in_s1, alpha, beta, centred)
        by_x = by_z / width / wider
        by_alpha = by_alpha - (np.log(wider) - log_scale)
        by_alpha = np.where(drifts & (beta != 0), np.nan, by_alpha)  # S1 jumps there.
        by_beta = by_beta - np.where(drifts, by_z / width * rate * log_scale, 0.0)
        by_scale = -(1 + by_z * ((ratio + rate * beta) / width)) / scale
    return with_flags_cleared((by_x[()], by_alpha[()], by_beta[()], -by_x[()], by_scale[()]))


def stable_functions(parameterization: str) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """Return the log density and its gradient, as functions of (x, alpha, beta, loc, scale)."""
    check_option("parameterization", SAMPLERS["stable"].parameterizations, parameterization)

    def logpdf(x: Array, alpha: Array, beta: Array, loc: Array, scale: Array) -> Any:
        return STABLE[parameterization]["logpdf"](alpha, beta, x, loc, scale)

    return logpdf, partial(stable_gradient, parameterization=parameterization)
