"""Count the fits that fall short of the truth or of an independent optimiser, without a warning.

    python tools/fit_study.py LAW FIRST_SEED COUNT [FILE]

Each seed gives one case. The optimiser takes nearly all of the time and never sees our fit, so its
results can be kept in FILE for the next run. The manual's seeds, from 3000000, are kept out of the
search's development. A few cases of halfgennorm are refused, because rounding puts a value below
the fixed loc.
"""

import json
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import gammaln
from scipy.stats import CensoredData

from ggdfast import stats

Array = NDArray[np.float64]

MISS = 0.5  # In the log-likelihood of the whole sample.
SIZES = [50, 50, 80, 80, 120, 120, 200, 200, 300, 500]
KINDS = ["law", "law", "law", "mixture", "mixture", "bounded", "outliers"]
VIEWS = ["exact"] * 4 + ["rounded", "resolution", "left", "right", "random", "binned"]
# The optimiser keeps the first shape above this. A run that ends there is on its way to a collapse.
LOWEST_SHAPE = 0.1
STARTS, CLIMBS = 60, 5


class Case(NamedTuple):
    label: str
    data: Any
    options: dict[str, Any]
    truth: Any  # Of the law that gave the data, or a part of them.
    values: Array  # Before any censoring.
    likelihood: Callable[[Any], float]


def draw_shapes(name: str, rng: np.random.Generator) -> list[float]:
    if name == "levy_stable":
        alpha = rng.choice([rng.uniform(0.2, 0.7), rng.uniform(0.7, 2)], p=[0.25, 0.75])
        return [alpha, rng.choice([rng.uniform(-1, 1), 0, 1, -1], p=[0.7, 0.1, 0.1, 0.1])]
    beta = np.exp(rng.uniform(np.log(0.3), np.log(6)))
    return [beta, np.exp(rng.uniform(-1, 1))] if name == "skew_gennorm" else [beta]


def distort(x: Array, kind: str, rng: np.random.Generator) -> Array:
    """Make a sample that the law does not describe."""
    centre, spread = np.median(x, axis=0), np.subtract(*np.quantile(x, [0.75, 0.25], axis=0))
    if kind == "bounded":
        return centre + spread * rng.beta(*rng.uniform(0.6, 4, 2), size=x.shape)
    if kind == "mixture":
        if rng.random() < 0.5:
            x = centre + spread * rng.normal(size=x.shape)
        count, width = int(len(x) * rng.uniform(0.15, 0.6)), np.exp(rng.uniform(-3, 1.2))
        x[:count] = centre + spread * rng.normal(rng.uniform(-12, 12), width, x[:count].shape)
    if kind == "outliers":
        x[:3] += spread * rng.normal(0, 30, x[:3].shape)
    return x


def observe(x: Array, view: str, rng: np.random.Generator) -> tuple[Array, Array, float]:
    """The ends of the interval in which each value is seen, and the step of any rounding."""
    step = np.subtract(*np.quantile(x, [0.75, 0.25])) * np.exp(rng.uniform(-3.5, -0.5))
    rounded, share = step * np.round(x / step), rng.uniform(0.05, 0.6)
    if view == "rounded":
        return rounded, rounded, step
    if view in ("resolution", "binned"):
        half = step / 2 * (rng.random(len(x)) < (0.5 if view == "binned" else 1))
        return np.where(half, rounded - half, x), np.where(half, rounded + half, x), step
    if view == "left":
        limit = np.quantile(x, share)
        return np.where(x < limit, -np.inf, x), np.maximum(x, limit), step
    limit = np.quantile(x, 1 - share) if view == "right" else np.inf
    if view == "random":
        limit = np.quantile(x, rng.random(len(x)) ** share)
    return np.minimum(x, limit), np.where(x > limit, np.inf, x), step


def univariate_case(name: str, seed: int) -> Case:
    rng, law = np.random.default_rng(seed), getattr(stats, name)
    stats.levy_stable.parameterization = form = ["S0", "S1"][seed % 2]
    truth = np.array([*draw_shapes(name, rng), rng.normal(), np.exp(rng.normal())])
    kind, view = rng.choice(KINDS), rng.choice(VIEWS)
    x = distort(law.ppf(rng.random(rng.choice(SIZES)), *truth), kind, rng)
    if name == "halfgennorm":
        x = truth[1] + abs(x - truth[1])
    low, high, step = observe(x, view, rng)
    keys = [*(f"f{k}" for k in range(law.numargs)), "floc", "fscale"]
    held = rng.permutation(len(keys))[: rng.choice(3, p=[0.6, 0.3, 0.1])]
    options = {keys[k]: truth[k] for k in held}
    label = f"{len(x)} {kind} {view} {' '.join(options)} {form * (name == 'levy_stable')}"
    data = low if (low == high).all() else CensoredData.interval_censored(low, high)
    if view == "resolution":
        data, options["resolution"] = step * np.round(x / step), step
    exact = low[low == high]
    ends, counts = np.unique(np.c_[low, high][low < high], axis=0, return_counts=True)

    def likelihood(parameters: Any) -> float:
        total = law.logpdf(exact, *parameters).sum()
        if len(ends):
            below, above = law.logcdf(ends, *parameters), law.logsf(ends, *parameters)
            larger, smaller = np.where(below[:, :1] < above[:, :1], below[:, ::-1], above).T
            total += counts @ (larger + np.log(-np.expm1(smaller - larger)))
        return float(total) if np.isfinite(total) else -np.inf

    return Case(label, data, options, truth, x, likelihood)


