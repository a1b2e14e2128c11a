"""The functions and moments of skew_gennorm, against mpmath and the laws that it contains."""

import math

import mpmath as mp
import numpy as np
import pytest
import scipy.stats
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ggdfast.stats import gennorm, halfgennorm, skew_gennorm

from arguments import NAMES, OF_POINT, points
from oracles import EPS, gamma_ratios
from sweeps import long

UNITS = 16  # The bound on errors, in units of eps * (1 + the condition numbers).


@pytest.fixture(autouse=True)
def _many_digits():
    with mp.workdps(45):
        yield


def exact(z, beta, xi):
    """The six functions of the standard law."""
    left, right = 1 / (1 + xi**2), xi**2 / (1 + xi**2)
    level = (-z * xi if z < 0 else z / xi) ** beta
    near, far = gamma_ratios(1 / beta, level) if z else (0, 1)
    cdf, sf = (left * far, right + left * near) if z < 0 else (left + right * near, right * far)
    logpdf = -level - mp.loggamma(1 + 1 / beta) - mp.log(xi + 1 / xi)
    logs = [mp.log(p) if p < q else mp.log1p(-q) for p, q in ((cdf, sf), (sf, cdf))]
    return np.array([mp.exp(logpdf), logpdf, cdf, sf, *logs])


def exact_and_unit(x, beta, xi, scale=1.0):
    """The exact values, and eps times their size plus their change with log(x) and log(beta)."""
    z, beta, xi, step = mp.mpf(x) / scale, mp.mpf(beta), mp.mpf(xi), mp.mpf(10) ** -18
    values = exact(z, beta, xi)
    change = abs(exact(z * (1 + step), beta, xi) - values)
    change += abs(exact(z, beta * (1 + step), xi) - values)
    units = EPS * (abs(values) + change / step)
    values[0], units[0] = values[0] / scale, units[0] / scale
    values[1] -= mp.log(scale)
    units[1] += EPS * (1 + abs(mp.log(scale)) + abs(mp.log(xi)))  # A log density passes through 0.
    return values, units


def both_routes(name, point, beta, xi, scale):
    yield getattr(skew_gennorm, name)(point, beta, xi, scale=scale)
    yield getattr(skew_gennorm(beta, xi, scale=scale), name)(point)


def errors_at_point(x, beta, xi, scale=1.0):
    for name, value, unit in zip(OF_POINT, *exact_and_unit(x, beta, xi, scale), strict=True):
        for got in both_routes(name, x, beta, xi, scale):
            yield name, 0 if got == float(value) else abs(got - value) / (unit + 1e-323)


def errors_at_probability(p, beta, xi, scale=1.0):
    """The residual of a quantile, which must be within what rounding the quantile can cause."""
    for name, same, other in (("ppf", 2, 3), ("isf", 3, 2)):
        which, mass = (same, p) if p < 0.5 else (other, 1 - p)
        for got in both_routes(name, p, beta, xi, scale):
            if 1e-305 < abs(got) < math.inf:
                values, units = exact_and_unit(got, beta, xi, scale)
                yield name, abs(values[which] - mass) / units[which]
            else:  # The true quantile must be out of range too.
                ends = (-1e-304, 1e-304) if abs(got) < 1 else (math.copysign(1e308, got), got)
                tails = [
                    exact_and_unit(x, beta, xi, scale)[0][which]
                    if math.isfinite(x)
                    else float((x > 0) == (which == 2))
                    for x in ends
                ]
                yield name, 0 if min(tails) <= mass <= max(tails) else math.inf


def random_errors(count, seed):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        beta = 10 ** rng.uniform(-1.7, rng.choice([1, 5]))
        xi = 10 ** float(rng.uniform(-1, 1) * rng.choice([1, 12, 300]))
        p = 10 ** -(rng.random() * rng.choice([1, 15, 300]))
        y = halfgennorm.ppf(p, beta) if rng.random() < 0.4 else halfgennorm.isf(p, beta)
        x = float(y) * xi if rng.random() < 0.5 else -float(y) / xi
        errors = [*errors_at_probability(p if rng.random() < 0.7 or p < EPS else 1 - p, beta, xi)]
        errors += errors_at_point(x, beta, xi) if math.isfinite(x) else []
        yield from ((float(error), name, x, p, beta, xi) for name, error in errors)


@pytest.mark.parametrize("count", [30, long(1000)])
def test_random_laws_against_mpmath(count):
    for error, *case in random_errors(count, 1):
        assert error < UNITS, case


