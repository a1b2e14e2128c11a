"""levy_stable.logpdf_and_grad, against mpmath, closed forms and the law's symmetries."""

import copy
import json
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ggdfast import stats

# tools/gradient_values.py writes these random points and their derivatives.
ROWS = json.loads((Path(__file__).parents[1] / "data/stable_gradients.json").read_text())
BOUND = 1e-6
each_form = pytest.mark.parametrize("form", ["S0", "S1"])


def law_in(form):
    law = copy.copy(stats.levy_stable)
    law.parameterization = form
    return law


def gradient(form, *arguments):
    return np.array(law_in(form).logpdf_and_grad(*arguments)[1])


def assert_near(got, exact, scale=1.0):
    """The error is relative, or absolute where a derivative of the standard law is below 1."""
    for k, unit in enumerate([scale, 1, 1, scale, scale]):
        assert_allclose(got[k] * unit, exact[k] * unit, rtol=BOUND / 2, atol=BOUND / 2)


@each_form
def test_against_mpmath(form):
    rows = [row for row in ROWS if row["form"] == form]
    points = np.array([row["point"] for row in rows]).T
    exact = np.array([row["gradient"] for row in rows], float).T
    assert len(rows) > 80
    assert_near(gradient(form, *points), exact, points[4])


@pytest.mark.parametrize("size", [20, 1500], ids=["shared nodes", "tables"])
def test_a_point_among_many_of_its_law(size):
    for row in ROWS[:: 5 if size < 100 else 20]:
        x, alpha, beta, loc, scale = row["point"]
        points = x + (x - loc) * np.linspace(0, 0.01, size)
        got = gradient(row["form"], points, alpha, beta, loc, scale)[:, 0]
        assert_near(got, np.array(row["gradient"], float), scale)


def test_closed_forms_far_into_the_tails():
    x = np.geomspace(1e-100, 1e100, 401)
    for got, by_x in [
        (gradient("S1", x, 2, 0.3), -x / 2),
        (gradient("S1", x, 1, 0), -2 * x / (1 + x * x)),
        (gradient("S1", x, 0.5, 1), (0.5 / x - 1.5) / x),
    ]:
        assert_allclose(got[[0, 3, 4]], [by_x, -by_x, -1 - x * by_x], rtol=1e-7, atol=1e-9)


@pytest.mark.parametrize("alpha", [0.3, 0.7, 0.95, 0.999, 1.001, 1.1, 1.5, 1.9])
@pytest.mark.parametrize("depth", [1e12, 1e40, 1e90])
def test_a_light_tail_follows_its_leading_term(alpha, depth):
    def leading(x, alpha):  # The saddle point of the Laplace transform gives this, for beta = 1.
        power = alpha / (alpha - 1)
        cosine = abs(mp.cospi(alpha / 2))
        return -abs(alpha - 1) * (abs(x) / alpha) ** power * cosine ** (power - 1)

    with mp.workdps(50):
        a = mp.mpf(alpha)
        x = float(mp.sign(1 - a) * (depth / -leading(1, a)) ** (1 - 1 / a))
        by_x = a / (a - 1) * leading(mp.mpf(x), a) / x
        by_alpha = mp.diff(lambda a: leading(mp.mpf(x), a), a)
    got = gradient("S1", x, alpha, 1)
    assert_allclose(got[:3], [float(by_x), float(by_alpha), -np.inf], rtol=BOUND)


@pytest.mark.parametrize("distance", [1e-10, 1e-13, 1e-15])
def test_beside_the_end_of_the_support_in_s0(distance):
    with mp.workdps(50):
        shift = mp.tan(mp.pi * 0.4 / 2)
        x = float(distance - shift)
        in_s1 = float(x + shift)
    assert_allclose(gradient("S0", x, 0.4, 1)[0], gradient("S1", in_s1, 0.4, 1)[0], rtol=BOUND)


