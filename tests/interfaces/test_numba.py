"""Our samplers and ufuncs inside Numba."""

import itertools
import os
import signal
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from ctypes import CFUNCTYPE, c_double, c_int, c_ssize_t, c_void_p

import numba
import numpy as np
import pytest
from llvmlite.binding import address_of_symbol
from numba.core.errors import TypingError
from numpy.testing import assert_array_equal, assert_equal

import ggdfast as gf
from ggdfast import _numba, special
from ggdfast._kernels import usable_levels
from ggdfast._kernels.draws import SAMPLERS, kept_tables

from alarms import handling
from laws import BIT_GENERATORS, state_of


@numba.njit(nogil=True)
def draw_gennorm(rng, beta, loc, scale, size, form, method):
    return rng.gennorm(beta, loc, scale, size, parameterization=form, method=method)


@numba.njit(nogil=True)
def draw_stable(rng, alpha, beta, loc, scale, size, form, method):
    return rng.stable(alpha, beta, loc, scale, size, parameterization=form, method=method)


def assert_as_in_python(function, kind, *args):
    ours, theirs = gf.Generator(kind(1)), gf.Generator(kind(1))
    for _ in range(2):
        assert_equal(function(ours, *args), function.py_func(theirs, *args))
    assert state_of(ours) == state_of(theirs)


@pytest.mark.parametrize("size", [None, 0, 700, 21_000])
@pytest.mark.parametrize("method", SAMPLERS["gennorm"].methods)
def test_gennorm(method, size):
    for kind, form in itertools.product(BIT_GENERATORS, SAMPLERS["gennorm"].parameterizations):
        assert_as_in_python(draw_gennorm, kind, 0.7, 1.0, 2.0, size, form, method)


@pytest.mark.parametrize("size", [None, 700, 5000])
@pytest.mark.parametrize("method", SAMPLERS["stable"].methods)
def test_stable(method, size):
    for kind, form, alpha in itertools.product(BIT_GENERATORS, ("S0", "S1"), (0.6, 1.0, 1.05)):
        assert_as_in_python(draw_stable, kind, alpha, 0.5, 1.0, 3.0, size, form, method)


@pytest.mark.parametrize("size", [None, 9, 50_000, 250_000, 10**6])
@pytest.mark.parametrize("shape", [0.004, 0.05, 1.5])
def test_auto_chooses_as_in_python(shape, size):
    assert_as_in_python(draw_gennorm, np.random.PCG64, shape, 0.0, 1e-250, size, "scipy", "auto")
    assert_as_in_python(draw_stable, np.random.PCG64, shape, 0.5, 0.0, 1e-250, size, "S1", "auto")


@numba.njit
def walk(rng, shapes, units, form):
    x = np.empty((len(shapes), 3))
    for i, shape in enumerate(shapes):
        loc, scale = units[i % len(units)]
        x[i, 0] = rng.gennorm(shape, loc, scale, parameterization=form)
        x[i, 1] = rng.gennorm(0.1 + shape, loc, scale, method="banded")
        x[i, 2] = rng.stable(min(shape, 2), 0.0, loc, scale)
    return x.view(np.uint64)  # which tells the two zeros apart


@pytest.mark.parametrize("kind", BIT_GENERATORS)
@pytest.mark.parametrize("form", SAMPLERS["gennorm"].parameterizations)
def test_one_value_a_step_with_parameters_that_keep_changing(kind, form):
    """Some hundred draws miss their cores, and some shapes lie outside the bands."""
    shapes = np.resize([0.05, 0.1, 0.2499, 0.25, 0.7, 1, 1.5, 2, 30, np.inf, 1.51], 6000)
    units = np.array([[0.0, 1], [-0.0, 1], [0, 0], [-0.0, 0], [3, 0], [-2, 1e-300], [1, 1e308]])
    assert_as_in_python(walk, kind, shapes, units, form)


def test_a_step_counts_no_references():
    @numba.njit
    def total(rng, steps):
        x = 0.0
        for _ in range(steps):
            x += rng.gennorm(1.5) + rng.stable(1.5, 0.5)
        return x

    assert_as_in_python(total, np.random.PCG64, 9)
    function = total.inspect_llvm(total.signatures[0]).partition("define")[2].partition("\n}")[0]
    assert "ggdfast_draw_one_gennorm" in function and "NRT_incref" not in function


