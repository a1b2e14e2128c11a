"""The likelihoods that SciPy's fitting tools call, built on the public functions of a law.

SciPy's own versions standardise the data themselves. They would overflow where ours do not, and
would lose the shift of the stable law in S1 at alpha = 1.
"""

import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from .._status_flags import with_flags_cleared
from ._base import Base
from ._types import Array, Number

# SciPy charges this for each impossible point, so that an optimiser can find its way back.
_PENALTY = 100 * math.log(sys.float_info.max)


def _penalized(terms: Array) -> Any:
    finite = np.isfinite(terms)
    return _PENALTY * np.count_nonzero(~finite) - terms[finite].sum()


class Likelihood(Base):
    def _is_valid(self, theta: Any) -> bool:
        if len(theta) < 2:
            raise ValueError("theta must hold the shapes, loc and scale")
        return with_flags_cleared(bool(self._argcheck(*theta[:-2]) and theta[-1] > 0))

    def _log_mass_between(self, low: Array, high: Array, theta: Any) -> Any:
        """Subtract in the smaller tail, and in logarithms, so that remote intervals count."""
        below_low, above_low = self.logcdf(low, *theta), self.logsf(low, *theta)
        in_upper_tail = above_low < below_low
        larger = np.where(in_upper_tail, above_low, self.logcdf(high, *theta))
        smaller = np.where(in_upper_tail, self.logsf(high, *theta), below_low)
        with np.errstate(all="ignore"):
            return larger + np.log(-np.expm1(smaller - larger))

    def nnlf(self, theta: Sequence[Number] | Array, x: ArrayLike) -> np.float64:
        """The negative log-likelihood of the data `x`, where `theta` is (*shapes, loc, scale).

        It is inf for invalid parameters, and for data outside the support.
        """
        if not self._is_valid(theta):
            return np.float64(math.inf)
        total = -np.sum(self.logpdf(x, *theta), axis=0)
        result: np.float64 = np.where(np.isnan(total), np.inf, total)[()]  # type: ignore[assignment]
        return result

    def _penalized_nnlf(self, theta: Any, x: Any) -> Any:
        if not self._is_valid(theta):
            return math.inf
        if not isinstance(x, stats.CensoredData):
            return _penalized(self.logpdf(x, *theta))
        low, high = x._interval.T
        terms = (
            self.logpdf(x._uncensored, *theta),
            self.logcdf(x._left, *theta),
            self.logsf(x._right, *theta),
            self._log_mass_between(low, high, theta),
        )
        return _penalized(np.concatenate(terms))

    def _penalized_nlpsf(self, theta: Any, x: Any) -> Any:
        """The objective of ``scipy.stats.fit(method="mse")``: the product of the spacings."""
        if not self._is_valid(theta):
            return math.inf
        lowest, highest = self.support(*theta)
        inside = (lowest <= x) & (x <= highest)
        points, ties = np.unique(x[inside], return_counts=True)
        # Tied points share their spacing equally. The last spacing runs to the end of the support.
        edges, ties = np.concatenate([[-math.inf], points, [math.inf]]), np.append(ties, 1)
        log_spacings = self._log_mass_between(edges[:-1], edges[1:], theta)
        outside = np.count_nonzero(~inside)
        return _penalized(ties * (log_spacings - np.log(ties))) + _PENALTY * outside
