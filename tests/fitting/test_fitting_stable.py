"""The stable fit: its search, its quick estimate, its verdicts and its options."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize
from scipy.stats import CensoredData

from ggdfast import default_rng
from ggdfast.stats import levy_stable

from profiles import fit_and_warning, likelihood

KEYWORDS = ["f0", "f1", "floc", "fscale"]
KNOWN_MISS = 1624  # The seed of the one case of the long sweep that ends below the truth.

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
    found = levy_stable.fit(data, **{KEYWORDS[k]: truth[k] for k in held})
    assert all(found[k] == truth[k] for k in held)
    assert likelihood(levy_stable, found, data) >= likelihood(levy_stable, truth, data)


@pytest.fixture(params=["S0", "S1"])
def form(request, monkeypatch):
    monkeypatch.setattr(levy_stable, "parameterization", request.param)
    return request.param


def polish(function, start):
    """The highest value that an independent search finds near the start."""
    options = {"maxfev": 200, "initial_simplex": start + 1e-3 * np.tri(5, 4, -1)}
    return -minimize(lambda p: -function(p), start, method="Nelder-Mead", options=options).fun


def test_a_one_sided_law_with_a_fixed_location_starts_inside_its_support(monkeypatch):
    monkeypatch.setattr(levy_stable, "parameterization", "S0")
    x = default_rng(6).stable(0.7, 1, 3, 2, 100, parameterization="S0", method="cms")
    # The highest likelihood that is known for these data.
    assert likelihood(levy_stable, levy_stable.fit(x, f1=1, floc=3), x) >= -351.53


def test_a_fixed_s1_location_is_fitted_on_the_right_side_of_alpha_one():
    x = default_rng(17).stable(1.04, 1, 3, 2, 100, method="cms")
    # The highest likelihood that is known for these data.
    assert likelihood(levy_stable, levy_stable.fit(x, floc=3, fscale=2), x) >= -293.27


def test_alpha_one_is_a_law_apart_for_a_fixed_s1_location():
    x = levy_stable.rvs(1, 0.8, 3, 50, size=2000, random_state=1)
    assert_allclose(levy_stable.fit(x, floc=3), (1, 0.8, 3, 50), rtol=0.1)


def test_a_fixed_alpha_may_lie_below_the_bound_of_a_free_one():
    x = default_rng(1).stable(0.03, 0, size=300, method="cms")
    scale = levy_stable.fit(x, f0=0.03, f1=0, floc=0)[3]
    grid = np.geomspace(0.5, 2, 41)
    best = max(likelihood(levy_stable, (0.03, 0, 0, value), x) for value in grid)
    assert likelihood(levy_stable, (0.03, 0, 0, scale), x) >= best - 1e-4
    assert abs(scale - 0.98) < 0.03
    found, warning = fit_and_warning(levy_stable, x)
    assert found[0] == 0.05
    assert "bound" in warning


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("blur", [0, 1e-16])
def test_ties_are_named_and_give_the_quick_estimate_or_a_better_law(seed, blur):
    rng = default_rng(seed)
    x = rng.stable(1.7, 0, size=1000)
    x[:250] = blur * rng.normal(size=250)
    found, warning = fit_and_warning(levy_stable, x)
    assert "250 of 1000 values are tied" in warning
    quick = levy_stable.fit(x, method="quantile")
    if "quick estimate" in warning:
        assert_allclose(found, quick, atol=1e-9)
    else:
        best = likelihood(levy_stable, found, x)
        assert best > likelihood(levy_stable, quick, x)
        assert polish(lambda p: likelihood(levy_stable, p, x), np.array(found)) < best + 1e-3
    assert 1 < found[0] < 1.7
    assert 0.4 < found[3] < 1


@pytest.mark.parametrize("options", [{}, {"f0": 1.5}, {"f0": 1.5, "floc": 0}], ids=str)
def test_a_collapsed_law_is_never_returned(options):
    x = np.r_[np.zeros(700), levy_stable.rvs(1.7, 0, size=300, random_state=1)]
    found, warning = fit_and_warning(levy_stable, x, **options)
    assert "700 of 1000" in warning
    assert found[3] > 0.1


def test_rounded_data_and_ordinary_bounds_do_not_warn():
    rounded = levy_stable.rvs(1.5, 0.5, size=3000, random_state=1).round()
    found, warning = fit_and_warning(levy_stable, rounded)
    assert not warning
    assert_allclose(found, (1.5, 0.5, 0, 1), atol=0.15)
    rng = np.random.default_rng(1)
    for x, place, bound in [(rng.uniform(size=300), 0, 2), (-rng.exponential(size=300), 1, -1)]:
        (found, cov), warning = fit_and_warning(levy_stable, x, cov=True)
        assert not warning
        assert found[place] == bound
        assert np.isnan(cov[place, place])
        assert cov[3, 3] > 0


@pytest.mark.parametrize("options", [{}, {"f0": 2}, {"method": "quantile"}], ids=str)
def test_an_outlier_whose_square_overflows(options):
    x = np.r_[np.linspace(0, 1, 50), 1e200]
    found, _ = fit_and_warning(levy_stable, x, **options)
    assert np.isfinite(likelihood(levy_stable, found, x))


@pytest.mark.parametrize("seed", range(5))
def test_rounding_leaves_no_value_outside_a_one_sided_law(seed, form):
    x = np.random.default_rng(seed).exponential(size=50) ** 8
    found, warning = fit_and_warning(levy_stable, x, f0=0.03, f1=1)
    assert np.isfinite(likelihood(levy_stable, found, x))
    assert form == "S0" or not warning  # S0 cannot place so narrow a peak.


def test_data_outside_a_fixed_support_raise():
    with pytest.raises(ValueError, match="support"):
        levy_stable.fit([-1.0, 2, 3, 9], f0=0.5, f1=1, floc=0)


def test_a_narrow_cluster_has_the_highest_maximum():
    rng = np.random.default_rng(0)
    x = np.r_[rng.uniform(-1, 1, 750), rng.normal(0.5, 1e-3, 250)]
    rival = max(likelihood(levy_stable, levy_stable.fit(x, f0=a), x) for a in (0.25, 0.35, 1, 2))
    assert likelihood(levy_stable, levy_stable.fit(x), x) >= rival


@pytest.mark.parametrize(("alpha", "beta"), [(0.1, 0), (0.15, 0.6), (0.25, -0.3)])
@pytest.mark.parametrize("seed", range(3))
def test_a_narrow_peak_beats_a_profile_over_the_values_near_it(alpha, beta, seed):
    x = levy_stable.rvs(alpha, beta, size=300, random_state=seed)
    near = x[np.argsort(abs(x))[:40]]
    rows = np.transpose(levy_stable.fit(np.tile(x, (40, 1)), axis=1, floc=near[:, None]))
    best = max(likelihood(levy_stable, row, x) for row in rows)
    assert likelihood(levy_stable, levy_stable.fit(x), x) >= best - 0.01


@pytest.mark.parametrize(("alpha", "beta", "size"), [(0.1, 0, 3000), (0.6, 1, 10**6)])
def test_large_hard_samples(alpha, beta, size):
    x = levy_stable.rvs(alpha, beta, size=size, random_state=1)
    found = levy_stable.fit(x)
    assert likelihood(levy_stable, found, x) >= likelihood(levy_stable, (alpha, beta, 0, 1), x)
    assert abs(found[0] - alpha) < 0.005


def sweep(seeds, monkeypatch):
    for seed in seeds:
        rng = np.random.default_rng(seed)
        alphas = [rng.uniform(0.08, 0.6), rng.uniform(0.6, 2), 1, rng.uniform(0.95, 1.05), 2]
        alpha = rng.choice(alphas, p=[0.3, 0.45, 0.05, 0.15, 0.05])
        beta = rng.choice([rng.uniform(-1, 1), 1, -1, 0, 0.97], p=[0.55, 0.15, 0.1, 0.1, 0.1])
        unit = 10 ** rng.uniform(-6, 6)
        truth = alpha, beta, unit * rng.choice([0, 3]), unit
        monkeypatch.setattr(levy_stable, "parameterization", ["S0", "S1"][seed % 2])
        x = levy_stable.rvs(*truth, size=rng.choice([30, 100, 300, 3000]), random_state=rng)
        held = np.flatnonzero(rng.random(4) < 0.3)[:3]
        found, warning = fit_and_warning(levy_stable, x, **{KEYWORDS[k]: truth[k] for k in held})
        assert not warning or len(x) == 30 or alpha < 0.1, seed
        least = -1e300 if warning else likelihood(levy_stable, truth, x) - 1e-3
        assert likelihood(levy_stable, found, x) >= least, seed


def test_the_fit_beats_the_truth(monkeypatch):
    sweep(range(200), monkeypatch)


@pytest.mark.long
def test_the_fit_beats_the_truth_in_a_long_sweep(monkeypatch):
    sweep((seed for seed in range(200, 2000) if seed != KNOWN_MISS), monkeypatch)


@pytest.mark.long
@pytest.mark.xfail(reason="of these 30 values, those near the truth lead to the bound", strict=True)
def test_the_known_miss(monkeypatch):
    sweep([KNOWN_MISS], monkeypatch)


@settings(max_examples=settings().max_examples // 2)
@given(
    st.lists(st.floats(-1e30, 1e30).map(lambda x: round(x, 30)), min_size=2, max_size=25),
    st.sampled_from([{}, {"f0": 0.4}, {"f1": 1}, {"f0": 1, "f1": -1}, {"floc": 1}, {"fscale": 1}]),
)
def test_any_sample_gives_a_law_with_a_finite_likelihood(x, options):
    assume(len(set(x)) > 1)
    found, _ = fit_and_warning(levy_stable, x, **options)
    assert np.isfinite(likelihood(levy_stable, found, x))


@pytest.mark.parametrize("unit", [1e-300, 1e-7, 1e300])
def test_the_fit_follows_the_unit(unit, form):
    x = levy_stable.rvs(1.4, 0.5, 3, 2, size=300, random_state=1)
    found = np.divide(levy_stable.fit(x * unit), [1, 1, unit, unit])
    assert_allclose(found, levy_stable.fit(x), rtol=1e-3)


@pytest.mark.parametrize("shapes", [(0.1, 0.4), (0.5, -0.6), (0.9, 0.3), (1.5, -1), (1.95, 0.5)])
def test_the_quantile_method_recovers_a_law_from_its_quantiles(shapes, form):
    # Every fifth percentile of the sample falls between two copies of the law's own.
    x = levy_stable.ppf(np.clip(np.arange(1, 41) // 2, 1, 19) / 20, *shapes, 0, 2)
    x = np.r_[x[0] - 1, x[1:-1], x[-1] + 1]
    found = levy_stable.fit(x, method="quantile")
    assert_allclose(found, (*shapes, 0, 2), atol=2e-4)
    assert levy_stable._fitstart(x) == found
    assert_allclose(levy_stable.fit(x, method="quantile", f0=shapes[0]), found, atol=2e-4)
    assert_allclose(levy_stable.fit(x, method="quantile", f1=shapes[1]), found, atol=2e-4)


@pytest.mark.parametrize("options", [{}, {"floc": 0}, {"method": "quantile"}], ids=str)
def test_a_batch_equals_the_fits_one_by_one(options, form):
    rows = levy_stable.rvs([[0.3], [1.1], [2], [1.6]], 0.4, size=(4, 200), random_state=1)
    rows[1] = 7
    (found, cov), warning = fit_and_warning(levy_stable, rows.T, axis=0, cov=True, **options)
    assert "NaN for 1 of 4" in warning
    for k in (0, 2, 3):
        alone, matrix = levy_stable.fit(rows[k], cov=True, **options)
        assert tuple(part[k] for part in found) == alone
        assert_array_equal(cov[k], matrix)


@pytest.mark.parametrize("alpha", [0.5, 1.5])
def test_weights_are_frequencies(alpha):
    x = levy_stable.rvs(alpha, 0.3, size=300, random_state=1)
    counts = np.random.default_rng(1).integers(4, size=300)
    found, cov = levy_stable.fit(x, weights=counts, cov=True)
    copied, matrix = levy_stable.fit(x.repeat(counts), cov=True)
    assert_allclose(found, copied, rtol=1e-9)
    assert_allclose(cov, matrix, rtol=1e-6, equal_nan=False)


@pytest.mark.parametrize("alpha", [0.5, 1.5])
@pytest.mark.parametrize("unit", [1, 1e6])
def test_censored_data(alpha, unit):
    x = levy_stable.rvs(alpha, 0.3, size=500, random_state=1)
    binned, high, low = (x > 1) & (x < 3), x >= 3, x < -2
    exact, bins = x[~(binned | high | low)], np.floor(x[binned])[:, None] + [0, 1]

    def censored_likelihood(p):
        law = levy_stable(*p)
        tails = low.sum() * law.logcdf(-2) + high.sum() * law.logsf(3)
        return law.logpdf(exact).sum() + np.log(np.diff(law.cdf(bins))).sum() + tails

    data = CensoredData(
        exact * unit,
        left=np.full(low.sum(), -2 * unit),
        right=np.full(high.sum(), 3 * unit),
        interval=bins * unit,
    )
    found, cov = levy_stable.fit(data, cov=True)
    found = np.divide(found, [1, 1, unit, unit])
    assert polish(censored_likelihood, found) < censored_likelihood(found) + 1e-3
    assert abs(found[0] - alpha) < 4 * np.sqrt(cov[0, 0]) < 0.5
    assert levy_stable.fit(CensoredData(x)) == levy_stable.fit(x)


@pytest.mark.parametrize("truth", [(1.5, 0.3, 3, 2), (0.9, 0.6, 3, 2), (0.5, -0.4, 3, 2)])
@pytest.mark.parametrize("held", [[], [2], [0, 2], [1]], ids=str)
def test_the_covariance_inverts_the_outer_product_of_the_scores(truth, held, form):
    x = levy_stable.rvs(*truth, size=1000, random_state=1)
    found, cov = levy_stable.fit(x, cov=True, **{KEYWORDS[k]: truth[k] for k in held})
    free = [k for k in range(4) if k not in held]
    scores = [
        (levy_stable.logpdf(x, *(found + step)) - levy_stable.logpdf(x, *(found - step))) / 2e-5
        for step in 1e-5 * np.eye(4)[free]
    ]
    expected = np.linalg.inv(np.inner(scores, scores))
    unit = np.sqrt(np.outer(expected.diagonal(), expected.diagonal()))
    assert_allclose(cov[np.ix_(free, free)] / unit, expected / unit, atol=0.01)
    assert not cov[held].any()


@pytest.mark.long
@pytest.mark.parametrize("shapes", [(1.7, 0), (1.3, 0.5), (0.8, -0.3), (0.5, 0.5)])
def test_95_percent_intervals_cover(shapes, form):
    truth = np.array([*shapes, 3, 2])
    rows = levy_stable.rvs(*truth, size=(1000, 1000), random_state=1)
    found, cov = levy_stable.fit(rows, axis=1, cov=True)
    errors = np.sqrt(np.diagonal(cov, axis1=1, axis2=2))
    coverage = (abs(np.transpose(found) - truth) < 1.96 * errors).mean(axis=0)
    assert ((coverage >= 0.93) & (coverage <= 0.97)).all(), coverage