@pytest.mark.parametrize(
    ("x", "beta", "xi", "scale"),
    [
        (0.0, 1.5, 1e200, 1),  # The mass of the left side underflows.
        (-1e-201, 1.5, 1e200, 1),
        (1e-200, 1.5, 1e200, 1),  # So does the mass between the mode and the point.
        (-1e-250, 700, 1e-300, 1),
        (1e-157, 2, 1e157, 1),  # Both are subnormal.
        (90.0, 2, 2, 1),
        (1e-300, 0.002, 1e300, 1),  # x / xi underflows, and its power does not.
        (1e300, 0.004, 1e-300, 1),  # x / xi overflows.
        (-1e300, 0.9, 1e20, 1),
        (1e-300, 0.1, 1e100, 1),
        (1e300, 0.1, 1e-100, 1),
        (1e200, 1.5, 1e300, 1e-100),
        (3e100, 1.5, 1e300, 1e-200),
        (2e300, 0.7, 1e300, 1e-9),  # x / scale overflows.
        (-2e-300, 3, 1e300, 1e20),  # x / scale underflows.
        (1e70, 0.006, 3, 1e-300),
        (0.5, 0.1, 1e250, 1e-250),
    ],
)
def test_results_that_fit_where_their_parts_do_not(x, beta, xi, scale):
    for name, error in errors_at_point(x, beta, xi, scale):
        assert error < UNITS, name


@pytest.mark.parametrize(
    ("p", "beta", "xi", "scale"),
    [
        (5e-324, 2, 1e300, 1),
        (1e-320, 2, 1e158, 1),
        (1e-313, 0.5, 1e-156, 1),
        (1e-300, 0.005, 1e140, 1e-300),
        (0.3, 0.005, 1e-250, 1),
        (0.9, 0.006, 3, 1e-300),
        (1e-9, 0.2, 1e300, 1e-100),
        (1e-250, 1.5, 1e110, 1e200),
    ],
)
def test_quantiles_that_fit_where_their_parts_do_not(p, beta, xi, scale):
    for name, error in errors_at_probability(p, beta, xi, scale):
        assert error < UNITS, name


def test_a_quantile_fits_although_that_of_gennorm_does_not():
    x = skew_gennorm.ppf(1e-201, 0.006, 1e100)
    assert np.isfinite(x) and halfgennorm.isf(0.1, 0.006) == np.inf
    assert_allclose(skew_gennorm.cdf(x, 0.006, 1e100), 1e-201, rtol=1e-13)


@pytest.mark.parametrize("xi", [1e-6, 0.3, 1 + 1e-9, 2, 7.7, 1e40])
def test_quantiles_next_to_the_mode_are_relatively_accurate(xi):
    left = 1 / (1 + mp.mpf(xi) ** 2)
    for p in float(left) * (1 + np.array([-1e-14, -EPS, 0, EPS, 1e-14])):
        # At beta = 1 the quantile is elementary.
        wanted = mp.log(p / left) / xi if p < left else -xi * mp.log1p((left - p) / (1 - left))
        assert_allclose(skew_gennorm.ppf(p, 1, xi), float(wanted), rtol=1e-14)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("beta", [0.05, 0.5, 1.3, 2, 40, np.inf])
def test_without_skewness_it_is_gennorm(beta, name):
    x = points(name)
    got, wanted = getattr(skew_gennorm, name)(x, beta, 1), getattr(gennorm, name)(x, beta)
    assert_allclose(got, wanted, rtol=2e-13, atol=1e-300)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("xi", [0.2, 0.9, 3])
def test_beta_one_is_the_asymmetric_laplace_law(xi, name):
    x = np.linspace(0.001, 0.999, 2000) if name in ("ppf", "isf") else np.linspace(-4, 6, 2000)
    wanted = getattr(scipy.stats.laplace_asymmetric(1 / xi, 1, 2), name)(x)
    assert_allclose(getattr(skew_gennorm, name)(x, 1, xi, 1, 2), wanted, rtol=1e-11, atol=1e-15)


def test_infinite_beta_is_a_uniform_law():
    law, uniform = skew_gennorm(np.inf, 2), scipy.stats.uniform(-0.5, 2.5)
    x = np.linspace(-1.01, 3, 50)
    for name in NAMES:
        assert_allclose(getattr(law, name)(x), getattr(uniform, name)(x), rtol=1e-13, err_msg=name)
    assert law.support() == (-0.5, 2)
    assert_allclose(law.stats("mvsk"), uniform.stats("mvsk"), atol=1e-14)


@pytest.mark.parametrize("xi", [1e-300, 1e-160, 0.5, 1e9, 1e300])
def test_ends(xi):
    law, ends = skew_gennorm(1.5, xi), [-np.inf, np.inf]
    assert_array_equal([law.ppf([0, 1]), law.isf([1, 0]), law.support()], [ends] * 3)
    assert_array_equal([law.cdf(ends), law.sf(ends), law.pdf(ends)], [[0, 1], [1, 0], [0, 0]])
    assert_array_equal([law.logcdf(ends), law.logsf(ends)], [[-np.inf, 0], [0, -np.inf]])
    assert np.isnan(law.ppf([-1e-320, -1, 1 + EPS, np.inf, np.nan])).all()


