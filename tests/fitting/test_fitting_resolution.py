"""Fits of rounded data, each value of which stands for an interval."""

import numpy as np
import pytest
import pywt
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize
from scipy.stats import CensoredData

from ggdfast.stats import gennorm, halfgennorm, levy_stable, skew_gennorm

from profiles import fit_and_warning

LAWS = [
    (gennorm, [0.7]),
    (halfgennorm, [1.5]),
    (skew_gennorm, [1.2, 1.5]),
    (levy_stable, [1.4, 0.3]),
]
each_law = pytest.mark.parametrize(("law", "shapes"), LAWS, ids=[law.name for law, _ in LAWS])


def ticks(law, shapes, size):
    """Prices about 3, in ticks of 0.01."""
    return law.ppf(np.random.default_rng(1).random(size), *shapes, 3.002, 0.03).round(2)


def test_the_steps_of_an_electrocardiogram():
    x = np.diff(pywt.data.ecg())
    assert_allclose(gennorm.fit(x, resolution=1), [0.54710, -0.26038, 0.80901], atol=1e-4)
    assert "`resolution`" in fit_and_warning(gennorm, x)[1]


@each_law
@pytest.mark.parametrize("fixed", [[], ["f0"], ["floc"], ["fscale"]], ids=str)
def test_the_fit_maximises_the_probability_of_the_bins(fixed, law, shapes):
    x, truth = ticks(law, shapes, 1000), np.array([*shapes, 3.002, 0.03])
    values, counts = np.unique(x, return_counts=True)
    reference = getattr(scipy.stats, law.name) if law in (gennorm, halfgennorm) else law
    places = {"f0": 0, "floc": -2, "fscale": -1}
    units = np.r_[np.ones(len(shapes)), 0.03, 0.03]
    units[[places[name] for name in fixed]] = 0

    def cost(parameters):
        masses = np.diff(reference.cdf(values[:, None] + [-0.005, 0.005], *parameters))
        return -counts @ np.log(np.maximum(masses[:, 0], 1e-300))

    found = law.fit(x, resolution=0.01, **{name: truth[places[name]] for name in fixed})
    assert cost(found) <= cost(truth)
    options = {"maxfev": 60, "initial_simplex": 0.01 * np.eye(len(units) + 1, len(units), -1)}
    polished = minimize(
        lambda move: cost(found + units * move), 0 * units, method="Nelder-Mead", options=options
    )
    assert polished.fun > cost(found) - 1e-4


@each_law
def test_batches_weights_and_intervals_give_the_same_fit(law, shapes):
    rows = ticks(law, shapes, (3, 400))
    found, cov = law.fit(rows.T, axis=0, resolution=0.01, cov=True)
    for k, row in enumerate(rows):
        alone, matrix = law.fit(row, resolution=0.01, cov=True)
        assert tuple(part[k] for part in found) == alone
        assert_array_equal(cov[k], matrix)
    assert (matrix.diagonal() > 0).all()
    values, counts = np.unique(row, return_counts=True)
    assert_allclose(law.fit(values, weights=counts, resolution=0.01), alone, rtol=1e-9)
    binned = CensoredData.interval_censored(row - 0.005, row + 0.005)
    assert_allclose(law.fit(binned), alone, rtol=1e-3)


@each_law
@pytest.mark.parametrize("step", [1e-9, 1e-300])
def test_a_tiny_step_gives_the_plain_fit(step, law, shapes):
    x = law.ppf(np.random.default_rng(1).random(300), 1.5, *shapes[1:])
    assert_allclose(law.fit(x, resolution=step), law.fit(x), atol=2e-3)


def test_a_trend_is_subtracted_from_the_bins():
    trend = np.linspace(0, 50, 2000)
    x = (trend + gennorm.rvs(1, scale=0.4, size=2000, random_state=1)).round()
    assert_allclose(gennorm.fit(x, floc=trend, resolution=1)[::2], [1, 0.4], rtol=0.25)


