"""Digests of many streams and function values. Run as a script, it prints them as JSON."""

import hashlib
import json

import numpy as np

import ggdfast as gf
from ggdfast import special
from ggdfast._kernels import functions
from ggdfast._kernels.draws import SAMPLERS
from ggdfast._kernels.functions import STABLE
from ggdfast._matrices import Ellipse


def draws(rng):
    n = 20_001
    u = np.random.default_rng(1).random(n)
    for method in ("gamma", "ziggurat", "inverse", "monty_python", "polar", "rejecting_polar"):
        yield (
            method,
            [rng.gennorm(beta, 1, 2, n, method=method) for beta in (0.1, 0.5, 0.75, 3, 50)],
        )
    yield "shapes", [rng.gennorm(0.01 + 9 * rng.random(n), parameterization="std", dtype="f")]
    yield "banded", [rng.gennorm(beta, 1, 2, n) for beta in (0.1, 0.75, 50, np.inf)]
    for method in ("cms", "ziggurat", "inverse"):
        pairs = [(0.4, 1), (1, -0.5), (1.6, 0.3)]
        yield f"stable {method}", [rng.stable(*pair, 1, 2, n, method=method) for pair in pairs]
    yield "stable shapes", [rng.stable(2 - 2 * rng.random(n), 0.5, parameterization="S0")]
    yield (
        "truncated",
        [rng.truncated_gennorm(1.5, low, 9, size=n) for low in (-1, 4, rng.random(n))],
    )
    for method in ("banded", "gamma", "inverse"):  # a diagonal matrix, so that LAPACK has no say
        means = np.zeros(2), np.zeros(5)
        vectors = [
            rng.multivariate_gennorm(1.3, m, np.diag(m + 4), n, method=method) for m in means
        ]
        yield f"multivariate {method}", vectors
    dense = Ellipse(np.zeros(21), np.tril(rng.random((21, 21))), False, False)
    call = SAMPLERS["multivariate_gennorm"], (1.3,), 999, None, "gamma", "d", None, None, dense
    yield "multivariate panels", [rng._draw(*call)]
    yield "lp", [rng.lp_sphere(1.5, 3, n), rng.lp_ball(70, 3, 99), rng.lp_ball(0.7, 3, n)]
    yield "skewed", [rng.skew_gennorm(0.8, xi, size=n, parameterization="std") for xi in (2, u + 1)]
    laws = [(0.7, 2, 0), (0.7, 1, 1), (0.2, 9, 1), (1 - u, 9 * u, 5)]
    yield "positive", [rng.positive_stable(*law, n) for law in laws]
    yield "stable vectors", [rng.multivariate_stable(1.3, np.ones(dim), 2, n) for dim in (3, 9)]
    yield "workers", [rng.gennorm(0.75, size=300_000, workers=2)]
    yield "stable bands", [rng.stable(alpha, size=n) for alpha in (0.3, 1, 2, 1.5 + u / 50)]
    intervals = [(-1, 9), (1, 1.001), (1, 1 + 1e-9), (1e3, np.inf), (u[:300], 1)]
    yield (
        "truncated stable",
        [rng.truncated_stable(1.3, 0.4, *ends, size=300) for ends in intervals],
    )


def values():
    u = np.random.default_rng(1).random(20_001)
    for name in ("gammainc", "log_gammaincc", "gammaincinv"):
        function = getattr(special, name)
        yield name, [function(a, u * (1 if "inv" in name else 40)) for a in (0.3, 25, 40 * u[::-1])]
    for name in ("pdf", "logsf", "ppf"):
        yield f"gennorm {name}", [functions.GENNORM[name](0.7, u, 0.1, 0.2)]
        stable = STABLE["S0"][name]
        yield f"stable {name}", [stable(alpha, 0.4, u, 0.5, 0.05) for alpha in (0.6, 1.001)]


def digests():
    streams = {
        f"{kind.__name__} {name}": arrays
        for kind in (np.random.PCG64, np.random.PCG64DXSM, np.random.MT19937, gf.SFC64x8)
        for name, arrays in draws(gf.Generator(kind(2024)))
    }
    return {
        name: hashlib.sha256(b"".join(x.astype("<f8").tobytes() for x in arrays)).hexdigest()[:16]
        for name, arrays in (streams | dict(values())).items()
    }


if __name__ == "__main__":
    print(json.dumps({"level": gf.simd_level(), "digests": digests()}, indent=1))
