"""Maximum likelihood for the stable law, by scoring on standardised data.

A point of the search is (alpha, beta, loc, log(scale)).
"""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from .._kernels.stable.distribution import by_parameterization, offset

Array = NDArray[np.float64]

ALPHA, BETA, LOC, LOG_SCALE = range(4)
LOWER = np.array([0.05, -1.0, -np.inf, -100.0])
UPPER = np.array([2.0, 1.0, np.inf, 100.0])
MAX_ITERATIONS = 60
CONVERGED = 1e-6  # the gain in log-likelihood that a further step promises
POINTS_PER_CALL = 1 << 22  # so that Ctrl-C is seen
SPIKY_BELOW = 0.6  # alpha; the peak is then narrow and sits at the S1 location


@dataclass(frozen=True)
class Problem:
    data: Array
    free: NDArray[np.bool_]
    parameterization: str
    unit: float  # of the standardised data, in the user's units

    @property
    def splits_at_one(self) -> bool:
        """With the S1 location fixed, no path leads across alpha = 1."""
        return self.parameterization == "S1" and bool(self.free[ALPHA] and not self.free[LOC])

    def to_s0(self, point: Array) -> float:
        """What turns the point's location into one in S0. At alpha = 1 it depends on the unit."""
        scale = math.exp(point[LOG_SCALE]) * self.unit
        return float(offset(point[ALPHA], point[BETA], scale)) / self.unit

    def log_densities(self, point: Array) -> Array:
        alpha, beta, loc, log_scale = point
        form = self.parameterization
        if form == "S1" and alpha == 1:
            form, loc = "S0", loc + self.to_s0(point)
        logpdf = by_parameterization[form]["logpdf"]
        parts = np.array_split(self.data, 1 + len(self.data) // POINTS_PER_CALL)
        return np.concatenate([logpdf(alpha, beta, x, loc, math.exp(log_scale)) for x in parts])

    def likelihood(self, point: Array) -> float:
        return float(np.maximum(self.log_densities(point), -1e100).sum())

    def scores(self, point: Array, values: Array) -> Array:
        """The derivatives of each log density, by differences towards the inside of the bounds."""
        peak_width = math.exp(point[LOG_SCALE] - math.lgamma(1 + 1 / point[ALPHA]))
        steps = [-1e-6 if point[ALPHA] > 1.5 else 1e-6, math.copysign(1e-6, -point[BETA])]
        steps += [max(1e-6 * peak_width, 4 * math.ulp(point[LOC])), 1e-6]
        scores = np.zeros((4, len(values)))
        for k in np.flatnonzero(self.free):
            moved = point.copy()
            moved[k] += steps[k]
            scores[k] = (self.log_densities(moved) - values) / (moved[k] - point[k])
        return scores

    def direction(self, point: Array, scores: Array) -> tuple[Array, float]:
        """The scoring step, holding what pushes against a bound, and the gain that it promises."""
        gradient, information = scores.sum(axis=1), scores @ scores.T
        size = np.sqrt(information.diagonal())
        moving, step = self.free & (size > 0), gradient
        for _ in range(3):
            moving &= ~((point <= LOWER) & (step < 0) | (point >= UPPER) & (step > 0))
            scaled = information[np.ix_(moving, moving)] / np.outer(size[moving], size[moving])
            step = np.zeros(4)
            step[moving] = np.linalg.lstsq(scaled, gradient[moving] / size[moving], rcond=1e-12)[0]
            step[moving] /= size[moving]
        return step, float(gradient @ step) / 2

    def line_search(self, point: Array, step: Array, gain: float, before: float) -> Array | None:
        """A better point along the step, or None. It stops at the first bound."""
        with np.errstate(divide="ignore", invalid="ignore"):
            room = np.where(step == 0, np.inf, (np.where(step > 0, UPPER, LOWER) - point) / step)
        share = min(1.0, float(room.min()) * (1 + 1e-9), 0.3 / max(abs(step[ALPHA]), 1e-300))
        for _ in range(12):
            trial: Array = np.clip(point + share * step, LOWER, UPPER)
            rise = self.likelihood(trial) - before
            if rise > 0.5 * gain * share:
                return trial
            share *= max(0.1, min(0.5, gain * share / (2 * gain * share - rise)))
        return None

    def climb(self, point: Array) -> Array:
        for _ in range(MAX_ITERATIONS):
            values = self.log_densities(point)
            if not values.min() > -1e100:
                break
            scores = self.scores(point, values)
            if not np.abs(scores).max() < 1e100:
                break
            step, gain = self.direction(point, scores)
            if gain < CONVERGED:
                return point
            better = self.line_search(point, step, gain, float(values.sum()))
            if better is None:
                break
            point = better
        return self.simplex(point)

    def simplex(self, point: Array) -> Array:
        """Nelder and Mead's method, for where the likelihood is too rough for derivatives."""

        def complete(part: Array) -> Array:
            whole = point.copy()
            whole[self.free] = part
            return whole

        sizes = np.array(
            [-0.02, math.copysign(0.05, -point[BETA]), 0.02 * math.exp(point[3]), 0.05]
        )
        corners = (point + np.vstack([np.zeros(4), np.diag(sizes)[self.free]]))[:, self.free]
        result = minimize(
            lambda part: -self.likelihood(complete(part)),
            point[self.free],
            method="Nelder-Mead",
            bounds=list(zip(LOWER[self.free], UPPER[self.free], strict=True)),
            options={"initial_simplex": corners, "xatol": 1e-4, "fatol": 1e-5, "maxfev": 2000},
        )
        if not result.success:
            warnings.warn("the fit had not converged when it stopped", RuntimeWarning, stacklevel=2)
        return complete(result.x)


def standardise(data: Array) -> tuple[Array, float, float]:
    """The data less their median, over half their interquartile range; and those two."""
    low, median, high = map(float, np.quantile(data, [0.25, 0.5, 0.75]))
    unit = (high - low) / 2 or float(np.abs(data - median).mean())
    if unit == 0:
        raise ValueError("data must not be constant")
    with np.errstate(over="ignore"):
        return np.clip((data - median) / unit, -1e300, 1e300), median, unit


def first_estimate(data: Array) -> Array:
    """A point in S0 from the characteristic function of standardised data at two arguments."""
    t = np.array([0.3, 1.0])
    phi = np.exp(1j * t[:, None] * data[:: 1 + len(data) // 100_000]).mean(axis=1)
    decay = -np.log(np.clip(np.abs(phi), 1e-3, 1 - 1e-9))  # (scale * t)**alpha
    alpha = float(np.clip(math.log(decay[1] / decay[0]) / math.log(t[1] / t[0]), 0.15, 1.9))
    log_scale = float(np.clip(math.log(decay[1]) / alpha, -20, 3))
    # The phase over t is loc + beta * lean; lean's limit at alpha = 1 is finite.
    excess, scale = alpha - 1 or 1e-9, math.exp(log_scale)
    lean = -scale * np.expm1(excess * np.log(scale * t)) / math.tan(math.pi * excess / 2)
    phase = np.angle(phi) / t
    beta = float(np.clip((phase[1] - phase[0]) / (lean[1] - lean[0]), -0.9, 0.9))
    return np.array([alpha, beta, phase[1] - beta * lean[1], log_scale])


def _starts(problem: Problem, fixed: Array) -> list[Array]:
    """The first estimate in the problem's parameterization, moved so the data are possible."""
    start = np.where(problem.free, first_estimate(problem.data), fixed)
    if problem.parameterization == "S1" and problem.free[LOC]:
        start[LOC] -= problem.to_s0(start)
    starts = [start]
    if problem.free[LOC] and start[ALPHA] < SPIKY_BELOW:  # put the pole on the densest spot
        ordered, width = np.sort(problem.data), 1 + len(problem.data) // 50
        peak = ordered[np.argmin(ordered[width:] - ordered[:-width]) + width // 2]
        start[LOC] = peak + (problem.to_s0(start) if problem.parameterization == "S0" else 0)
    if abs(start[BETA]) == 1 and problem.free[LOC] and start[ALPHA] < 1:
        edge = start[BETA] * (start[BETA] * problem.data).min()
        nearest = start[BETA] * math.exp(start[LOG_SCALE] - math.lgamma(1 + 1 / start[ALPHA])) / 10
        start[LOC] = (
            edge - nearest + (problem.to_s0(start) if problem.parameterization == "S0" else 0)
        )
    if problem.splits_at_one and abs(start[ALPHA] - 1) < 0.3:
        starts += [np.array([alpha, *start[1:]]) for alpha in (0.9, 1.1)]
    return starts


def _search(problem: Problem, fixed: Array) -> Array:
    best = max(map(problem.climb, _starts(problem, fixed)), key=problem.likelihood)
    if problem.splits_at_one:  # alpha = 1 itself is then a law apart
        at_one = replace(problem, free=problem.free & (np.arange(4) != ALPHA))
        point = np.array([1.0, *best[1:]])
        best = max(
            best, at_one.climb(point) if at_one.free.any() else point, key=problem.likelihood
        )
    if best[ALPHA] == 2 and problem.free[ALPHA] and problem.free[BETA]:
        # At alpha = 2 beta has no effect, yet its value decides whether a lower alpha would gain.
        retries = [problem.climb(np.array([1.99, beta, *best[2:]])) for beta in (-1.0, 1.0)]
        best = max([best, *retries], key=problem.likelihood)
        best[BETA] = 0.0 if best[ALPHA] == 2 else best[BETA]
    return best


def fit_stable(
    data: Array, given: Sequence[float | None], parameterization: str
) -> tuple[float, ...]:
    """Fit those of alpha, beta, loc and scale that are None."""
    standard, centre, unit = standardise(data)
    fixed = np.array([math.nan if value is None else value for value in given])
    fixed[LOC], fixed[LOG_SCALE] = (fixed[LOC] - centre) / unit, np.log(fixed[LOG_SCALE] / unit)
    problem = Problem(standard, np.isnan(fixed), parameterization, unit)
    if problem.free[LOC]:
        alpha = first_estimate(standard)[ALPHA] if problem.free[ALPHA] else fixed[ALPHA]
        problem = replace(problem, parameterization="S1" if alpha < SPIKY_BELOW else "S0")
    best = _search(problem, fixed)
    if problem.free[LOC] and problem.parameterization == "S1" and best[ALPHA] > 0.9:
        best[LOC] += problem.to_s0(best)  # the start was wrong, and S1 cannot cross alpha = 1
        problem = replace(problem, parameterization="S0")
        best = problem.climb(best)
    if (problem.free[ALPHA] and best[ALPHA] == LOWER[ALPHA]) or (problem.free[3] and best[3] < -30):
        message = "the likelihood has no interior maximum: the data have ties or too few points"
        warnings.warn(message, RuntimeWarning, stacklevel=4)
    if problem.parameterization != parameterization:
        best[LOC] += problem.to_s0(best) * (1 if parameterization == "S0" else -1)
    return best[ALPHA], best[BETA], centre + unit * best[LOC], unit * math.exp(best[LOG_SCALE])
