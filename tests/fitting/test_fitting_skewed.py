"""The fit of the two-piece generalized Gaussian law, against formulas written out in NumPy."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize
from scipy.special import gamma, gammaincc, gammaln
from scipy.stats import CensoredData

from ggdfast.stats import gennorm
from ggdfast.stats import skew_gennorm as law

from profiles import draw_case, fit_and_warning
from sweeps import long

NAMES = ["fbeta", "fxi", "floc", "fscale"]


def draw(beta, xi, loc, scale, size, seed=1):
    rng = np.random.default_rng(seed)
    side = np.where(rng.random(size) < 1 / (1 + xi**2), -1 / xi, xi)
    return loc + scale * side * rng.random(size) * rng.gamma(1 + 1 / beta, size=size) ** (1 / beta)


def levels(x, beta, xi, loc, scale):
    with np.errstate(all="ignore"):
        return (abs(x - loc) / scale * np.where(x < loc, xi, 1 / xi)) ** beta


def likelihood(parameters, x):
    beta, xi, _, scale = parameters
    if min(beta, xi, scale) <= 0:
        return -1e300
    constant = gammaln(1 + 1 / beta) + math.log(scale * (xi + 1 / xi))
    return max(-levels(x, *parameters).sum() - len(x) * constant, -1e300)


def highest_peak(x):
    """Over a grid of shapes, with every data point as loc, and the best xi and scale."""
    shapes, gaps = np.geomspace(0.03, 30, 60), (x - x[:, None]) / np.ptp(x)
    # Row i has the gaps left of x[i], and column i those right of it.
    below, profile = gaps < 0, []
    logs, powers = np.log(-gaps[below]), np.zeros_like(gaps)
    for beta in shapes:
        powers[below] = np.exp(beta * logs)
        left, right = powers.mean(axis=1), powers.mean(axis=0)
        with np.errstate(divide="ignore"):
            xi = np.clip((right / left) ** (0.5 / (1 + beta)), 1e-3, 1e3)
        mean = left * xi**beta + right / xi**beta
        value = -(1 + np.log(beta * mean)) / beta - np.log(xi + 1 / xi)
        profile.append(len(x) * (value.max() - gammaln(1 + 1 / beta) - math.log(np.ptp(x))))
    inner = np.array(profile[1:-1])
    return inner[(inner > profile[:-2]) & (inner > profile[2:])].max(initial=-np.inf)


def test_never_below_a_brute_force_profile():
    rng, peaks = np.random.default_rng(0), 0
    for _ in range(60):
        x, _ = draw_case(rng, [20, 50, 120, 220])
        found, peak = fit_and_warning(law, x)[0], highest_peak(x)
        assert likelihood(found, x) > -1e200
        assert likelihood(found, x) >= peak - 1e-4  # No warning excuses a fit below a peak.
        peaks += peak > -np.inf
    assert peaks > 30


@pytest.mark.parametrize("truth", [(0.4, 0.5, 3, 2), (1, 2, -1, 1e-5), (3, 1.3, 0, 1e5)])
@pytest.mark.parametrize("held", [[], [0], [1], [2], [3], [0, 1], [2, 3], [1, 3], [0, 2, 3]])
def test_the_maximum_with_any_parameters_fixed(held, truth):
    x = draw(*truth, 2000)
    found = np.array(law.fit(x, **{NAMES[k]: truth[k] for k in held}))
    best = likelihood(found, x)
    assert best >= likelihood(truth, x)
    steps = np.array([1, 1, truth[3], truth[3]]) * np.isin(range(4), held, invert=True)
    polished = minimize(
        lambda move: -likelihood(found + steps * move, x),
        np.zeros(4),
        method="Nelder-Mead",
        options={"maxfev": 100},
    )
    assert -polished.fun < best + 1e-4


@pytest.mark.parametrize("beta", [0.5, 1.5, 20])
def test_without_skewness_it_is_the_symmetric_fit(beta):
    x = draw(beta, 1, 0, 1, 3000)
    assert_allclose(np.delete(law.fit(x, fxi=1), 1), gennorm.fit(x), rtol=1e-4, atol=1e-4)


def test_a_one_sided_sample_warns():
    with pytest.warns(RuntimeWarning, match="bound.*xi=1000"):
        law.fit(abs(draw(1.5, 1, 0, 1, 500)), floc=0)


def test_moments_are_those_of_brisque():
    x = draw(0.9, 1.4, 0, 2, 50_000)
    beta, xi, _, _ = found = law.fit(x, method="MM", floc=0)
    ratio = math.sqrt(np.mean(x[x < 0] ** 2) / np.mean(x[x > 0] ** 2))
    goal = np.mean(abs(x)) ** 2 / np.mean(x**2) * (ratio**3 + 1) * (ratio + 1) / (ratio**2 + 1) ** 2
    assert_allclose(xi**-2, ratio)
    assert_allclose(gamma(2 / beta) ** 2 / gamma(1 / beta) / gamma(3 / beta), goal)
    for estimate in found, law.fit(x, method="MM"):
        assert_allclose(estimate, [0.9, 1.4, 0, 2], rtol=0.06, atol=0.06)


def test_censored_data():
    truth = 1.5, 0.7, 1, 2
    x = draw(*truth, 1000)
    exact, left, right = x[(x > -2) & (x < 2)], np.sum(x <= -2), np.sum(x >= 2)

    def censored_likelihood(point):
        tails = gammaincc(1 / point[0], levels(np.array([-2, 2]), *point))
        tails *= np.array([1, point[1] ** 2]) / (1 + point[1] ** 2)
        return likelihood(point, exact) + np.log(tails) @ [left, right]

    found = law.fit(CensoredData(exact, left=[-2] * left, right=[2] * right))
    polished = minimize(lambda point: -censored_likelihood(point), truth, method="Nelder-Mead")
    assert abs(censored_likelihood(found) + polished.fun) < 1e-3


def test_covariance_is_the_inverse_of_the_scores_products():
    x = draw(1.8, 1.5, 1, 2, 200_000)
    found, cov = law.fit(x, cov=True)

    def log_density(point):
        return likelihood(point, np.array([point[2]])) - levels(x, *point)

    scores = np.array([log_density(found + h) - log_density(found - h) for h in 1e-6 * np.eye(4)])
    assert_allclose(np.linalg.inv(cov), scores @ scores.T / 4e-12, rtol=0.05, atol=0.01 * len(x))


OPTIONS = [{}, {"floc": 0}, {"fbeta": 0.7}, {"fxi": 2}, {"fscale": 2}, {"method": "MM"}]
OPTIONS += [{"method": "MM", "floc": 0}]


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("axis", [0, -1])
def test_a_batch_equals_the_fits_one_by_one(axis, options):
    rows = law.rvs(
        [[0.6], [1.1], [2], [2]], [[0.5], [1], [2], [1.2]], 0, 2, (4, 300), random_state=1
    )
    rows[2], rows[0, 0] = rows[2].round(1), 1e13
    (found, cov), _ = fit_and_warning(
        law, np.moveaxis(rows, 1, axis), axis=axis, cov=True, **options
    )
    assert cov.shape == (4, 4, 4)
    for k, row in enumerate(rows):
        (alone, its_cov), _ = fit_and_warning(law, row, cov=True, **options)
        assert_array_equal(np.array(found)[:, k], alone)
        assert_array_equal(cov[k], its_cov)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_whole_weights_repeat_the_values(options):
    x, counts = draw(1.6, 1.5, 0, 2, 500), np.random.default_rng(2).integers(0, 4, 500)
    found, cov = law.fit(x, weights=counts, cov=True, **options)
    repeated, its_cov = law.fit(np.repeat(x, counts), cov=True, **options)
    assert_allclose(found, repeated, rtol=1e-6)
    assert_allclose(cov, its_cov, rtol=1e-5, equal_nan="method" in options)


@pytest.mark.parametrize(
    "truth", [long((0.8, 0.6, 3, 2)), (1.5, 1.5, 3, 2), long((3, 0.8, 3, 2))], ids=str
)
def test_intervals_cover(truth):
    found, cov = law.fit(draw(*truth, (600, 1000)), axis=1, cov=True)
    errors = abs(np.transpose(found) - truth) / np.sqrt(np.einsum("kii->ki", cov))
    cover = np.mean(errors < 1.96, axis=0)
    assert np.all(abs(cover - 0.95) < 0.03), cover  # This is 3.4 standard errors.


@pytest.mark.parametrize("outlier", [1e8, 3e9, 1e13, -1e20, 1e100])
@pytest.mark.parametrize("beta", [0.5, 0.9, 1])
def test_a_far_outlier_does_not_hide_the_best_mode(beta, outlier):
    x, xi = draw(1, 1.5, 0, 1, 900), 1.5
    loc = law.fit(np.append(x, outlier), fbeta=beta, fxi=xi)[2]
    # Over the other values, the outlier's term is a straight line in loc.
    slope = -beta * levels(outlier, beta, xi, 0, 1) / outlier
    cost = levels(x, beta, xi, x[:, None], 1).sum(axis=1) + slope * x
    assert loc == x[cost.argmin()]


def test_a_far_outlier_with_a_free_xi_gives_a_one_sided_law():
    x = draw(1, 1.5, 0, 1, 300)
    with pytest.warns(RuntimeWarning, match="xi=1000"):
        assert law.fit(np.append(x, 1e100), fbeta=1)[2] == x.min()