@each_form
@pytest.mark.parametrize(("x", "loc", "scale"), [(1e200, 0, 1e-200), (1e308, -1e308, 1e250)])
def test_a_heavy_tail_where_the_standard_value_overflows(form, x, loc, scale):
    alpha, beta, distance = 1.3, 0.25, mp.mpf(x) - loc
    constant = mp.digamma(alpha + 1) + mp.pi / 2 * mp.cot(mp.pi * alpha / 2)
    by_x, by_alpha = -(alpha + 1) / distance, constant - mp.log(distance / scale)
    exact = np.array([by_x, by_alpha, 1 / (1 + beta), -by_x, alpha / scale], float)
    assert_allclose(gradient(form, x, alpha, beta, loc, scale), exact, rtol=BOUND)


@each_form
def test_a_derivative_that_does_not_exist_is_nan(form):
    for point in [
        (-2, 0.5, 1, 0, 1),
        (np.inf, 1.5, 0, 0, 1),
        (np.nan, 2, 0, 0, 1),
        (1, 2.1, 0, 0, 1),
        (1, 0, 0, 0, 1),
        (1, 2, 1.1, 0, 1),
        (1, 2, 0, np.inf, 1),
        (1, 2, 0, 0, 0),
        (1, 2, 0, 0, -1),
        (1, 2, 0, 0, np.inf),
    ]:
        assert np.isnan(gradient(form, *point)).all(), point
    assert_array_equal(np.isnan(gradient(form, 1, 1, 0.5)), [0, form == "S1", 0, 0, 0])
    assert np.isfinite(gradient(form, 1, 1, 0)).all()


@each_form
def test_broadcasting_and_freezing(form):
    law, x, alpha, scale = law_in(form), [[-1], [0.5], [9]], [0.4, 1, 2], [[[1]], [[3]]]
    logpdf, slopes = law.logpdf_and_grad(x, alpha, 0.5, scale=scale)
    assert_array_equal(logpdf, law.logpdf(x, alpha, 0.5, scale=scale))
    assert np.shape(slopes) == (5, 2, 3, 3)
    assert_array_equal(law(alpha, beta=0.5, scale=scale).logpdf_and_grad(x)[1], slopes)
    value, single = law(0.4, 0.5, 0, 3).logpdf_and_grad(9)
    assert {type(number) for number in (value, *single)} == {np.float64}
    assert_allclose(single, np.array(slopes)[:, 1, 2, 0], rtol=1e-8)
    assert gradient(form, [], 1.5, 0).shape == (5, 0)


def test_refusals():
    class Flat(type(stats.levy_stable)):
        def _logpdf(self, x, alpha, beta):
            return 0 * x

    with pytest.raises(NotImplementedError, match="replaced"):
        Flat(name="flat").logpdf_and_grad(1, 1.5, 0)
    with pytest.raises(TypeError, match="x must hold real numbers"):
        stats.levy_stable.logpdf_and_grad(1j, 1.5, 0)


@settings(max_examples=60)
@given(st.floats(-1e6, 1e6), st.floats(0.3, 2), st.floats(-1, 1))
def test_the_mirrored_law_has_the_mirrored_gradient(x, alpha, beta):
    logpdf, slopes = law_in("S0").logpdf_and_grad([x, -x], alpha, [beta, -beta])
    got, mirrored = np.transpose(slopes)
    assert_near(got, mirrored * [-1, 1, -1, -1, 1])
    assert logpdf[0] < -1e250 or not np.isnan(got).any()


@settings(max_examples=60)
@given(st.sampled_from(["S0", "S1"]), st.floats(), st.floats(0, 2), st.floats(-1, 1), st.floats())
def test_any_input_is_quiet_and_gives_nan_without_a_density(form, x, alpha, beta, scale):
    logpdf, slopes = law_in(form).logpdf_and_grad(x, alpha, beta, 0, scale)
    assert np.isfinite(logpdf) or np.isnan(slopes).all()
