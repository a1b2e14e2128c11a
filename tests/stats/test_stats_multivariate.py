"""stats.multivariate_gennorm."""

import copy
import pickle

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate
from scipy.stats import multivariate_normal

from ggdfast.stats import gennorm, multivariate_gennorm

from laws import COV

MEAN = np.array([1.0, -2.0, 3.0])


@pytest.mark.parametrize(("mean", "cov"), [(MEAN, COV), (MEAN, 2.0), (MEAN, [1, 2, 3]), (0.5, 3.0)])
def test_gaussian_case_is_scipys(mean, cov):
    ours, theirs = multivariate_gennorm(2, mean, cov), multivariate_normal(mean, cov)
    assert_allclose(ours.entropy(), theirs.entropy())
    assert_allclose([ours.cov, ours.scatter], [theirs.cov, 2 * theirs.cov])
    for size in (1, 5, (2, 4)):
        x = theirs.rvs(size, random_state=1)
        assert np.shape(ours.rvs(size)) == np.shape(x)
        if ours.dim > 1 or size != (2, 4):
            assert_allclose(
                multivariate_gennorm.logpdf(x, 2, mean, cov), theirs.logpdf(x), strict=True
            )


@pytest.mark.parametrize("beta", [0.3, 1.5, 40])
def test_one_dimension_is_gennorm(beta):
    law, x = multivariate_gennorm(beta, [1], scatter=[[4]]), np.linspace(-1, 3, 9)
    assert_allclose(law.pdf(x), gennorm.pdf(x, beta, 1, 2))
    assert_allclose(law.entropy(), gennorm.entropy(beta, 1, 2))


@pytest.mark.parametrize("beta", [0.8, 5])
def test_density_integrates_to_one_and_matches_the_entropy(beta):
    law = multivariate_gennorm(beta, [0, 0], np.eye(2))
    assert_allclose(integrate.quad(lambda r: 2 * np.pi * r * law.pdf([r, 0]), 0, np.inf)[0], 1)
    law = multivariate_gennorm(beta, MEAN, COV)
    assert_allclose(-law.logpdf(law.rvs(10**5, random_state=1)).mean(), law.entropy(), atol=0.03)


@pytest.mark.parametrize("beta", [0.3, 0.8, 1.3, 2, 5, 20])
@pytest.mark.parametrize("dim", [1, 2, 3])
def test_fit(dim, beta):
    truth = beta, MEAN[:dim], COV[:dim, :dim]
    x = multivariate_gennorm.rvs(*truth, size=5000, random_state=1).reshape(-1, dim)
    for fixed in ({}, {"fix_beta": beta}, {"fix_mean": truth[1]}):
        found = multivariate_gennorm.fit(x, **fixed)
        assert (
            multivariate_gennorm.logpdf(x, *found).sum()
            >= multivariate_gennorm.logpdf(x, *truth).sum()
        )
        assert_allclose(found[0], beta, rtol=0.25)


def test_gaussian_fit_is_the_sample_covariance():
    x = multivariate_gennorm.rvs(1, MEAN, COV, size=500, random_state=1)
    _, mean, cov = multivariate_gennorm.fit(x, fix_beta=2)
    assert_allclose(mean, x.mean(axis=0), atol=1e-5)
    assert_allclose(cov, np.cov(x.T, bias=True), atol=1e-5)


def test_bad_requests():
    line = np.outer(np.arange(9.0), [1, 2])
    for x, word in (
        (line, "subspace"),
        (np.eye(3), "more rows"),
        (np.ones(5), "shape"),
        (line * np.nan, "finite"),
    ):
        with pytest.raises(ValueError, match=word):
            multivariate_gennorm.fit(x)
    with pytest.raises(np.linalg.LinAlgError, match="positive definite"):
        multivariate_gennorm.pdf([0, 0], 1, [0, 0], np.ones((2, 2)))
    with pytest.raises(ValueError, match="last axis"):
        multivariate_gennorm.pdf([0, 0], 1, MEAN, COV)


def test_pickle():
    law = multivariate_gennorm(1.5, MEAN, scatter=COV, seed=3)
    twin = pickle.loads(pickle.dumps(law))
    assert_allclose(twin.rvs(2), law.rvs(2), rtol=0)
    assert (
        pickle.loads(pickle.dumps(multivariate_gennorm)).entropy(1.5, MEAN, scatter=COV)
        == law.entropy()
    )


class Subclass(type(multivariate_gennorm)):
    pass


class FrozenSubclass(type(multivariate_gennorm(1, 0, 1))):
    pass


def test_copies_keep_a_subclass_and_a_users_attributes():
    frozen = multivariate_gennorm(1.5, MEAN, COV), FrozenSubclass(1.5, MEAN, COV, None)
    for law in (copy.copy(multivariate_gennorm), Subclass(), *frozen):
        law.label = "mine"
        for twin in (copy.deepcopy(law), pickle.loads(pickle.dumps(law))):
            assert (type(twin), twin.label) == (type(law), "mine")
    assert copy.deepcopy(frozen[1]).entropy() == frozen[0].entropy()


def test_results_that_fit_though_the_standard_values_do_not():
    beta, scatter = mp.mpf(0.008), mp.mpf(1e-300)
    law = multivariate_gennorm(0.008, [0, 0], scatter=1e-300)
    assert_array_equal(law.cov, np.diag([np.inf, np.inf]))
    peak = -mp.log(mp.pi * scatter * mp.gamma(1 + 2 / beta))
    wanted = [
        float(peak - (mp.mpf(5e200) / mp.sqrt(scatter)) ** beta),
        float(peak),
        -np.inf,
        np.nan,
    ]
    assert_allclose(law.logpdf([[3e200, 4e200], [0, 0], [np.inf, 0], [np.nan, 0]]), wanted, 1e-12)
    variance = float(scatter * mp.gamma(400) / (2 * mp.gamma(200)))
    assert_allclose(
        multivariate_gennorm(0.01, [0, 0], scatter=1e-300).cov, variance * np.eye(2), 1e-11
    )
    assert_allclose(multivariate_gennorm(0.01, [0, 0], variance).scatter, 1e-300 * np.eye(2), 1e-11)
