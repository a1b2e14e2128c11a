"""The slope of log(f), by differences of fourth order whose step shrinks where it must.

Either f or its logarithm may be the smooth one. A light tail has a smooth logarithm. But a heavy
tail that vanishes at a bound of a shape is linear in that shape, and has a singular logarithm. So
both are differenced, from the same values, and each point takes the smoother.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

# The rows are the offsets of four points, in steps, and then three sets of weights for the changes
# from the centre: the first derivative, the third difference and the fourth difference.
_CENTRAL = np.array(
    [[-2, -1, 1, 2], [1 / 12, -2 / 3, 2 / 3, -1 / 12], [-1 / 2, 1, -1, 1 / 2], [1, -4, -4, 1]]
)
_ONE_SIDED = np.array([[1, 2, 3, 4], [4, -3, 4 / 3, -1 / 4], [3, -3, 1, 0], [-4, 6, -4, 1]])

# These two balance the truncation error against the kernels' noise of up to 1e-11.
_FIRST_STEP = 2.0**-12
_SMOOTH = 1e-6
_USABLE = 1e-4  # A rougher result is no derivative, and gives NaN.
_ROUNDS = 10  # Each divides the step by 8, so the last is still 2,000 roundings of a unit.


def power_of_two(size: Array) -> Array:
    """Round down to a power of two, whose multiples can be added to a point without rounding."""
    return np.ldexp(0.5, np.frexp(size)[1])


def _stencil(at_low: NDArray[np.bool_], at_high: NDArray[np.bool_]) -> tuple[Array, Any]:
    """Return each point's stencil along the last axis, and the direction of its step."""
    central, at_bound = _CENTRAL[..., None], at_low | at_high
    if not at_bound.any():
        return central, 1.0
    return np.where(at_bound, _ONE_SIDED[..., None], central), np.where(at_high, -1.0, 1.0)


def _apply(weights: Array, changes: Array, step: Array, floor: Array | float) -> tuple[Any, Any]:
    """Return the slope, and its roughness: a generous estimate of its error over its size."""
    slope, third, fourth = np.einsum("ij...,j...->i...", weights, changes) / step
    # The error is a fifth difference. The third stands in where the fourth passes through zero.
    roughness = np.maximum(abs(fourth), abs(third) / 100) / np.maximum(abs(slope), floor)
    return slope, np.where(np.isnan(roughness), np.inf, roughness)


def _smoother(weights: Array, logs: Array, centre: Array, step: Array) -> tuple[Array, Array]:
    """Return the slope and roughness from log(f) or from f, whichever is the less rough."""
    by_log, log_roughness = _apply(weights, logs - centre, step, 1.0)
    if (log_roughness <= _SMOOTH).all():
        return by_log, log_roughness
    top = np.maximum(logs.max(axis=0), centre)  # Dividing f by its largest value avoids overflow.
    middle = np.exp(centre - top)
    by_value, roughness = _apply(weights, np.exp(logs - top) - middle, step, middle)
    slope = np.where(log_roughness <= roughness, by_log, by_value / middle)
    return slope, np.minimum(log_roughness, roughness)


def log_slope(
    log_f: Callable[..., Array],
    arguments: list[Array],
    position: int,
    centre: Array,
    unit: Array,
    low: float = -np.inf,
    high: float = np.inf,
) -> Array:
    """Return `unit` times the derivative of `log_f` in the argument at `position`.

    All arrays are vectors of one length. `centre` is ``log_f(*arguments)``, and `unit` is a power
    of two near the distance over which f changes. The argument stays between `low` and `high`.
    The caller silences floating-point warnings.
    """
    slopes, least = np.full(centre.size, np.nan), np.full(centre.size, np.inf)
    pending = np.flatnonzero(np.isfinite(centre))
    for step in _FIRST_STEP / 8.0 ** np.arange(_ROUNDS):
        if not pending.size:
            break
        moved = [argument[pending] for argument in arguments]
        point, stride = moved[position], step * unit[pending]
        stencil, direction = _stencil(point - 2 * stride < low, point + 2 * stride > high)
        moved[position] = point + stencil[0] * (direction * stride)
        slope, roughness = _smoother(stencil[1:], log_f(*moved), centre[pending], direction * step)
        roughness[stride < abs(point) * 2.0**-52] = np.inf  # Such a step is lost in rounding.

        better = roughness < least[pending]
        slopes[pending[better]], least[pending[better]] = slope[better], roughness[better]
        # Once a shorter step makes a usable result rougher, the noise has taken over.
        pending = pending[least[pending] > np.where(better, _SMOOTH, _USABLE)]
    return np.where(least <= _USABLE, slopes, np.nan)
