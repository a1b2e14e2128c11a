"""Maximum likelihood for the univariate laws."""

import numpy as np
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import minimize

from ggdfast import stats
from ggdfast._kernels.fitting.likelihood import best_cusp
from ggdfast.stats import gennorm, halfgennorm, levy_stable


def likelihood(law, parameters, data):
    return law.logpdf(data, *parameters).sum()


@pytest.mark.parametrize("name", ["gennorm", "halfgennorm"])
@pytest.mark.parametrize("size", [100, 3000])
@pytest.mark.parametrize("beta", [0.15, 0.3, 0.7, 1, 1.4, 2, 6, 50, 1e4])
@pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy")
def test_never_below_scipy_or_the_truth(beta, size, name):
    law = getattr(stats, name)
    for seed in range(3):
        data = law.rvs(beta, 3, 0.02, size=size, random_state=seed)
        ours = likelihood(law, law.fit(data), data)
        assert ours >= likelihood(law, (beta, 3, 0.02), data)
        assert ours >= likelihood(law, getattr(scipy.stats, name).fit(data), data) - 1e-7


@given(st.lists(st.floats(-9, 9) | st.integers(-2, 2), min_size=2, max_size=60), st.floats(0.02, 1))
def test_best_cusp_is_the_best_of_all(values, beta):
    x = np.sort(np.round([*values, 10.0], 6))
    sums = (abs(x[:, None] - x) ** beta).sum(axis=1)
    assert (abs(x - best_cusp(x, beta)) ** beta).sum() <= sums.min() * (1 + 1e-12)


@pytest.mark.parametrize(
    "fixed",
    [
        {"f0": 0.6},
        {"fbeta": 3},
        {"fix_beta": 1},
        {"floc": 0},
        {"fscale": 2},
        {"floc": 0.5, "fscale": 1},
        {"f0": 2, "floc": 0},
    ],
)
@pytest.mark.parametrize("name", ["gennorm", "halfgennorm"])
@pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy")
def test_fixed_parameters(name, fixed):
    law = getattr(stats, name)
    data = law.rvs(1.3, 0.5, 1.5, size=500, random_state=1)
    ours, theirs = (
        law.fit(data, 1.0, loc=0.1, **fixed),
        getattr(scipy.stats, name).fit(data, **fixed),
    )
    for key, value in fixed.items():
        assert ours[{"floc": 1, "fscale": 2}.get(key, 0)] == value
    assert likelihood(law, ours, data) >= likelihood(law, theirs, data) - 1e-9


def test_closed_form_estimates():
    data = gennorm.rvs(2, size=1001, random_state=1)
    assert_allclose(gennorm.fit(data, f0=2)[1:], [data.mean(), data.std() * 2**0.5], rtol=1e-8)
    assert_allclose(
        gennorm.fit(data, f0=1)[1:], [np.median(data), abs(data - np.median(data)).mean()]
    )
    assert_allclose(
        gennorm.fit(data, f0=np.inf)[1:], [(data.max() + data.min()) / 2, np.ptp(data) / 2]
    )


@pytest.mark.parametrize("factor", [1e-200, 1e200])
def test_fit_follows_the_units(factor):
    data = gennorm.rvs(1.4, 2, size=2000, random_state=1)
    assert_allclose(
        gennorm.fit(data * factor), np.multiply(gennorm.fit(data), [1, factor, factor]), 1e-6
    )


def test_ties_with_an_interior_maximum():
    data = np.round(gennorm.rvs(0.8, scale=20, size=20_000, random_state=1))
    assert_allclose(gennorm.fit(data), [0.8, 0, 20], rtol=0.06)


def test_ties_without_an_interior_maximum():
    data = np.round(gennorm.rvs(0.5, scale=0.3, size=20_000, random_state=1))
    with pytest.warns(RuntimeWarning, match=r"unbounded.* of 20000 values are tied at 0") as caught:
        beta, loc, scale = gennorm.fit(data)
    assert caught[0].filename == __file__
    assert_allclose([loc, halfgennorm.mean(beta, scale=scale)], [0, abs(data).mean()])


