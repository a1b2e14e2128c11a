"""Tables in every layout: they agree with direct values, and keep the range and the order."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ggdfast import special
from ggdfast._kernels import functions
from ggdfast._kernels.functions import STABLE, freeze_function

from arguments import NAMES, one_by_one
from sweeps import grid

SPECIAL = ["gammainc", "gammaincc", "log_gammainc", "log_gammaincc", "gammaincinv", "gammainccinv"]
FAMILIES = {"gennorm": functions.GENNORM, "halfgennorm": functions.HALFGENNORM}
FAMILIES |= {"skew_gennorm": functions.SKEW_GENNORM, **STABLE}
ODD_POINTS = [np.nan, np.inf, -np.inf, 0.0, 1.0, -1.0, 0.5, 1e-310]


def layouts(shapes, rows):
    """Arrays of shapes that broadcast to (rows, k) or (k, rows), for each way of finding groups."""
    yield "columns", shapes, (rows, len(shapes))
    yield "rows", shapes[:, None], (len(shapes), rows)
    yield "tiled", np.tile(shapes, (rows, 1)), (rows, len(shapes))
    yield (
        "shuffled",
        np.random.default_rng(1).choice(shapes, rows * len(shapes)),
        rows * len(shapes),
    )


def check_layouts(function, shapes, rows, quantile, tolerance, located):
    rng = np.random.default_rng(2)
    for label, shape, size in layouts(np.array(shapes), rows):
        x = rng.random(size) if quantile else rng.standard_t(3, size)
        odd = rng.choice(x.size, 3 * len(ODD_POINTS), replace=False)
        x.flat[odd] = 3 * ODD_POINTS
        operands = [shape, *([0.6] if located and function.nin == 5 else []), x]
        if located:
            operands += [0.1, rng.choice([0.5, 2, 0, np.nan], size, p=[0.49, 0.49, 0.01, 0.01])]
        with np.errstate(all="raise"):
            got = function(*operands)
        chosen = np.append(odd, rng.choice(x.size, 150))
        wanted = one_by_one(function, *(a.flat[chosen] for a in np.broadcast_arrays(*operands)))
        assert_allclose(got.flat[chosen], wanted, *tolerance, err_msg=label)
        assert np.isfinite(wanted).sum() > 20


@pytest.mark.parametrize("name", SPECIAL)
def test_special_functions_in_every_layout(name):
    shapes = [0.7, 2.5, np.nan, 2.5, -1, 30, np.inf, 0]
    check_layouts(getattr(special, name), shapes, 3001, "inv" in name, (1e-13, 1e-300), False)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("family", FAMILIES)
def test_laws_in_every_layout(family, name):
    stable = family in STABLE
    shapes = [0.7, 1, np.nan, 1.8, -1, np.inf]
    quantile = name in ("ppf", "isf")
    tolerance = (1e-10 if stable else 2e-13), (1e-11 if quantile or name == "logpdf" else 1e-300)
    check_layouts(FAMILIES[family][name], shapes, 1501, quantile, tolerance, True)


def share_from_tables(got, function, shape, x):
    """The share of the results that equal a frozen function's, where a direct value would not.

    Tables hold the same pieces however they are built, and direct values differ in the last digits.
    """
    shape, x = (a.ravel()[::97] for a in np.broadcast_arrays(shape, x))
    tabulated = np.empty(len(x))
    for value in np.unique(shape):
        frozen = freeze_function(function, [value])
        tabulated[shape == value] = frozen.evaluate(x[shape == value].astype(float), 0.0, 1.0)
    telling = tabulated != one_by_one(function, shape, x, 0, 1)
    assert telling.sum() > 20
    return np.mean(got.ravel()[::97][telling] == tabulated[telling])


@pytest.mark.parametrize("buffer_size", [8192, 256])
def test_each_shape_gets_a_table_however_numpy_buffers(buffer_size):
    ppf, rng = functions.GENNORM["ppf"], np.random.default_rng(3)
    cases = [
        (shape, rng.random(size)) for _, shape, size in layouts(np.array([0.7, 1.3, 3]), 20_000)
    ]
    cases += [(1.3, rng.random((20_000, 5))[:, :3]), (1.3, rng.random(60_000, np.float32))]
    cases += [(1.3, rng.random(60_000).astype(">f8"))]
    with np.errstate():  # which restores the buffer size
        np.setbufsize(buffer_size)
        results = [ppf(shape, p, 0, 1) for shape, p in cases]
    for got, (shape, p) in zip(results, cases, strict=True):
        assert share_from_tables(got, ppf, shape, p) > 0.9


def test_more_shapes_than_tables():
    rng = np.random.default_rng(4)
    for a, size in ((np.linspace(1, 9, 300)[:, None], (300, 500)), (np.linspace(1, 9, 150), None)):
        p = rng.random(size or (600, 150))
        got = special.gammaincinv(a, p)
        assert_allclose(special.gammainc(a, got), p, rtol=1e-13)


def test_a_call_does_not_depend_on_earlier_calls():
    a, p = np.array([0.7, 2.5]), np.random.default_rng(5).random((9000, 2))
    first = special.gammaincinv(a, p)
    special.gammaincinv(a, p**3)
    assert_array_equal(special.gammaincinv(a, p), first)


@pytest.mark.parametrize("overwritten", range(4))
def test_any_input_may_be_the_output(overwritten):
    rng, ppf = np.random.default_rng(6), functions.GENNORM["ppf"]
    p = np.where(rng.random(6000) < 0.7, rng.random(6000), 10 ** rng.uniform(-200, 0, 6000))
    operands = [np.tile([0.7, 3], 3000), p, rng.random(6000), 1 + rng.random(6000)]
    wanted = ppf(*operands)
    assert_array_equal(ppf(*operands, out=operands[overwritten]), wanted)


def test_ufunc_methods_and_types():
    assert special.gammainc.types == ["ff->f", "dd->d"]
    a, x = np.array([0.5, 3.0]), np.linspace(0.1, 9, 2000)
    wanted = one_by_one(special.gammainc, a[:, None], x)
    assert_allclose(special.gammainc.outer(a, x), wanted, rtol=1e-14)
    assert_allclose(special.gammainc(a[:, None], x, dtype="f"), wanted, rtol=3e-6)
    shapes = np.full(2000, 3.0)
    special.gammainc.at(shapes, np.arange(2000), x)
    assert_allclose(shapes, wanted[1], rtol=1e-14)
    with pytest.raises(TypeError):
        special.gammainc(1j, 1)


@settings(max_examples=settings().max_examples // 6)
@given(
    st.lists(st.sampled_from([0.5, 2.0, 7.0, np.nan, -1.0]), min_size=1, max_size=6),
    st.integers(1, 200),
    st.integers(1, 20_000),
)
def test_any_pattern_of_shapes(shapes, run, count):
    a = np.resize(np.repeat(shapes, run), count)
    p = np.random.default_rng(count).random(count)
    x = special.gammaincinv(a, p)
    assert_allclose(special.gammainc(a, x), np.where(a > 0, p, np.nan), rtol=1e-13)


def assert_in_range_and_order(name, values, slack=0.0):
    """`slack` is the relative error that may reverse two neighbours."""
    assert not np.isnan(values).any(), name
    if name in ("cdf", "sf"):
        assert values.min() >= 0 and values.max() <= 1, name
    elif name.startswith("log"):
        assert values.max() <= 0, name
    rising = values if name in ("cdf", "logcdf", "ppf") else values[::-1]
    falls = rising[1:] < rising[:-1]
    assert_allclose(rising[1:][falls], rising[:-1][falls], slack, 0, err_msg=name)


def test_dense_grids_keep_range_and_order():
    cdf = functions.GENNORM["cdf"]
    assert_in_range_and_order("cdf", cdf(8, np.linspace(-2, 2, 10**5), 0, 1))
    assert_in_range_and_order("cdf", cdf(3, np.linspace(-10, 10, 10**5), 0, 1))
    assert_in_range_and_order("cdf", special.gammainc(100, np.linspace(0, 310, 10**5)))


def routes(ufunc, shapes, x):
    """The values from one call's table, from a table that grows by chunks, and from a kept one."""
    yield ufunc(*shapes, x, 0, 1)
    yield ufunc(*shapes, x.astype(">f8"), 0, 1)
    yield freeze_function(ufunc, shapes).evaluate(x, 0.0, 1.0)


