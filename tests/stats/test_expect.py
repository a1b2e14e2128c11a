"""``expect`` and the stable entropy, against closed forms."""

import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import IntegrationWarning
from scipy.special import erfcx, gamma, gammaln

from ggdfast._integration import stable_entropy
from ggdfast.stats import gennorm, halfgennorm, levy_stable

from sweeps import grid

ROOT_PI = math.sqrt(math.pi)
powers_of_ten = st.floats(-100, 100).map(lambda power: 10**power)


def assert_close(got, wanted):
    assert_allclose(got, wanted, rtol=1e-9)


def test_mass_that_generic_quadrature_misses():
    assert_close(gennorm(2, scale=3e-4).expect(lambda x: 1.0), 1)
    assert_close(gennorm.expect(abs, (0.1,)), 335221286400)
    assert_close(halfgennorm(2, scale=0.066).expect(lb=0, ub=200), 0.066 / ROOT_PI)
    assert_close(levy_stable(1.5, 0, scale=1e5).expect(lb=0), 1e5 * gamma(1 / 3) / np.pi)


@pytest.mark.parametrize("bound", [0, 1e-9, 5.7, 24.4, 24.5, 26.3, 27.3, 40, 1e3, 1e6])
def test_remote_bounds(bound):
    wanted = 1 / (ROOT_PI * erfcx(bound))
    assert_close(gennorm(2).expect(lb=bound, conditional=True), wanted)
    assert_close(gennorm(2).expect(ub=-bound, conditional=True), -wanted)
    assert_close(halfgennorm(1).expect(lambda x: x - bound, lb=bound, conditional=True), 1)


def test_bounds_next_to_overflow():
    for bound in (1e290, 1e306):
        assert_close(levy_stable(1.5, 0).expect(lb=bound, conditional=True), 3 * bound)
    for bound, scale in ((1e290, 1), (1e307, 1), (1e300, 1e-100)):
        wanted = scale * (math.log(bound) - math.log(scale)) / np.pi
        assert_close(levy_stable(1, 0, 0, scale).expect(lb=0, ub=bound), wanted)


@pytest.mark.parametrize(("loc", "scale"), [(0, 1e-30), (3, 1), (1e3, 1)])
def test_a_logarithm_at_the_end_of_the_support(loc, scale):
    got = halfgennorm(1, loc, scale).expect(lambda x: math.log(x - loc))
    assert_close(got, math.log(scale) - np.euler_gamma)


def test_a_result_fits_though_the_probability_of_the_range_does_not():
    assert_close(halfgennorm(1).expect(lambda x: 1e300, lb=1000), float(mp.exp(-1000) * 1e300))


@grid(start=[-800, -1, -1e-7, 0, 1e-200, 2], width=[1e-14, 1e-6, 0.029, 0.031, 3], one_in=2)
def test_narrow_ranges(start, width):
    end = start + width * max(1, abs(start))
    with mp.workdps(50):
        cuts = [start, 0, end] if start < 0 < end else [start, end]
        mass = mp.quad(lambda x: mp.exp(abs(end) - abs(x)), cuts)
        square = mp.quad(lambda x: x**2 * mp.exp(abs(end) - abs(x)), cuts)
        wanted = float(square * mp.exp(-abs(end)) / 2), float(square / mass)
    got = [gennorm(1).expect(np.square, start, end, conditional) for conditional in (False, True)]
    assert_allclose(got, wanted, rtol=1e-9, atol=1e-320)


