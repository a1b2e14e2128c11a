"""Every public method of the laws and of ``make_distribution``, against independent values."""

import copy
import functools
import inspect
import math
from collections.abc import Callable
from typing import NamedTuple

import mpmath as mp
import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import gamma, gammaincc, gammainccinv
from scipy.stats.sampling import NumericalInverseHermite, NumericalInversePolynomial

import ggdfast as gf
from ggdfast.stats import gennorm, halfgennorm, levy_stable, skew_gennorm

from arguments import OF_POINT, seeded_fit
from laws import assert_law

P = np.array([1e-9, 0.02, 0.3, 0.6, 0.97])
BETA = 0.15  # The quartiles of this law lie near 2e5 scales from its centre.
A = 1 / BETA
EULER = np.euler_gamma


class TextbookGennorm(scipy.stats.rv_continuous):
    def _pdf(self, x):
        return np.exp(-(abs(x) ** BETA)) / (2 * gamma(1 + A))

    def _cdf(self, x):
        tail = gammaincc(A, abs(x) ** BETA) / 2
        return np.where(x < 0, tail, 1 - tail)

    def _sf(self, x):
        return self._cdf(-x)

    def _ppf(self, p):
        return np.sign(p - 0.5) * gammainccinv(A, 2 * np.minimum(p, 1 - p)) ** A

    def _isf(self, p):
        return -self._ppf(p)


class Known(NamedTuple):
    """A standard law of ours, and what is known of it from elsewhere."""

    law: scipy.stats.rv_continuous
    shapes: dict
    reference: Callable  # It freezes the same law, given loc and scale.
    moments: list  # The raw moments of orders 0 to 5.
    entropy: float
    mode: float
    drift: float = 0.0  # Scaling by s also shifts the law by drift * s * log(s).


ABSOLUTE = [gamma((k + 1) * A) / gamma(A) for k in range(6)]
EVEN = [0 if k % 2 else moment for k, moment in enumerate(ABSOLUTE)]
HALF_ENTROPY = A + math.lgamma(1 + A)
HEAVY = [1] + [np.inf] * 5
KNOWN = {
    "gennorm": Known(
        gennorm, {"beta": BETA}, TextbookGennorm(), EVEN, HALF_ENTROPY + math.log(2), 0
    ),
    "halfgennorm": Known(
        halfgennorm,
        {"beta": BETA},
        lambda *args: scipy.stats.gengamma(A, BETA, *args),
        ABSOLUTE,
        HALF_ENTROPY,
        0,
    ),
    "asymmetric Laplace": Known(
        skew_gennorm,
        {"beta": 1, "xi": 2},
        lambda *args: scipy.stats.laplace_asymmetric(0.5, *args),
        [math.factorial(k) * (0.8 * 2**k + 0.2 * (-0.5) ** k) for k in range(6)],
        1 + math.log(2.5),
        0,
    ),
    "Levy": Known(
        levy_stable,
        {"alpha": 0.5, "beta": 1},
        scipy.stats.levy,
        HEAVY,
        (1 + 3 * EULER + math.log(16 * math.pi)) / 2,
        1 / 3,
    ),
    "Landau": Known(
        levy_stable,
        {"alpha": 1, "beta": 1},
        scipy.stats.landau,
        HEAVY,
        float(scipy.stats.landau.entropy()),
        -0.42931453,
        2 / math.pi,
    ),
}


class Case:
    """A known law at one location and scale."""

    def __init__(self, known, scale):
        self.known, self.law, self.scale = known, known.law, scale
        # Next to the end of a support, a location would round away the digits of a quantile.
        self.loc = 0 if known.law is halfgennorm else -3 * scale
        self.shapes = tuple(known.shapes.values())
        self.parameters = (*self.shapes, self.loc, scale)
        self.frozen = self.law(*self.parameters)
        self.shift = self.loc + known.drift * scale * math.log(scale)
        self.reference = known.reference(self.shift, scale)
        self.x = self.reference.ppf(P)

    def check(self, name, wanted, *first, rtol=1e-9, **options):
        for got in (
            getattr(self.law, name)(*first, *self.parameters, **options),
            getattr(self.frozen, name)(*first, **options),
        ):
            assert_allclose(got, wanted, rtol=rtol, err_msg=name)

    def statistics(self):
        """The mean, variance, skewness and excess kurtosis."""
        _, m1, m2, m3, m4, _ = self.known.moments
        if m1 == np.inf:
            return np.inf, np.inf, np.nan, np.nan
        variance = m2 - m1**2
        third, fourth = m3 - 3 * m1 * m2 + 2 * m1**3, m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
        mean = self.loc + self.scale * m1
        return mean, variance * self.scale**2, third / variance**1.5, fourth / variance**2 - 3


