"""What a fit returns and says where the likelihood has no ordinary maximum."""

import numpy as np
import pytest
import pywt
import scipy.stats
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ggdfast.stats import gennorm, halfgennorm, levy_stable, skew_gennorm

from profiles import fit_and_warning, likelihood

LAWS = [gennorm, halfgennorm, skew_gennorm, levy_stable]
each_law = pytest.mark.parametrize("law", LAWS, ids=lambda law: law.name)


def test_ties_with_an_interior_maximum():
    data = np.round(gennorm.rvs(0.8, scale=20, size=20_000, random_state=1))
    assert_allclose(gennorm.fit(data), [0.8, 0, 20], rtol=0.06)


@pytest.mark.parametrize("noise", [0, 1e-16, 1e-13])
@pytest.mark.parametrize("fixed", [{}, {"floc": 0}])
def test_ties_without_an_interior_maximum(fixed, noise):
    exact = np.round(gennorm.rvs(0.5, scale=0.3, size=20_000, random_state=1))
    data = exact + noise * np.random.default_rng(2).normal(size=exact.size)
    words = f"unbounded.* {np.sum(exact == 0)} of 20000 values are tied at"
    with pytest.warns(RuntimeWarning, match=words) as caught:
        found = gennorm.fit(data, **fixed)
    assert caught[0].filename == __file__
    assert_allclose(found, gennorm.fit(exact, method="MM"), atol=1e-12)


def test_a_few_much_repeated_values_are_named():
    with pytest.warns(RuntimeWarning, match="50 of 100 values are tied at 3"):
        assert_allclose(gennorm.fit(np.repeat([2, 3, 4], [25, 50, 25])), [1, 3, 0.5])


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("fixed", [{}, {"floc": 0}])
def test_flat_areas_of_an_image(fixed, dtype):
    _, (_, exact, _) = pywt.dwt2(pywt.data.ascent(), "db4")
    _, (_, band, _) = pywt.dwt2(pywt.data.ascent().astype(dtype), "db4")
    with pytest.warns(RuntimeWarning, match="2997 of 67081 values are tied"):
        rounded = gennorm.fit(exact.round(8), **fixed)
    with pytest.warns(RuntimeWarning, match=r"(29|30)\d\d of 67081 values are tied"):
        found = gennorm.fit(band, **fixed)
    assert_allclose(found, rounded, rtol=1e-3, atol=1e-4)
    assert abs(found[0] - 0.387) < 1e-3


@pytest.mark.parametrize("beta", [0.015, 0.03, 0.08])
@pytest.mark.parametrize("size", [1000, 20_000])
def test_a_sharp_peak_is_not_taken_for_ties(size, beta):
    data = gennorm.rvs(beta, size=size, random_state=1)
    found = gennorm.fit(data, floc=0)
    assert_allclose(found[0] * np.mean(abs(data / found[2]) ** found[0]), 1, rtol=1e-7)
    assert_allclose(found[0], beta, rtol=0.15)


@pytest.mark.parametrize("size", [3, 10, 20, 30])
def test_small_samples_warn_on_a_bound_and_never_collapse(size):
    quiet = 0
    for data in np.random.default_rng(size).normal(size=(200, size)):
        (beta, loc, scale), warning = fit_and_warning(gennorm, data)
        quiet += not warning
        assert bool(warning) or 0.1 < beta < 1e3
        assert beta < 1e12 or "bound" in warning or "no interior maximum" in warning
        assert 0.05 < gennorm.std(beta, loc, scale) / data.std() < 50
        assert np.isfinite(likelihood(gennorm, (beta, loc, scale), data))
    assert quiet or size == 3  # A warning on every sample would leave little checked.


@example(gennorm, [0, 1, -1, 0.5, 2.5], {})
@example(halfgennorm, [0, 1, -1, 0.5, 2.5], {})
@given(
    st.sampled_from([gennorm, halfgennorm]),
    st.lists(st.floats(-1e150, 1e150) | st.floats(-3, 3) | st.integers(-1, 1), max_size=30),
    st.sampled_from([{}, {"f0": 0.3}, {"f0": 1.01}, {"f0": 500}, {"floc": -1}, {"method": "MM"}]),
)
def test_any_result_has_a_finite_likelihood(law, data, options):
    try:
        found, _ = fit_and_warning(law, data, **options)
    except ValueError as error:
        assert "must" in str(error)
        ordinary = data and max(map(abs, data)) < 1e3 and np.ptp(data) > 1e-3
        assert not ordinary or (law is halfgennorm and min(data) < options.get("floc", -np.inf))
    else:
        with np.errstate(all="ignore"):
            gaps = np.log(abs(np.subtract(data, found[1]))) - np.log(found[2])
            assert np.isfinite(found).all() and (found[0] * gaps).max() < 700
        assert law is gennorm or found[1] <= min(data)


