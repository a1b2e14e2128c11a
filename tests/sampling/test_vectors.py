"""multivariate_gennorm, lp_sphere and lp_ball."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import ggdfast as gf

from laws import (
    COV,
    THRESHOLD,
    assert_independent,
    assert_law,
    assert_uniform,
    gamma_power_quantile,
    gennorm_quantile,
)
from sweeps import grid, long

# "auto" is "banded" wherever that method applies.
METHODS = ["auto", "gamma", "inverse"]
every_method = pytest.mark.parametrize("method", METHODS)


def some_matrix(dim):
    root = np.random.default_rng(dim).normal(size=(dim, dim + 3))
    return root @ root.T


@grid(dim=[2, 3, 7, 8, 100, 129], beta=[0.05, 0.7, 2, 30, 1e4], method=METHODS, one_in=3)
def test_radius_and_direction(dim, beta, method):
    scatter, rows = some_matrix(dim), min(300_000, 3 * 10**6 // dim)
    x = gf.default_rng(1).multivariate_gennorm(
        beta, np.zeros(dim), None, rows, scatter=scatter, method=method
    )
    values, vectors = np.linalg.eigh(scatter)
    white = x @ vectors / np.sqrt(values)
    radius = np.linalg.norm(white, axis=1)
    assert_law(radius, lambda p: gamma_power_quantile(dim / beta, 1 / beta, p, 1 - p))
    for k in (0, -1):
        assert_law(white[:, k] / radius, stats.beta((dim - 1) / 2, (dim - 1) / 2, -1, 2).ppf)
    assert_independent(radius, white[:, 0] / radius)


@pytest.mark.parametrize("dim", [*range(2, 26), 127, 128, 129, 300])
@pytest.mark.parametrize("rows", [1, 2, 3, 7, 9, 263])
def test_product_with_the_root(dim, rows):
    scatter, mean = some_matrix(dim), np.arange(dim)
    white, x = (
        gf.default_rng(1).multivariate_gennorm(2, centre, None, rows, scatter=matrix)
        for centre, matrix in ((0 * mean, np.eye(dim)), (mean, scatter))
    )
    assert_allclose(x, mean + white @ np.linalg.cholesky(scatter).T, rtol=0, atol=1e-10)


@grid(beta=[0.8, 2, 9], method=METHODS, one_in=3)
def test_mean_and_covariance(beta, method):
    x = gf.default_rng(2).multivariate_gennorm(beta, [1, -2, 3], COV, 10**6, method=method)
    assert_allclose(x.mean(axis=0), [1, -2, 3], atol=0.01)
    assert_allclose(np.cov(x.T), COV, atol=0.04)


@every_method
def test_gaussian_case(method):
    x = gf.default_rng(3).multivariate_gennorm(2, [1, -2, 3], COV, 10**6, method=method)
    weights = np.array([0.3, -1, 2])
    assert_law(x @ weights, stats.norm(8.3, np.sqrt(weights @ COV @ weights)).ppf)


@every_method
@pytest.mark.parametrize("beta", [0.3, 2, 1e3])
def test_one_dimension_is_gennorm(beta, method):
    x = gf.default_rng(4).multivariate_gennorm(beta, [5], [[9]], 10**5, method=method)
    same = gf.default_rng(4).gennorm(beta, 5, 3, 10**5, parameterization="std", method=method)
    assert_allclose(x[:, 0], same, rtol=1e-12, atol=1e-12)
    assert_law((x - 5) / gf.gennorm_scale(beta, 3), gennorm_quantile(beta))


@every_method
@pytest.mark.parametrize("half_beta", [0.5, 1.5])
def test_bivariate_density_of_monir_et_al(half_beta, method):
    x = gf.default_rng(5).multivariate_gennorm(
        2 * half_beta, [0, 0], np.eye(2), 10**6, method=method
    )
    counts = np.histogram2d(*x.T, bins=12, range=[[-1.5, 1.5]] * 2)[0]
    g1, g2 = special.gamma([1 / half_beta, 2 / half_beta])
    grid = (np.arange(600) + 0.5) / 200 - 1.5
    square = grid[:, None] ** 2 + grid**2
    density = (
        half_beta * g2 / (2 * np.pi * g1**2) * np.exp(-((g2 / (2 * g1) * square) ** half_beta))
    )
    expected = density.reshape(12, 50, 12, 50).sum(axis=(1, 3)) / 200**2 * len(x)  # (2.9)
    assert special.chdtrc(144, ((counts - expected) ** 2 / expected).sum()) > THRESHOLD


def test_inverse_in_two_dimensions_is_algorithm_1():
    x = gf.default_rng(6).multivariate_gennorm(
        1.5, [0, 0], None, 500, scatter=np.eye(2), method="inverse"
    )
    u1, u2 = np.random.default_rng(6).random((500, 2)).T
    radius = special.gammaincinv(2 / 1.5, u1) ** (1 / 1.5)
    wanted = radius * np.array([np.cos(2 * np.pi * u2), np.sin(2 * np.pi * u2)])
    assert_allclose(x, wanted.T, atol=1e-11)


@pytest.mark.parametrize(
    ("dim", "rows"), [(3, 200_000), (20, 200_000), (130, 20_000), long(130, 200_000)]
)
def test_singular_matrix(dim, rows):
    root = np.random.default_rng(7).normal(size=(dim, 2))
    root[1] = 0
    x = gf.default_rng(7).multivariate_gennorm(1.5, np.zeros(dim), root @ root.T, rows)
    assert_allclose(x, x @ root @ np.linalg.pinv(root), atol=1e-12)
    assert_allclose(np.cov(x.T), root @ root.T, atol=0.1 * np.sqrt(200_000 / rows))
    assert not x[:, 1].any()
    assert not gf.default_rng(7).multivariate_gennorm(0.001, [0, 0], scatter=np.zeros((2, 2))).any()


def test_coordinates_of_very_different_units():
    units = np.array([1e-100, 1, 1e100])
    x = gf.default_rng(8).multivariate_gennorm(1.5, [0, 0, 0], COV * np.outer(units, units), 100)
    assert_allclose(x / units, gf.default_rng(8).multivariate_gennorm(1.5, [0, 0, 0], COV, 100))


def test_array_of_shapes():
    x = gf.default_rng(9).multivariate_gennorm(
        [1, np.inf], [0, 0], None, (10**5, 2), scatter=np.eye(2)
    )
    radius = np.linalg.norm(x, axis=-1)
    assert_law(radius[:, 0], stats.gamma(2).ppf)
    assert_uniform(radius[:, 1] ** 2)


def p_norm(x, p):
    largest = abs(x).max(axis=-1)
    return largest * np.linalg.norm(x / largest[..., None], p, axis=-1)


@grid(dim=[2, 5, 300], p=[0.05, 0.1, 0.5, 1, 2, 7, 17], one_in=3)
def test_sphere(dim, p):
    x = gf.default_rng(10).lp_sphere(p, dim, 2 * 10**6 // dim)
    assert_allclose(p_norm(x, p), 1, rtol=1e-12)
    law = stats.beta(1 / p, (dim - 1) / p)  # of abs(x)**p; its lower half keeps every digit
    for column in (x[:, 0], x[:, -1]):
        lower = abs(column) < law.median() ** (1 / p)
        assert stats.binomtest(int(lower.sum()), len(x)).pvalue > THRESHOLD
        assert_law(column[lower], lambda q: np.sign(q - 0.5) * law.ppf(abs(q - 0.5)) ** (1 / p))


@grid(dim=[1, 2, 6], p=[0.3, 1, 2, 1e4, np.inf], one_in=3)
def test_ball(dim, p):
    x = gf.default_rng(11).lp_ball(p, dim, 300_000)
    assert_uniform(p_norm(x, p) ** dim)
    # The sine breaks the ties at dim=1.
    assert_independent(p_norm(x, p), x[:, 0] / p_norm(x, 1) + 1e-9 * np.sin(np.arange(len(x))))


def test_ball_agrees_with_rejection_from_the_cube():
    cube = np.random.default_rng(12).uniform(-1, 1, (10**6, 3))
    x = gf.default_rng(13).lp_ball(1.5, 3, 300_000)
    kept = cube[p_norm(cube, 1.5) <= 1]
    assert (
        stats.ks_2samp(x[:, 0] * x[:, 1] + x[:, 2], kept[:, 0] * kept[:, 1] + kept[:, 2]).pvalue
        > THRESHOLD
    )


def test_cube_and_array_of_p():
    x = gf.default_rng(14).lp_sphere([1, np.inf], 3, (10**5, 2))
    assert_allclose(abs(x[:, 0]).sum(axis=1), 1)
    assert (abs(x[:, 1]).max(axis=1) == 1).all()
    assert_uniform((x[:, 1][abs(x[:, 1]) < 1] + 1) / 2)
    assert set(gf.default_rng(15).lp_sphere(2, 1, 50).flat) == {-1, 1}
