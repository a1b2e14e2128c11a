"""Maximum likelihood for gennorm and halfgennorm, by turns in the location and in the shape.

With loc on a data point, the likelihood grows without bound as beta goes to 0. What is wanted is
therefore the highest maximum inside the range, and the lower bound is no such maximum.
"""

import math
import warnings
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from .._kernels.fitting.likelihood import best_cusp, power_sums, signed_power_sum
from .shape import HIGHEST_BETA, LOWEST_BETA, Distances

MAX_TURNS = 200
SCAN_BELOW = 1000  # points; smaller samples can have several maxima
SCAN_SHAPES = np.geomspace(LOWEST_BETA, 300, 60).tolist()


class Estimate(NamedTuple):
    likelihood: float
    beta: float
    loc: float
    scale: float


@dataclass(frozen=True)
class Problem:
    ordered: NDArray[np.float64]
    fixed_loc: float | None
    fixed_scale: float | None

    def reach(self, loc: float) -> float:
        return float(max(self.ordered[-1] - loc, loc - self.ordered[0]))

    def distances(self, loc: float) -> Distances:
        return Distances(self.ordered, loc, self.reach(loc), 1, self.fixed_scale)

    def best_loc(self, beta: float) -> float:
        if self.fixed_loc is not None:
            return self.fixed_loc
        low, high = float(self.ordered[0]), float(self.ordered[-1])
        if low == high or beta >= HIGHEST_BETA:
            return low + (high - low) / 2
        if beta <= 1:
            return best_cusp(self.ordered, beta)

        def pull(loc: float) -> float:
            return signed_power_sum(self.ordered, loc, self.reach(loc), beta - 1)

        quarter = len(self.ordered) // 4
        spread = float(self.ordered[-1 - quarter] - self.ordered[quarter]) or high - low
        tolerance = max(1e-10 * spread / beta, math.ulp(0.0))
        return float(brentq(pull, low, high, xtol=tolerance, maxiter=3000))

    def estimate(self, beta: float, loc: float) -> Estimate:
        profile = self.distances(loc).profile(beta)
        return Estimate(profile.value, beta, loc, profile.scale)

    def at_shape(self, beta: float) -> Estimate:
        return self.estimate(beta, self.best_loc(beta))

    def climb(self, beta: float, loc: float) -> Estimate:
        located_at = math.nan
        for _ in range(MAX_TURNS):
            beta = self.distances(loc).best_shape(beta)
            # The loss from a location that suits a slightly other shape is of second order.
            if abs(beta / located_at - 1) < 2e-4:
                return self.estimate(beta, loc)
            loc, located_at = self.best_loc(beta), beta
        raise RuntimeError("the search for the location and the shape did not converge")

    def scan(self) -> list[Estimate]:
        """Climb from every peak of a grid of shapes."""
        grid = [self.at_shape(beta) for beta in SCAN_SHAPES]
        return [
            self.climb(here.beta, here.loc)
            for below, here, above in zip(grid, grid[1:], grid[2:], strict=False)
            if below.likelihood < here.likelihood >= above.likelihood
        ]

    def match_moments(self, loc: float) -> Estimate:
        """The law with the data's first two absolute moments about loc."""
        n, unit = len(self.ordered), self.reach(loc)
        first, second = (power_sums(self.ordered, loc, unit, k)[0] / n for k in (1.0, 2.0))

        def miss(a: float) -> float:
            ratio = 2 * math.lgamma(2 * a) - math.lgamma(a) - math.lgamma(3 * a)
            return ratio - math.log(first * first / second)

        a = brentq(miss, 0.01, 1 / LOWEST_BETA) if miss(0.01) > 0 else 0.01
        scale = unit * first * math.exp(math.lgamma(a) - math.lgamma(2 * a))
        return Estimate(math.nan, 1 / a, loc, scale)


def _without_maximum(problem: Problem, collapsed: Estimate) -> Estimate:
    ties = np.count_nonzero(problem.ordered == collapsed.loc)
    if ties > 1:
        result = problem.match_moments(collapsed.loc)
        message = (
            f"the likelihood is unbounded and has no interior maximum, because {ties} of "
            f"{len(problem.ordered)} values are tied at {collapsed.loc:g}; returning the law that "
            "matches the first two absolute moments. Dither quantised data, or fix beta"
        )
    else:
        result = max(collapsed, problem.at_shape(HIGHEST_BETA))
        message = (
            "the likelihood has no interior maximum: there are too few points, or their tails are "
            f"too heavy; returning the bound beta={result.beta:g}"
        )
    warnings.warn(message, RuntimeWarning, stacklevel=5)
    return result


def fit_gennorm(
    data: NDArray[np.float64],
    beta: float | None,
    loc: float | None,
    scale: float | None,
    half: bool,
) -> tuple[float, float, float]:
    """Fit those of beta, loc and scale that are None."""
    ordered = np.sort(data)
    if half and loc is None:  # the density falls, so loc is as high as it can be
        loc = float(ordered[0])
    if half and loc is not None and loc > ordered[0]:
        raise ValueError(f"floc must be at most the least value, {ordered[0]}; got {loc}")
    problem = Problem(ordered, loc, scale)
    median = float(ordered[len(ordered) // 2]) if loc is None else loc
    if problem.reach(median) == 0:
        if beta is None or scale is None:
            raise ValueError("data must not be constant")
        return beta, median, scale
    if beta is not None:
        return beta, *problem.at_shape(min(beta, HIGHEST_BETA))[2:]
    found = [problem.climb(1.0, median)]
    if len(ordered) < SCAN_BELOW or found[0].beta == LOWEST_BETA:
        found += problem.scan()
    interior = [estimate for estimate in found if estimate.beta > LOWEST_BETA]
    if not interior:
        return _without_maximum(problem, found[0])[1:]
    return max(*interior, problem.at_shape(HIGHEST_BETA))[1:]
