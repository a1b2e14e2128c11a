"""Changes of variable that turn an expectation into integrals that suit any law and any scale.

The range is cut at the median. On each side the variable is t, the fall in the logarithm of the
tail probability, so that x is a quantile and the weight is exp(-t). Location and scale then play no
part, a remote bound is as easy as a near one, and a power of x in a heavy tail becomes an
exponential in t.

Probabilities cannot resolve a range that holds a tiny part of its tail, nor the neighbourhood of
x = 0, where integrands such as log(abs(x)) are singular. There t is the fall in log(abs(x)), and
the weight comes from the density.
"""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

LOG_TINY = -690.0  # The quantile functions are used down to a probability of exp(LOG_TINY).
SHORTEST_TAIL = 90.0  # An unbounded tail is followed for at least this range of t.
NEAR_ZERO = 0.01  # This part of the tail probability next to x = 0 is integrated by density.
EDGE_FROM = 10.0  # Beyond this t, the integrand is never called at the end of the support.
FAR_FROM_ZERO = 30.0  # A range is not cut at x = 0 if that lies beyond this t.


class LawFunctions(NamedTuple):
    """The functions of one law, each of one argument."""

    logpdf: Callable[[Any], Any]
    logcdf: Callable[[Any], Any]
    logsf: Callable[[Any], Any]
    ppf: Callable[[Any], Any]
    isf: Callable[[Any], Any]


class LawStretch(NamedTuple):
    """A part of the range, which adds the integral of f(x(t)) * weight(t) for 0 < t < length."""

    locate: Callable[[Array], tuple[Array, Array]]  # From t to x, or NaN, and the weight.
    length: float  # It may be infinite.
    reach: float  # Doubles cannot follow the stretch beyond this t.


class _Tail(NamedTuple):
    """One side of the median."""

    log_probability: Callable[[Any], Any]
    quantile: Callable[[Any], Any]

    def point_at(self, level: Array, near: float, far: float) -> Array:
        """Return the x from `near` to `far` at which the log tail probability is `level`."""
        x = np.empty_like(level)
        remote = level < LOG_TINY - 1
        x[~remote] = self.quantile(np.exp(level[~remote]))
        if remote.any():
            x[remote] = self._bisect(level[remote], near, far)
        return np.clip(x, min(near, far), max(near, far))

    def _bisect(self, level: Array, near: float, far: float) -> Array:
        # Halving the count of doubles between the ends finds any root in 64 steps.
        inner, outer = (_mirror(np.full_like(level, end).view(np.int64)) for end in (near, far))
        for _ in range(64):
            middle = (inner >> 1) + (outer >> 1) + (inner & outer & 1)
            inside = self.log_probability(_mirror(middle).view(np.float64)) >= level
            inner, outer = np.where(inside, middle, inner), np.where(inside, outer, middle)
        # An outer end that is still infinite means that the root overflows.
        root, beyond = _mirror(inner).view(np.float64), _mirror(outer).view(np.float64)
        return np.where(np.isinf(beyond), beyond, root)


def _mirror(bits: NDArray[np.int64]) -> NDArray[np.int64]:
    """Map the bits of doubles to integers in the order of the doubles, or back."""
    return np.where(bits < 0, np.iinfo(np.int64).min - bits, bits)


def cut_range(
    law: LawFunctions, lower: float, upper: float, points: Iterable[float] = ()
) -> tuple[list[LawStretch], float]:
    """Cover the range with stretches, none of which has one of `points` inside it.

    Also return the logarithm of the unit of their weights. That unit is the largest tail
    probability in the range, so the weights do not underflow however remote the range is.
    """
    median = float(law.ppf(0.5))
    cuts = sorted({lower, upper, *(x for x in (median, *points) if lower < x < upper)})
    below, above = _Tail(law.logcdf, law.ppf), _Tail(law.logsf, law.isf)
    # Each range runs outwards, from the end that is nearer to the median.
    ranges = [(below, b, a) if b <= median else (above, a, b) for a, b in pairwise(cuts)]
    log_unit = max((float(tail.log_probability(near)) for tail, near, _ in ranges), default=0.0)
    return [part for one in ranges for part in _cover(law, *one, log_unit)], log_unit


def _cover(
    law: LawFunctions, tail: _Tail, near: float, far: float, log_unit: float
) -> list[LawStretch]:
    top, at_zero, bottom = tail.log_probability(np.array([near, 0.0, far])).tolist()
    if top == -math.inf:
        return []
    if min(near, far) < 0 < max(near, far) and at_zero > top - FAR_FROM_ZERO:
        return _cover(law, tail, near, 0.0, log_unit) + _cover(law, tail, 0.0, far, log_unit)
    if top - bottom < 3 * NEAR_ZERO:
        return [_by_density(law, near, far, log_unit)]
    stretches, ends = [], [near, far]
    for side, level in enumerate((top - NEAR_ZERO, bottom + NEAR_ZERO)):
        if ends[side] == 0 and level > top - FAR_FROM_ZERO:
            x = float(tail.point_at(np.array([level]), near, far)[0])
            if 0 < abs(x) < math.inf:
                stretches.append(_by_density(law, 0.0, x, log_unit))
                ends[side] = x
    return [*stretches, _by_probability(tail, ends[0], ends[1], log_unit)]


def _by_probability(tail: _Tail, near: float, far: float, log_unit: float) -> LawStretch:
    top, bottom = tail.log_probability(np.array([near, far])).tolist()
    end_of_support = tail.quantile(0.0)

    def locate(t: Array) -> tuple[Array, Array]:
        x = tail.point_at(top - t, near, far)
        # A quantile that has rounded to the end of the support is as useless as one that has
        # overflowed, since the integrand may be singular there.
        x[(x == end_of_support) & (t > EDGE_FROM)] = math.nan
        return x, np.exp((top - log_unit) - t)

    return LawStretch(locate, top - bottom, max(top - LOG_TINY, SHORTEST_TAIL))


def _by_density(law: LawFunctions, one_end: float, other_end: float, log_unit: float) -> LawStretch:
    """The two ends must not have opposite signs."""
    small, large = sorted((abs(one_end), abs(other_end)))
    sign, log_large = math.copysign(1.0, one_end + other_end), math.log(large)

    def locate(t: Array) -> tuple[Array, Array]:
        half = np.exp(-t / 2)  # The whole factor could underflow where x does not.
        x = sign * np.clip(large * half * half, small, large)
        return x, np.exp((law.logpdf(x) - log_unit) + (log_large - t))

    if small == 0:
        return LawStretch(locate, math.inf, max(log_large - LOG_TINY, FAR_FROM_ZERO))
    if large < 2 * small:
        return LawStretch(locate, math.log1p((large - small) / small), math.inf)
    return LawStretch(locate, log_large - math.log(small), math.inf)