@pytest.fixture(params=[(name, scale) for name in KNOWN for scale in (1e-6, 1e6)], ids=str)
def case(request):
    name, scale = request.param
    return Case(KNOWN[name], scale)


def test_no_public_method_is_left_untested():
    public = {
        name
        for name, _ in inspect.getmembers(scipy.stats.rv_continuous, inspect.isfunction)
        if not name.startswith("_")
    }
    tested = {*OF_POINT, "ppf", "isf", "median", "interval", "support", "stats", "mean", "var"}
    tested |= {
        "std",
        "moment",
        "entropy",
        "expect",
        "nnlf",
        "rvs",
        "freeze",
        "fit_loc_scale",
        "fit",
    }
    assert public == tested


def test_functions(case):
    for name in OF_POINT:
        case.check(name, getattr(case.reference, name)(case.x), case.x, rtol=1e-6)
        case.check(name, getattr(case.reference, name)(case.x[1:]), case.x[1:])


def test_quantiles(case):
    case.check("ppf", case.x, P)
    case.check("isf", case.reference.isf(P), P, rtol=1e-6)
    case.check("median", case.reference.median())
    case.check("interval", case.reference.interval(0.9), 0.9)
    case.check("support", case.reference.support())


def test_moments(case):
    mean, variance, *_ = statistics = case.statistics()
    case.check("stats", statistics, moments="mvsk")
    for name, wanted in (("mean", mean), ("var", variance), ("std", math.sqrt(variance))):
        case.check(name, wanted)
    for n, standard in enumerate(case.known.moments):
        terms = (
            math.comb(n, k) * case.loc ** (n - k) * case.scale**k * case.known.moments[k]
            for k in range(n + 1)
        )
        case.check("moment", sum(terms) if standard < np.inf else np.inf, n)


def test_entropy_and_expect(case):
    entropy = case.known.entropy + math.log(case.scale)
    case.check("entropy", entropy)
    assert_allclose(case.frozen.expect(case.frozen.logpdf), -entropy, rtol=1e-9)
    # The probability integral transform is uniform.
    low, high = case.x[[1, 3]]
    got = case.law.expect(case.reference.cdf, case.shapes, case.loc, case.scale, low, high, True)
    assert_allclose(got, (P[1] + P[3]) / 2, rtol=1e-9)


def test_likelihoods(case):
    law, theta, x, reference = case.law, case.parameters, case.x[1:], case.reference
    wanted = -reference.logpdf(x).sum()
    assert_allclose([law.nnlf(theta, x), law._penalized_nnlf(theta, x)], wanted, rtol=1e-9)
    assert law.nnlf((*case.shapes, 0, -1), x) == law.nnlf(theta, [np.nan, x[0]]) == np.inf
    intervals = [x[:2], x[2:]]
    censored = scipy.stats.CensoredData(x, left=x[:1], right=x[1:2], interval=intervals)
    wanted -= np.log(P[1] * (1 - P[2]) * (P[2] - P[1]) * (P[4] - P[3]))
    assert_allclose(law._penalized_nnlf(theta, censored), wanted, rtol=1e-9)
    spacings = np.diff([0, *P[1:], 1])
    wanted = -np.log(spacings[1:]).sum() - 2 * np.log(spacings[0] / 2)
    assert_allclose(law._penalized_nlpsf(theta, np.append(x, x[0])), wanted, rtol=1e-9)


def test_rvs(case):
    assert_law(case.frozen.rvs(20_000, random_state=1), case.reference.ppf)
    draws = case.law.rvs(*case.shapes, case.loc, [[case.scale]], size=20_000, random_state=2)
    assert draws.shape == (20_000,)
    assert_law(draws, case.reference.ppf)


