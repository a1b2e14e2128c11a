"""What all samplers share: size, dtype, out, broadcasting, streams and errors."""

import copy
import pickle
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis.extra.numpy import mutually_broadcastable_shapes
from hypothesis.strategies import booleans
from numpy.testing import assert_allclose, assert_array_equal

import ggdfast as gf

from laws import BIT_GENERATORS, COV, SAMPLERS, TABLE_METHODS, state_of
from scripted import scripted
from sweeps import grid

every_sampler = pytest.mark.parametrize("sample", SAMPLERS.values(), ids=SAMPLERS)


@every_sampler
def test_size(sample):
    last = np.shape(sample(gf.default_rng(1)))
    for size in 0, 7, (), (2, 0), [3, 2], np.int8(4), np.array([2, 3]):
        assert sample(gf.default_rng(1), size=size).shape == np.empty(size).shape + last


@every_sampler
@pytest.mark.parametrize("workers", [None, 2])
def test_dtype_and_out_change_no_value(sample, workers):
    wanted = sample(gf.default_rng(1), size=(40, 90), workers=workers)
    single = sample(gf.default_rng(1), size=(40, 90), dtype="float32", workers=workers)
    assert_array_equal(single, wanted.astype(np.float32), strict=True)
    for expected in (wanted, single):
        for order in "CF":
            out = np.empty_like(expected, order=order)
            assert sample(gf.default_rng(1), out=out, workers=workers) is out
            assert_array_equal(out, expected)


@pytest.mark.parametrize("workers", [None, 1])
def test_scalars_give_a_float(workers):
    for dtype in (np.float32, np.float64):
        x = gf.default_rng(1).gennorm(np.array(2.0), np.float32(1), 3, dtype=dtype, workers=workers)
        assert type(x) is float
        assert x == gf.default_rng(1).gennorm(2, 1, 3, size=1, dtype=dtype, workers=workers)[0]


@given(mutually_broadcastable_shapes(num_shapes=3, max_dims=4, min_side=0, max_side=7))
def test_parameters_broadcast(shapes):
    arrays = [np.random.default_rng(1).uniform(0.5, 2, shape) for shape in shapes.input_shapes]
    got = gf.default_rng(1).gennorm(*arrays)
    flat = [array.flatten() for array in np.broadcast_arrays(*arrays)]
    assert_array_equal(got, gf.default_rng(1).gennorm(*flat).reshape(shapes.result_shape))


@pytest.mark.parametrize("method", ["banded", "gamma", *TABLE_METHODS])
def test_loc_and_scale(method):
    loc, scale = np.arange(3000.0), np.array([[0.0], [2.5]])
    standard = gf.default_rng(1).gennorm(3, size=(2, 3000), method=method)
    assert_allclose(gf.default_rng(1).gennorm(3, loc, scale, method=method), loc + scale * standard)


def test_out_may_overlap_a_parameter():
    memory = np.linspace(0.5, 3, 5000)
    wanted = gf.default_rng(1).gennorm(memory[::-1].copy(), memory.copy())
    assert_array_equal(gf.default_rng(1).gennorm(memory[::-1], memory, out=memory), wanted)


def test_memmap_as_out(tmp_path):
    out = np.memmap(tmp_path / "noise", np.float32, "w+", shape=(600_000,))
    gf.default_rng(1).gennorm(0.7, out=out, workers=2)
    out.flush()
    wanted = gf.default_rng(1).gennorm(0.7, size=600_000, dtype=np.float32, workers=1)
    assert_array_equal(np.fromfile(tmp_path / "noise", np.float32), wanted)


