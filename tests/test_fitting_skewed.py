"""The fit of the two-piece generalized Gaussian law, against formulas written out in NumPy."""

import math
from types import MappingProxyType

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import gamma, gammaincc, gammaln
from scipy.stats import CensoredData

from ggdfast._kernels.sampling.checks import Domain
from ggdfast.stats import gennorm
from ggdfast.stats._fit import SkewGennormFit

from profiles import draw_case, fit_and_warning


class TwoPiece(SkewGennormFit):
    _domains = MappingProxyType({k: Domain(k, 1e-300, 1e300, "> 0") for k in ("beta", "xi")})


law = TwoPiece(name="two_piece", shapes="beta, xi")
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
    profile = []
    for beta in shapes:
        powers = abs(gaps) ** beta
        left, right = (powers * (gaps < 0)).mean(axis=1), (powers * (gaps > 0)).mean(axis=1)
        with np.errstate(divide="ignore"):
            xi = np.clip((right / left) ** (0.5 / (1 + beta)), 1e-3, 1e3)
        mean = left * xi**beta + right / xi**beta
        value = -(1 + np.log(beta * mean)) / beta - np.log(xi + 1 / xi)
        profile.append(len(x) * (value.max() - gammaln(1 + 1 / beta) - math.log(np.ptp(x))))
    inner = np.array(profile[1:-1])
    return inner[(inner > profile[:-2]) & (inner > profile[2:])].max(initial=-np.inf)


def test_never_below_a_brute_force_profile():
    rng = np.random.default_rng(0)
    for _ in range(60):
        x, _ = draw_case(rng, [20, 50, 120, 220])
        found, warning = fit_and_warning(law, x)
        assert likelihood(found, x) > -1e200
        assert "no interior maximum" in warning or likelihood(found, x) >= highest_peak(x) - 1e-4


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
