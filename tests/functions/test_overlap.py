"""A ufunc whose `out` overlaps an input gives what it would give on a copy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ggdfast import special
from ggdfast._kernels.functions import GENNORM

UFUNCS = [f for f in map(vars(special).get, special.__all__) if isinstance(f, np.ufunc)]


def assert_as_on_a_copy(ufunc, inputs, out):
    wanted = ufunc(*[np.copy(x) for x in inputs])
    ufunc(*inputs, out=out)
    # NumPy may cut the two calls into different chunks, which then build different tables.
    assert_allclose(out, wanted, rtol=3e-7 if out.dtype == np.float32 else 1e-12, equal_nan=False)


@pytest.mark.parametrize("n", [2, 17, 1000, 10_000])
def test_an_input_that_runs_one_ahead(n):
    x = np.random.default_rng(0).random(n + 1) * 10
    wanted = special.gammainc(2.5, x[1:].copy())
    assert_array_equal(special.gammainc(2.5, x[1:], out=x[:-1]), wanted)


@st.composite
def views(draw):
    """The start, step and direction of a slice. With n items, it lies within 3 * n + 300."""
    start, step = draw(st.integers(0, 3) | st.integers(0, 299)), draw(st.integers(1, 3))
    return start, step, draw(st.sampled_from([1, 1, 1, -1]))


@given(
    data=st.data(),
    ufunc=st.sampled_from(UFUNCS),
    dtype=st.sampled_from([np.float64, np.float32]),
    shape=st.sampled_from([(3,), (20,), (700,), (9000,), (40, 50), (1500, 2)]),
    shapes=st.sampled_from(["one", "few", "view"]),
    backwards=st.booleans(),
)
def test_random_views_of_one_buffer(data, ufunc, dtype, shape, shapes, backwards):
    rng, length = np.random.default_rng(1), np.prod(shape)
    buffer = rng.uniform(0.02, 0.98, 3 * length + 300).astype(dtype)[:: -1 if backwards else 1]

    def view():
        start, step, direction = data.draw(views())
        return buffer[start : start + step * length : step][::direction].reshape(shape)

    a = {"one": dtype(2.5), "few": rng.choice([0.5, 3], shape).astype(dtype), "view": view()}
    assert_as_on_a_copy(ufunc, [a[shapes], view()], view())


def test_the_result_may_replace_a_loc_that_all_points_share():
    beta, x = np.repeat([0.7, 3.0], 2000), np.linspace(-2, 2, 4000)
    loc = np.full(4000, 0.25)
    assert_as_on_a_copy(GENNORM["cdf"], [beta, x, loc, 2.0], loc)
