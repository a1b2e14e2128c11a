"""ggdfast.special against mpmath, Boost's tables and SciPy's edge values."""

import itertools
from pathlib import Path

import numpy as np
import pytest
import scipy.special
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ggdfast import special

from arguments import EDGES, around
from oracles import RATIOS, ROOTS, assert_ratios, assert_roots
from sweeps import long

BOUND = 16  # times eps * (1 + both condition numbers)
SHAPES = [1e-20, 1e-8, 1e-3, 0.05, 0.5, 0.999, 1, 2.5, 15.9, 16, 199, 200, 1e4, long(1e7), 1e10]
MASSES = np.array([1e-300, 1e-100, 1e-21, 1e-9, 1e-3, 0.11, 0.3, 0.5, 0.7, 0.999, 1 - 1e-15])


def direct(name, a, x):
    return getattr(special, name)(a, x)


def tabulated(name, a, x):
    """Through a table: each argument is repeated until its piece is worth building."""
    return direct(name, a, np.repeat(x, 3000))[::3000]


def check_ratios(a, x, evaluate=direct):
    assert_ratios(a, x, evaluate, BOUND)


def check_roots(a, mass, evaluate=direct):
    assert_roots(a, mass, evaluate, BOUND)


def quantiles(a):
    x = np.append(special.gammaincinv(a, MASSES), special.gammainccinv(a, MASSES[:5]))
    return np.append(x[x > 1e-300], [1e-300, 0.3, 3e3])


@pytest.mark.parametrize("a", SHAPES)
def test_one_shape_with_and_without_a_table(a):
    check_roots(a, MASSES)
    check_roots(a, MASSES, tabulated)
    check_ratios(a, quantiles(a))
    check_ratios(a, quantiles(a), tabulated)


@pytest.mark.parametrize("part", [0, long(1), long(2)])
def test_scattered_shapes(part):
    rng = np.random.default_rng(1)
    a = np.concatenate([10 ** rng.uniform(-20, 10, 60), 10 ** rng.uniform(-2, 2, 240)])
    mass = np.where(rng.random(300) < 0.3, 10 ** rng.uniform(-300, 0, 300), rng.random(300))
    a, mass = a[part::3], mass[part::3]
    check_roots(a, mass)
    check_ratios(a, np.maximum(special.gammainccinv(a, mass), 1e-300))


BOUNDARIES = [
    *[(a, x) for a in (1e-10, 0.5, 0.75, 1.5) for x in (0.5, 1.25)],
    *[(x + 0.25, x) for x in (0.5, 1.0, 1.25)],
    *[(a, np.exp(-0.52 / a)) for a in (0.01, 0.5)],
    *[(a, a) for a in (1.25, 2.5, 9.5, 15.5, 16)],
    *[(a, a * ratio) for a in (16, 300) for ratio in (0.31, 0.83 / 1.17, 1.17 / 0.83, 2.35)],
]


@pytest.mark.parametrize(("a", "x"), BOUNDARIES)
def test_regime_boundaries(a, x):
    shapes, points = np.meshgrid(around(a), around(x))
    check_ratios(shapes, points)
    check_roots(a, np.minimum(around(special.gammainc(a, x)), 1 - 1e-16))


def test_boundary_of_the_closed_form_root():
    for a in (1e-3, 0.3, 5.0):
        check_roots(a, special.gammainc(a, np.exp([-40.001, -40, -39.999])))


@pytest.mark.parametrize("length", [383, 384, 767, 768])  # of the inverses, then of the ratios
def test_lengths_where_a_table_takes_over(length):
    u = np.random.default_rng(2).random(length)

    def first_few(name, a, x):
        return direct(name, a, np.append(x, u[len(x) :]))[: len(x)]

    check_roots(2.5, u[:40], first_few)
    check_ratios(2.5, u[:40], first_few)


@pytest.mark.parametrize("name", [*RATIOS, *ROOTS])
@pytest.mark.parametrize("a", [1e-5, 0.03, 0.7, 4.0, 300.0, 1e9])
def test_table_agrees_with_direct_values_everywhere(name, a):
    function, u = getattr(special, name), np.random.default_rng(3).random(60_000)
    x = u if name in ROOTS else special.gammaincinv(a, u)
    # A call on 200 points is too short to get a table.
    direct = np.concatenate([function(a, part) for part in np.split(x, 300)])
    assert not np.isnan(direct).any()
    assert_array_equal(direct[::300], [function(a, point) for point in x[::300]])
    assert_allclose(
        function(a, x), direct, rtol=2e-14 * max(1, min(1 / a, 700), a**0.5), atol=1e-300
    )


def test_subnormal_shapes():
    assert_allclose(special.gammainccinv(4e-307, 4e-312), special.gammainccinv(4e-17, 4e-22), 1e-11)
    assert -750 < special.log_gammaincc(1e-323, 0.9) < -740


