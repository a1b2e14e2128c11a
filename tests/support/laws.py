"""What the tests of the samplers share."""

import math
import pickle

import numpy as np
from scipy import integrate, special

import ggdfast as gf
from ggdfast._goodness import fit_pvalue

# About a thousand p-values are tested, so a right sampler would fail on one seed in a hundred.
THRESHOLD = 1e-5
BIT_GENERATORS = [
    np.random.PCG64,
    np.random.PCG64DXSM,
    np.random.SFC64,
    np.random.Philox,
    np.random.MT19937,
    gf.SFC64x8,
]
TABLE_METHODS = ["ziggurat", "inverse", "monty_python", "polar", "rejecting_polar"]
COV = np.array([[4.0, 1.0, -0.5], [1.0, 2.0, 0.3], [-0.5, 0.3, 1.0]])

# One call of every sampler, given a generator and the bulk keywords.
SAMPLERS = {
    **{
        method: lambda rng, method=method, **bulk: rng.gennorm(0.8, 1.0, 2.0, method=method, **bulk)
        for method in ["banded", "gamma", *TABLE_METHODS]
    },
    "cms": lambda rng, **bulk: rng.stable(1.3, 0.4, 1.0, 2.0, method="cms", **bulk),
    "stable inverse": lambda rng, **bulk: rng.stable(1.3, 0.4, 1.0, 2.0, method="inverse", **bulk),
    "stable ziggurat": lambda rng, **bulk: rng.stable(1.3, 0.4, 1, 2, method="ziggurat", **bulk),
    "remote": lambda rng, **bulk: rng.truncated_gennorm(0.8, 30, 40, 1.0, 2.0, **bulk),
    "truncated": lambda rng, **bulk: rng.truncated_gennorm(0.8, -10, 40, 1.0, 2.0, **bulk),
    "stable bands": lambda rng, **bulk: rng.stable(1.3, 0.0, 1.0, 2.0, **bulk),
    "truncated stable": lambda rng, **bulk: rng.truncated_stable(1.3, 0.4, -9, 40, 1, 2, **bulk),
    "multivariate": lambda rng, **bulk: rng.multivariate_gennorm(1.2, [1, 2, 3], COV, **bulk),
    "skewed": lambda rng, **bulk: rng.skew_gennorm(0.8, 1.5, 1.0, 2.0, **bulk),
    "positive": lambda rng, **bulk: rng.positive_stable(0.7, 2.0, **bulk),
    "lightly tilted": lambda rng, **bulk: rng.positive_stable(0.7, 1.0, 0.5, **bulk),
    "heavily tilted": lambda rng, **bulk: rng.positive_stable(0.3, 9.0, 0.5, **bulk),
    "stable vectors": lambda rng, **bulk: rng.multivariate_stable(1.2, [1, 2, 3], COV, **bulk),
    "sphere": lambda rng, **bulk: rng.lp_sphere(1.5, 3, **bulk),
    "ball": lambda rng, **bulk: rng.lp_ball(1.5, 3, **bulk),
}


def gamma_power_quantile(a, power, lower, upper):
    """Of Gamma(a)**power, from SciPy and, where that underflows, from P = x**a / Gamma(1 + a)."""
    x = np.where(lower < 0.5, special.gammaincinv(a, lower), special.gammainccinv(a, upper))
    with np.errstate(over="ignore"):
        return np.where(x < 1e-20, (lower * special.gamma(1 + min(a, 99))) ** (power / a), x**power)


def gennorm_quantile(beta):
    def quantile(p):
        if beta == np.inf:
            return 2 * p - 1
        size = gamma_power_quantile(1 / beta, 1 / beta, abs(2 * p - 1), 2 * np.minimum(p, 1 - p))
        return np.sign(p - 0.5) * size

    return quantile


def skew_quantile(beta, xi):
    def quantile(p):
        left = 1 / (1 + xi**2)
        tail = np.where(p < left, p / left, (1 - p) / (1 - left))
        return -gennorm_quantile(beta)(tail / 2) * np.where(p < left, -1 / xi, xi)

    return quantile


def tilted_quantile(alpha, time):
    """Of positive_stable at a tilt of 1, from the stable density times exp(-x)."""
    x = np.geomspace(1e-12, 60 + 3 * time, 200_001)
    scale = (time * np.cos(np.pi * alpha / 2)) ** (1 / alpha)
    density = x * np.exp(gf.stats.levy_stable.logpdf(x, alpha, 1, 0, scale) + time - x)
    cdf = integrate.cumulative_simpson(density, x=np.log(x), initial=0)
    assert abs(cdf[-1] - 1) < 1e-9
    return lambda p: np.interp(p, cdf, x)


def assert_law(values, quantile):
    assert fit_pvalue(values, quantile) > THRESHOLD


def assert_uniform(values):
    assert_law(values, lambda p: p)


def rank_classes(values):
    """For each value, one of ten classes of ranks, which are finer in the tails."""
    values, ordered = np.ascontiguousarray(values), np.sort(values)
    assert np.isfinite(ordered[[0, -1]]).all()
    classes = np.zeros(len(values), np.uint8)
    for level in 0.005, 0.05, 0.25, 0.45, 0.5, 0.55, 0.75, 0.95, 0.995:
        classes += values >= ordered[math.ceil(level * (len(values) - 1))]
    return classes


def assert_independent(first, second):
    """Chi-square on the grid of both variables' classes."""
    cells = 10 * rank_classes(first) + rank_classes(second)
    table = np.bincount(cells, minlength=100).reshape(10, 10)
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    assert special.chdtrc(9 * 9, ((table - expected) ** 2 / expected).sum()) > THRESHOLD


def assert_distinct(values):
    """Sorting is many times quicker here than np.unique."""
    ordered = np.sort(values, axis=None)
    assert (ordered[1:] > ordered[:-1]).all()


def state_of(rng):
    """A value that compares equal for equal states, arrays included."""
    return pickle.dumps(rng.bit_generator.state)
