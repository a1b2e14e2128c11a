"""Maximum likelihood for the stable law, by scoring on standardised data.

A point of the search is (alpha, beta, loc, log(scale)).
"""

import math
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from .._kernels.stable.distribution import by_parameterization, offset

Array = NDArray[np.float64]

ALPHA, BETA, LOC, LOG_SCALE = range(4)
LOWER = np.array([0.05, -1.0, -np.inf, -100.0])
UPPER = np.array([2.0, 1.0, np.inf, 100.0])
MAX_ITERATIONS = 60
MAX_HOPS = 5
CONVERGED = 1e-6  # the gain in log-likelihood that a further step promises
POINTS_PER_CALL = 1 << 22  # so that Ctrl-C is seen
COLLAPSED_LOG_SCALE = -30.0
SPIKY_BELOW = 0.7  # alpha; the peak is then narrow and sits at the S1 location


class Summit(NamedTuple):
    point: Array
    likelihood: float
    converged: bool = True


def highest(summits: Iterable[Summit]) -> Summit:
    return max(summits, key=lambda summit: summit.likelihood)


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

    def climb(self, point: Array) -> Summit:
        if not self.free.any():
            return Summit(point, self.likelihood(point))
        for _ in range(MAX_ITERATIONS):
            values = self.log_densities(point)
            if not values.min() > -1e100:
                break
            scores = self.scores(point, values)
            if not np.abs(scores).max() < 1e100:
                break
            step, gain = self.direction(point, scores)
            if gain < CONVERGED:
                return Summit(point, float(values.sum()))
            better = self.line_search(point, step, gain, float(values.sum()))
            if better is None:
                break
            point = better
        return self.simplex(point)

    def simplex(self, point: Array) -> Summit:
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
        return Summit(complete(result.x), -result.fun, result.success)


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


def _with_pole(problem: Problem, point: Array, pole: float) -> Array:
    moved = point.copy()
    moved[LOC] = pole + (problem.to_s0(point) if problem.parameterization == "S0" else 0)
    return moved


def _one_sided(problem: Problem, point: Array) -> Array:
    """The point with beta at its bound, and the end of the support just outside the data."""
    side = math.copysign(1, point[BETA])
    least = by_parameterization["S1"]["ppf"](point[ALPHA], 1, 1 / (len(problem.data) + 1), 0, 1)
    edge = float((side * problem.data).min()) - least * math.exp(point[LOG_SCALE])
    return _with_pole(problem, np.array([point[ALPHA], side, *point[2:]]), side * edge)


def _about_pole(problem: Problem, point: Array, pole: float) -> Array:
    """The law in S1 that matches the signs of the data less the pole, and their log-moments."""
    offsets = problem.data[problem.data != pole] - pole
    logs, lean = np.log(np.abs(offsets)), float(np.sign(offsets).mean())
    # The variance of the logarithm is pi**2 / 6 * (1 / alpha**2 + 1 / 2) - (pi / 2 * lean)**2.
    alpha = min(max(6 / math.pi**2 * float(logs.var()) - 0.5 + 1.5 * lean**2, 1.5), 200) ** -0.5
    alpha = alpha if problem.free[ALPHA] else point[ALPHA]
    shift = math.tan(math.pi / 2 * alpha * lean)
    log_scale = logs.mean() - np.euler_gamma * (1 / alpha - 1) - math.log1p(shift**2) / (2 * alpha)
    beta = np.clip(shift / math.tan(math.pi / 2 * alpha), -0.99, 0.99)
    guess = np.clip([alpha, beta, pole, log_scale], LOWER, UPPER)
    return np.where(problem.free, guess, point)


def _dense_spots(data: Array) -> set[float]:
    """The middles of the shortest runs of sorted data, for a few lengths of run."""
    ordered = np.sort(data)
    widths = {min(width, len(data) - 1) for width in (3, 3 + len(data) // 200, 3 + len(data) // 30)}
    return {float(ordered[np.argmin(ordered[w:] - ordered[:-w]) + w // 2]) for w in widths}


def _starts(problem: Problem, fixed: Array) -> list[Array]:
    """The first estimate, and its variants where the likelihood has several peaks."""
    start = np.where(problem.free, first_estimate(problem.data), fixed)
    if not problem.free[LOC]:
        beside_one = problem.splits_at_one and abs(start[ALPHA] - 1) < 0.3
        return [start, *(np.array([alpha, *start[1:]]) for alpha in (0.9, 1.1) if beside_one)]
    if abs(start[BETA]) == 1 and start[ALPHA] < 1:
        return [_one_sided(problem, start)]
    if problem.parameterization == "S0":
        return [start]
    starts = [_about_pole(problem, start, spot) for spot in sorted(_dense_spots(problem.data))]
    if problem.free[BETA] and abs(starts[0][BETA]) > 0.5:
        lopsided = _one_sided(problem, starts[0])
        if problem.likelihood(lopsided) > problem.likelihood(starts[0]) - len(problem.data) / 2:
            starts.append(lopsided)
    return starts


def _hop(problem: Problem, best: Summit) -> Summit:
    """A spike as narrow as the gaps between points can settle in any: try those nearby."""
    points = np.unique(problem.data)
    for _ in range(MAX_HOPS):
        here = int(np.searchsorted(points, best.point[LOC]))
        gaps = [k for k in range(max(here - 4, 1), min(here + 5, len(points))) if k != here]
        trials = [_with_pole(problem, best.point, (points[k - 1] + points[k]) / 2) for k in gaps]
        trials.sort(key=problem.likelihood)
        found = highest([best, *map(problem.climb, trials[-3:])])
        if found.likelihood < best.likelihood + 1e-3:
            return found
        best = found
    return best


def _search(problem: Problem, fixed: Array) -> Summit:
    best = highest(map(problem.climb, _starts(problem, fixed)))
    if problem.free[LOC] and problem.parameterization == "S1" and best.point[ALPHA] < 0.4:
        best = _hop(problem, best)
    if problem.splits_at_one:  # alpha = 1 itself is then a law apart
        at_one = replace(problem, free=problem.free & (np.arange(4) != ALPHA))
        best = highest([best, at_one.climb(np.array([1.0, *best.point[1:]]))])
    if best.point[ALPHA] == 2 and problem.free[ALPHA] and problem.free[BETA]:
        # At alpha = 2 beta has no effect, yet its value decides whether a lower alpha would gain.
        retries = [problem.climb(np.array([1.99, beta, *best.point[2:]])) for beta in (-1.0, 1.0)]
        best = highest([best, *retries])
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
    best, _, converged = _search(problem, fixed)
    if problem.free[LOC] and problem.parameterization == "S1" and best[ALPHA] > 0.9:
        best[LOC] += problem.to_s0(best)  # the start was wrong, and S1 cannot cross alpha = 1
        problem = replace(problem, parameterization="S0")
        best, _, converged = problem.climb(best)
    if best[ALPHA] == 2 and problem.free[BETA]:
        best[BETA] = 0.0
    if (problem.free & (best <= [LOWER[ALPHA], -np.inf, -np.inf, COLLAPSED_LOG_SCALE])).any():
        message = "the likelihood has no interior maximum: the data have ties or too few points"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    elif not converged:
        warnings.warn("the fit had not converged when it stopped", RuntimeWarning, stacklevel=3)
    if problem.parameterization != parameterization:
        best[LOC] += problem.to_s0(best) * (1 if parameterization == "S0" else -1)
    return best[ALPHA], best[BETA], centre + unit * best[LOC], unit * math.exp(best[LOG_SCALE])
