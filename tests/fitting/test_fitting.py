"""The search for the highest maximum of gennorm and halfgennorm."""

import numpy as np
import pytest
import scipy.optimize
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from ggdfast import stats
from ggdfast.stats import gennorm, halfgennorm, levy_stable

from profiles import draw_case, fit_and_warning, highest_peak, likelihood
from sweeps import grid


@grid(
    beta=[0.15, 0.3, 0.7, 1, 1.4, 2, 6, 50, 1e4],
    size=[100, 1500],
    name=["gennorm", "halfgennorm"],
    seed=[0, 1],
    one_in=4,
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy")
def test_never_below_scipy_or_the_truth(beta, size, name, seed):
    law = getattr(stats, name)
    data = law.rvs(beta, 3, 0.02, size=size, random_state=seed)
    found, warning = fit_and_warning(law, data)
    assert not warning or (beta >= 6 and found[0] == 1e12)
    ours = likelihood(law, found, data)
    assert ours >= likelihood(law, (beta, 3, 0.02), data)
    assert ours >= likelihood(law, getattr(scipy.stats, name).fit(data), data) - 1e-7


@given(st.lists(st.floats(-9, 9) | st.integers(-2, 2), min_size=2, max_size=60), st.floats(0.02, 1))
def test_best_cusp_is_the_best_of_all(values, beta):
    x = np.round([*values, 10.0], 6)
    sums = (abs(x[:, None] - x) ** beta).sum(axis=1)
    assert (abs(x - gennorm.fit(x, fbeta=beta)[1]) ** beta).sum() <= sums.min() * (1 + 1e-12)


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


def sweep(seed, cases, sizes):
    rng, peaks, quiet = np.random.default_rng(seed), 0, 0
    for _ in range(cases):
        x, truth = draw_case(rng, sizes)
        half = rng.random() < 0.2
        law, x = (halfgennorm, abs(x)) if half else (gennorm, x)
        fixed = {
            name: value
            for name, value in (("floc", truth[1]), ("fscale", truth[2]))
            if rng.random() < 0.25
        }
        found, warning = fit_and_warning(law, x, **fixed)
        if half and "floc" not in fixed:  # The step below the least value counts at a small shape.
            found = found[0], x.min(), found[2]
        ours = likelihood(law, found, x)
        assert np.isfinite(ours)
        # A fit that finds no maximum may overlook a ripple on the slope towards the collapse.
        ripple = 0.02 if "no interior maximum" in warning else 0
        peak = highest_peak(x, half, ripple=ripple, **fixed)
        assert ours >= peak - 1e-4
        if not warning:
            assert ours >= likelihood(law, truth, x) - 1e-4
        peaks, quiet = peaks + (peak > -np.inf), quiet + (not warning)
    assert min(peaks, quiet) > cases / 2


def test_never_below_a_brute_force_profile():
    sweep(0, 150, [10, 20, 30, 60, 100, 250])


@pytest.mark.long
@pytest.mark.parametrize("seed", range(1, 5))
def test_never_below_a_brute_force_profile_at_length(seed):
    sweep(seed, 1500, [10, 20, 30, 60, 100, 250])
    sweep(seed, 30, [999, 1000, 2000])


@pytest.mark.parametrize("size", [199, 200, 999, 1000, 40_000])
def test_the_search_is_as_wide_at_every_size(size):
    rng = np.random.default_rng(0)
    x = np.r_[rng.uniform(-1, 1, size - size // 4), rng.normal(0.5, 1e-3, size // 4)]
    found = gennorm.fit(x)
    assert found[0] < 0.3 and abs(found[1] - 0.5) < 2e-3
    if size == 1000:  # The highest peak that is known for these data.
        assert likelihood(gennorm, found, x) >= -569.675


@pytest.mark.parametrize("beta", [0.05, 0.5, 0.95, 1.05, 3, 40])
def test_condensed_sums_lose_nothing(beta):
    """A large sample is searched through a tree. Plain sums find no better point nearby."""
    x = np.sort(gennorm.rvs(beta, size=40_000, random_state=1))
    shape, loc, scale = gennorm.fit(x)
    moment = np.mean(abs((x - loc) / scale) ** shape)
    assert_allclose(shape * moment, 1, rtol=1e-8)
    best, near = likelihood(gennorm, (shape, loc, scale), x), np.searchsorted(x, loc)
    for other in x[near - 40 : near + 40]:
        assert likelihood(gennorm, (shape, other, scale), x) < best + 1e-4
    for other in shape * 0.999, shape * 1.001:
        assert likelihood(gennorm, gennorm.fit(x, fbeta=other), x) < best


@pytest.mark.parametrize("beta", [0.7, 0.95, 1])
@pytest.mark.parametrize("outlier", [1e20, -1e300])
def test_an_outlier_does_not_absorb_the_sums(outlier, beta):
    x = np.r_[np.random.default_rng(1).normal(size=1000), outlier]
    slope = -np.sign(outlier) * beta * abs(outlier) ** (beta - 1)
    sums = (abs(x[:-1, None] - x[:-1]) ** beta).sum(axis=1) + slope * x[:-1]
    assert gennorm.fit(x, fbeta=beta)[1] == x[sums.argmin()]
    assert beta < 1 or x[sums.argmin()] == np.median(x)


def test_an_outlier_pulls_a_smooth_location_as_it_should():
    x = np.r_[np.random.default_rng(1).normal(size=1000), 1e20]
    assert_allclose(gennorm.fit(x, fbeta=2)[1], 1e20 / 1001)
    gaps = x - gennorm.fit(x, fbeta=1.05)[1]
    assert abs((np.sign(gaps) * abs(gaps) ** 0.05).sum()) < 1e-3


def test_underflow():
    x = gennorm.rvs(1.5, size=1000, random_state=1)
    with pytest.raises(ValueError, match="scale must fit in a double"):
        gennorm.fit(x, fbeta=0.005)
    beta, loc, scale = gennorm.fit(x * 1e-320)
    assert_allclose([beta, loc / 1e-320, scale / 1e-320], gennorm.fit(x), atol=2e-3)
    assert 0 < gennorm.fit(x * 1e300, fbeta=0.005)[2] < 1e-150


def test_an_optimizer_goes_to_scipy_from_the_quick_estimate():
    data, seen = gennorm.rvs(1.5, 4, 3, size=300, random_state=1), {}

    def optimizer(objective, start, args, disp):
        seen["value"] = objective(start, *args)
        return start

    found = gennorm.fit(data, optimizer=optimizer)
    assert found == gennorm.fit(data, method="MM")
    assert_allclose(seen["value"], -likelihood(scipy.stats.gennorm, found, data))
    assert gennorm.fit(data, 3, loc=0, scale=2, optimizer=optimizer) == (3, 0, 2)
    assert_allclose(gennorm.fit(data, optimizer=scipy.optimize.fmin), gennorm.fit(data), rtol=1e-3)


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
