"""Runs too long for every commit: pytest -m long"""

import numpy as np
import pytest

import ggdfast as gf
from ggdfast._goodness import bin_counts, counts_pvalue, halving_levels

from laws import (
    TABLE_METHODS,
    THRESHOLD,
    assert_law,
    gennorm_quantile,
    skew_quantile,
    tilted_quantile,
)

pytestmark = pytest.mark.long
TOTAL, PART = 10**9, 10**6


def assert_long_law(fill, quantile):
    levels, out = halving_levels(TOTAL), np.empty(PART)
    edges = quantile(levels)
    counts = sum(bin_counts(fill(out), edges) for _ in range(TOTAL // PART))
    assert counts_pvalue(counts, levels) > THRESHOLD


@pytest.mark.parametrize(
    ("method", "beta"),
    [("ziggurat", beta) for beta in (0.05, 0.25, 0.5, 1, 2, 8, 1e4)]
    # The ends of bands, and shapes inside them.
    + [("banded", beta) for beta in (0.1, 1 / 3 + 1e-12, 0.7, 1, 1 + 1e-12, 2, 9, 256.1, np.inf)]
    + [("gamma", beta) for beta in (0.01, 0.5, 2, 1e4, np.inf)]
    + [(method, beta) for method in TABLE_METHODS[1:] for beta in (0.75, 3)],
)
def test_a_billion_values_of_gennorm(method, beta):
    rng = gf.Generator(gf.SFC64x8(1))
    assert_long_law(lambda out: rng.gennorm(beta, out=out, method=method), gennorm_quantile(beta))


def test_a_billion_values_with_mixed_shapes():
    rng, shapes = gf.default_rng(4), [0.3, 0.8, 1.7, 6]
    levels, out = halving_levels(TOTAL // 4), np.empty((PART // 4, 4))
    edges, counts = [gennorm_quantile(beta)(levels) for beta in shapes], 0
    for _ in range(TOTAL // PART):
        counts += np.array(list(map(bin_counts, rng.gennorm(shapes, out=out).T, edges)))
    assert all(counts_pvalue(column, levels) > THRESHOLD for column in counts)


@pytest.mark.parametrize(
    ("method", "alpha", "beta"),
    [(method, *pair) for method in ("cms", "ziggurat") for pair in [(0.5, 1), (1, 0.5), (1.7, -1)]]
    + [("ziggurat", *pair) for pair in [(0.1, 0.4), (0.3, -0.99), (1.5, 0), (1.999, 0.5), (2, 0)]],
)
def test_a_billion_stable_values(method, alpha, beta):
    rng, law = gf.Generator(gf.SFC64x8(2)), gf.stats.levy_stable(alpha, beta)
    assert_long_law(lambda out: rng.stable(alpha, beta, out=out, method=method), law.ppf)


def test_a_billion_skewed_values():
    rng = gf.Generator(gf.SFC64x8(5))
    assert_long_law(lambda out: rng.skew_gennorm(0.8, 1.7, out=out), skew_quantile(0.8, 1.7))


@pytest.mark.parametrize(("alpha", "time"), [(0.5, 0.5), (0.5, 2.0), (0.2, 2.0)])
def test_a_billion_tilted_values(alpha, time):
    """One case for each method."""
    rng, quantile = gf.Generator(gf.SFC64x8(6)), tilted_quantile(alpha, time)
    assert_long_law(lambda out: rng.positive_stable(alpha, time, 1.0, out=out), quantile)


def test_a_billion_stable_vectors():
    rng, law = gf.Generator(gf.SFC64x8(7)), gf.stats.levy_stable(1.5, 0)
    assert_long_law(
        lambda out: rng.multivariate_stable(1.5, [0, 0], size=PART) @ [0.6, 0.8], law.ppf
    )


@pytest.mark.parametrize("workers", [None, 2])
def test_output_past_two_to_the_31(workers):
    """It needs 9 GB."""
    x = gf.Generator(gf.SFC64x8(3)).gennorm(
        2, size=2**31 + 10**6, dtype=np.float32, workers=workers
    )
    assert_law(x[-(10**6) :], gennorm_quantile(2))


@pytest.mark.parametrize("alpha", [0.25, 0.5 - 1e-12, 0.77, 1, 1.5, 2 - 1 / 128 - 1e-12, 1.999, 2])
def test_a_billion_values_from_a_stable_band(alpha):
    """An array takes the bands at any size."""
    rng, law = gf.Generator(gf.SFC64x8(5)), gf.stats.levy_stable(alpha, 0)
    assert_long_law(lambda out: rng.stable(np.array([alpha]), out=out), law.ppf)