PROBABILITIES = np.unique(
    np.r_[np.geomspace(1e-40, 1, 5000), np.linspace(0, 1, 20_001), 1 - np.geomspace(1e-16, 1, 999)]
)


@grid(
    beta=[*np.geomspace(0.05, 50, 13), 1, 2, 700, 1e5], family=["gennorm", "halfgennorm"], one_in=2
)
def test_gennorm_keeps_range_and_order(family, beta):
    ufuncs = FAMILIES[family]
    bulk, far = ufuncs["isf"](beta, [1e-19, 1e-320], 0, 1)
    x = np.r_[np.linspace(0, bulk, 12_000), np.linspace(bulk, 1.1 * far, 4000)[1:]]
    x = np.r_[-x[::-1], x]
    for name in NAMES[2:]:
        quantile = name in ("ppf", "isf")
        for values in routes(ufuncs[name], [beta], PROBABILITIES if quantile else x):
            assert_in_range_and_order(name, values)


@grid(beta=[0.1, 0.7, 2, 8, 700], xi=[1e-200, 1e-9, 0.3, 1.01, 2, 1e5], one_in=2)
def test_skew_gennorm_keeps_range_and_order(beta, xi):
    ufuncs = FAMILIES["skew_gennorm"]
    bulk, far = functions.HALFGENNORM["isf"](beta, [1e-19, 1e-320], 0, 1)
    y = np.r_[np.linspace(0, bulk, 6000), np.linspace(bulk, 1.1 * far, 2000)[1:]]
    x = np.r_[-y[::-1] / xi, y * xi]
    for name in NAMES[2:]:
        for values in routes(ufuncs[name], [beta, xi], PROBABILITIES if name in NAMES[6:] else x):
            assert_in_range_and_order(name, values, 1e-15)


