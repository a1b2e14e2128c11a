"""Generator.multivariate_stable."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import ggdfast as gf

from laws import COV, assert_independent, assert_law

both_methods = pytest.mark.parametrize("method", ["cms", "ziggurat"])


@both_methods
@pytest.mark.parametrize("alpha", [0.2, 0.7, 1, 1.5, 2 - 1e-9, 2])
@pytest.mark.parametrize("dim", [1, 3, 20, 130])
def test_every_projection_is_stable(dim, alpha, method):
    source = np.random.default_rng(1)
    root, loc, direction = source.normal(size=(dim, dim)), *source.normal(size=(2, dim))
    scatter = root @ root.T
    x = gf.default_rng(1).multivariate_stable(
        alpha, loc, scatter, 10**6 // (dim + 2), method=method
    )
    law = gf.stats.levy_stable(alpha, 0, loc @ direction, np.sqrt(direction @ scatter @ direction))
    assert_law(x @ direction, law.ppf)


@both_methods
@pytest.mark.parametrize("alpha", [0.4, 1.3, 1.99])
def test_characteristic_function(alpha, method):
    loc, t = np.array([1, -2, 3]), 0.3 * np.random.default_rng(2).normal(size=(6, 3))
    x = gf.default_rng(2).multivariate_stable(alpha, loc, COV, 300_000, method=method)
    wanted = np.exp(1j * t @ loc - np.einsum("ij,jk,ik->i", t, COV, t) ** (alpha / 2))
    assert abs(np.exp(1j * x @ t.T).mean(axis=0) - wanted).max() < 4 / np.sqrt(len(x))


def test_closed_forms():
    x = gf.default_rng(3).multivariate_stable(1, np.zeros(4), size=300_000)  # Student's t, 1 degree
    assert_law((x * x).sum(axis=1) / 4, stats.f(4, 1).ppf)
    x = gf.default_rng(3).multivariate_stable(2, [0, 0], [1, 9], 300_000)
    assert_law(x[:, 1], stats.norm(0, 18**0.5).ppf)
    assert_independent(*x.T)


@pytest.mark.parametrize("dim", [1, 5, 8, 200])
def test_a_number_or_a_vector_is_a_diagonal_matrix(dim):
    def draw(scatter):
        return gf.default_rng(4).multivariate_stable(1.4, np.arange(dim), scatter, 32)

    diagonal = np.arange(1.0, dim + 1) ** 2
    assert_allclose(draw(diagonal), draw(np.diag(diagonal)), rtol=1e-12, atol=1e-12)
    assert_array_equal(draw(3), draw(np.full(dim, 3)))


def test_singular_scatter():
    x = gf.default_rng(5).multivariate_stable(1.2, [0, 0, 7], np.outer([1, 2, 0], [1, 2, 0]), 10**5)
    assert_allclose(x[:, 1], 2 * x[:, 0], rtol=1e-12)
    assert_law(x[:, 0], gf.stats.levy_stable(1.2, 0).ppf)
    assert (x[:, 2] == 7).all()
    x = gf.default_rng(5).multivariate_stable(1e-3, [0, 7], [1, 0], 1000)  # most radii overflow
    assert np.isinf(x[:, 0]).any() and (x[:, 1] == 7).all()
    assert (gf.default_rng(5).multivariate_stable(0.01, [1, 2], 0, 1000) == [1, 2]).all()


def test_an_alpha_for_each_vector():
    x = gf.default_rng(6).multivariate_stable([0.1, 1.1, 2], [0, 0], 4, (10**5, 3))
    for alpha, column in zip([0.1, 1.1, 2], x[..., 1].T, strict=True):
        assert_law(column, gf.stats.levy_stable(alpha, 0, 0, 2).ppf)


def test_a_small_scatter_brings_an_overflowing_radius_into_range():
    x = gf.default_rng(7).multivariate_stable(0.005, [0], 1e-300, 10**5)
    wanted = 2 * gf.stats.levy_stable.sf(np.finfo(float).max, 0.005, 0, 0, 1e-150)
    assert abs(np.isinf(x).mean() - wanted) < 4 * np.sqrt(wanted / 10**5)


def test_a_million_dimensions_need_no_matrix():
    loc, out = np.zeros(10**6), np.empty((3, 10**6))
    tracemalloc.start()
    gf.default_rng(8).multivariate_stable(1.5, loc, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * loc.nbytes
    assert_law(out[0] / out[0].std(), stats.norm.ppf)  # one vector has one mixing variable