@pytest.mark.parametrize("size", [None, 3])
def test_a_refusal_can_be_caught_in_compiled_code(size):
    @numba.njit
    def refusals(rng, betas):
        count = 0
        for beta in betas:
            try:
                rng.gennorm(beta, 0.0, 1.0, size)  # Numba can lose keywords inside `try`.
            except Exception:
                count += 1
        return count

    rng, alone = gf.default_rng(1), gf.default_rng(1)
    references = sys.getrefcount(rng)
    assert refusals(rng, np.array([1.0, -1, -1, 2] * 50)) == 100
    assert sys.getrefcount(rng) >= references
    for beta in [1, 2] * 50:
        alone.gennorm(beta, size=size)
    assert state_of(rng) == state_of(alone)


def test_defaults_literals_and_integers_in_a_loop():
    @numba.njit
    def steps(rng):
        x = np.empty((300, 4))
        for i in range(300):
            x[i, 0], x[i, 1] = rng.gennorm(2), rng.gennorm(0.1 + i, scale=2, parameterization="std")
            x[i, 2], x[i, 3] = rng.stable(1 + i % 2), rng.stable(1.5, -1, method="ziggurat")
        return x, rng.gennorm(np.float32(1.5), size=(2, 3)), rng.normal()

    assert_as_in_python(steps, np.random.PCG64)


@pytest.mark.parametrize("size", [None, 3])
def test_bad_parameters_raise_and_draw_nothing(size):
    gf.default_rng(1).gennorm(1), gf.default_rng(1).stable([1.5, 2])  # which builds their bands
    rng = gf.default_rng(1)
    for function, numbers, options, word in [
        (draw_gennorm, (0.0, 0.0, 1.0), ("scipy", "auto"), "beta must be > 0"),
        (draw_gennorm, (np.nan, 0.0, 1.0), ("scipy", "auto"), "beta must be > 0"),
        (draw_gennorm, (1.0, np.inf, 1.0), ("scipy", "auto"), "loc must be finite"),
        (draw_gennorm, (1.0, 0.0, -1.0), ("scipy", "auto"), "scale must be finite and >= 0"),
        (draw_gennorm, (1.0, 0.0, 1.0), ("S1", "auto"), "parameterization must be one of 'scipy'"),
        (draw_gennorm, (1.0, 0.0, 1.0), ("scipy", "cms"), "method must be one of 'auto', 'banded'"),
        (draw_gennorm, (0.05, 0.0, 1.0), ("scipy", "banded"), "beta must be at least 0.1"),
        (draw_stable, (2.5, 0.0, 0.0, 1.0), ("S1", "auto"), "alpha must be > 0 and <= 2"),
        (draw_stable, (1.5, 0.0, np.nan, 1.0), ("S1", "auto"), "loc must be finite"),
        (draw_stable, (1.5, 0.0, 0.0, np.inf), ("S1", "auto"), "scale must be finite"),
        (draw_stable, (1.5, 0.0, 0.0, 1.0), ("std", "auto"), "parameterization must be one of"),
        (draw_stable, (1.5, 2.0, 0.0, 1.0), ("S1", "auto"), "beta must be from -1 to 1"),
        (draw_stable, (0.05, 0.0, 0.0, 1.0), ("S1", "ziggurat"), "alpha from 0.1"),
    ]:
        with pytest.raises(ValueError, match=word):
            function(rng, *numbers, size, *options)
    with pytest.raises(ValueError, match="negative"):
        draw_gennorm(rng, 1.0, 0.0, 1.0, -1, "scipy", "auto")
    assert state_of(rng) == state_of(gf.default_rng(1))


def test_the_other_samplers_with_dtype_out_and_unpacked_arguments():
    @numba.njit
    def others(rng, fitted, out):
        one = rng.skew_gennorm(*fitted), rng.positive_stable(0.7, tilt=2.0)
        narrow = rng.truncated_gennorm(1.5, 3, 4, parameterization="std", dtype=np.float32)
        steps = rng.truncated_stable(1.5, 0, -1, 2), rng.truncated_stable(1, 0.5, 1e4, 1e5, size=9)
        filled = rng.skew_gennorm(0.7, 2, size=(30, 100), method="polar", out=out).copy()
        return one, narrow, filled, rng.positive_stable(0.7, size=9, dtype=np.float32), steps

    out = np.empty((30, 100), np.float32)
    assert_as_in_python(others, np.random.PCG64, (0.7, 2.0, 1.0, 3.0), out)
    assert others(gf.default_rng(1), (1.0, 1.0, 0.0, 1.0), out)[3].dtype == np.float32
    with pytest.raises(ValueError, match="out must have the shape"):
        others(gf.default_rng(1), (1.0, 1.0, 0.0, 1.0), np.empty((3, 3), np.float32))
    with pytest.raises(ValueError, match="xi must be > 0"):
        others(gf.default_rng(1), (1.0, -1.0, 0.0, 1.0), out)


