"""truncated_gennorm."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import ggdfast as gf
from ggdfast._goodness import bin_counts, counts_pvalue, halving_levels

from laws import THRESHOLD, assert_law, assert_uniform, gennorm_quantile

INF = np.inf


def assert_truncated_law(x, beta, low, high):
    """Bins come from the first half of the sample, and their masses from mpmath."""
    with mp.workdps(60):
        a = 1 / mp.mpf(beta)

        def rising(t):  # the cdf, less a constant that would swamp a far interval
            level = abs(mp.mpf(t)) ** beta
            tail = mp.gammainc(a, level, regularized=True) if level < 1e15 else 0
            return -tail if low >= 0 else tail if t < 0 else 2 - tail

        first, second = np.split(x, 2)
        edges = np.unique(np.quantile(first, halving_levels(2000)))
        edges = np.append(np.quantile(first, 1e-3), np.append(edges, np.quantile(first, 0.999)))
        start, total = rising(low), rising(high) - rising(low)
        levels = np.array([float((rising(edge) - start) / total) for edge in edges])
    assert low <= x.min() and x.max() <= high
    assert counts_pvalue(bin_counts(second, edges), levels) > THRESHOLD


INTERVALS = [
    (2, -1, 2),
    (2, 40, INF),
    (2, -INF, -40),
    (2, 1e3, 1e3 + 1e-3),
    (2, 0, 1e-3),
    (2, -1e-5, 7),
    (2, 0.7, 0.7072),
    (2, 0.707, 0.7073),
    (2, -3, 0),
    (1, 3, 3 + 1e-9),
    (0.5, -INF, 3),
    (0.5, 1e8, INF),
    (0.05, 1, 1e30),
    (0.05, -1e10, 1e5),
    (0.05, 1e40, INF),
    (8, -0.5, INF),
    (8, 0.9, 1.1),
    (1e4, 0.2, 0.6),
    (1e4, 0.999, 1.001),
    (1e4, -1.0005, -1.0003),
]


@pytest.mark.parametrize(("beta", "low", "high"), INTERVALS)
def test_law(beta, low, high):
    x = gf.default_rng(1).truncated_gennorm(beta, low, high, size=10**6)
    assert_truncated_law(x, beta, low, high)


@pytest.mark.parametrize("beta", [0.02, 0.3, 1, 2, 50, 1e4, INF])
@pytest.mark.parametrize("form", ["scipy", "std", "subbotin"])
def test_the_whole_line_is_gennorm(beta, form):
    x = gf.default_rng(2).truncated_gennorm(beta, -INF, INF, 0, 3, 10**6, parameterization=form)
    assert_law(x / gf.gennorm_scale(beta, 3, form), gennorm_quantile(beta))


def test_array_parameters_with_loc_and_scale():
    beta, low, high = np.transpose(INTERVALS[:3] + INTERVALS[10:12])
    x = gf.default_rng(3).truncated_gennorm(beta, 5 + 2 * low, 5 + 2 * high, 5, 2, (10**5, 5))
    for k in range(5):
        assert_truncated_law((x[:, k] - 5) / 2, beta[k], low[k], high[k])


def test_narrow_interval_far_from_loc_keeps_its_digits():
    assert_uniform(gf.default_rng(4).truncated_gennorm(2, 1e-20, 2e-20, 5, size=10**5) * 1e20 - 1)


def test_uniform_law():
    assert_uniform(gf.default_rng(5).truncated_gennorm(INF, 0.5, 7, size=10**5) * 2 - 1)


def test_float32_stays_inside():
    x = gf.default_rng(6).truncated_gennorm(2, 0.1, 0.1000001, size=1000, dtype=np.float32)
    assert (x.astype(float) >= 0.1).all() and (x.astype(float) <= 0.1000001).all()


numbers = st.floats(allow_nan=False) | st.floats(-5, 5)
positive = st.floats(0, exclude_min=True, allow_infinity=False) | st.floats(0.01, 100)
forms = st.sampled_from(["scipy", "std", "subbotin"])


@given(positive, numbers, numbers, numbers.filter(np.isfinite), positive, forms)
def test_any_interval_is_served(beta, low, high, loc, scale, form):
    low, high = sorted([low, high])
    assume(low < high)
    x = gf.default_rng(7).truncated_gennorm(beta, low, high, loc, scale, 50, parameterization=form)
    assert ((low <= x) & (x <= high)).all()