def boost(name):
    path = Path(scipy.special.__file__).parent / "tests/data/boost.npz"
    if not path.exists():
        pytest.skip("this SciPy ships no test data")
    with np.load(path) as tables:
        return tables[f"{name}_ipp-{name}"].T


@pytest.mark.parametrize("size", ["small", "int", "med", "big"])
def test_boost_ratios(size):
    a, x, _, q, _, p = boost(f"igamma_{size}_data")
    assert_allclose(special.gammainc(a, x), p, rtol=1e-12, atol=1e-310)
    assert_allclose(special.gammaincc(a, x), q, rtol=1e-12, atol=1e-310)
    assert_allclose(special.gammainc_quadrature(a, x), p, rtol=1e-12, atol=1e-310)


@pytest.mark.parametrize("table", ["gamma_inv_data", "gamma_inv_big_data", "gamma_inv_small_data"])
def test_boost_roots(table):
    a, mass, lower, upper = boost(table)
    tolerance = np.where(a < 1e-3, 1e-15 / a, 1e-12)
    for function, wanted in (
        (special.gammaincinv, lower),
        (special.gammainccinv, upper),
        (special.gammaincinv_newton, lower),
    ):
        assert (abs(function(a, mass) - wanted) <= tolerance * wanted + 1e-310).all()


@pytest.mark.parametrize("name", ["gammainc", "gammaincc", *ROOTS])
@pytest.mark.parametrize("repeats", [1, 1000])
def test_edges_are_scipys(name, repeats):
    for a in EDGES:
        x = np.repeat(EDGES, repeats)
        wanted = getattr(scipy.special, name)(a, x)
        wanted[np.isnan(a) | np.isnan(x)] = np.nan  # which SciPy 1.15 misses at the ends
        with np.errstate(all="raise"):
            assert_allclose(getattr(special, name)(a, x), wanted, rtol=1e-13)
        if name in RATIOS:
            with np.errstate(divide="ignore"):
                assert_allclose(getattr(special, f"log_{name}")(a, x), np.log(wanted), rtol=1e-13)


def test_edges_of_the_published_scheme():
    a, x = np.meshgrid(EDGES, EDGES)
    assert_allclose(special.gammainc_quadrature(a, x), special.gammainc(a, x), rtol=1e-14)
    assert_allclose(special.gammaincinv_newton(a, x), special.gammaincinv(a, x), rtol=1e-14)


@pytest.mark.parametrize("name", [*RATIOS, *ROOTS])
def test_ufunc_machinery(name):
    function, x = getattr(special, name), np.linspace(0.01, 0.99, 20_000)
    wanted = function(2.5, x)
    assert function(np.float32(2.5), x.astype(np.float32)).dtype == np.float32
    assert_allclose(function(2.5, x.astype(np.float32)), wanted, rtol=1e-5)
    assert_allclose(function(2.5, x.astype(">f8")[::-3]), wanted[::-3], rtol=1e-14)
    assert_allclose(function([[2.5], [3]], x)[0], wanted, rtol=1e-14)
    out = np.zeros(2 * len(x))[::2]
    function(2.5, x, out=out, where=x > 0.5)
    assert_allclose(out, np.where(x > 0.5, wanted, 0), rtol=1e-14)
    assert_array_equal(function(2.5, x, out=x), wanted)
    chain = [2.0, 0.9, 0.8, 0.7]
    assert_array_equal(function.accumulate(chain), list(itertools.accumulate(chain, function)))
    assert_array_equal(function.reduce(chain), function.accumulate(chain)[-1])


positive = st.floats(0, exclude_min=True, allow_infinity=False) | st.floats(0.01, 50)


@given(positive, positive, st.floats(0, 1))
def test_any_valid_input_is_quiet_and_consistent(a, x, p):
    with np.errstate(all="raise"):
        lower, upper = special.gammainc(a, x), special.gammaincc(a, x)
        logs = special.log_gammainc(a, x), special.log_gammaincc(a, x)
        roots = special.gammaincinv(a, p), special.gammainccinv(a, p)
    assert min(lower, upper) >= 0 and abs(lower + upper - 1) < 1e-15
    assert_allclose(np.exp(logs), [lower, upper], rtol=1e-12, atol=1e-300)
    assert np.isfinite(logs).all() or a > 1e300
    assert roots[0] >= 0 and roots[1] >= 0
    if 1e-20 < a < 1e10 and p > 1e-300 and 1e-300 < roots[0] < np.inf:
        assert_allclose(special.gammainc(a, roots[0]), p, rtol=1e-8)


@given(st.lists(st.tuples(st.floats(0.01, 40), st.floats(0, 1)), min_size=2, max_size=40))
def test_results_do_not_depend_on_their_neighbours(pairs):
    a, u = np.transpose(pairs)
    assert_array_equal(special.gammainc(a, 30 * u), [special.gammainc(s, 30 * v) for s, v in pairs])
    assert_array_equal(special.gammaincinv(a, u), [special.gammaincinv(*pair) for pair in pairs])