@pytest.mark.parametrize(
    "shapes",
    [(b, 2) for b in (0, -1, np.nan)] + [(0.5, xi) for xi in (0, -1, np.nan, np.inf, 1e-301)],
    ids=str,
)
def test_invalid_shapes_give_nan(shapes):
    for name in NAMES:
        for scale in (1, 1e-20):
            for values in both_routes(name, points(name), *shapes, scale):
                assert np.isnan(values).all(), name
    assert np.isnan([*skew_gennorm.stats(*shapes, moments="mvsk"), skew_gennorm.std(*shapes)]).all()
    assert np.isnan([skew_gennorm.entropy(*shapes), skew_gennorm.expect(args=shapes)]).all()
    with pytest.raises(ValueError, match=r"Domain error.*(beta|xi)"):
        skew_gennorm.rvs(*shapes)


@pytest.mark.parametrize("name", NAMES)
def test_each_point_may_have_its_own_shapes(name):
    x, rng = points(name, 400), np.random.default_rng(2)
    beta = rng.choice([0.003, 0.1, 0.8, 3, -1], len(x))
    xi = 10 ** (rng.uniform(-1, 1, len(x)) * rng.choice([1, 308], len(x)))
    function = getattr(skew_gennorm, name)
    wanted = [function(*point) for point in zip(x, beta, xi, strict=True)]
    assert_allclose(function(x, beta, xi), wanted, rtol=1e-13)


@settings(max_examples=settings().max_examples // 2)
@given(st.floats(0.05, 100), st.integers(-900, 900), st.floats(-1e6, 1e6), st.floats(0, 1))
def test_the_reciprocal_of_xi_mirrors_the_law(beta, exponent, x, p):
    law, mirror = skew_gennorm(beta, 2.0**exponent), skew_gennorm(beta, 2.0**-exponent)
    got = law.logpdf(x), law.logcdf(x), law.sf(x), law.ppf(p), law.mean()
    wanted = mirror.logpdf(-x), mirror.logsf(-x), mirror.cdf(-x), -mirror.isf(p), -mirror.mean()
    assert_allclose(got, wanted, rtol=1e-10, atol=1e-300, equal_nan=False)


@pytest.mark.parametrize("xi", [1e-200, 0.4, 1 - 1e-12, 1 + 1e-7, 3, 1e150])
@pytest.mark.parametrize("beta", [0.03, 0.7, 2, 15])
def test_moments_and_entropy(beta, xi):
    scale = 1 / max(xi, 1 / xi)
    law, a, w = skew_gennorm(beta, xi, scale=scale), 1 / mp.mpf(beta), mp.mpf(xi)
    m = [
        mp.gamma((k + 1) * a) / mp.gamma(a) * (w ** (k + 1) - (-w) ** -(k + 1)) / (w + 1 / w)
        for k in range(5)
    ]
    m = [moment * mp.mpf(scale) ** k for k, moment in enumerate(m)]
    variance, third = m[2] - m[1] ** 2, m[3] - 3 * m[1] * m[2] + 2 * m[1] ** 3
    fourth = m[4] - 4 * m[1] * m[3] + 6 * m[1] ** 2 * m[2] - 3 * m[1] ** 4
    wanted = [m[1], variance, third / variance**1.5, fourth / variance**2, mp.sqrt(variance)]
    wanted += [a + mp.loggamma(1 + a) + mp.log(scale * (w + 1 / w)), *m]
    mean, var, skewness, excess = law.stats("mvsk")
    got = [mean, var, skewness, excess + 3, law.std(), law.entropy(), *map(law.moment, range(5))]
    assert_allclose(got, np.array(wanted, float), rtol=2e-12)


@pytest.mark.parametrize("xi", [1e-100, 0.05, 0.9, 4, 1e8])
@pytest.mark.parametrize("beta", [0.2, 1, 1.5, 300])
def test_expectations(beta, xi):
    scale = 1 / max(xi, 1 / xi)
    law = skew_gennorm(beta, xi, scale=scale)
    assert_allclose(law.expect(lambda x: x * x), law.moment(2), rtol=1e-9)
    assert_allclose(
        [law.expect(ub=0, conditional=True), law.expect(lb=0, conditional=True)],
        halfgennorm.mean(beta) * np.array([-scale / xi, scale * xi]),
        rtol=1e-9,
    )
    shifted = skew_gennorm(beta, xi, 3, scale)
    assert_allclose(shifted.expect(lambda x: abs(x)) + 2 * shifted.expect(ub=0), shifted.mean())


def test_standardised_it_is_the_sged():
    """That law is built on a symmetric law of unit variance, and then standardised again."""
    nu, xi, x = 1.5, 0.8, np.linspace(-4, 4, 41)
    unit = scipy.stats.gennorm(nu, scale=1 / scipy.stats.gennorm.std(nu))
    m1 = unit.kwds["scale"] * math.gamma(2 / nu) / math.gamma(1 / nu)
    sigma = math.sqrt((1 - m1**2) * (xi**2 + xi**-2) + 2 * m1**2 - 1)
    z = x * sigma + m1 * (xi - 1 / xi)
    wanted = 2 * sigma / (xi + 1 / xi) * unit.pdf(z / xi ** np.sign(z))
    scale = 1 / skew_gennorm.std(nu, xi)
    loc = -skew_gennorm.mean(nu, xi, scale=scale)
    assert_allclose(skew_gennorm.pdf(x, nu, xi, loc, scale), wanted, rtol=1e-13)