def test_fit_loc_scale(case):
    mean, variance, *_ = case.statistics()
    if variance < np.inf:
        data = mean + math.sqrt(variance) * np.array([-1, 1])
    else:
        data = case.reference.ppf([0.01, 0.25, 0.5, 0.75, 0.99])
    loc, scale = case.law.fit_loc_scale(data, *case.shapes)
    assert_allclose([loc / case.scale, scale / case.scale], [case.loc / case.scale, 1], atol=1e-6)


def test_fit(case):
    data = case.reference.ppf((np.arange(400) + 0.5) / 400)
    fixed = {f"f{k}": shape for k, shape in enumerate(case.shapes)}
    if case.law is not levy_stable:
        fixed["floc"] = case.loc
    *_, loc, scale = case.law.fit(data, **fixed)
    assert_allclose(scale, case.scale, rtol=0.02)
    assert_allclose(loc, case.loc, rtol=0.1)


family_of = functools.cache(scipy.stats.make_distribution)  # SciPy is slow to write its docstring.


def test_make_distribution(case):
    standard = family_of(case.law)(**case.known.shapes)
    variable, reference, x = standard * case.scale + case.shift, case.reference, case.x[1:]
    for name in OF_POINT:
        got = getattr(variable, name.replace("sf", "ccdf"))(x)
        assert_allclose(got, getattr(reference, name)(x), rtol=1e-9, err_msg=name)
    assert_allclose([variable.icdf(P[1:]), variable.iccdf(1 - P[1:])], [x, x], rtol=1e-9)
    logs = variable.ilogcdf(np.log(P[1:])), variable.ilogccdf(np.log1p(-P[1:]))
    assert_allclose(logs, [x, x], rtol=1e-9)
    assert_allclose(standard.cdf(*standard.icdf(P[1:3])), P[2] - P[1], rtol=1e-9)
    assert_allclose(variable.median(), reference.median(), rtol=1e-9)
    assert_allclose(variable.support(), reference.support(), rtol=1e-9)
    assert_allclose(standard.mode(), case.known.mode, atol=1e-6)
    assert_allclose(variable.entropy(), case.known.entropy + math.log(case.scale), rtol=1e-9)
    assert_allclose(standard.logentropy(), math.log(case.known.entropy), rtol=1e-9)
    assert_allclose([standard.moment(k) for k in range(6)], case.known.moments, rtol=1e-9)
    mean, variance, skewness, kurtosis = case.statistics()
    assert_allclose(variable.mean(), mean, rtol=1e-9)
    if mean < np.inf:
        got = variable.variance(), variable.standard_deviation(), variable.skewness()
        assert_allclose(got, [variance, math.sqrt(variance), skewness], rtol=1e-9)
        assert_allclose(variable.kurtosis(), kurtosis + 3, rtol=1e-9)
    assert_law(variable.sample(20_000, rng=1), reference.ppf)


@pytest.mark.parametrize("form", ["S0", "S1"])
def test_divergent_moments(form):
    law = copy.copy(levy_stable)
    law.parameterization = form
    inf, nan = np.inf, np.nan
    beta = np.array([-1, -0.5, 0, 1])
    family = scipy.stats.make_distribution(law)
    for alpha in (0.5, 1.0, 1.5):
        for loc in (0.0, -2.0, 3.0):
            for order in (2, 4, 6, 40):
                assert_array_equal(law.moment(order, alpha, beta, loc), inf)
            for order in (3, 5) if alpha > 1 else (1, 3, 5):
                assert_array_equal(law.moment(order, alpha, beta, loc), [-inf, nan, nan, inf])
            assert_array_equal(law.moment(0, alpha, beta, loc), 1)
        variable = family(alpha=alpha, beta=beta)
        for mean in (law.stats(alpha, beta)[0], law(alpha, beta).mean(), variable.mean()):
            finite = beta * (form == "S0")
            assert_allclose(mean, finite if alpha > 1 else [-inf, nan, nan, inf], atol=1e-15)
        assert_array_equal([law.var(alpha, beta), law.std(alpha, beta), variable.moment(4)], inf)
    assert_array_equal(variable.variance(), inf)
    assert (law.mean(0.5, 1), law.mean(1, -1), law.moment(4, 1.5, 0)) == (inf, -inf, inf)
    assert np.isnan([law.moment(k, 3, 1, loc) for k in range(4) for loc in (0, 1)]).all()
    assert np.isnan([law.mean(0.5, 1, 0, -1), law.moment(2, 0.5, 1, nan)]).all()


