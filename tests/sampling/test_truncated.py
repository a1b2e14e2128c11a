"""truncated_gennorm."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

import ggdfast as gf
from ggdfast._goodness import bin_counts, counts_pvalue, halving_levels

from laws import THRESHOLD, assert_law, assert_uniform, gennorm_quantile
from sweeps import grid

INF = np.inf


def assert_truncated_law(x, beta, low, high):
    """Bins come from the first half of the sample, and their masses from mpmath."""
    with mp.workdps(60):
        a = 1 / mp.mpf(beta)

        def rising(t):  # the cdf, less a constant that would swamp a far interval
            level = abs(mp.mpf(t)) ** beta
            if level < 1:  # where mpmath is very slow to find the upper function
                tail = 1 - mp.gammainc(a, 0, level, regularized=True)
            else:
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
    (2, 1.05, INF),  # about one candidate in eight falls inside, so both samplers take part
    (0.1, -1e9, 1e10),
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


@grid(form=["scipy", "std", "subbotin"], beta=[0.02, 0.3, 1, 2, 50, 1e4, INF], one_in=3)
def test_the_whole_line_is_gennorm(beta, form):
    x = gf.default_rng(2).truncated_gennorm(beta, -INF, INF, 0, 3, 10**6, parameterization=form)
    assert_law(x / gf.gennorm_scale(beta, 3, form), gennorm_quantile(beta))


def test_array_parameters_with_loc_and_scale():
    beta, low, high = np.transpose(INTERVALS[:4] + INTERVALS[12:15])
    x = gf.default_rng(3).truncated_gennorm(beta, 5 + 2 * low, 5 + 2 * high, 5, 2, (10**5, 7))
    for k in range(7):
        assert_truncated_law((x[:, k] - 5) / 2, beta[k], low[k], high[k])


def test_narrow_interval_far_from_loc_keeps_its_digits():
    assert_uniform(gf.default_rng(4).truncated_gennorm(2, 1e-20, 2e-20, 5, size=10**5) * 1e20 - 1)


@pytest.mark.parametrize("size", [None, 3])
@pytest.mark.parametrize("low", [-1, 1.2, [1.5]])
def test_many_tiny_draws(low, size):
    rng = gf.default_rng(8)
    x = np.hstack([rng.truncated_gennorm(2, low, 3, size=size) for _ in range(8000)])
    below, above = stats.norm.sf(np.array([np.min(low), 3]) * 2**0.5)
    assert_uniform((below - stats.norm.sf(x * 2**0.5)) / (below - above))


def test_candidates_are_not_rounded_into_the_interval():
    """Doubles are 2 apart here, so a candidate just below the bound would round up to it."""
    x = gf.default_rng(9).truncated_gennorm(1, 1e16, INF, 1e16, size=10**5)
    assert abs((x == 1e16).mean() - (1 - np.exp(-1))) < 0.007


@pytest.mark.parametrize(
    ("beta", "loc", "scale"), [(1000, -2, 1), (900, -2, 1), (2, -1e100, 1e-70), (3, -1e200, 1e50)]
)
def test_a_tail_whose_exponent_overflows(beta, loc, scale):
    """It is exponential from the bound."""
    mean = float(-loc / (beta * (-mp.mpf(loc) / scale) ** beta))
    x = gf.default_rng(10).truncated_gennorm(beta, 0, INF, loc, scale, 10**5)
    assert_law(x / mean, stats.expon.ppf)
    x = gf.default_rng(10).truncated_gennorm(beta, -mean, 0, -loc, scale, 10**5)
    assert_law(x / -mean, stats.truncexpon(1).ppf)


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
