"""Stable and censored likelihoods with several maxima."""

import runpy
from pathlib import Path

import numpy as np
import pytest
import pywt
from scipy.stats import CensoredData

from ggdfast.stats import gennorm, levy_stable, skew_gennorm

from profiles import fit_and_warning, likelihood


def best_of_a_profile(x, alphas):
    return max(likelihood(levy_stable, levy_stable.fit(x, f0=alpha), x) for alpha in alphas)


@pytest.mark.parametrize("seed", range(25, 35))
def test_a_stable_law_on_two_clusters(seed):
    rng = np.random.default_rng(seed)
    x = np.r_[rng.normal(0, 1, 165), rng.normal(12, 3, 135)]
    found = likelihood(levy_stable, levy_stable.fit(x), x)
    assert found >= best_of_a_profile(x, [0.6, 0.8, 1.2, 2]) - 1e-3
    assert seed != 30 or found >= -938.23


def test_a_stable_law_on_a_photograph():
    alpha, beta, _, _ = levy_stable.fit(pywt.data.camera().ravel())
    assert abs(alpha - 1.23) < 0.01 and beta == -1


def test_a_block_of_a_photograph_has_the_best_ordinary_law_or_a_warning():
    blocks, quiet = pywt.data.camera().reshape(16, 32, 16, 32).swapaxes(1, 2).reshape(256, -1), 0
    for x in blocks[::4]:
        found, warning = fit_and_warning(levy_stable, x)
        if warning:
            assert "tied" in warning
        else:
            rivals = [fit_and_warning(levy_stable, x, f0=a)[0] for a in (0.8, 1.1, 1.5, 2)]
            best = max(likelihood(levy_stable, rival, x) for rival in rivals)
            assert likelihood(levy_stable, found, x) >= best - 0.5
            quiet += 1
    assert quiet > 32


@pytest.mark.parametrize("seed", range(10))
def test_a_skewed_law_whose_mode_is_censored(seed):
    truth = 0.6, 0.5, 0, 1
    x = skew_gennorm.ppf(np.random.default_rng(seed).random(1000), *truth)
    limit = skew_gennorm.ppf(0.6, *truth)

    def censored_likelihood(parameters):
        hidden = np.sum(x < limit) * skew_gennorm.logcdf(limit, *parameters)
        return likelihood(skew_gennorm, parameters, x[x >= limit]) + hidden

    found = skew_gennorm.fit(CensoredData.left_censored(np.maximum(x, limit), x < limit))
    assert censored_likelihood(found) >= censored_likelihood(truth)


def test_the_uniform_law_on_two_censored_clusters():
    rng = np.random.default_rng(0)
    x = np.sort(np.r_[rng.normal(0, 0.3, 60), rng.normal(10, 1, 60)])
    with pytest.warns(RuntimeWarning, match="uniform"):
        _, loc, scale = gennorm.fit(CensoredData(x[:-10], right=np.full(10, x[-10])))
    # The uniform law starts at the least value, and puts the censored share beyond the limit.
    assert abs(loc - scale - x[0]) < 1e-3
    assert abs(2 * scale * 110 / 120 - (x[-10] - x[0])) < 1e-2


def assert_no_miss(name, seeds, monkeypatch):
    monkeypatch.setattr(levy_stable, "parameterization", "S1")  # The study changes it.
    study = runpy.run_path(str(Path(__file__).parents[2] / "tools/fit_study.py"))["study"]
    with np.errstate(all="ignore"):
        counts = study(name, seeds, None)
    assert counts["below the truth"] == counts["below the optimiser"] == 0
    # A warning or a refusal excuses a case, so both must stay near their rates in the manual.
    assert counts["warned"] <= 0.3 * len(seeds)
    assert counts["refused"] <= 0.03 * len(seeds) * (name == "halfgennorm")


@pytest.mark.parametrize(
    "name", ["gennorm", "halfgennorm", "skew_gennorm", "levy_stable", "multivariate_gennorm"]
)
@pytest.mark.parametrize("count", [1, pytest.param(100, marks=pytest.mark.long)])
def test_an_independent_optimiser_does_no_better(name, count, monkeypatch):
    assert_no_miss(name, range(count), monkeypatch)


def test_outliers_in_a_fixed_light_tail_do_not_stall_the_climb(monkeypatch):
    assert_no_miss("gennorm", [2000475], monkeypatch)  # Binned data, with only loc free.


def test_the_hops_reach_the_mode_of_a_large_censored_sample():
    rng, size = np.random.default_rng(1), 10**6
    x, limits = skew_gennorm.rvs(0.7, 1.5, size=size, random_state=rng), rng.exponential(5, size)
    found = skew_gennorm.fit(CensoredData.right_censored(np.minimum(x, limits), x > limits))
    assert abs(np.subtract(found, [0.7, 1.5, 0, 1])[:3]).max() < 0.01
