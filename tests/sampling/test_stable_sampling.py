"""Generator.stable."""

import itertools

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import ggdfast as gf
from ggdfast.stats import levy_stable

from laws import assert_law
from scripted import ONES, scripted
from sweeps import grid

METHODS, FORMS = ["cms", "ziggurat", "inverse"], ["S0", "S1"]
every_method = pytest.mark.parametrize("method", METHODS)
EXTREME_WORDS = [0, 1, 2**12, 2**40, 2**63 - 1, 2**63, ONES - 2**40, ONES - 1, ONES]


def frozen(form, *parameters):
    law = levy_stable(*parameters)
    law.parameterization = form
    return law


ALPHAS_IN_FORMS = [
    *itertools.product([0.1, 0.5, 0.85, 1, 1.11, 1.7, 2], ["S1"]),
    *itertools.product([0.7, 0.9, 1 - 1e-15, 1, 1 + 1e-9, 1.09, 1.11, 1.9999], ["S0"]),
]


@grid(alpha_in_form=ALPHAS_IN_FORMS, beta=[-1, 0, 0.6, 1], method=METHODS, one_in=3)
def test_law(alpha_in_form, beta, method):
    alpha, form = alpha_in_form
    x = gf.default_rng(1).stable(alpha, beta, size=10**6, parameterization=form, method=method)
    assert_law(x, frozen(form, alpha, beta).ppf)


@every_method
def test_closed_forms(method):
    for alpha, beta, law in (
        (2, 1, stats.norm(1, 18**0.5)),
        (1, 0, stats.cauchy(1, 3)),
        (0.5, 1, stats.levy(1, 3)),
    ):
        assert_law(gf.default_rng(2).stable(alpha, beta, 1, 3, 10**6, method=method), law.ppf)


@grid(alpha=[0.4, 0.999, 1, 1.001, 1.6], form=FORMS, method=METHODS, one_in=3)
def test_characteristic_function(alpha, form, method):
    beta, loc, scale, t = 0.7, 1.0, 3.0, np.array([0.03, 0.1, 0.3, 0.6])
    x = gf.default_rng(3).stable(
        alpha, beta, loc, scale, 400_000, parameterization=form, method=method
    )
    if alpha == 1:
        skew = -2 / np.pi * np.log(t * (scale if form == "S0" else 1))
    else:
        skew = np.tan(np.pi * alpha / 2) * (1 - (scale * t) ** (1 - alpha) * (form == "S0"))
    wanted = np.exp(1j * loc * t - (scale * t) ** alpha * (1 - 1j * beta * skew))
    assert abs(np.exp(1j * t[:, None] * x).mean(axis=1) - wanted).max() < 4 / np.sqrt(len(x))


def weron(alpha, beta, form, first, second):
    """(3.8) and the corrected (3.9), for the angle and the exponential that two words stand for."""
    turn, u = (mp.mpf((word >> 12) + 0.5) / 2**52 for word in (first, second))
    v, w = mp.pi / 2 * (1 - turn) * (-1 if first & 1 else 1), -mp.log(u)
    alpha, half_pi = mp.mpf(alpha), mp.pi / 2
    if alpha == 1:
        arm = half_pi + beta * v
        return (arm * mp.tan(v) - beta * mp.log(half_pi * w * mp.cos(v) / arm)) / half_pi
    shift = beta * mp.tan(half_pi * alpha)
    angle = alpha * v + mp.atan(shift)
    x = mp.sin(angle) * (mp.sqrt(1 + shift**2) / mp.cos(v)) ** (1 / alpha)
    return x * (mp.cos(v - angle) / w) ** (1 / alpha - 1) - (shift if form == "S0" else 0)