def simplex(cost: Callable[[Array], float], start: Array, size: float, calls: int) -> Any:
    corners = start + size * np.eye(len(start) + 1, len(start), -1)
    options = {"initial_simplex": corners, "maxfev": calls, "fatol": 0.01, "xatol": np.inf}
    return minimize(cost, start, method="Nelder-Mead", options=options)


def is_collapse(law: Any, found: Array, case: Case, spread: float) -> bool:
    """Whether the law is shrinking onto one value, or has a spike on values that rounding tied."""
    peak = law.pdf(case.values, *found).max()
    if "rounded" in case.label:
        step = np.diff(np.unique(case.data)).min()
        if law.pdf(case.data, *found).max() * step > 10:
            return True
    return bool(peak * spread > 1e8 or found[0] < 1.1 * LOWEST_SHAPE)


def univariate_rival(name: str, case: Case, rng: np.random.Generator) -> float:
    """Nelder and Mead's search, from the truth and from the best random start of each stratum."""
    law, x = getattr(stats, name), np.sort(case.values)
    keys = [*(f"f{k}" for k in range(law.numargs)), "floc", "fscale"]
    free = np.array([key not in case.options for key in keys])
    spread = np.subtract(*np.quantile(x, [0.75, 0.25]))

    def parameters(free_values: Array) -> Array:
        point = np.zeros(len(keys))
        point[free] = free_values
        point = np.r_[np.exp(point[:-2]), spread * point[-2], np.exp(point[-1])]
        point[0] = np.clip(point[0], LOWEST_SHAPE, 2 if name == "levy_stable" else 1e3)
        if name == "levy_stable":
            point[1] = np.clip(np.log(point[1]), -1, 1)
        elif name == "skew_gennorm":
            point[1] = np.clip(point[1], 1e-3, 1e3)
        return np.where(free, point, case.truth)

    def coordinates(point: Array) -> Array:
        result = np.r_[np.log(point[:-2]), point[-2] / spread, np.log(point[-1])]
        if name == "levy_stable":
            result[1] = point[1]
        return result[free]

    def cost(free_values: Array) -> float:
        return min(-case.likelihood(parameters(free_values)), 1e300)

    def random_start() -> Array:
        # A random law, whose quartiles match those of a random run of the data.
        shapes = np.where(free[:-2], draw_shapes(name, rng), case.truth[:-2])
        length = int(len(x) * min(rng.uniform(0.3, 1.3), 1))
        run = np.quantile(x[rng.integers(len(x) - length + 1) :][:length], [0.25, 0.5, 0.75])
        own = law.ppf([0.25, 0.5, 0.75], *shapes)
        scale = (run[2] - run[0]) / (own[2] - own[0]) if free[-1] else case.truth[-1]
        loc = x[0] - 0.1 * spread if name == "halfgennorm" else run[1] - scale * own[1]
        return coordinates(np.r_[shapes, loc, scale])

    starts = sorted((random_start() for _ in range(STARTS)), key=lambda start: start[0])
    starts = [min(part, key=cost) for part in np.split(np.array(starts), CLIMBS)]
    runs = [simplex(cost, u, 0.2, 35 * free.sum()) for u in [coordinates(case.truth), *starts]]
    for run in sorted(runs, key=lambda run: run.fun):
        for _ in range(10):
            before, run = run.fun, simplex(cost, run.x, 0.05, 80 * free.sum())
            if before - run.fun < 0.02:
                break
        if not (free[-1] and is_collapse(law, parameters(run.x), case, spread)):
            return -float(run.fun)
    return -np.inf


def multivariate_case(seed: int) -> Case:
    rng, law = np.random.default_rng(seed), stats.multivariate_gennorm
    dim, beta = rng.choice([2, 2, 3, 5]), np.exp(rng.uniform(np.log(0.2), np.log(6)))
    root, mean = rng.normal(size=(dim, dim)) + 2 * np.eye(dim), rng.normal(size=dim)
    variance = np.exp(gammaln((dim + 2) / beta) - gammaln(dim / beta)) / dim
    truth = beta, mean, variance * root @ root.T
    x = rng.normal(size=(rng.choice(SIZES), dim))
    x *= (rng.gamma(dim / beta, size=len(x)) ** (1 / beta) / np.linalg.norm(x, axis=1))[:, None]
    kind, view = rng.choice(KINDS), rng.choice(["exact", "rounded"], p=[0.85, 0.15])
    x = distort(mean + x @ root.T, kind, rng)
    if view == "rounded":
        x = np.transpose([observe(column, view, rng)[0] for column in x.T])
    options = {
        key: truth[k] for k, key in enumerate(["fix_beta", "fix_mean"]) if rng.random() < 0.25
    }
    label = f"{x.shape} {kind} {view} {' '.join(options)}"
    return Case(label, x, options, truth, x, lambda found: float(law.logpdf(x, *found).sum()))


