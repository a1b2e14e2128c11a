"""The scheme of Monir, Mraoui and El Hilali, and their tables."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import gammainc

from ggdfast import special
from ggdfast.special import gammainc_quadrature, gammaincinv, gammaincinv_newton

from oracles import gamma_ratios, ratio_error, root_error


@pytest.mark.parametrize(
    ("a", "at_8", "at_16"),
    [(0.5, 8.4376e-6, 2.0134e-9), (1.5, 8.4375e-6, 2.0134e-9), (2.5, 6.8647e-9, 6.0085e-13)],
)
def test_table_1(a, at_8, at_16):
    errors = [abs(gammainc_quadrature(a, 100, panels=n) - 1) for n in (8, 16, 32)]
    assert_allclose(errors, [at_8, at_16, 8.9e-16], rtol=1e-4, atol=1e-15)


@pytest.mark.parametrize("ratio", [0.3, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 2.35])
def test_table_2(ratio):
    got = gammainc_quadrature(1e5, 1e5 * ratio, panels=2**12, nodes=10, grading=1)
    wanted = float(gamma_ratios(1e5, 1e5 * ratio)[0])
    assert abs(got - wanted) <= (2.2e-247 if ratio < 1 else 8.9e-16)


# The paper's n = 8 means 2**8, and its row for a = 5.1 does not reproduce.
TABLE_3 = [
    (0.5, 8, 9.2330e-5, 4.4409e-16, 3),
    (1.1, 4, 7.8619e-5, 3.3307e-16, 3),
    (1.5, 3, 8.0692e-5, 3.3307e-16, 3),
    (2.1, 2, 9.5806e-5, 3.3307e-16, 3),
    (1e2, 1, 2.1109e-4, 6.3616e-14, 3),
    (1e4, 1, 5.3853e-3, 9.9920e-15, 4),
]


@pytest.mark.parametrize(("a", "grading", "start_error", "final_error", "steps"), TABLE_3)
def test_table_3(a, grading, start_error, final_error, steps):
    p = np.random.default_rng(1).random(10**5)
    start = gammaincinv_newton(a, p, grading=grading, iterations=0)
    assert_allclose(abs(p - gammainc(a, start)).max(), start_error, rtol=5e-3)
    final = gammaincinv_newton(a, p[:200], grading=grading, iterations=steps)
    for x, u in zip(final, p[:200], strict=True):
        assert abs(gamma_ratios(a, x)[0] - u) <= final_error


@pytest.mark.parametrize("a", [1e-20, 1e-4, 0.3, 1, 1.001, 3, 8.5, 16.5, 17.5, 95, 1e4, 1e10])
def test_defaults_reach_full_accuracy(a):
    for p in (1e-300, 1e-30, 1e-4, 0.3, 0.5, 0.9, 1 - 1e-7, 1 - 1e-13, 1 - 2.0**-53):
        root = gammaincinv_newton(a, p)
        assert root_error(a, p, 0, root) < 16
        x = max(root, 1e-200)
        assert ratio_error(a, x, 0, 0, gammainc_quadrature(a, x)) < 16


@pytest.mark.parametrize(("a", "error"), [(0.5, 2e-9), (1e4, 4e-3)])
def test_asymptotic_start(a, error):
    p = 1 - 2.0**-53
    assert_allclose(
        abs(gammaincinv_newton(a, p, iterations=0) / gammaincinv(a, p) - 1), error, rtol=0.3
    )


@given(
    st.floats(0, exclude_min=True) | st.floats(0.01, 100),
    st.floats(1e-300, 1) | st.just(0),
    st.integers(1, 300),
)
def test_any_spline_leads_to_the_root(a, p, knots):
    assert_allclose(gammaincinv_newton(a, p, knots=knots), gammaincinv(a, p), 1e-11, 1e-300)


@pytest.mark.parametrize("a", [2, 30, 1e4])
@pytest.mark.parametrize("p", [1e-305, 1e-315, 5e-324])
def test_roots_below_the_documented_range(a, p):
    """The quadrature's subnormal terms are each rounded to a multiple of the least double."""
    root = gammaincinv_newton(a, p)
    assert_allclose(float(gamma_ratios(a, root)[0]), p, rtol=1e-10, atol=16 * 5e-324)
    assert root > 0


@given(st.floats(0, exclude_min=True) | st.floats(0.01, 100), st.floats(0) | st.floats(0, 100))
def test_any_quadrature_converges(a, x):
    assert_allclose(gammainc_quadrature(a, x), special.gammainc(a, x), 1e-11, 1e-300)


def test_knobs_are_checked():
    for knob in ({"panels": 0}, {"nodes": 65}, {"grading": 0.5}, {"grading": np.nan}):
        with pytest.raises(ValueError, match=next(iter(knob))):
            gammainc_quadrature(1, 1, **knob)
    for knob in ({"knots": 0}, {"iterations": -1}):
        with pytest.raises(ValueError, match=next(iter(knob))):
            gammaincinv_newton(1, 0.5, **knob)
    with pytest.warns(RuntimeWarning, match="full accuracy"):
        gammainc_quadrature(2.5, 3, nodes=1)
