"""Results that fit in a double although the standardised value does not."""

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from ggdfast.stats import gennorm, halfgennorm, levy_stable

from arguments import OF_POINT


def by_every_route(law, name, point, *parameters):
    function = getattr(law, name)
    crowd = np.append(point, np.linspace(0.3, 0.6, 1000))
    *shapes, loc, scale = parameters
    yield function(point, *parameters)
    yield function(crowd, *parameters)[0]
    yield function([point, 0.5], *shapes, [loc, 0], [scale, 1])[0]
    yield getattr(law(*parameters), name)(point)


def check(law, name, point, parameters, wanted, rtol):
    for got in by_every_route(law, name, point, *parameters):
        assert_allclose(got, float(wanted), rtol, 1e-323, err_msg=name)


def test_known_remote_values():
    check(gennorm, "cdf", 1e70, (0.006, 0, 1e-300), 0.7441992659, 1e-9)
    check(gennorm, "ppf", 0.9, (0.006, 0, 1e-300), 6.841474427e74, 1e-9)
    check(gennorm, "pdf", 3e-99, (2, 0, 1e-100), 7.698238302e-292, 1e-9)


def from_tails(density, lower, upper):
    def log(value, rest):
        return mp.log(value) if value < 0.5 else mp.log1p(-rest)

    values = density, mp.log(density), lower, upper, log(lower, upper), log(upper, lower)
    return dict(zip(OF_POINT, values, strict=True))


def exact_gennorm(half, x, beta, loc, scale):
    x, beta, loc, scale = map(mp.mpf, (x, beta, loc, scale))
    z = (x - loc) / scale
    a, level = 1 / beta, abs(z) ** beta
    density = mp.exp(-level) / mp.gamma(1 + a) / scale
    inner = mp.gammainc(a, 0, level, regularized=True)
    outer = mp.gammainc(a, level, mp.inf, regularized=True) if level > 1 else 1 - inner
    if half:
        return from_tails(density, inner, outer)
    tails = 1 - outer / 2, outer / 2
    return from_tails(density / 2, *(tails if z > 0 else tails[::-1]))


GENNORM_CASES = [
    (1e70, 0.006, 0, 1e-300),  # the standard value overflows
    (1e300, 0.004, 0, 1e-305),
    (1e200, 0.5, 0, 1e-200),
    (1e10, 0.006, 0, 1e-320),  # the scale is subnormal
    (1e-300, 0.006, 0, 1e100),  # the standard value underflows
    (1e-300, 2, 0, 1e15),
    (1e-300, 0.7, 0, 1e200),
    (1.5e308, 1.5, -1.5e308, 1e308),  # the difference overflows
    (1.5e308, 0.007, -1.5e308, 1e-3),
    (3e-99, 2, 0, 1e-100),  # the standard density underflows
    (1e-10, 0.005, 0, 1e-300),
    (1e-320, 1, 0, 1e-322),
]


@pytest.mark.parametrize("half", [False, True])
@pytest.mark.parametrize(("x", "beta", "loc", "scale"), GENNORM_CASES)
def test_gennorm(x, beta, loc, scale, half):
    law = halfgennorm if half else gennorm
    for sign in (1,) if half else (1, -1):
        with mp.workdps(40):
            values = exact_gennorm(half, sign * x, beta, sign * loc, scale)
        for name, wanted in values.items():
            check(law, name, sign * x, (beta, sign * loc, scale), wanted, 5e-13)


def test_remote_points_below_the_support():
    for x, scale in ((-1e-300, 1e100), (-1e300, 1e-100)):
        for name, wanted in zip(OF_POINT, [0, -np.inf, 0, 1, -np.inf, 0], strict=True):
            check(halfgennorm, name, x, (0.006, 0, scale), wanted, 0)
            check(levy_stable, name, x, (0.5, 1, 0, scale), wanted, 0)


@pytest.mark.parametrize("half", [False, True])
@pytest.mark.parametrize(
    ("p", "beta", "loc", "scale"),
    [(0.9, 0.006, 0, 1e-300), (1e-200, 0.0105, 0, 1e-200), (1e-3, 1.5, 0, 1e-5)],
)
def test_gennorm_quantiles(p, beta, loc, scale, half):
    law = halfgennorm if half else gennorm
    for name, forward in (("ppf", "cdf"), ("isf", "sf")):
        for x in by_every_route(law, name, p, beta, loc, scale):
            with mp.workdps(40):
                mass = exact_gennorm(half, x, beta, loc, scale)[forward]
            assert_allclose(float(mass), p, rtol=1e-12)


def test_quantiles_whose_standard_value_is_subnormal():
    wanted = mp.mpf(1e-320) * mp.gamma(1.5) * 1e100
    check(halfgennorm, "ppf", 1e-320, (2, 0, 1e100), wanted, 1e-14)


