"""Time every sampler beside SciPy, and test its law against SciPy's quantiles."""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from . import Generator, SFC64x8, __version__, default_rng, simd_level
from ._goodness import fit_pvalue

BETA = 0.75
MILLION = 10**6
PEER_VALUES = 300_000
WRONG_BELOW = 1e-6  # p-value


class Row(NamedTuple):
    name: str
    size: int
    draw: Callable[..., Any]
    peer: Callable[..., Any]
    quantile: Callable[[Any], Any]
    statistic: Callable[[Any], Any] = np.asarray


def rows() -> Iterator[Row]:
    rng, lanes = default_rng(1), Generator(SFC64x8(1))
    gennorm = stats.gennorm(BETA)
    peer = partial(gennorm.rvs, random_state=rng)
    for name, source in (("banded", rng), ("banded, SFC64x8", lanes)):
        draw = partial(source.gennorm, BETA, method="banded")
        yield Row(f"gennorm {name}", 10 * MILLION, draw, peer, gennorm.ppf)
    for method in ("ziggurat", "gamma", "inverse", "monty_python", "polar", "rejecting_polar"):
        draw = partial(rng.gennorm, BETA, method=method)
        yield Row(f"gennorm {method}", 2 * MILLION, draw, peer, gennorm.ppf)
    for method in ("ziggurat", "cms", "inverse"):  # Levy's law, whose quantiles have a closed form
        draw = partial(rng.stable, 0.5, 1.0, method=method)
        peer = partial(stats.levy_stable.rvs, 0.5, 1.0, random_state=rng)
        yield Row(f"stable {method}", 2 * MILLION, draw, peer, stats.levy.ppf)
    # SciPy has the other laws at one shape alone.
    for name, draw, law in (
        ("skew_gennorm", partial(rng.skew_gennorm, 1.0, 2.0), stats.laplace_asymmetric(0.5)),
        ("positive_stable", partial(rng.positive_stable, 0.5), stats.levy(0, 0.5)),
        (
            "positive_stable, tilted",
            partial(rng.positive_stable, 0.5, 2, 1),
            stats.invgauss(0.5, 0, 2),
        ),
    ):
        yield Row(name, MILLION, draw, partial(law.rvs, random_state=rng), law.ppf)
    draw = partial(rng.multivariate_stable, 1.0, np.zeros(3))
    peer = partial(stats.multivariate_t(np.zeros(3), df=1).rvs, random_state=rng)
    yield Row("multivariate_stable", MILLION, draw, peer, stats.f(3, 1, 0, 3).ppf, _square)
    normal = stats.truncnorm(1, 3)
    draw = partial(rng.truncated_gennorm, 2.0, 1, 3, parameterization="std")
    yield Row("truncated_gennorm", MILLION, draw, partial(normal.rvs, random_state=rng), normal.ppf)
    draw = partial(rng.multivariate_gennorm, 2.0, np.zeros(3), np.eye(3))
    peer = partial(stats.multivariate_normal(np.zeros(3)).rvs, random_state=rng)
    yield Row("multivariate_gennorm", MILLION, draw, peer, stats.chi2(3).ppf, _square)
    peer = partial(stats.uniform_direction(3).rvs, random_state=rng)
    draw, law = partial(rng.lp_sphere, 2.0, 3), stats.uniform(-1, 2)
    yield Row("lp_sphere", MILLION, draw, peer, law.ppf, lambda x: x[:, 0])

    def ball(size: int) -> Any:
        return peer(size=size) * np.cbrt(rng.random((size, 1)))

    yield Row(
        "lp_ball", MILLION, partial(rng.lp_ball, 2.0, 3), ball, stats.beta(1.5, 1).ppf, _square
    )


def _square(x: Any) -> Any:
    return np.einsum("ij,ij->i", x, x)


def _rate(draw: Callable[..., Any], count: int) -> tuple[float, Any]:
    start = time.perf_counter()
    values = draw(size=count)
    return values.size / (time.perf_counter() - start), values


def main() -> int:
    print(f"ggdfast {__version__}, SIMD level {simd_level()}; gennorm at beta={BETA}")
    print(f"{'sampler':<28}{'values':>12}{'million/s':>11}{'x SciPy':>9}{'fit p':>8}", flush=True)
    wrong = []
    for row in rows():
        ours = theirs = 0.0
        for _ in range(3):
            rate, values = _rate(row.draw, row.size)
            ours, theirs = max(ours, rate), max(theirs, _rate(row.peer, PEER_VALUES)[0])
        pvalue = fit_pvalue(row.statistic(values), row.quantile)
        figures = f"{values.size:>12,}{ours / MILLION:>11.0f}{ours / theirs:>9.1f}{pvalue:>8.3f}"
        print(f"{row.name:<28}{figures}", flush=True)
        if not pvalue >= WRONG_BELOW:
            wrong.append(row.name)
    print(f"WRONG LAW: {', '.join(wrong)}" if wrong else "Every law passes its test of fit.")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
