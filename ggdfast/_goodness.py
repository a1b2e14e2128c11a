"""A chi-square test of fit that is sensitive to the tails and to the peak.

The probabilities of its bins halve again and again towards both ends and towards the median.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc

LEAST_EXPECTED = 20
EVEN_BINS = 128


def halving_levels(count: int) -> NDArray[np.float64]:
    """Return the cumulative probabilities at the edges of the bins, for a sample of this size."""
    halves = 0.5 ** np.arange(1, int(np.log2(count / LEAST_EXPECTED)) + 1)
    even = np.arange(EVEN_BINS if count >= LEAST_EXPECTED * EVEN_BINS else 0) / EVEN_BINS
    levels = np.unique(np.concatenate([even, halves, 1 - halves, 0.5 - halves, 0.5 + halves]))
    return levels[(levels > 0) & (levels < 1)]


def bin_counts(values: NDArray[Any], edges: NDArray[np.float64]) -> NDArray[np.int64]:
    ordered = np.sort(values, axis=None)
    if np.isnan(ordered[-1]):
        raise ValueError("the sample holds NaN")
    return np.diff(np.searchsorted(ordered, edges), prepend=0, append=len(ordered))


def counts_pvalue(counts: NDArray[np.int64], levels: NDArray[np.float64]) -> float:
    expected = counts.sum() * np.diff(levels, prepend=0, append=1)
    return float(chdtrc(len(levels), ((counts - expected) ** 2 / expected).sum()))


def fit_pvalue(values: NDArray[Any], quantile: Callable[[NDArray[np.float64]], Any]) -> float:
    """Return the p-value of a sample against the law with this quantile function."""
    levels = halving_levels(values.size)
    return counts_pvalue(bin_counts(values, quantile(levels)), levels)
