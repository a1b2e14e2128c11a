"""Time every sampler beside a peer, and test its law."""

import timeit
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from . import __version__, default_rng, simd_level
from ._goodness import fit_pvalue
from .stats import levy_stable

SHAPE = 1.5
MILLION = 10**6
ROUNDS, SECONDS_PER_ROUND = 5, 0.005
WRONG_BELOW = 1e-6  # p-value


class Row(NamedTuple):
    name: str
    draw: Callable[..., Any]
    peer_name: str
    peer: Callable[..., Any]
    quantile: Callable[[Any], Any]
    statistic: Callable[[Any], Any] = np.asarray
    size: int | None = MILLION // 10


def default_rows() -> Iterator[Row]:
    """Large draws beside SciPy's, and small ones beside NumPy's normals, which are far faster."""
    rng = default_rng(1)
    for name, law, quantile in (
        ("gennorm", stats.gennorm(SHAPE), stats.gennorm(SHAPE).ppf),
        # SciPy's stable quantiles would take minutes.
        ("stable", stats.levy_stable(SHAPE, 0), levy_stable(SHAPE, 0).ppf),
    ):
        draw, peer = partial(getattr(rng, name), SHAPE), partial(law.rvs, random_state=rng)
        yield Row(name, draw, f"SciPy's {law.dist.name}", peer, quantile, size=MILLION)
        for size in (1000, None):
            yield Row(name, draw, "NumPy's normal", rng.standard_normal, quantile, size=size)


def other_rows() -> Iterator[Row]:
    rng = default_rng(2)

    def beside(name: str, draw: Callable[..., Any], law: Any, quantile: Any = None) -> Row:
        peer = partial(law.rvs, random_state=rng)
        return Row(name, draw, f"SciPy's {law.dist.name}", peer, quantile or law.ppf)

    for method in ("ziggurat", "gamma", "inverse", "monty_python", "polar", "rejecting_polar"):
        draw = partial(rng.gennorm, SHAPE, method=method)
        yield beside(f"gennorm, {method}", draw, stats.gennorm(SHAPE))
    for method in ("ziggurat", "cms", "inverse"):  # Levy's law, whose quantiles have a closed form
        draw = partial(rng.stable, 0.5, 1.0, method=method)
        yield beside(f"stable, {method}", draw, stats.levy_stable(0.5, 1.0), stats.levy.ppf)
    # SciPy has the other laws at one shape alone.
    yield beside("skew_gennorm", partial(rng.skew_gennorm, 1, 2), stats.laplace_asymmetric(0.5))
    yield beside("positive_stable", partial(rng.positive_stable, 0.5), stats.levy(0, 0.5))
    draw = partial(rng.positive_stable, 0.5, 2, 1)
    yield beside("positive_stable, tilted", draw, stats.invgauss(0.5, 0, 2))
    draw = partial(rng.truncated_gennorm, 2, 1, 3, parameterization="std")
    yield beside("truncated_gennorm", draw, stats.truncnorm(1, 3))
    yield beside(
        "truncated_stable", partial(rng.truncated_stable, 1, 0, 0, np.inf), stats.halfcauchy()
    )


def vector_rows() -> Iterator[Row]:
    rng, origin = default_rng(3), np.zeros(3)
    draw: Callable[..., Any] = partial(rng.multivariate_gennorm, 2.0, origin, np.eye(3))
    peer = partial(stats.multivariate_normal(origin).rvs, random_state=rng)
    name = "SciPy's multivariate_normal"
    yield Row("multivariate_gennorm", draw, name, peer, stats.chi2(3).ppf, _square)
    draw = partial(rng.multivariate_stable, 1.0, origin)
    peer = partial(stats.multivariate_t(origin, df=1).rvs, random_state=rng)
    name = "SciPy's multivariate_t"
    yield Row("multivariate_stable", draw, name, peer, stats.f(3, 1, 0, 3).ppf, _square)
    peer = partial(stats.uniform_direction(3).rvs, random_state=rng)
    name, quantile = "SciPy's uniform_direction", stats.uniform(-1, 2).ppf
    yield Row("lp_sphere", partial(rng.lp_sphere, 2.0, 3), name, peer, quantile, lambda x: x[:, 0])

    def ball(size: int) -> Any:
        return peer(size=size) * np.cbrt(rng.random((size, 1)))

    name, quantile = "the same, times a radius", stats.beta(1.5, 1).ppf
    yield Row("lp_ball", partial(rng.lp_ball, 2.0, 3), name, ball, quantile, _square)


def rows() -> list[Row]:
    return [*default_rows(), *other_rows(), *vector_rows()]


def _square(x: Any) -> Any:
    return np.einsum("ij,ij->i", x, x)


def _best_times(row: Row) -> list[float]:
    """Of our call and the peer's. They take turns, and each keeps its best round."""
    timers = [timeit.Timer(partial(call, size=row.size)) for call in (row.draw, row.peer)]
    calls = [max(1, int(SECONDS_PER_ROUND / min(timer.repeat(2, 1)))) for timer in timers]
    pairs = list(zip(timers, calls, strict=True))
    rounds = [[timer.timeit(count) / count for timer, count in pairs] for _ in range(ROUNDS)]
    return list(np.min(rounds, axis=0))


def _sample(row: Row) -> Any:
    if row.size is None:
        return np.array([row.draw() for _ in range(MILLION // 10)])
    return np.concatenate([row.draw(size=row.size) for _ in range(max(1, MILLION // row.size))])


def main() -> int:
    print(f"ggdfast {__version__}, SIMD level {simd_level()}")
    print(
        f"{'sampler':<25}{'size':>10}{'ns each':>9}{'fit p':>7}{'speed':>8} over that of",
        flush=True,
    )
    # The timings advance a generator by an amount that varies, so the laws are tested on others.
    wrong = []
    for row, twin in zip(rows(), rows(), strict=True):
        ours, theirs = _best_times(row)
        size, pvalue = row.size or 1, fit_pvalue(twin.statistic(_sample(twin)), twin.quantile)
        figures = f"{size:>10,}{1e9 * ours / size:>9.1f}{pvalue:>7.3f}{theirs / ours:>7.1f}x"
        print(f"{row.name:<25}{figures} {row.peer_name}", flush=True)
        if not pvalue >= WRONG_BELOW:
            wrong.append(row.name)
    print(
        f"WRONG LAW: {', '.join(wrong)}" if wrong else "Every law passes its test of fit.",
        flush=True,
    )
    return 1 if wrong else 0
