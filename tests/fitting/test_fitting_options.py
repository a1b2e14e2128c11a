"""Batches, weights, fixed arrays, censoring, moments and covariances."""

import tracemalloc

import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize
from scipy.special import gammaln
from scipy.stats import CensoredData

from ggdfast.stats import gennorm, halfgennorm

from profiles import fit_and_warning

both_laws = pytest.mark.parametrize("law", [gennorm, halfgennorm], ids=["full", "half"])
OPTIONS = [{}, {"floc": 0}, {"fbeta": 0.7}, {"fscale": 2}, {"method": "MM"}]
OPTIONS += [{"method": "MM", "floc": 0}]


@both_laws
@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("axis", [0, 1, -1])
def test_a_batch_equals_the_fits_one_by_one(axis, options, law):
    rows = law.rvs([[[0.6], [1.1], [2]]], scale=2, size=(2, 3, 300), random_state=1)
    rows[1, 0] = rows[1, 0].round(1)
    (found, cov), _ = fit_and_warning(
        law, np.moveaxis(rows, 2, axis), axis=axis, cov=True, **options
    )
    for at in np.ndindex(2, 3):
        (alone, matrix), _ = fit_and_warning(law, rows[at], cov=True, **options)
        assert tuple(part[at] for part in found) == alone
        assert_array_equal(cov[at], matrix)


def test_a_batch_of_several_chunks_and_of_none():
    rows = gennorm.rvs(1.5, size=(700, 200), random_state=1)
    found = np.transpose(gennorm.fit(rows, axis=1, floc=0))
    assert_array_equal(found[::99], [gennorm.fit(row, floc=0) for row in rows[::99]])
    assert gennorm.fit(rows[:0], axis=1)[0].shape == (0,)
    assert gennorm.fit(rows[0], axis=0) == gennorm.fit(rows[0])
    with pytest.raises(ValueError, match="empty"):
        gennorm.fit(rows[:0], axis=0)
    with pytest.raises(np.exceptions.AxisError):
        gennorm.fit(rows, axis=2)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_bad_rows_give_nan_and_one_warning(options):
    rows = gennorm.rvs(1.2, size=(6, 201), random_state=1)
    rows[0], rows[2, 5], rows[3, -1], rows[4, 0] = 0, np.nan, np.inf, -np.inf
    with pytest.warns(RuntimeWarning, match="NaN for 4 of 6 samples") as caught:
        found = gennorm.fit(rows, axis=1, **options)
    assert len(caught) == 1 and caught[0].filename == __file__
    assert_array_equal(np.isnan(found), [[True, False, True, True, True, False]] * 3)
    for row in rows[[0, 2, 3, 4]]:
        with pytest.raises(ValueError, match=r"constant|finite"):
            gennorm.fit(row, **options)


@both_laws
@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("beta", [0.6, 2.5])
def test_weights_are_frequencies(beta, options, law):
    x = law.rvs(beta, scale=2, size=600, random_state=1)
    counts = np.random.default_rng(2).integers(0, 5, x.size)
    found, cov = law.fit(x, weights=counts, cov=True, **options)
    repeated, expected = law.fit(np.repeat(x, counts), cov=True, **options)
    assert_allclose(found, repeated, rtol=1e-12)
    assert_allclose(cov, expected, rtol=1e-10)
    assert "method" in options or cov.diagonal()[::2].max() > 0
    for factor in 1e-300, 1e290:
        assert_allclose(law.fit(x, weights=counts * factor, **options), found, rtol=1e-5)
    batch = law.fit(np.c_[x, x], axis=0, weights=counts, **options)
    assert_array_equal(np.transpose(batch), [found, found])


def test_a_weight_of_zero_hides_a_value():
    x = gennorm.rvs(1.5, size=100, random_state=1)
    assert gennorm.fit(np.r_[np.nan, x, np.inf], weights=np.r_[0, np.ones(100), 0]) == gennorm.fit(
        x
    )


@pytest.mark.parametrize(
    "weights", [[1, -1, 1], [1, np.nan, 1], [1, np.inf, 1], [1, 1], [[1, 1, 1]], 2, [0, 0, 0]]
)
def test_bad_weights(weights):
    with pytest.raises(ValueError, match="weight"):
        gennorm.fit([1, 2, 4], weights=weights)


def test_arrays_as_fixed_parameters():
    noise, trend = gennorm.rvs(1.3, size=(3, 400), random_state=1), np.linspace(0, 50, 400)
    beta, loc, scale = gennorm.fit(trend + noise[0], floc=trend)
    assert loc is trend
    assert_allclose([beta, 0, scale], gennorm.fit(noise[0], floc=0))
    beta, loc, scale = gennorm.fit(trend + noise, floc=trend, axis=1)
    assert_allclose([beta, scale], gennorm.fit(noise, floc=0, axis=1)[::2])
    each = np.array([[1.0], [2], [3]])
    found = np.transpose(gennorm.fit(noise + each, floc=each, fbeta=each, axis=1))
    assert_array_equal(found[1], gennorm.fit(noise[1] + 2, floc=2, fbeta=2))
    for bad in {"floc": trend[1:]}, {"fscale": trend + 1}, {"f0": trend + 1}:
        with pytest.raises(ValueError, match="must"):
            gennorm.fit(noise, axis=1, **bad)