def test_loc_brings_a_quantile_back_into_range():
    check(halfgennorm, "isf", np.exp(-3), (1, -1.5e308, 1e308), 1.5e308, 1e-14)
    check(levy_stable, "ppf", 0.5 + np.arctan(3) / np.pi, (1, 0, -1.5e308, 1e308), 1.5e308, 1e-10)
    with mp.workdps(40):
        p = float(exact_gennorm(False, 1e308, 0.007, -1.5e308, 1e-3)["sf"])
    check(gennorm, "isf", p, (0.007, -1.5e308, 1e-3), 1e308, 1e-12)


def stable_series(x, alpha, beta, scale):
    """Bergstrom's series in S1 for x > 0. It converges for alpha < 1, and is asymptotic above."""
    x, alpha, beta, scale = map(mp.mpf, (x, alpha, beta, scale))
    shift = beta * mp.tan(mp.pi * alpha / 2)
    r, angle = mp.hypot(1, shift) * (x / scale) ** -alpha, mp.pi * alpha / 2 + mp.atan(shift)
    terms = {
        k: -((-r) ** k) * mp.gamma(k * alpha) / mp.factorial(k) * mp.sin(k * angle) / mp.pi
        for k in range(1, 200 if alpha < 1 else 3)
    }
    upper = mp.fsum(terms.values())
    return from_tails(mp.fsum(k * alpha * term for k, term in terms.items()) / x, 1 - upper, upper)


@pytest.mark.parametrize(
    ("x", "alpha", "beta", "scale"),
    [
        (1e100, 0.1, 0.5, 1e-300),
        (1e20, 0.7, -0.3, 1e-300),
        (1e100, 1.5, 0.5, 1e-300),
        (1e-100, 1.5, 0.0, 1e-280),  # only the standard density underflows
        (1e100, 0.002, 0.5, 1e-300),
        (1e-300, 0.002, 0.5, 1e100),
        (1e-300, 0.002, 1.0, 1e100),
    ],
)
def test_stable(x, alpha, beta, scale):
    with mp.workdps(50):
        values = stable_series(x, alpha, beta, scale)
    for name, wanted in values.items():
        check(levy_stable, name, x, (alpha, beta, 0, scale), wanted, 1e-10)
        mirrored = name.replace("cdf", "sf") if "cdf" in name else name.replace("sf", "cdf")
        check(levy_stable, mirrored, -x, (alpha, -beta, 0, scale), wanted, 1e-10)
    name, mass = ("isf", values["sf"]) if values["sf"] < 0.5 else ("ppf", values["cdf"])
    if mass > 1e-300:
        check(levy_stable, name, float(mass), (alpha, beta, 0, scale), x, 1e-10)


def test_stable_closed_forms():
    check(levy_stable, "logsf", 1e300, (1, 0, 0, 1e-300), -600 * mp.log(10) - mp.log(mp.pi), 1e-13)
    check(levy_stable, "pdf", 1e-300, (1, 0, 0, 1e100), 1e-100 / np.pi, 1e-10)
    check(levy_stable, "logcdf", -1e300, (2, 0, 0, 1e-300), -np.inf, 0)
    check(levy_stable, "cdf", 1e-300, (2, 0, 0, 1e300), 0.5, 1e-10)
    check(levy_stable, "cdf", 1e308, (1, 0, -1e308, 1e308), 0.5 + np.arctan(2) / np.pi, 1e-10)


def test_the_shift_at_alpha_one_may_overflow():
    # The shift is 224 scales, or 2.2e308.
    parameters, z = (1, 0.5, -1e308, 1e306), 225 - np.log(1e306) / np.pi
    p = levy_stable.cdf(z, 1, 0.5)
    check(levy_stable, "cdf", 1.25e308, parameters, p, 1e-10)
    check(levy_stable, "ppf", p, parameters, 1.25e308, 1e-10)


def test_infinite_and_invalid_units():
    x = [1.0, 1.0, np.inf, 1.0, 1.0]
    loc, scale = [np.inf, 0, 0, 0, np.nan], [1, np.inf, 1e-300, -1, 1]
    assert_array_equal(gennorm.cdf(x, 0.006, loc, scale), [0, 0.5, 1, np.nan, np.nan])
    assert_array_equal(gennorm.pdf(x, 2, loc, scale), [0, 0, 0, np.nan, np.nan])
    assert_array_equal(gennorm.ppf([0, 0.5, 1], 0.006, 3, 1e-300), [-np.inf, 3, np.inf])
    assert_array_equal(levy_stable.ppf([0, 0.5, 1], 0.001, 0, 3, 1e-300), [-np.inf, 3, np.inf])
    assert np.isnan(gennorm.pdf(1e300, [-1, np.nan], 0, 1e-300)).all()
