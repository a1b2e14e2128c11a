"""ggdfast.jax, with the real JAX."""

import doctest
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ggdfast as gf

from extras import import_extra

jax = import_extra("jax")
stable_logpdf = gf.jax.stable_logpdf

pytestmark = pytest.mark.extras

VALUES = [[[-3.0], [0.5], [40.0]], [0.75, 1.625], 0.25, [[0.5]], [2.0]]


def test_docstring_example():
    example = doctest.DocTestParser().get_doctest(stable_logpdf.__doc__, {}, "example", "", 0)
    result = doctest.DocTestRunner().run(example)
    assert result.attempted and not result.failed


@pytest.mark.parametrize(
    ("form", "dtype", "x64"),
    [("S0", np.float32, False), ("S1", np.float32, True), ("S1", np.float64, True)],
)
def test_jit_and_grad(form, dtype, x64, monkeypatch):
    monkeypatch.setattr(gf.stats.levy_stable, "parameterization", form)
    logpdf, slopes = gf.stats.levy_stable.logpdf_and_grad(*VALUES)
    arguments = [np.array(value, dtype) for value in VALUES]
    function = partial(stable_logpdf, parameterization=form)
    with jax.enable_x64(x64):
        total = jax.value_and_grad(lambda arguments: function(*arguments).sum())
        value, gradient = jax.jit(total)(arguments)
    tolerance = 20 * np.finfo(dtype).eps
    assert value.dtype == dtype
    assert_allclose(value, logpdf.sum(), rtol=tolerance)
    axes = [1, 0, None, None, None]
    for got, slope, argument, axis in zip(gradient, slopes, arguments, axes, strict=True):
        assert (got.shape, got.dtype) == (argument.shape, dtype)
        assert_allclose(np.ravel(got), slope.sum(axis), rtol=tolerance)


def test_vmap_and_forward_mode():
    x, alphas = np.array([-3.0, 0.5, 40.0]), np.array([0.75, 1.625])
    expected = gf.stats.levy_stable.logpdf_and_grad(x[:, None], alphas, 0.25)[1][1]
    for derivative in jax.grad, jax.jacfwd:
        by_alpha = derivative(lambda x, alpha: stable_logpdf(x, alpha, 0.25), 1)
        nested = jax.vmap(jax.vmap(by_alpha, (None, 0)), (0, None))
        assert_allclose(jax.jit(nested)(x, alphas), expected, rtol=1e-6)


@pytest.mark.parametrize("derivative", [jax.grad, jax.jacfwd])
def test_a_missing_derivative_spoils_no_other(derivative):
    expected = gf.stats.levy_stable.logpdf_and_grad(0.5, 1, 0.5)[1]
    assert np.isnan(derivative(stable_logpdf, 1)(0.5, 1.0, 0.5))
    assert_allclose(derivative(stable_logpdf)(0.5, 1.0, 0.5), expected[0], rtol=1e-6)


@pytest.mark.parametrize("outer", [jax.grad, jax.jacfwd])
@pytest.mark.parametrize("inner", [jax.grad, jax.jacfwd])
def test_second_derivatives_raise(outer, inner):
    with pytest.raises(NotImplementedError, match="no second derivatives"):
        jax.jit(outer(inner(stable_logpdf)))(1.0, 1.5, 0.0)


def test_integers_and_bad_arguments():
    assert_allclose(stable_logpdf(np.arange(2), 1, 0), -np.log([np.pi, 2 * np.pi]), rtol=1e-6)
    assert np.isnan(stable_logpdf(1, 3, 0))
    with pytest.raises(TypeError, match="real numbers"):
        stable_logpdf(1j, 1.5, 0)
    with pytest.raises(ValueError, match="parameterization"):
        stable_logpdf(1, 1.5, 0, parameterization="S2")