def multivariate_rival(case: Case, rng: np.random.Generator) -> float:
    """L-BFGS from several shapes and means, some of them held on a point of the sample."""
    count, dim = case.values.shape
    root = np.linalg.cholesky(np.cov(case.values.T))
    x = np.linalg.solve(root, (case.values - case.truth[1]).T).T
    constant = gammaln(1 + dim / 2) - dim / 2 * np.log(np.pi) - np.linalg.slogdet(root)[1]

    def cost(point: Array) -> tuple[float, Array]:
        # The point has log(beta), the mean and the whitening matrix. The size is profiled out.
        beta, offsets, matrix = np.exp(point[0]), x - point[1 : dim + 1], point[dim + 1 :]
        matrix = matrix.reshape(dim, dim)
        white = offsets @ matrix
        squares = np.maximum((white**2).sum(axis=1), 1e-300)

        def radial(shape: float) -> float:
            a, moment = dim / shape, np.mean((squares / squares.max()) ** (shape / 2))
            return gammaln(1 + a) + a * (1 + np.log(moment / a)) + dim / 2 * np.log(squares.max())

        powers = (squares / squares.max()) ** (beta / 2)
        pulls = white * (dim * powers / powers.sum() / squares)[:, None]
        gradient = np.r_[
            (radial(beta * (1 + 1e-5)) - radial(beta * (1 - 1e-5))) / 2e-5,
            -matrix @ pulls.sum(axis=0),
            (offsets.T @ pulls - np.linalg.inv(matrix).T).ravel(),
        ]
        return radial(beta) - np.linalg.slogdet(matrix)[1], gradient

    gaps, best = np.linalg.norm(x - x[:, None], axis=2), -np.inf
    points = [*np.argsort((gaps**0.3).sum(axis=1))[:6], *rng.integers(count, size=3)]
    starts = [(x.mean(axis=0), beta, False) for beta in (1, 8)] + [
        (x[k], 0.6, True) for k in points
    ]
    if "fix_mean" in case.options:
        starts = [(np.zeros(dim), beta, True) for beta in (0.4, 1.5, 8)]
    for mean, beta, is_held in starts:
        beta = case.options.get("fix_beta", beta)
        shapes = (beta, beta) if "fix_beta" in case.options else (LOWEST_SHAPE / 2, 1e3)
        bounds = [np.log(shapes), *((m, m) if is_held else (None, None) for m in mean)]
        start, bounds = (
            np.r_[np.log(beta), mean, np.eye(dim).ravel()],
            bounds + [(None, None)] * dim**2,
        )
        run = minimize(cost, start, jac=True, bounds=bounds, options={"maxfun": 120})
        is_flat = np.linalg.cond(run.x[dim + 1 :].reshape(dim, dim)) > 1e6
        if run.x[0] > np.log(LOWEST_SHAPE) and not is_flat:
            best = max(best, count * (constant - run.fun))
    return float(best)


def make_case(name: str, seed: int) -> Case:
    return (
        multivariate_case(seed) if name == "multivariate_gennorm" else univariate_case(name, seed)
    )


def rival(name: str, case: Case, seed: int) -> float:
    rng = np.random.default_rng([seed, 1])
    if name == "multivariate_gennorm":
        return multivariate_rival(case, rng)
    return univariate_rival(name, case, rng)


def study(name: str, seeds: range, file: Path | None) -> dict[str, int]:
    rivals = json.loads(file.read_text()) if file and file.exists() else {}
    counts = dict.fromkeys(["refused", "warned", "below the truth", "below the optimiser"], 0)
    for seed in seeds:
        case, key = make_case(name, seed), f"{name} {seed}"
        if key not in rivals:
            rivals[key] = rival(name, case, seed)
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                found = getattr(stats, name).fit(case.data, **case.options)
            except ValueError as error:
                counts["refused"] += 1
                print(f"seed {seed}, {case.label}: {error}")
                continue
        counts["warned"] += bool(caught)
        for other, value in ("truth", case.likelihood(case.truth)), ("optimiser", rivals[key]):
            if not caught and (gap := value - case.likelihood(found)) > MISS:
                counts[f"below the {other}"] += 1
                print(f"seed {seed}, {case.label}: {gap:.2f} below the {other}")
    print(f"{name}, {len(seeds)} cases: {counts}")
    if file:
        file.write_text(json.dumps(rivals))
    return counts


if __name__ == "__main__":
    name, first, count, *file = sys.argv[1:]
    with np.errstate(all="ignore"):
        study(name, range(int(first), int(first) + int(count)), Path(*file) if file else None)