@pytest.mark.parametrize("a", [1e-20, 1e-5, *np.geomspace(0.01, 1e3, 16), 199, 200, 1e6, 1e12])
def test_special_keeps_range_and_order(a):
    ends = np.array([1e-320, 1e-19])
    edges = [0, *special.gammaincinv(a, ends), *special.gammainccinv(a, ends[::-1])]
    x = np.unique(np.linspace(edges, [*edges[1:], edges[-1] + 30 * a**0.5 + 99], 8000, False))
    for name, function in zip(NAMES[2:], SPECIAL, strict=True):
        points = PROBABILITIES if "inv" in function else x[x > 1e-300]
        for layout in (points, points.astype(">f8")):
            assert_in_range_and_order(name, getattr(special, function)(a, layout))


@pytest.mark.parametrize("beta", [0, 0.6, 1])
@pytest.mark.parametrize("alpha", [0.1, 0.5, 0.79, 0.8, 1, 1.3, 1.9, 2])
def test_stable_keeps_range_and_order(alpha, beta):
    ufuncs = STABLE["S1"]
    x, p = np.sinh(np.linspace(-12, 12, 30_001)), PROBABILITIES[PROBABILITIES > 1e-9]
    for name in ("cdf", "logsf", "ppf") if beta else ("sf", "logcdf", "isf"):
        for values in routes(ufuncs[name], [alpha, beta], p if name in ("ppf", "isf") else x):
            assert_in_range_and_order(name, values)