@pytest.mark.parametrize("order", [2, 7, 20, 22, 300])
def test_gaussian_moments(order):
    with mp.workdps(30):
        scale, loc = mp.mpf(0.05), mp.mpf(-0.25)
        central = [mp.fac(k) / mp.fac(k // 2) * scale**k * (1 - k % 2) for k in range(order + 1)]
        shifted = sum(mp.binomial(order, k) * loc ** (order - k) * m for k, m in enumerate(central))
    wanted = float(central[-1]), float(shifted)
    assert_allclose(levy_stable.moment(order, 2, 0.3, [0, -0.25], 0.05), wanted, rtol=1e-11)
    assert_allclose(gennorm.moment(order, 2, [0, -0.25], 0.1), wanted, rtol=1e-11)


def test_moments_whose_terms_cancel_or_overflow():
    assert_allclose(halfgennorm.moment(40, np.inf, [-0.5, 0]), [0.5**40 / 41, 1 / 41], rtol=1e-9)
    assert_allclose(gennorm.moment(2, 0.005, 1.0, 1e-300), gennorm.var(0.005, 0, 1e-300) + 1)
    assert_allclose(gennorm.moment(4, 2, 1e-200, 1e70), 0.75e280, rtol=1e-12)
    assert_array_equal(halfgennorm.moment(3, 2, [-1e200, 1e200]), [-np.inf, np.inf])
    assert gennorm.moment(2.0, 2, 1) == gennorm.moment(np.int8(2), 2, 1) == 1.5
    for order in (-1, 1.5, np.nan, [1, 2]):
        with pytest.raises(ValueError, match="order must"):
            gennorm.moment(order, 2)


def test_likelihood_where_the_standard_value_overflows():
    x = np.array([1e70, 1e75])
    assert gennorm.nnlf((0.006, 0, 1e-300), x) == -gennorm.logpdf(x, 0.006, 0, 1e-300).sum()
    remote = scipy.stats.CensoredData(interval=[[1000, 1001]])
    assert_allclose(halfgennorm._penalized_nnlf((1, 0, 1), remote), 1000 - np.log1p(-1 / np.e))


def test_the_shift_at_alpha_one_is_on_every_path():
    landau = scipy.stats.landau(200 / np.pi * np.log(100), 100)
    law = levy_stable(1, 1, scale=100)
    assert round(landau.median(), 1) == 350.7
    for sampler in (NumericalInversePolynomial, NumericalInverseHermite):
        for twin in (law, copy.deepcopy(law)):
            inverse = sampler(twin, domain=(-500, 1e6), u_resolution=1e-7)
            assert_allclose(inverse.ppf(0.5), landau.median(), rtol=1e-3)
    law.parameterization = "S0"
    inverse = NumericalInversePolynomial(law, domain=(-500, 1e6), u_resolution=1e-7)
    assert_allclose(inverse.ppf(0.5), scipy.stats.landau.median(0, 100), rtol=1e-3)
    # One loc that the generator refuses must not change the other values.
    draws = levy_stable.rvs(1, 1, [0, np.inf], 100, size=(20_000, 2), random_state=1)
    assert_law(draws[:, 0], landau.ppf)
    assert_array_equal(draws[:, 1], np.inf)
    bounds = {"alpha": (1, 1), "beta": (1, 1), "loc": (-300, 300), "scale": (100, 100)}
    for method, p in (("mle", (np.arange(50) + 0.5) / 50), ("mse", np.arange(1, 20) / 20)):
        assert abs(seeded_fit(levy_stable, landau.ppf(p), bounds, method=method).params.loc) < 5


@pytest.mark.parametrize(
    "parameters", [(-1, 0, 1), (np.nan, 0, 1), (1, 0, -1), (1, np.inf, [1, np.nan])]
)
def test_rvs_refuses_bad_parameters_before_it_draws(parameters):
    shape, loc, scale = parameters
    rng = gf.default_rng(1)
    for law, shapes in ((gennorm, [shape]), (halfgennorm, [shape]), (levy_stable, [shape, 0])):
        with pytest.raises(ValueError, match=r"Domain error in arguments.* must be"):
            law.rvs(*shapes, loc, scale, random_state=rng)
    assert rng.random() == gf.default_rng(1).random()
