"""The routes to a stable law's functions: two series, one integral a point, and a shared one."""

import itertools
import operator

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import ggdfast as gf
from ggdfast.stats import levy_stable

from arguments import one_by_one

LOGS = ["logpdf", "logcdf", "logsf"]
small = st.floats(-15, -1).map(lambda exponent: 10**exponent)
signs = st.sampled_from([-1.0, 1.0])
alphas = (
    st.floats(0.05, 2)
    | st.builds(lambda sign, step: 1 + sign * step, signs, small)
    | small.map(lambda step: 2 - step)
    | st.sampled_from([1.0, 2.0])
)
betas = st.floats(-1, 1) | signs | st.builds(lambda sign, step: sign * (1 - step), signs, small)


def convergent_series(alpha, beta, points):
    """The logs of pdf, cdf and sf at x > 0 in S1, from the series that converges, in 150 digits."""
    with mp.workdps(150):
        alpha = mp.mpf(alpha)
        shift = beta * mp.tan(mp.pi * alpha / 2)
        positive = 0.5 + mp.atan(shift) / (mp.pi * alpha)
        a, turn = (alpha, alpha * positive) if alpha < 1 else (1 / alpha, positive)
        density = [mp.gamma(1 + k * a) / mp.factorial(k) * mp.sinpi(k * turn) for k in range(900)]
        mass = [c / max(k, 1) for k, c in enumerate(density)]
        sizes, rows = np.array([float(mp.log(abs(c))) for c in density]), []
        for x in map(mp.mpf, points):
            r = mp.hypot(1, shift) / x**alpha
            r = r if alpha < 1 else r ** (-1 / alpha)
            assert max(map(abs, density[-2:])) * r**900 < 1e-50
            last = np.flatnonzero(sizes + np.arange(900) * float(mp.log(r)) > -200)[-1]
            powers = list(itertools.accumulate([-r] * last, operator.mul, initial=-1 / mp.pi))
            pdf, part = mp.fdot(density, powers), mp.fdot(mass, powers)
            sf = part / alpha if alpha < 1 else positive - part
            rows.append([float(mp.log(value)) for value in (pdf / x, 1 - sf, sf)])
    return np.transpose(rows)


@pytest.mark.parametrize(
    ("alpha", "beta", "low", "high"),
    [
        (0.15, 0.3, 1e-10, 1e3),
        (0.5, -0.9, 5e-3, 100),
        (0.6, 1 - 1e-7, 0.1, 100),
        (0.8, 0.5, 0.9, 100),
        (1.2, 0.1, 0.01, 2.2),
        (1.5, -1, 0.01, 8),
        (1.5, 0.54, 0.01, 8),
        (1.86, -1 + 5e-8, 0.3, 14),
        (1.9999, 0, 0.3, 16),
    ],
)
def test_both_sides_of_every_change_of_route(alpha, beta, low, high):
    x = np.geomspace(low, high, 40)
    for name, exact in zip(LOGS, convergent_series(alpha, beta, x), strict=True):
        assert_allclose(getattr(levy_stable, name)(x, alpha, beta), exact, rtol=0, atol=1e-11)
        assert_allclose(
            one_by_one(getattr(levy_stable, name), x, alpha, beta), exact, rtol=0, atol=1e-11
        )


@given(alphas, betas, st.integers(0, 100))
def test_points_together_agree_with_points_alone(alpha, beta, seed):
    rng = gf.default_rng(seed)
    x = rng.stable(alpha, beta, size=12, method="cms")
    x = np.r_[x, x[:2], np.median(x) + 4 * rng.gennorm(2, size=12), 0, np.nan, np.inf, -np.inf]
    for name in LOGS:
        together = getattr(levy_stable, name)(x, alpha, beta)
        assert_array_equal(np.isnan(together), np.isnan(x))
        assert_allclose(
            together, one_by_one(getattr(levy_stable, name), x, alpha, beta), rtol=2e-11, atol=2e-11
        )


@given(alphas, betas, st.integers(0, 100))
def test_quantiles_together_agree_with_quantiles_alone(alpha, beta, seed):
    p = np.random.default_rng(seed).random(8)
    p = np.r_[p, p**40, 0, 0.5, 1, 2, np.nan]
    for name in ("ppf", "isf"):
        together = getattr(levy_stable, name)(p, alpha, beta)
        assert_array_equal(np.isnan(together), ~(p <= 1))
        assert_allclose(
            together, one_by_one(getattr(levy_stable, name), p, alpha, beta), rtol=5e-11, atol=1e-11
        )


@pytest.mark.parametrize("alpha", [0.4, 0.8, 1.3, 1.9])
def test_coefficients_kept_from_one_point_do_not_change_the_next(alpha):
    # Five points are too few to share an integral, and each needs a different number of terms.
    for x in ([1e-6, 0.01, 0.3, 1.0, 1.5], [1e6, 100.0, 20.0, 8.0, 2.0]):
        alone = one_by_one(levy_stable.logpdf, x, alpha, 0.2)
        assert_array_equal(levy_stable.logpdf(x, alpha, 0.2), alone)
        assert_array_equal(levy_stable.logpdf(x[::-1], alpha, 0.2), alone[::-1])


@given(alphas, betas)
def test_probabilities_keep_their_range_and_order(alpha, beta):
    x = np.sinh(np.linspace(-4, 4, 120))
    cdf, sf = levy_stable.cdf(x, alpha, beta), levy_stable.sf(x, alpha, beta)
    assert cdf[0] >= 0 and cdf[-1] <= 1
    for rising in (cdf, sf[::-1]):  # A probability is as precise as its logarithm.
        rounding = 4e-16 * rising[1:] * (1 - np.log(np.maximum(rising[1:], 1e-300)))
        assert (np.diff(rising) >= -rounding).all()