@pytest.mark.parametrize("step", [0, -1, np.nan, np.inf, [1, 1]], ids=str)
def test_a_bad_step(step):
    with pytest.raises(ValueError, match="resolution must be one number, finite and > 0"):
        gennorm.fit([1, 2, 4], resolution=step)


@pytest.mark.parametrize(
    ("law", "data", "options"),
    [
        (gennorm, CensoredData([1, 2], right=[4]), {}),
        (gennorm, CensoredData([1, 2, 4]), {}),
        (gennorm, [1, 2, 4], {"method": "MM"}),
        (levy_stable, [1, 2, 4], {"method": "quantile"}),
        (levy_stable, [1, 2, 4], {"method": "MM"}),
        (gennorm, [1, 2, 4], {"optimizer": scipy.optimize.fmin}),
    ],
)
def test_what_a_step_does_not_combine_with(law, data, options):
    with pytest.raises(ValueError, match="resolution"):
        law.fit(data, resolution=1, **options)


def bin_likelihood(law, parameters, x, step):
    values, counts = np.unique(x, return_counts=True)
    ends = values[:, None] + [-step / 2, step / 2]
    below, above = law.cdf(ends, *parameters), law.sf(ends, *parameters)
    masses = np.where(below[:, :1] < 0.5, np.diff(below), -np.diff(above))[:, 0]
    return counts @ np.log(np.maximum(masses, 1e-300))


@pytest.mark.parametrize(
    ("law", "shapes"),
    [*LAWS, (gennorm, [0.3]), (gennorm, [6]), (halfgennorm, [0.5]), (skew_gennorm, [0.6, 0.7])],
    ids=lambda value: getattr(value, "name", str(value)),
)
@pytest.mark.parametrize("step", [0.03, 1e-3, 1e-6])
def test_many_distinct_values_maximise_the_probability_of_their_bins(step, law, shapes):
    truth = np.array([*shapes, 0.3, 1])
    x = (law.ppf(np.random.default_rng(2).random(2000), *truth) / step).round() * step
    reference = getattr(scipy.stats, law.name) if law in (gennorm, halfgennorm) else law
    found = np.array(law.fit(x, resolution=step))

    def cost(move):
        return -bin_likelihood(reference, found * np.exp(move), x, step)

    assert cost(0) <= -bin_likelihood(reference, truth, x, step)
    corners = 0.003 * np.eye(len(truth) + 1, len(truth), -1)
    options = {"maxfev": 40, "initial_simplex": corners}
    # A gain of 0.02 is a move of a fifth of a standard error.
    assert minimize(cost, 0 * truth, method="Nelder-Mead", options=options).fun > cost(0) - 0.02


def test_a_fine_step_gives_the_plain_fit_of_a_large_sample():
    x = gennorm.rvs(0.8, scale=0.01, size=10**5, random_state=1).round(7)
    (found, cov), (plain, matrix) = (gennorm.fit(x, resolution=h, cov=True) for h in (1e-7, None))
    errors = np.sqrt(matrix.diagonal())
    assert (abs(np.subtract(found, plain)) < 0.1 * errors).all()
    assert_allclose(np.sqrt(cov.diagonal()), errors, rtol=0.1)


def test_ties_do_not_bury_the_sharp_maximum_of_two_clusters():
    values = np.r_[-9:-6, -5:6, 11:22, 26, 29]
    counts = [1, 1, 2, 5, 4, 7, 7, 7, 15, 9, 6, 3, 4, 1, 4, 1, 3, 3, 1, 4, 5, 1, 2, 1, 1, 1, 1]
    x = values.repeat(counts)
    fits = [gennorm.fit(x, resolution=1, f0=beta) for beta in (None, 0.4, 0.6, 1, 3)]
    assert np.argmax([bin_likelihood(scipy.stats.gennorm, fit, x, 1) for fit in fits]) == 0
