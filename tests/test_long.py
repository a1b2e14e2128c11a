"""Runs too long for every commit: pytest -m long"""

import numpy as np
import pytest

import ggdfast as gf
from ggdfast._goodness import bin_counts, counts_pvalue, halving_levels

from laws import TABLE_METHODS, THRESHOLD, assert_law, gennorm_quantile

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
    + [("gamma", beta) for beta in (0.01, 0.5, 2, 1e4, np.inf)]
    + [(method, beta) for method in TABLE_METHODS[1:] for beta in (0.75, 3)],
)
def test_a_billion_values_of_gennorm(method, beta):
    rng = gf.Generator(gf.SFC64x8(1))
    assert_long_law(lambda out: rng.gennorm(beta, out=out, method=method), gennorm_quantile(beta))


@pytest.mark.parametrize(("alpha", "beta"), [(0.5, 1), (1, 0.5), (1.7, -1)])
def test_a_billion_stable_values(alpha, beta):
    rng, law = gf.Generator(gf.SFC64x8(2)), gf.stats.levy_stable(alpha, beta)
    assert_long_law(lambda out: rng.stable(alpha, beta, out=out, method="cms"), law.ppf)


@pytest.mark.parametrize("workers", [None, 2])
def test_output_past_two_to_the_31(workers):
    """It needs 9 GB."""
    x = gf.Generator(gf.SFC64x8(3)).gennorm(
        2, size=2**31 + 10**6, dtype=np.float32, workers=workers
    )
    assert_law(x[-(10**6) :], gennorm_quantile(2))