@grid(
    alpha=[0.15, 0.89, 0.91, 1 - 1e-15, 1, 1 + 1e-7, 1.09, 1.5, 2 - 1e-12, 2],
    beta=[-1, -0.3, 0, 1 - 1e-12, 1],
    form=FORMS,
    one_in=2,
)
def test_transform_is_werons_even_at_extreme_words(alpha, beta, form):
    pairs = [*itertools.product(EXTREME_WORDS, [0, 2**63, ONES])]
    pairs += np.random.PCG64(4).random_raw((20, 2)).tolist()
    words = [word for pair in pairs for word in pair]
    got = scripted(words).stable(alpha, beta, size=len(pairs), parameterization=form, method="cms")
    by_array = scripted(words).stable(
        [alpha] * len(pairs), beta, parameterization=form, method="cms"
    )
    assert_array_equal(got, by_array)
    with mp.workdps(80):
        for x, pair in zip(got, pairs, strict=True):
            wanted = weron(alpha, beta, form, *pair)
            at_zero_crossing = abs(pair[0] - ONES) <= 2**40  # v is 0 to rounding error there
            if not (at_zero_crossing and (beta == 0 or alpha > 1.99)):
                assert abs(x - wanted) <= 1e-12 * (abs(wanted) + (form == "S0" or alpha == 1)), pair


def test_s0_is_continuous_through_one_without_snapping():
    def draw(alpha):
        return gf.default_rng(5).stable(alpha, 0.5, size=1000, parameterization="S0")

    for step in (1e-4, 1e-7, 1e-10):
        assert_allclose(
            (draw(1 + step) - draw(1 - step)) / step, (draw(1 + 1e-6) - draw(1)) / 5e-7, 1e-2, 1e-3
        )
    assert_allclose(draw(1 + 2e-16), draw(1), rtol=1e-13, atol=1e-14)


@given(
    st.floats(0, 2, exclude_min=True),
    st.floats(-1, 1) | st.sampled_from([-1.0, 1.0]),
    st.floats(0, 1e300),
    st.sampled_from(["S0", "S1"]),
)
def test_no_word_gives_nan_or_leaves_the_support(alpha, beta, scale, form):
    words = [word for pair in itertools.product(EXTREME_WORDS, repeat=2) for word in pair]
    x = scripted(words).stable(alpha, beta, 0, scale, len(words) // 2, parameterization=form)
    assert not np.isnan(x).any()
    if alpha < 1 and abs(beta) == 1 and form == "S1":
        assert (beta * x >= 0).all()


@every_method
@pytest.mark.parametrize("beta", [-1, 1])
@pytest.mark.parametrize("alpha", [0.1, 0.25, 0.5, 0.75])
def test_one_sided_s0_stays_in_the_support(alpha, beta, method):
    x = gf.default_rng(6).stable(alpha, beta, size=10**5, parameterization="S0", method=method)
    low, high = frozen("S0", alpha, beta).support()
    assert low <= x.min() and x.max() <= high


def test_infinite_only_where_the_scaled_value_overflows():
    pairs = np.random.PCG64(7).random_raw((3000, 2)).tolist()
    x = scripted([word for pair in pairs for word in pair]).stable(0.004, 0.5, 0, 1e-200, 3000)
    with mp.workdps(30):
        wanted = [float(weron(0.004, 0.5, "S1", *pair) * 1e-200) for pair in pairs]
    assert np.isinf(x).any() and (abs(x[np.isfinite(x)]) > 1e110).any()
    assert_allclose(x, wanted, rtol=1e-10, atol=1e-320)


@pytest.mark.parametrize(("alpha", "beta"), [(0.1, 0.3), (0.6, -1), (1, 1), (1.5, 0), (1.5, -0.8)])
def test_inverse_reaches_the_far_tails(alpha, beta):
    near = [2**k for k in range(10, 63, 3)]
    words = sorted([0, *near, *(ONES - word for word in near), ONES])
    x = scripted(words).stable(alpha, beta, size=len(words), method="inverse")
    assert (np.diff(x) > 0).all()
    tails = np.minimum(levy_stable.cdf(x, alpha, beta), levy_stable.sf(x, alpha, beta))
    assert_allclose(tails, [(min(word, ONES - word) + 0.5) / 2**64 for word in words], 1e-9, 1e-24)
