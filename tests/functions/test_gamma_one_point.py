"""The scalar incomplete gamma functions, called through their C interface."""

import hashlib
from ctypes import c_double, c_ssize_t
from functools import partial

import numpy as np
import pytest
import scipy.special
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ggdfast import cython_api, special
from ggdfast._kernels import function_loops

from arguments import EDGES, around, one_by_one
from exported import exported
from oracles import RATIOS, ROOTS, assert_ratios, assert_roots, ratio_error

BOUND = 5  # times eps * (1 + both condition numbers); the documented bound is 16
BLOCK = 256
ARRAY = np.ctypeslib.ndpointer(np.float64, flags="C")


def scalar(name, a, x):
    return one_by_one(exported(cython_api, name, c_double, c_double, c_double), a, x)


def in_blocks(name, a, x, length):
    """Calls of this length are too short for a table."""
    parts = [slice(i, i + length) for i in range(0, len(a), length)]
    return np.concatenate([getattr(special, name)(a[part], x[part]) for part in parts])


def scattered(count):
    """Shapes, limits and probabilities of every kind, made without a function that libm rounds."""
    bits = np.random.PCG64(5)

    def uniform():
        return ((bits.random_raw(count) >> 11) + 1) * 2.0**-53

    def spread(low, high):
        return np.ldexp(1 + uniform(), (low + (high - low) * uniform()).astype(np.int32))

    def mix(*choices):
        return np.choose((bits.random_raw(count) % len(choices)).astype(np.intp), choices)

    a = mix(spread(-1070, 1020), spread(-10, 10), np.ceil(40 * uniform()) / 2, 17 * uniform())
    x = mix(spread(-1070, 1020), a * spread(-3, 2), a * (0.5 + uniform()), 3 * uniform())
    return a, x, mix(spread(-1070, -2), uniform(), uniform())


check_ratios = partial(assert_ratios, evaluate=scalar, bound=BOUND)
check_roots = partial(assert_roots, evaluate=scalar, bound=BOUND)


@pytest.mark.parametrize("name", [*RATIOS, *ROOTS])
def test_every_length_gives_the_bits_of_one_point(name):
    a, x, y = scattered(2000)
    shapes, points = np.meshgrid(EDGES, EDGES)
    a, x = np.append(a, shapes), np.append(y if name in ROOTS else x, points)
    wanted = scalar(name, a, x)
    assert not np.isnan(wanted[:2000]).any()
    for length in (*range(1, 10), 20, 50, BLOCK):
        assert_array_equal(in_blocks(name, a, x, length), wanted)
    assert_array_equal(getattr(special, name)(a, x), wanted)


@pytest.mark.parametrize("a", range(1, 17))
def test_whole_shapes(a):
    check_ratios(a, [*around(1e-15), 0.01, *around(a - 0.3), 2.0 * a, 60.0, *around(700.0)])
    check_ratios(around(float(a)), a + 0.1)
    check_roots(a, [1e-305, 1e-200, 1e-9, 0.05, 0.4, 0.5])


@pytest.mark.parametrize("a", [1e-9, 0.3, 1.2, 3.5, 4.7, 9.5, 15.9, 16.5, 24.5, 60.5])
def test_the_fraction_where_its_depth_is_least(a):
    steps = max(16.5, 3.5 * min(a, 24)) / np.arange(1, 14)
    x = np.append(steps[steps > max(a, 1.25)] * (1 + 1e-12), 2.351 * max(a, 1))
    for point in np.broadcast(a, x, scalar("gammaincc", a, x)):
        assert ratio_error(*point[:2], 1, 0, point[2]) < 2, point


def test_the_fraction_where_its_levels_would_overflow():
    x = np.array([*around(1e30), 1e39, 1e200, 1e308])
    for a in (0.5, 20.0, 1e29):
        wanted = (a - 1) * np.log(x) - x - scipy.special.gammaln(a)
        assert_allclose(scalar("log_gammaincc", a, x), wanted, rtol=1e-13)


@pytest.mark.parametrize("x", [1.5e-3, 0.06, 0.33, 0.85])
def test_where_the_series_of_q_gains_terms(x):
    for a in (1e-12, 0.3 / -np.log(x / 1.3)):
        check_ratios(a, around(x))


@pytest.mark.parametrize("a", [0.02, 0.29, 0.8, 1.7, 6.5, 40.0])
def test_roots_after_any_number_of_steps(a):
    check_roots(a, [*around(1e-280), *np.geomspace(1e-12, 0.01, 8), *np.linspace(0.03, 0.5, 12)])


@given(st.floats(1e-3, 300) | st.integers(1, 17))
def test_range_and_order(a):
    y = np.concatenate([np.geomspace(1e-30, 0.01, 60), np.linspace(0.011, 1, 140)])
    shapes = np.full(len(y), float(a))
    x = in_blocks("gammaincinv", shapes, y, BLOCK)
    assert (np.diff(x) >= 0).all() and x[0] >= 0
    x = np.sort(np.append(x, in_blocks("gammainccinv", shapes, y / 2.1, BLOCK)))
    for name, sign in (("gammainc", 1), ("gammaincc", -1)):
        values = in_blocks(name, np.tile(shapes, 2), x, BLOCK)
        assert ((values >= 0) & (values <= 1)).all()
        assert (sign * np.diff(values) >= 0).all()


def digest(values):
    return hashlib.sha256(np.asarray(values, "<f8").tobytes()).hexdigest()[:16]


def test_what_the_tables_of_the_samplers_call_has_the_bits_of_version_0_1():
    a, x, y = scattered(4000)
    log_upper_ratio = exported(function_loops, "log_upper_ratio", c_double, c_double, c_double)
    assert digest(one_by_one(log_upper_ratio, a, x)) == "a5aa4dea7c69cd32"
    find_roots = exported(function_loops, "find_roots", None, ARRAY, ARRAY, c_ssize_t, ARRAY)
    keys, roots = np.where(np.arange(len(y)) % 2, -y, y) / 2, np.empty(2 * BLOCK)
    for length in (1, 200):
        found = []
        for i in range(0, len(a), length):
            find_roots(a[i:], keys[i:], length, roots)
            found.extend(roots[:length])
        assert digest(found) == "59387c268628e914"