@pytest.mark.parametrize(
    "call",
    [
        lambda rng, x: rng.gennorm(x),
        lambda rng, x: rng.gennorm(1.0, out=x[::2]),
        lambda rng, x: rng.gennorm(1.0, dtype=np.float32, out=x),
        lambda rng, x: rng.stable(1.0, dtype=np.int64),
        lambda rng, x: rng.stable(1.0, size=3, workers=2),
        lambda rng, x: rng.multivariate_stable(1.0, x),
    ],
)
def test_a_call_that_is_not_supported_says_what_is(call):
    with pytest.raises(
        TypingError, match="can call gennorm, stable, skew_gennorm, positive_stable"
    ):
        numba.njit(call)(gf.default_rng(1), np.ones(3))


def test_a_refused_draw_leaks_no_array():
    rng, arguments = gf.default_rng(1), (-1.0, 0.0, 1.0, 10**6, "scipy", "auto")
    draw_gennorm(rng, 1.0, *arguments[1:])
    tracemalloc.start()
    for _ in range(5):
        with pytest.raises(ValueError, match="beta"):
            draw_gennorm(rng, *arguments)
    held = tracemalloc.get_traced_memory()[0]
    values = draw_gennorm(rng, 1.0, *arguments[1:])
    seen = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < values.nbytes <= seen


@pytest.mark.skipif(os.name != "posix", reason="calls the C library by name")
@pytest.mark.parametrize("error", [SystemExit, TimeoutError])
def test_the_exception_of_a_signal_handler_comes_through(error):
    # A timer could fire while Numba converts the generator, where an exception crashes Numba.
    send = numba.types.ExternalFunction("raise", numba.intc(numba.intc))
    alarm = int(signal.SIGALRM)

    @numba.njit(nogil=True)
    def draw_with_a_signal_pending(rng, betas, out):
        send(alarm)
        for k, beta in enumerate(betas):
            out[k] = rng.gennorm(beta, size=9, method="ziggurat")

    def handler(*_):
        raise error

    # Nearly every shape needs a new table, and building one must not swallow the exception.
    betas, out = 1 + np.random.default_rng(1).random(50), np.zeros((50, 9))
    with handling(alarm, handler), pytest.raises(error):
        draw_with_a_signal_pending(gf.default_rng(1), betas, out)
    rng = gf.default_rng(1)
    assert_array_equal(out, [rng.gennorm(beta, size=9, method="ziggurat") for beta in betas])


def test_the_entry_points_that_a_cache_of_version_0_2_calls():
    _numba.init()

    def linked(name, *types):  # by the name under which cached code finds it
        return CFUNCTYPE(*types)(address_of_symbol(f"ggdfast_{name}"))

    numbers = [c_double] * 3
    tail = [c_int, c_int, c_void_p, c_ssize_t]
    gennorm = linked("draw_gennorm", c_int, c_void_p, c_void_p, *numbers, *tail)
    stable = linked("draw_stable", c_int, c_void_p, c_void_p, c_double, *numbers, *tail)
    source, out, rng = np.random.PCG64(1), np.empty(5), gf.default_rng(1)

    def call(function, *args):
        return function(source.ctypes.bit_generator, None, *args, out.ctypes.data, len(out))

    assert call(gennorm, 0.7, 1, 2, 1, 6) == 0
    assert_array_equal(out, rng.gennorm(0.7, 1, 2, 5, parameterization="std", method="polar"))
    assert call(stable, 1.2, 0.5, 1, 2, 1, 3) == 0
    assert_array_equal(out, rng.stable(1.2, 0.5, 1, 2, 5, parameterization="S0", method="inverse"))
    bad = [(3, 0, 0, 1, 0, 0), (1, 2, 0, 1, 0, 0), (1, 0, np.inf, 1, 0, 0), (1, 0, 0, -1, 0, 0)]
    bad += [(1, 0, 0, 1, -1, 0), (1, 0, 0, 1, 0, -1), (0.05, 0, 0, 1, 0, 2)]
    assert [call(stable, *args) for args in bad] == [-3, -4, -5, -6, -7, -8, -9]
    assert [call(gennorm, -1, 0, 1, 0, 0), call(gennorm, 1, 0, -1, 0, 0)] == [-4, -6]


