"""The multivariate fit: light tails, cusps, verdicts and affine maps."""

import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose

from ggdfast.stats import multivariate_gennorm

from profiles import fit_and_warning, likelihood


@pytest.mark.parametrize(("count", "dim"), [(600, 60), (800, 30), (110, 10), (12, 10)])
@pytest.mark.parametrize("fixed", [[], ["fix_beta"], ["fix_mean"]], ids=str)
def test_the_fit_solves_the_likelihood_equations(count, dim, fixed):
    truth = {"fix_beta": 20, "fix_mean": np.arange(dim)}
    x = multivariate_gennorm.rvs(*truth.values(), np.eye(dim) + 0.5, size=count, random_state=1)
    options = {name: truth[name] for name in fixed}
    (beta, mean, cov), warning = fit_and_warning(multivariate_gennorm, x, **options)
    assert "converged" not in warning
    white = np.linalg.solve(np.linalg.cholesky(cov), (x - mean).T).T
    radii = np.linalg.norm(white, axis=1)
    weights = (radii / radii.max()) ** (beta - 2)
    second = (white.T * weights) @ white
    assert_allclose(dim * second / second.trace(), np.eye(dim), atol=1e-3)
    if "fix_mean" not in fixed:
        assert_allclose(weights @ white / weights.sum(), 0, atol=1e-3)


def test_the_best_cusp_of_five_points():
    x = np.array([[5, 2], [2, 8], [5, -6], [9, -7], [8, -7]])
    found = multivariate_gennorm.fit(x, fix_beta=0.5)
    assert tuple(found[1]) == (5, 2)
    assert_allclose(likelihood(multivariate_gennorm, found, x), -24.396, atol=1e-3)


@pytest.mark.parametrize("beta", [0.15, 0.3, 0.6])
def test_no_point_is_a_better_mean(beta):
    x = multivariate_gennorm.rvs(beta, [0, 0], [[2, 1], [1, 2]], size=50, random_state=1)
    rivals = [multivariate_gennorm.fit(x, beta, point) for point in x]
    best = max(likelihood(multivariate_gennorm, rival, x) for rival in rivals)
    assert likelihood(multivariate_gennorm, multivariate_gennorm.fit(x, beta), x) >= best - 1e-6


@pytest.mark.parametrize(("beta", "count"), [(0.2, 400), (0.3, 30), (0.5, 100), (1.5, 100)])
@pytest.mark.parametrize("is_fixed", [False, True])
def test_the_fit_follows_an_affine_map(is_fixed, beta, count):
    x = multivariate_gennorm.rvs(beta, [0, 0], np.eye(2), size=count, random_state=2)
    matrix, shift = np.array([[3, 200], [-1, 100]]), np.array([7, -40])
    options = {"fix_beta": beta} if is_fixed else {}
    (shape, mean, cov), _ = fit_and_warning(multivariate_gennorm, x, **options)
    mapped, _ = fit_and_warning(multivariate_gennorm, x @ matrix + shift, **options)
    expected = shape, mean @ matrix + shift, matrix.T @ cov @ matrix
    for part, wanted in zip(mapped, expected, strict=True):
        assert_allclose(part, wanted, rtol=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_a_small_peaked_sample_never_collapses(seed):
    x = multivariate_gennorm.rvs(0.5, [0, 0], np.eye(2), size=30, random_state=seed)
    (beta, mean, cov), warning = fit_and_warning(multivariate_gennorm, x)
    assert beta > 0.1
    if "quick estimate" in warning:
        assert_allclose(mean, x.mean(axis=0))
        assert_allclose(cov, np.cov(x.T, bias=True))
    else:
        assert 0.1 < cov.trace() / x.var(axis=0).sum() < 10


def test_flat_areas_of_an_image_give_the_moment_estimate():
    x = np.reshape(pywt.dwt2(pywt.data.ascent(), "db4")[1], (3, -1)).T[::4]
    with pytest.warns(RuntimeWarning, match=r"\d\d\d of 16771 values are tied") as caught:
        beta, _, cov = multivariate_gennorm.fit(x)
    assert caught[0].filename == __file__
    assert 0.1 < beta < 0.4
    assert_allclose(cov, np.cov(x.T, bias=True))


def test_a_tight_cluster_and_the_uniform_law_are_both_found():
    rng = np.random.default_rng(0)
    x = np.r_[rng.uniform(-1, 1, (200, 2)), rng.normal(0.5, 0.01, (150, 2))]
    assert_allclose(multivariate_gennorm.fit(x)[1], 0.5, atol=0.01)
    x = rng.normal(size=(200, 2))
    with pytest.warns(RuntimeWarning, match="beta=1000: the data end as abruptly"):
        multivariate_gennorm.fit(x / np.linalg.norm(x, axis=1, keepdims=True))
