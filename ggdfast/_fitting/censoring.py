"""Turn censored observations into few weighted intervals, as the compiled search takes them.

Thousands of limits, or of intervals of one width, are condensed. Any other interval is evaluated in
each step of the search. The benchmark `Censored` measures both costs, which are several times
higher below beta = 1, where the peak is tried on many values.
"""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

CONDENSED_FROM = 2000  # Distinct limits on one side.
GROUPS = 400  # Of equal size in the bulk. Towards the ends they shrink, down to single limits.
GROUP_PARTS = 16  # A group is at most such a part of the way to an end, or of an interval's width.


def _group_starts(count: int) -> NDArray[np.intp]:
    starts = [0]
    while starts[-1] < count:
        from_end = min(starts[-1], count - starts[-1])
        starts.append(starts[-1] + max(min(count // GROUPS, from_end // GROUP_PARTS), 1))
    return np.array(starts[:-1])


def _weighted_limits(limits: Array, longest: float = np.inf) -> tuple[Array, Array]:
    """The distinct limits with their counts, or if they are many, a rule that stands for them.

    The log probability of a tail is smooth in its limit. Each group of neighbouring limits is
    therefore replaced by its two-point Gauss rule, which has the same first four moments.
    No group spans more than `longest`.
    """
    x, counts = np.unique(limits, return_counts=True)
    if len(x) < CONDENSED_FROM or not np.isfinite(float(x[-1]) - float(x[0])):
        return x, counts.astype(float)
    starts = _group_starts(len(x))
    if float(x[-1]) - float(x[0]) > longest:
        with np.errstate(over="ignore", invalid="ignore"):
            starts = np.union1d(starts, 1 + np.flatnonzero(np.diff((x - x[0]) // longest)))
        if 2 * len(starts) > len(x):
            return x, counts.astype(float)
    sizes = np.diff(starts, append=len(x))
    width = np.where(sizes > 1, x[starts + sizes - 1] - x[starts], 1.0)
    total = np.add.reduceat(counts, starts)
    t = (x - np.repeat(x[starts], sizes)) / np.repeat(width, sizes)
    mean = np.add.reduceat(counts * t, starts) / total
    t -= np.repeat(mean, sizes)
    squares = counts * t * t
    variance = np.maximum(np.add.reduceat(squares, starts) / total, 1e-200)
    # About the mean, the nodes are the roots of t**2 - 2 * centre * t - variance.
    centre = np.add.reduceat(squares * t, starts) / (2 * total * variance)
    far = centre + np.copysign(np.sqrt(centre * centre + variance), centre)
    nodes = np.array([-variance / far, far])
    weights = total * nodes[::-1] / (nodes[::-1] - nodes)
    points = x[starts] + width * np.clip(mean + nodes, 0, sizes > 1)
    return points.ravel(), weights.ravel()


def _weighted_pairs(between: Array) -> tuple[Array, Array, Array]:
    """The same for intervals with two ends. Many of one width are condensed by their low ends.

    A narrow interval sees the cusp of a peaked law, so a group spans only a part of that width.
    """
    with np.errstate(over="ignore"):
        widths = between[:, 1] - between[:, 0]
    # Equal widths differ by the rounding of their ends, so only 24 bits of them are compared.
    kinds = (widths.view(np.uint64) + np.uint64(1 << 28)) >> np.uint64(29)
    distinct, counts = np.unique(kinds, return_counts=True)
    parts, alone = [], np.ones(len(between), bool)
    for kind in distinct[counts >= CONDENSED_FROM]:
        chosen = kinds == kind
        width = float(np.median(widths[chosen]))
        if 1e-300 < width < 1e300:
            low, weights = _weighted_limits(between[chosen, 0], width / GROUP_PARTS)
            parts.append((low, low + width, weights))
            alone &= ~chosen
    # As complex numbers, equal intervals are quick to find.
    pairs, counts = np.unique(
        np.ascontiguousarray(between[alone]).view(complex), return_counts=True
    )
    low, high, weights = map(
        np.concatenate, zip(*parts, (pairs.real, pairs.imag, counts), strict=True)
    )
    return low, high, weights


def weighted_intervals(left: Array, right: Array, between: Array) -> tuple[Array, Array, Array]:
    """The low ends, the high ends and the weights of all the censored observations."""
    (left, left_weights), (right, right_weights) = _weighted_limits(left), _weighted_limits(right)
    low, high, counts = _weighted_pairs(between)
    return (
        np.concatenate([np.full(len(left), -np.inf), right, low]),
        np.concatenate([left, np.full(len(right), np.inf), high]),
        np.concatenate([left_weights, right_weights, counts]),
    )