def test_other_options_go_to_scipy():
    data = gennorm.rvs(1.5, size=300, random_state=1)
    beta, _, scale = gennorm.fit(data, method="MM", floc=0, f0=1.5)
    assert_allclose(gennorm.mean(beta, scale=scale), 0)
    censored = scipy.stats.CensoredData.right_censored(np.minimum(data, 1), data > 1)
    assert_allclose(gennorm.fit(censored), scipy.stats.gennorm.fit(censored), rtol=1e-3, atol=1e-4)
    assert gennorm.fit(data, 3, loc=0, scale=2, optimizer=lambda f, start, args, disp: start) == (
        3,
        0,
        2,
    )


@pytest.mark.parametrize("law", [gennorm, halfgennorm, levy_stable])
def test_bad_requests(law):
    for data, word in (
        ([], "empty"),
        ([2, 2, 2], "constant"),
        ([1, np.nan], "finite"),
        ([1, np.inf], "finite"),
    ):
        with pytest.raises(ValueError, match=word):
            law.fit(data)
    data = np.arange(10.0)
    for fixed in (
        {"fscale": 0},
        {"f0": -1},
        {"floc": np.nan},
        {"f0": 1, "fix_alpha": 1, "fix_beta": 1},
    ):
        with pytest.raises(ValueError, match=r"must be|more than one"):
            law.fit(data, **fixed)
    with pytest.raises(ValueError, match="nothing to optimize"):
        law.fit(data, floc=0, fscale=1, **{f"f{k}": 1 for k in range(law.numargs)})
    with pytest.raises(TypeError, match="unknown"):
        law.fit(data, fshape=1)


STABLE_LAWS = [
    (0.25, 0.3),
    (0.5, 1),
    (0.7, -1),
    (0.95, 0.6),
    (1, -0.5),
    (1.3, 1),
    (1.7, 0.2),
    (1.97, -1),
    (2, 0),
]


@pytest.mark.parametrize(("alpha", "beta"), STABLE_LAWS)
def test_stable_fit_finds_the_maximum(alpha, beta, monkeypatch):
    monkeypatch.setattr(levy_stable, "parameterization", "S0")
    truth = alpha, beta, 0.001, 0.005
    data = levy_stable.rvs(*truth, size=2000, random_state=1)
    found = levy_stable.fit(data)
    best = likelihood(levy_stable, found, data)
    assert best >= likelihood(levy_stable, truth, data)
    assert abs(found[0] - alpha) < 0.1
    polished = minimize(
        lambda point: -max(likelihood(levy_stable, point, data), -1e100),
        found,
        method="Nelder-Mead",
        bounds=[(0.1, 2), (-1, 1), (None, None), (1e-6, None)],
        options={"maxfev": 150},
    )
    assert -polished.fun < best + 1e-3


@pytest.mark.parametrize(("alpha", "beta"), [(0.16, -1), (0.18, 1), (0.35, -1), (0.27, 0.99)])
@pytest.mark.parametrize("size", [200, 2000])
def test_stable_fit_of_a_spiky_lopsided_law(alpha, beta, size):
    data = levy_stable.rvs(alpha, beta, 0, 0.005, size=size, random_state=3)
    best = likelihood(levy_stable, levy_stable.fit(data), data)
    assert best >= likelihood(levy_stable, (alpha, beta, 0, 0.005), data)


def test_stable_fit_is_the_same_law_in_both_parameterizations(monkeypatch):
    data = levy_stable.rvs(1.2, 0.5, 3, 2, size=1000, random_state=1)
    first = levy_stable(*levy_stable.fit(data))
    monkeypatch.setattr(levy_stable, "parameterization", "S0")
    assert_allclose(first.pdf(data), levy_stable.pdf(data, *levy_stable.fit(data)), rtol=1e-9)


@pytest.mark.parametrize("form", ["S0", "S1"])
@pytest.mark.parametrize(
    "truth", [(1, 0.8, 3, 0.01), (0.5, 1, 3, 7), (1.6, -0.5, 3, 7), (0.9, 0.5, 3, 7)]
)
@pytest.mark.parametrize("held", [[0], [1], [2], [3], [0, 1], [0, 1, 2], [2, 3]])
def test_stable_fit_with_fixed_parameters(held, truth, form, monkeypatch):
    monkeypatch.setattr(levy_stable, "parameterization", form)
    data = levy_stable.rvs(*truth, size=400, random_state=2)
    found = levy_stable.fit(data, **{["falpha", "f1", "floc", "fscale"][k]: truth[k] for k in held})
    assert all(found[k] == truth[k] for k in held)
    assert likelihood(levy_stable, found, data) >= likelihood(levy_stable, truth, data)