@grid(name=list(SAMPLERS), dtype=[np.float32, np.float64], one_in=2)
def test_no_temporary_arrays(name, dtype):
    sample = SAMPLERS[name]
    out = sample(gf.default_rng(1), size=500_000, dtype=dtype)
    tracemalloc.start()
    sample(gf.default_rng(1), out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000


@pytest.mark.parametrize("kind", BIT_GENERATORS)
@pytest.mark.parametrize(
    "name", ["banded", "ziggurat", "inverse", "cms", "stable inverse", "stable ziggurat"]
)
def test_split_calls_equal_one_call(name, kind):
    whole, split = gf.Generator(kind(1)), gf.Generator(kind(1))
    sizes = [1, 0, 7, 255, 2049, 3, 50_000, 1]
    parts = [SAMPLERS[name](split, size=size) for size in sizes]
    assert_array_equal(np.concatenate(parts), SAMPLERS[name](whole, size=sum(sizes)))
    assert state_of(split) == state_of(whole)


@pytest.mark.parametrize(
    ("name", "shape", "size", "method"),
    [
        *[("gennorm", beta, size, "banded") for beta in (0.1, np.inf) for size in (1, 10**6 - 1)],
        ("gennorm", 2, 10**6, "ziggurat"),
        ("gennorm", np.inf, 10**6, "banded"),
        ("gennorm", [0.1, 3], (500, 2), "banded"),
        ("gennorm", [0.09, 0.01], (500, 2), "gamma"),
        ("gennorm", 0.01, 10**5, "gamma"),
        ("gennorm", 0.09, 50_000, "ziggurat"),
        ("gennorm", 0.09, 50_000 - 1, "gamma"),  # although the table is cached
        ("stable", 1.5, 10**6, "ziggurat"),
        ("stable", 0.24, 250_000, "cms"),
        ("stable", [0.24, 1.5], (500, 2), "cms"),
    ],
)
def test_auto_is_a_function_of_the_arguments(name, shape, size, method):
    automatic, named = (getattr(gf.default_rng(1), name) for _ in range(2))
    assert_array_equal(automatic(shape, size=size), named(shape, size=size, method=method))


@pytest.mark.parametrize(
    ("beta", "size", "method"),
    [(0.5, 250_000, "ziggurat"), (0.5, 250_000 - 1, "cms"), ([0, 0.5], (500, 2), "cms")],
)
def test_auto_for_skewed_stable_laws(beta, size, method):
    automatic, named = gf.default_rng(1).stable, gf.default_rng(1).stable
    assert_array_equal(automatic(1.5, beta, size=size), named(1.5, beta, size=size, method=method))


@pytest.mark.parametrize("form", ["scipy", "std", "subbotin"])
@pytest.mark.parametrize("method", ["auto", "gamma"])
@pytest.mark.parametrize("numbers", [(2, -1, 3), (0.1, 0.0, 0.0), (np.float64(7.5), 10**18, True)])
def test_plain_numbers_and_arrays_without_axes_give_the_same_values(numbers, method, form):
    options = {"parameterization": form, "method": method}
    plain = gf.default_rng(1).gennorm(*numbers, 50, **options)
    arrays = gf.default_rng(1).gennorm(*map(np.array, numbers), 50, **options)
    assert plain.tobytes() == arrays.tobytes()  # the signs of zeros too


@given(mutually_broadcastable_shapes(num_shapes=2, min_dims=1, max_dims=4, max_side=13), booleans())
def test_parameters_are_read_in_order_from_any_layout(shapes, fortran):
    loc = np.arange(np.prod(shapes.input_shapes[0]), dtype=float).reshape(shapes.input_shapes[0])
    loc = np.asfortranarray(loc)[::-1] if fortran else loc
    got = gf.default_rng(1).gennorm(2, loc, 0, shapes.result_shape, method="gamma")
    assert_array_equal(got, np.broadcast_to(loc, shapes.result_shape))


def read_only():
    array = np.zeros(4)
    array.flags.writeable = False
    return array


BAD_BULK = [
    ({"size": -1}, ValueError, "size"),
    ({"size": 2.5}, TypeError, "size"),
    ({"size": "3"}, TypeError, "size"),
    ({"size": (2**40, 2**40)}, ValueError, "size"),
    ({"size": 10**30}, ValueError, "size"),
    ({"size": True}, TypeError, "size"),
    ({"size": (1,) * 65}, ValueError, "size"),
    ({"size": 2**50}, MemoryError, "allocate"),
    ({"dtype": int}, TypeError, "dtype"),
    ({"dtype": ">f8", "size": 2}, TypeError, "dtype"),
    ({"dtype": "noise"}, TypeError, "dtype"),
    ({"out": [0.0]}, TypeError, "out"),
    ({"out": np.ma.zeros(4)}, TypeError, "out"),
    ({"out": np.zeros(4, int)}, TypeError, "out"),
    ({"out": np.zeros(4, ">f8")}, TypeError, "out"),
    ({"out": np.zeros(4, np.float32), "dtype": np.float64}, TypeError, "out"),
    ({"out": np.zeros(4), "size": 5}, ValueError, "out"),
    ({"out": np.zeros(8)[::2]}, ValueError, "out"),
    ({"out": np.zeros(33, np.uint8)[1:].view(float)}, ValueError, "out"),
    ({"out": read_only()}, ValueError, "out"),
    ({"workers": 0}, ValueError, "workers"),
    ({"workers": -2}, ValueError, "workers"),
    ({"workers": 1.5}, TypeError, "workers"),
]


@every_sampler
@pytest.mark.parametrize("workers", [None, 2])
def test_bad_bulk_keywords_change_nothing(sample, workers):
    rng = gf.default_rng(1)
    before = state_of(rng)
    for keywords, error, word in BAD_BULK:
        with pytest.raises(error, match=word):
            sample(rng, **{"workers": workers, **keywords})
        assert not np.any(keywords.get("out"))
    assert state_of(rng) == before


NAN, INF = np.nan, np.inf
ORIGIN = [0, 0, 0]
BAD_PARAMETERS = [
    *[("gennorm", [beta], {}, "beta must be > 0") for beta in (0, -1, NAN, [1, NAN, 1])],
    *[("gennorm", [1, loc], {}, "loc must be finite") for loc in (INF, -INF, NAN)],
    *[("gennorm", [1, 0, scale], {}, "scale must be finite and >= 0") for scale in (-1, INF, NAN)],
    ("gennorm", [1], {"method": "fast"}, "method must be one of .*ziggurat"),
    ("gennorm", [1], {"method": ["auto"]}, "method must be"),
    ("gennorm", [1], {"parameterization": "S1"}, "parameterization must be one of"),
    ("gennorm", [[1, 2], [1, 2, 3]], {}, "do not broadcast"),
    ("gennorm", [[1, 2]], {}, "do not broadcast to out"),
    *[
        ("gennorm", [beta], {"method": method}, f"{method}.*beta.*method='gamma'")
        for method in TABLE_METHODS
        for beta in (0.001, 1e7, INF, [1, 2, 3])
    ],
    *[
        ("gennorm", [beta], {"method": "banded"}, "beta must be at least 0.1.*method='gamma'")
        for beta in (0.09, [1, 0.09, 1])
    ],
    ("gennorm", [10**400], {}, "beta must fit"),
    ("stable", [0.05], {"method": "ziggurat"}, "alpha from 0.1 to 2.*method='cms'"),
    ("stable", [[1, 1, 2]], {"method": "ziggurat"}, "one alpha.*method='cms'"),
    ("multivariate_gennorm", [0.2, ORIGIN, COV], {"method": "banded"}, "0.1 . dim.*'gamma'"),
    *[("stable", [alpha], {}, "alpha must be > 0 and <= 2") for alpha in (0, 2.1, NAN)],
    *[("stable", [1, beta], {}, "beta must be from -1 to 1") for beta in (-1.1, 1.1, NAN)],
    ("stable", [1, 0, 0, -1], {}, "scale"),
    ("stable", [1], {"parameterization": "S2"}, "parameterization"),
    ("stable", [0.05], {"method": "inverse"}, "alpha from 0.1 to 2.*method='cms'"),
    ("stable", [1, [0, 0, 1]], {"method": "inverse"}, "one beta.*method='cms'"),
    ("truncated_gennorm", [1, 2, 2], {}, "low must be less than high"),
    ("truncated_gennorm", [1, [0, 0, 3], 2], {}, "low must be less than high"),
    ("truncated_gennorm", [1, NAN, 2], {}, "low"),
    ("truncated_gennorm", [1, 0, NAN], {}, "high"),
    ("truncated_gennorm", [1, 0, 1, 0, -1], {}, "scale"),
    ("truncated_gennorm", [INF, 2, 3], {}, "support"),
    ("multivariate_gennorm", [1, ORIGIN], {}, "exactly one"),
    ("multivariate_gennorm", [1, ORIGIN, COV], {"scatter": COV}, "exactly one"),
    ("multivariate_gennorm", [1, ORIGIN, np.triu(COV)], {}, "cov must be symmetric"),
    ("multivariate_gennorm", [1, ORIGIN, 1e-30 * np.triu(COV)], {}, "cov must be symmetric"),
    ("multivariate_gennorm", [1, ORIGIN], {"scatter": -COV}, "scatter must be positive semi"),
    ("multivariate_gennorm", [1, ORIGIN, 2 - np.eye(3)], {}, "positive semi-definite"),
    ("multivariate_gennorm", [1, ORIGIN, 1e-20 * (1 - np.eye(3))], {}, "positive semi-definite"),
    ("multivariate_gennorm", [1, ORIGIN, COV * NAN], {}, "cov must be finite"),
    ("multivariate_gennorm", [1, [0, 0, INF], COV], {}, "mean must be finite"),
    ("multivariate_gennorm", [1, ORIGIN, np.eye(2)], {}, "cov must have shape"),
    ("multivariate_gennorm", [1, [], []], {}, "mean"),
    ("multivariate_gennorm", [0, ORIGIN, COV], {}, "beta"),
    ("multivariate_gennorm", [INF, ORIGIN, COV], {"method": "inverse"}, "method='gamma'"),
    *[("skew_gennorm", [1, xi], {}, "xi must be > 0") for xi in (0, -1, INF, NAN, [1, 0, 1])],
    *[("skew_gennorm", [0.1, xi, 0, 1e-300], {}, "xi must be nearer") for xi in (1e300, 1e-300)],
    ("skew_gennorm", [0, 1], {}, "beta must be > 0"),
    ("skew_gennorm", [1, [1, 2, 3], 0, -1], {}, "scale"),
    ("skew_gennorm", [1, [1, 2]], {}, "do not broadcast"),
    ("skew_gennorm", [[1, 2, 3], 1], {"method": "ziggurat"}, "one beta"),
    *[("positive_stable", [alpha], {}, "alpha must be > 0 and <= 1") for alpha in (0, 1.1, NAN)],
    *[("positive_stable", [0.5, x], {}, "time must be finite and >= 0") for x in (-1, INF, NAN)],
    *[("positive_stable", [0.5, 1, x], {}, "tilt must be finite and >= 0") for x in (-1, INF, NAN)],
    ("multivariate_stable", [2.1, ORIGIN], {}, "alpha must be > 0 and <= 2"),
    ("multivariate_stable", [1, 0.0], {}, "loc must be a vector"),
    ("multivariate_stable", [1, [0, 0, NAN]], {}, "loc must be finite"),
    ("multivariate_stable", [1, ORIGIN, [1, 2]], {}, "scatter must be a number, or have shape"),
    ("multivariate_stable", [1, ORIGIN, [1, -2, 1]], {}, "scatter must be >= 0"),
    ("multivariate_stable", [1, ORIGIN, INF], {}, "scatter must be finite"),
    ("multivariate_stable", [1, ORIGIN, -COV], {}, "scatter must be positive semi"),
    ("multivariate_stable", [0.1, ORIGIN], {"method": "ziggurat"}, "alpha from 0.2.*'cms'"),
    *[("lp_ball", [1, dim], {}, "dim must be an integer from 1") for dim in (0, -1, 10**30)],
    ("lp_sphere", [0, 3], {}, "p must be > 0"),
]


@pytest.mark.parametrize(("name", "args", "keywords", "message"), BAD_PARAMETERS)
def test_bad_parameters_change_nothing(name, args, keywords, message):
    rng, out = gf.default_rng(1), np.zeros((2, 3))
    before = state_of(rng)
    with pytest.raises(ValueError, match=message):
        getattr(rng, name)(*args, **keywords, out=out)
    assert state_of(rng) == before
    assert not out.any()


def test_null_function_pointer_is_refused():
    with pytest.raises(ValueError, match="next_uint64"):
        scripted(None).gennorm(1.0)


@pytest.mark.parametrize("seed", [7, [1, 2], np.random.SeedSequence(3)])
def test_default_rng_seeds_as_numpy_does(seed):
    assert state_of(gf.default_rng(seed)) == state_of(np.random.default_rng(seed))


@pytest.mark.parametrize("make", [np.random.default_rng, np.random.RandomState, np.random.Philox])
def test_default_rng_shares_a_stream(make):
    source = make(1)
    first, second = gf.default_rng(source), gf.default_rng(source)
    assert first.bit_generator is second.bit_generator
    assert gf.default_rng(first) is first


@pytest.mark.parametrize("kind", BIT_GENERATORS)
def test_copies_keep_the_class(kind):
    rng = gf.Generator(kind(1))
    rng.gennorm(1.0, size=3)
    assert type(copy.copy(rng)) is type(rng.spawn(1)[0]) is gf.Generator
    twins = copy.deepcopy(rng), pickle.loads(pickle.dumps(rng))
    assert twins[0].stable(1.5) == twins[1].stable(1.5) == rng.stable(1.5)