@settings(max_examples=settings().max_examples // 4)
@given(st.floats(-1.3, 4).map(lambda power: 10**power), st.floats(-0.9, 2), powers_of_ten)
def test_absolute_moments_of_gennorm(beta, order, scale):
    wanted = np.exp(gammaln((order + 1) / beta) - gammaln(1 / beta) + order * np.log(scale))
    for law in (gennorm, halfgennorm):
        assert_close(law.expect(lambda x: abs(x) ** order, (beta,), 0, scale), wanted)


@settings(max_examples=settings().max_examples // 10)
@given(st.floats(0.15, 1.99), st.floats(-1, 1), st.floats(-0.4, 0.99), powers_of_ten)
def test_fractional_moments_of_stable_laws(alpha, beta, fraction, scale):
    # The closed form follows from the characteristic function.
    beta = 0 if abs(alpha - 1) < 0.01 else beta
    order, skew = fraction * alpha, beta * math.tan(math.pi * alpha / 2)
    wanted = gamma(1 - fraction) / (gamma(2 - order) * np.sinc((1 - order) / 2) * np.pi / 2)
    wanted *= math.hypot(1, skew) ** fraction * math.cos(fraction * math.atan(skew)) * scale**order
    assert_close(levy_stable(alpha, beta, 0, scale).expect(lambda x: abs(x) ** order), wanted)


@pytest.mark.parametrize("alpha", [1.001, 1.1, 1.9, 2])
def test_means_that_converge_slowly(alpha):
    law = levy_stable(alpha, 0.5, 3, 2)
    law.parameterization = "S0"
    assert_close(law.expect(), 3 - math.tan(math.pi * alpha / 2))


def test_a_location_far_beyond_the_scale():
    for law in (
        gennorm(0.7, 1e6, 1e-12),
        halfgennorm(3, 1e6, 1e-12),
        levy_stable(1.5, 1, 1e6, 1e-9),
    ):
        assert_close([law.expect(lambda x: 1), law.expect()], [1, 1e6])
    assert_close(gennorm(2, 1e4).expect(lambda x: (x - 1e4) ** 2), 0.5)


@pytest.mark.parametrize("strike", [-3, 0.001, 0.37, 1.234, 8, 20])
def test_jumps_and_kinks(strike):
    law, tail = gennorm(2), math.erfc(strike) / 2
    assert_close(law.expect(lambda x: x > strike), tail)
    wanted = math.exp(-(strike**2)) / (2 * ROOT_PI) - strike * tail
    assert_close(law.expect(lambda x: max(x - strike, 0)), wanted)


def test_functions_of_one_number():
    assert_close(gennorm(2, scale=3).expect(math.exp), math.exp(9 / 4))
    assert_close(gennorm(1).expect(lambda x: math.exp(x / 2)), 4 / 3)
    assert_close(gennorm(1).expect(lambda x: math.log(abs(x))), -np.euler_gamma)
    assert_close(gennorm(2).expect(lambda x: np.mean((x - np.array([1, 2])) ** 2)), 3)
    assert_close(
        levy_stable(0.6, 1).expect(lambda x: math.exp(-x)), np.exp(-1 / np.cos(0.3 * np.pi))
    )


@pytest.mark.parametrize(
    ("law", "func", "wanted"),
    [
        (levy_stable(0.5, 1), None, np.inf),
        (levy_stable(1, -1), None, -np.inf),
        (levy_stable(1, 0), None, np.nan),
        (levy_stable(0.8, 0.9), None, np.nan),
        (levy_stable(1.5, 0), np.square, np.inf),
        (levy_stable(1.5, 0), lambda x: abs(x) ** 1.5, np.inf),
        (levy_stable(2 - 1e-14, 0), np.square, np.inf),
        (levy_stable(1.5, 0), np.exp, np.inf),
        (gennorm(1), np.exp, np.inf),
        (gennorm(0.5), np.exp, np.inf),
        (gennorm(2, 1), lambda x: 1 / abs(x), np.inf),
        (gennorm(2), lambda x: 1 / x, np.nan),
        (halfgennorm(2), lambda x: -(x**-2), -np.inf),
        (gennorm(2), np.log, np.nan),
        (gennorm(2), lambda x: np.inf if x > 3 else 0, np.inf),
    ],
)
def test_divergent_integrals(law, func, wanted):
    with pytest.warns(IntegrationWarning, match="diverges"):
        assert_array_equal(law.expect(func), wanted)


def test_a_bounded_integral_that_overflows():
    with pytest.warns(IntegrationWarning, match="overflows"):
        assert levy_stable(1, 0).expect(np.exp, ub=1e100) == np.inf


def test_integrals_that_do_not_converge():
    noise = np.random.default_rng(1)
    for func in (lambda x: noise.random(), lambda x: 1 / abs(x - 0.3)):
        with pytest.warns(IntegrationWarning):
            gennorm(2).expect(func)
    with pytest.warns(IntegrationWarning):  # It diverges as log(log(x)).
        levy_stable(1, 0).expect(lambda x: x / np.log(x), lb=2)
    with pytest.warns(IntegrationWarning) as caught:  # Nearly every quantile overflows.
        assert np.isnan(gennorm.expect(abs, (0.001,)))
    assert caught[0].filename == __file__


def test_keywords_of_quad():
    law = gennorm(2, scale=2)
    assert_allclose(law.expect(np.cos, epsabs=1e-3, epsrel=1e-3, limit=50), np.exp(-1), 1e-3)
    spike = law.expect(lambda x: 0.7 < x < 0.70001, points=[0.7, 0.70001])
    assert_close(spike, law.cdf(0.70001) - law.cdf(0.7))
    wave = gennorm(2, 1, 2).expect(lambda x: np.exp(1j * x), complex_func=True)
    assert_close(wave, np.exp(1j - 1))
    assert_close(gennorm(2, 0, 1e-6).expect(lambda x: 1, weight="cos", wvar=2e6), np.exp(-1))
    assert_allclose(levy_stable(1, 0).expect(lambda x: 1, weight="cos", wvar=2), np.exp(-2), 1e-8)
    got = halfgennorm(1).expect(lambda x: 1, 0, 1, weight="alg", wvar=(-0.5, 0))
    assert_close(got, ROOT_PI * math.erf(1))


def test_empty_and_reversed_ranges():
    law = halfgennorm(1)
    assert law.expect(lb=1, ub=1) == law.expect(ub=-1) == 0
    assert law.expect(lb=2, ub=1) == -law.expect(lb=1, ub=2)
    assert law.expect(lb=2, ub=1, conditional=True) == law.expect(lb=1, ub=2, conditional=True)
    with pytest.warns(IntegrationWarning):
        assert np.isnan(law.expect(ub=-1, conditional=True))


def test_bad_input():
    for law in (gennorm(-1), gennorm(2, np.inf), gennorm(2, 0, 0), levy_stable(1, np.nan)):
        assert np.isnan(law.expect())
    assert np.isnan(gennorm(2).expect(lb=np.nan))
    with pytest.raises(ValueError, match="single numbers"):
        gennorm([1, 2]).expect()
    with pytest.raises(TypeError, match="tolerance"):
        gennorm(2).expect(tolerance=1)
    for func in (lambda x: None, lambda x: [x, x], lambda x: 1j):
        with pytest.raises(TypeError, match="func must"):
            gennorm(2).expect(func)
    with pytest.raises(KeyError):
        gennorm(2).expect(lambda x: {}[x])


def test_stable_entropy():
    got = levy_stable.entropy([0.999, 1.0001, 0.1], [1, 0.5, 0])
    assert_close(got, [2.3736750965, 2.5038723039, 9.7723645237])
    closed_forms = np.log(4 * np.pi), (1 + 3 * np.euler_gamma + np.log(16 * np.pi)) / 2
    assert_close(levy_stable.entropy([1, 0.5], [0, -1]), closed_forms)
    assert_close(levy_stable.entropy([2, 2 - 1e-12], 1), np.log(4 * np.pi * np.e) / 2)
    got = levy_stable.entropy([1, 3, np.nan], 0, [[0], [np.nan], [0]], [[1], [1], [-1]])
    assert_array_equal(np.isfinite(got), [[True, False, False], [False] * 3, [False] * 3])


@pytest.mark.parametrize("beta", [0, 0.6, 1])
def test_the_two_methods_for_the_stable_entropy_agree(beta):
    for alpha in (0.06, stable_entropy.TRANSFORM_BELOW):
        with np.errstate(all="ignore"):
            value, converged = stable_entropy.by_quadrature(alpha, beta)
        assert converged
        assert_allclose(stable_entropy.by_mellin_transform(alpha, beta), value, rtol=1e-11)


def test_stable_entropy_where_the_values_overflow():
    # As alpha vanishes, abs(X)**-alpha becomes a standard exponential.
    alpha = 1e-4
    wanted = np.euler_gamma / alpha + 1 + np.log(2 / alpha)
    assert_allclose(levy_stable.entropy(alpha, 0), wanted, rtol=0, atol=1e-7)