def test_the_edge_of_the_half_law_lies_below_the_data():
    for seed, (beta, shift) in enumerate([(1.5, 0), (0.4, 5), (3, -1e6)]):
        data = halfgennorm.rvs(beta, shift, size=100, random_state=seed)
        found = halfgennorm.fit(data)
        assert 0 < halfgennorm.cdf(data.min(), *found) < 1e-9
    with pytest.raises(ValueError, match="at most the least value"):
        halfgennorm.fit(data, floc=0)


def test_a_uniform_half_law_far_from_zero_covers_its_data():
    data = 1e9 + np.linspace(0, 1, 50)
    with pytest.warns(RuntimeWarning, match="bound"):
        assert abs(likelihood(halfgennorm, halfgennorm.fit(data), data)) < 1e-3


def test_goodness_of_fit_accepts_the_half_law():
    samples = halfgennorm.rvs(1.5, size=(20, 200), random_state=1)
    tests = [scipy.stats.goodness_of_fit(halfgennorm, x, n_mc_samples=39, rng=1) for x in samples]
    assert sum(test.pvalue <= 0.05 for test in tests) <= 3


def test_a_warning_names_the_true_cause():
    rng = np.random.default_rng(0)
    _, warning = fit_and_warning(gennorm, rng.laplace(size=30), weights=rng.exponential(size=30))
    assert "a weight of 3.16 out of 28.4" in warning and "tied" not in warning
    _, warning = fit_and_warning(gennorm, rng.random(100_000))
    assert "uniform" in warning and "small" not in warning
    assert "small sample" in fit_and_warning(gennorm, np.arange(10))[1]


def test_the_error_for_missing_values_names_the_remedy():
    x = np.ma.masked_invalid(np.r_[gennorm.rvs(1.5, size=100, random_state=1), np.nan])
    for data in x, x.data:
        with pytest.raises(ValueError, match="weights"):
            gennorm.fit(data)
    with pytest.raises(ValueError, match=r"weights=~np\.ma\.getmaskarray\(data\)"):
        gennorm.fit(x)
    for data in x, np.ma.array(x.compressed()):  # The mask of the second is one False.
        weights = ~np.ma.getmaskarray(data)
        assert gennorm.fit(data.data, weights=weights) == gennorm.fit(x.compressed())


def test_a_location_for_each_row_must_be_a_column():
    rows = gennorm.rvs(1.5, size=(40, 40), random_state=1)
    _, loc, _ = gennorm.fit(rows, axis=1, f0=1.5)
    with pytest.raises(ValueError, match="floc must be a column"):
        gennorm.fit(rows[:5], axis=1, f0=1.5, floc=loc[:5])
    with pytest.warns(RuntimeWarning, match="floc must be a column") as caught:
        gennorm.fit(rows, axis=1, f0=1.5, floc=loc)
    assert caught[0].filename == __file__
    by_rows = gennorm.fit(rows, axis=1, f0=1.5, floc=loc[:, None])
    assert_allclose(gennorm.fit(rows.T, axis=0, f0=1.5, floc=loc), by_rows)
    assert gennorm.fit(rows, axis=1, f0=1.5, floc=loc[None])[1].shape == (1, 40)


@each_law
@pytest.mark.parametrize("last", [0, np.nan, np.inf, -np.inf])
def test_scipys_starting_values_are_nan_where_there_is_no_estimate(last, law):
    x, shapes = np.r_[np.arange(63) * (last != 0), last], (1.5, 0.5)[: law.numargs]
    assert_array_equal(law._fitstart(x), np.full(law.numargs + 2, np.nan), strict=True)
    assert_array_equal(law._fitstart(x, shapes), [*shapes, np.nan, np.nan])
    for options in {}, {"optimizer": scipy.optimize.fmin}:
        with pytest.raises(ValueError, match="data must not"):
            law.fit(x, **options)