@pytest.mark.parametrize(
    ("name", "numbers"), [("gennorm", [0.7, 1, 2]), ("stable", [1.2, 0, 1, 2])]
)
def test_the_entry_point_that_a_cache_of_version_0_3_calls(name, numbers):
    _numba.init()
    types = c_int, c_void_p, c_void_p, c_void_p, c_int, c_int, c_void_p, c_ssize_t, c_int
    draw = CFUNCTYPE(*types)(address_of_symbol("ggdfast_draw_with_sampler"))
    source, out, parameters = np.random.PCG64(1), np.empty(1), np.array(numbers, float)
    first = address_of_symbol(f"ggdfast_sampler_{name}"), source.ctypes.bit_generator
    assert draw(*first, parameters.ctypes.data, 0, 0, out.ctypes.data, 1, 0) == 0
    assert out[0] == getattr(gf.default_rng(1), name)(*numbers)


def test_special_functions():
    @numba.njit
    def six(a, x):
        lower = special.gammainc(a, x), special.log_gammainc(a, x), special.gammaincinv(a, x)
        upper = special.gammaincc(a, x), special.log_gammaincc(a, x), special.gammainccinv(a, x)
        return lower, upper

    for a, x in itertools.product([-1.0, 0.3, 4.0, 500.0], [0.0, 0.4, 1.0, 900.0, np.nan]):
        assert_equal(six(a, x), six.py_func(a, x))
    assert_equal(six(3, np.float32(0.5)), six.py_func(3.0, 0.5))


def test_prange_with_a_generator_for_each_thread():
    @numba.njit(parallel=True)
    def rows(rngs):
        x = np.empty((len(rngs), 7000))
        for k in numba.prange(len(rngs)):
            rng = rngs[np.intp(k)]
            for i in range(1000):
                x[k, i], x[k, 1000 + i] = rng.gennorm(0.7), rng.stable(1.2, method="ziggurat")
            x[k, 2000:] = rng.gennorm(3.0, size=5000)
        return x

    got = rows(numba.typed.List(gf.default_rng(2).spawn(8)))
    assert_array_equal(got, rows.py_func(gf.default_rng(2).spawn(8)))


def test_threads_that_want_more_tables_than_are_kept():
    laws = len(kept_tables("stable ziggurat")) + 2

    def draw(function, k):
        rng, alphas = gf.default_rng(k), np.linspace(1.1, 1.9, laws).tolist() * 3
        return [function(rng, alpha, 0.0, 0.0, 1.0, 300, "S1", "ziggurat") for alpha in alphas]

    with ThreadPoolExecutor(8) as pool:
        got = list(pool.map(draw, [draw_stable] * 8, range(8)))
    assert_array_equal(got, [draw(draw_stable.py_func, k) for k in range(8)])


CACHED = """
import sys, numba, numpy as np

@numba.njit(cache=True)
def draw(rng):
    return rng.gennorm(1.5) + rng.stable(1.5, size=3, method="ziggurat").sum()

print(draw(np.random.default_rng(1)), len(draw.stats.cache_hits), "scipy.stats" in sys.modules)
"""


def test_the_cache_serves_another_process_at_another_level(tmp_path):
    """The script never imports ggdfast, so the entry point has to."""
    (tmp_path / "cached.py").write_text(CACHED)
    rng, levels = gf.default_rng(1), usable_levels()
    wanted = rng.gennorm(1.5) + rng.stable(1.5, size=3, method="ziggurat").sum()
    for hits, level in enumerate([levels[-1], levels[0]]):
        environment = {**os.environ, "GGDFAST_SIMD": level}
        printed = subprocess.check_output([sys.executable, tmp_path / "cached.py"], env=environment)
        assert printed.decode().split() == [str(wanted), str(hits), "False"]