@both_laws
@pytest.mark.parametrize("beta", [0.25, 0.7, 2, 4])
@pytest.mark.parametrize("unit", [1e-300, 1, 1e290])
def test_moments_find_the_shape(unit, beta, law):
    x = law.rvs(beta, size=50_000, random_state=1)
    assert_allclose(law.fit(x * unit, method="MM")[0], beta, rtol=0.15 if beta < 0.5 else 0.05)
    shape, _, scale = law.fit(x * unit, method="mm", floc=0)
    for k in 1, 2:
        moment = (scale / unit) ** k * np.exp(gammaln((k + 1) / shape) - gammaln(1 / shape))
        assert_allclose(moment, np.mean(abs(x) ** k), rtol=1e-8)
    assert law._fitstart(x) == law.fit(x, method="MM")
    assert law._fitstart(x, (3.0,)) == law.fit(x, method="MM", f0=3)


def test_moments_beyond_the_uniform_law():
    with pytest.warns(RuntimeWarning, match="bound"):
        assert_allclose(gennorm.fit([-1, 1, -1, 1, 1.3], method="MM", floc=0), [1e12, 0, 2.12])
    with pytest.raises(ValueError, match="'MLE' or 'MM'"):
        gennorm.fit([1, 2, 4], method="quantile")


def censored_likelihood(law, parameters, exact, left, right, between):
    """From SciPy's functions."""
    theirs = getattr(scipy.stats, law.name)
    with np.errstate(all="ignore"):
        return (
            theirs.logpdf(exact, *parameters).sum()
            + np.log(theirs.cdf(left, *parameters)).sum()
            + np.log(theirs.sf(right, *parameters)).sum()
            + np.log(np.diff(theirs.cdf(between, *parameters))).sum()
        )


def censor(x, kind):
    """The four parts of censored data."""
    low, high = np.quantile(x, [0.15, 0.8])
    left, right = (x < low) & (kind != "right"), x > high
    inner, step = x[~left & ~right], (high - low) / 8
    binned = np.arange(inner.size) % 2 < {"mixed": 1, "binned": 2}.get(kind, 0)
    starts = low + step * np.floor((inner[binned] - low) / step)
    return (
        inner[~binned],
        np.full(left.sum(), low),
        np.full(right.sum(), high),
        np.c_[starts, starts + step],
    )


def as_censored(parts, unit=1):
    exact, left, right, between = (part * unit for part in parts)
    return CensoredData(exact, left=left, right=right, interval=between)


@both_laws
@pytest.mark.parametrize("kind", ["right", "both", "mixed", "binned"])
@pytest.mark.parametrize("beta", [0.6, 1.5])
def test_censored_fit_is_the_maximum_in_any_unit(beta, kind, law):
    parts = censor(law.rvs(beta, 1, 2, size=800, random_state=1), kind)
    found = law.fit(as_censored(parts))
    best = censored_likelihood(law, found, *parts)
    assert best >= censored_likelihood(law, (beta, 1, 2), *parts)
    polished = minimize(
        lambda point: -np.nan_to_num(censored_likelihood(law, point, *parts), nan=-np.inf),
        found,
        method="Nelder-Mead",
        options={"maxfev": 60},
    )
    assert -polished.fun < best + 1e-3
    for unit in 1e-6, 1e6:
        assert_allclose(np.divide(law.fit(as_censored(parts, unit)), [1, unit, unit]), found, 1e-3)


@pytest.mark.parametrize("fixed", [{"f0": 1.5}, {"floc": 1}, {"fscale": 2}, {"f0": 1.5, "floc": 1}])
@both_laws
def test_censored_fit_with_fixed_parameters(law, fixed):
    parts = censor(law.rvs(1.5, 1, 2, size=300, random_state=1), "mixed")
    found = law.fit(as_censored(parts), **fixed)
    assert fixed.items() <= dict(zip(["f0", "floc", "fscale"], found, strict=True)).items()
    assert censored_likelihood(law, found, *parts) >= censored_likelihood(law, (1.5, 1, 2), *parts)


@pytest.mark.parametrize("beta", [0.3, 2])
def test_many_distinct_limits_lose_nothing_by_condensing(beta, monkeypatch):
    x, limits = halfgennorm.rvs(beta, size=(2, 8000), random_state=1)
    data = CensoredData.right_censored(np.minimum(x, limits), x > limits)
    found = halfgennorm.fit(data, floc=0)
    monkeypatch.setattr("ggdfast._fitting.censoring.CONDENSED_FROM", np.inf)
    assert_allclose(found, halfgennorm.fit(data, floc=0), rtol=1e-4)


