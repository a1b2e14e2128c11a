"""Generator.skew_gennorm."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from scipy.special import gamma, gammainc

import ggdfast as gf

from laws import TABLE_METHODS, assert_independent, assert_law, assert_uniform, skew_quantile
from scripted import ONES, scripted, word_for
from sweeps import grid


@grid(
    method=["auto", "banded", "gamma", *TABLE_METHODS],
    shapes=[(0.1, 3), (0.7, 0.8), (2, 1), (8, 40), (1.3, 1e-3)],
    one_in=3,
)
def test_law(method, shapes):
    x = gf.default_rng(1).skew_gennorm(*shapes, size=10**6, method=method)
    assert_law(x, skew_quantile(*shapes))


def test_at_beta_one_it_is_the_asymmetric_laplace_law():
    x = gf.default_rng(2).skew_gennorm(1, 1.7, 3, 2, 10**6)
    assert_law(x, stats.laplace_asymmetric(1 / 1.7, 3, 2).ppf)


def test_sides_and_sizes_are_independent():
    x = gf.default_rng(3).skew_gennorm(1.5, 1.3, size=256 * 4000)
    assert_independent(x[:-52], x[52:])  # these share a word for their sides
    assert_independent(x[1:], x[:-1])


@pytest.mark.parametrize("form", ["scipy", "std", "subbotin"])
def test_parameters_by_column_and_one_by_one(form):
    betas, xis = np.array([0.09, 0.6, 2, np.inf]), np.array([2, 0.5, 1.1, 0.3])
    rng = gf.default_rng(4)
    together = rng.skew_gennorm(betas, xis, 0, 2, (10**5, 4), parameterization=form)
    for beta, xi, column in zip(betas, xis, together.T, strict=True):
        shift, unit = 0, gf.gennorm_scale(beta, 1, form)
        if form == "std":
            m1, m2 = (gamma(1 + k / beta) / gamma(1 + 1 / beta) / k for k in (2, 3))
            shift = m1 * (xi - 1 / xi)
            unit = (m2 * (xi**2 - 1 + xi**-2) - shift**2) ** -0.5
        alone = rng.skew_gennorm(beta, xi, 0, 2, 10**5, parameterization=form)
        for x in (column, alone):
            assert_law(x / (2 * unit) + shift, skew_quantile(beta, xi))


@pytest.mark.parametrize("xi", [1e-300, 1e300])
def test_an_extreme_skewness_gives_a_standardised_half_law(xi):
    x = gf.default_rng(5).skew_gennorm(1, xi, size=10**5, parameterization="std")
    assert_law(x if xi > 1 else -x, stats.expon(-1).ppf)


def test_many_tiny_draws():
    rng = gf.default_rng(6)
    x = np.hstack([rng.skew_gennorm(0.8, 1.5, size=[None, 7][k % 2]) for k in range(10_000)])
    assert_law(x, skew_quantile(0.8, 1.5))


def test_standard_values_that_overflow():
    x = gf.default_rng(7).skew_gennorm(0.005, 2, 0, 1e-300, 10**5)
    log_size = np.log(abs(x)) + 300 * np.log(10) - np.sign(x) * np.log(2)
    assert_uniform(gammainc(200, np.exp(log_size / 200)))
    assert abs((x < 0).mean() - 0.2) < 0.006


@pytest.mark.parametrize(("cell", "side"), [(818, -1), (820, 1)])
def test_twelve_bits_settle_the_side(cell, side):
    rng = scripted([ONES, cell << 52])
    assert np.sign(rng.skew_gennorm(2, 2, method="inverse")) == side
    assert rng.bit_generator.taken == 2


@pytest.mark.parametrize(("u", "side"), [(0.2 - 1e-9, -1), (0.2 + 1e-9, 1)])
@pytest.mark.parametrize("xi", [2, [2]])
def test_another_word_settles_a_tie(u, side, xi):
    """The left side has 4096 / 5 = 819.2 cells."""
    rng = scripted([word_for(0.9), 819 << 52, word_for(u)])
    size = gf.stats.gennorm.ppf(0.9, 2)
    assert_allclose(rng.skew_gennorm(2, xi, method="inverse"), side * size * 2.0**side)


@pytest.mark.parametrize("share", range(5))
def test_a_tie_is_found_among_the_five_that_share_a_word(share):
    cells = [818, 820, 0, 4095]
    cells.insert(share, 819)
    word = sum(cell << (52 - 12 * k) for k, cell in enumerate(cells))
    for u in (0.1, 0.3):
        x = scripted([ONES] * 5 + [word, word_for(u)]).skew_gennorm(2, 2, size=5, method="inverse")
        assert list(x < 0) == [cell + u < 819.2 for cell in cells]


@pytest.mark.parametrize("form", ["scipy", "std", "subbotin"])
def test_a_plain_xi_and_an_array_without_axes_give_the_same_values(form):
    plain, array = (
        gf.default_rng(8).skew_gennorm(2, xi, 1, 3, 700, parameterization=form)
        for xi in (2, np.array(2))
    )
    assert_array_equal(plain, array)