def test_censored_oddities():
    x = gennorm.rvs(1.5, size=300, random_state=1)
    assert gennorm.fit(CensoredData(x)) == gennorm.fit(x)
    for law in gennorm, halfgennorm:
        with pytest.warns(RuntimeWarning, match="no interior maximum"):
            law.fit(CensoredData(right=x))
    for options in {"method": "MM"}, {"axis": 0}, {"weights": x**2}, {"floc": x}:
        with pytest.raises(ValueError, match="censored"):
            gennorm.fit(CensoredData(x[1:], left=x[:1]), **options)


def test_covariance_in_closed_form():
    x = gennorm.rvs(2, size=1000, random_state=1)
    (_, _, scale), cov = gennorm.fit(x, f0=2, cov=True)
    assert_allclose(cov, np.diag([0, 0.5, 0.5]) * scale**2 / 1000)
    (_, _, scale), cov = gennorm.fit(x, f0=1, cov=True)
    assert_allclose(cov, np.diag([0, 1, 1]) * scale**2 / 1000)


def test_covariance_is_nan_where_it_does_not_apply():
    only_loc = np.add.outer([0, 1, 0], [0, 1, 0]) > 0
    for law, beta in (gennorm, 0.3), (halfgennorm, 2):
        _, cov = law.fit(law.rvs(beta, size=1000, random_state=1), cov=True)
        assert_array_equal(np.isnan(cov), only_loc)
    with pytest.warns(RuntimeWarning, match="bound"):
        _, cov = gennorm.fit(np.linspace(-1, 1, 50), floc=0, cov=True)
    assert_array_equal(cov, np.where(only_loc, 0, np.nan))
    assert np.isnan(gennorm.fit([1, 2, 4, 9, 30], method="MM", cov=True)[1]).all()


@pytest.mark.parametrize(
    ("law", "beta"), [(gennorm, 0.7), (gennorm, 1.1), (gennorm, 4), (halfgennorm, 1.5)]
)
def test_intervals_cover(law, beta):
    rows = law.rvs(beta, 3, 2, size=(1500, 1000), random_state=1)
    found, cov = law.fit(rows, axis=1, cov=True)
    errors = abs(np.transpose(found) - [beta, 3, 2]) / np.sqrt(np.einsum("kii->ki", cov))
    cover = np.mean(errors < 1.96, axis=0)[:: 1 if law is gennorm else 2]
    assert np.all((cover >= 0.93) & (cover <= 0.97)), cover


def test_light_censoring_hardly_changes_the_covariance():
    x = np.sort(gennorm.rvs(1.5, 3, 2, size=20_000, random_state=1))
    _, cov = gennorm.fit(CensoredData(x[1:], left=x[1:2]), cov=True)
    expected = gennorm.fit(x, cov=True)[1]
    assert_allclose(cov, expected, rtol=0.1, atol=0.02 * expected.max())


@pytest.mark.long
def test_censored_intervals_cover():
    hits = []
    for x in halfgennorm.rvs(1.5, 0, 2, size=(1000, 1000), random_state=1):
        data = CensoredData(x[x < 2.5], right=np.full(np.sum(x >= 2.5), 2.5))
        found, cov = halfgennorm.fit(data, floc=0, cov=True)
        hits.append(abs(np.subtract(found, [1.5, 0, 2])) <= 1.96 * np.sqrt(cov.diagonal()))
    assert np.all(abs(np.mean(hits, axis=0)[::2] - 0.95) <= 0.02)


@pytest.mark.parametrize("weighted", [False, True])
def test_numpy_copies_stay_near_twice_the_data(weighted):
    x = gennorm.rvs(1.5, size=200_000, random_state=1)
    weights = np.ones_like(x) if weighted else None
    tracemalloc.start()
    gennorm.fit(x, weights=weights)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2.2 * x.nbytes  # The tree, which is not traced, adds a quarter.


@pytest.mark.parametrize("beta", [0.6, 3])
def test_many_intervals_of_one_width_are_condensed_without_loss(beta, monkeypatch):
    rng = np.random.default_rng(1)
    low = gennorm.rvs(beta, size=2100, random_state=rng) - rng.uniform(0, 0.7, 2100)
    data = CensoredData.interval_censored(low, low + 0.7)
    found = gennorm.fit(data, fscale=1)
    monkeypatch.setattr("ggdfast._fitting.censoring.CONDENSED_FROM", 10**9)
    assert_allclose(found, gennorm.fit(data, fscale=1), atol=2e-4)


@pytest.mark.parametrize("loc", [0, -3, 1e9])
def test_the_weights_of_a_long_sample_stay_with_their_values(loc):
    """Far from 0, many values differ in their last bits alone."""
    x = gennorm.rvs(1.5, loc, size=(10**6, 2), random_state=30)[:, 0]
    weights = np.where(abs(x - loc) > 1, 3, 1)
    x[::1000], weights[::1000] = np.resize([np.nan, -np.nan, np.inf, -np.inf], 1000), 0
    found, wanted = gennorm.fit(x, weights=weights), gennorm.fit(np.repeat(x, weights))
    assert_allclose(np.subtract(found, wanted), 0, atol=1e-4)
