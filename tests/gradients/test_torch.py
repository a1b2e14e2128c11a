"""ggdfast.torch, with the real PyTorch."""

import doctest
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ggdfast as gf

from extras import import_extra

torch = import_extra("torch")
stable_logpdf, gammainc, gammaincc = gf.torch.stable_logpdf, gf.torch.gammainc, gf.torch.gammaincc

# PyTorch's forward mode loads code of its own that it has deprecated.
pytestmark = [pytest.mark.extras, pytest.mark.filterwarnings("ignore:.*torch.jit.script")]

STABLE = [[[-3.0], [0.5], [40.0]], [0.8, 1.6], 0.25, [[0.5]], [2.0]]
GAMMA = [[[0.25], [3.0], [700.0]], [0.5, 690.0]]
CASES = {
    "S0": (partial(stable_logpdf, parameterization="S0"), STABLE),
    "S1": (stable_logpdf, STABLE),
    "gammainc": (gammainc, GAMMA),
    "gammaincc": (gammaincc, GAMMA),
}
each_function = pytest.mark.parametrize(("function", "values"), CASES.values(), ids=CASES)


def leaves(values, dtype=torch.float64):
    return [torch.tensor(value, dtype=dtype, requires_grad=True) for value in values]


@pytest.mark.parametrize("name", gf.torch.__all__)
def test_docstring_examples(name):
    text = getattr(gf.torch, name).__doc__
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, name, "", 0))
    assert result.attempted and not result.failed


def test_values():
    assert_allclose(stable_logpdf(*leaves(STABLE)).detach(), gf.stats.levy_stable.logpdf(*STABLE))
    a, x = leaves(GAMMA)
    assert_allclose(gammainc(a, x).detach(), torch.special.gammainc(a, x).detach(), rtol=1e-7)
    assert_allclose(gammaincc(a, x).detach(), torch.special.gammaincc(a, x).detach(), rtol=1e-7)


@each_function
def test_gradcheck(function, values):
    assert torch.autograd.gradcheck(function, leaves(values), rtol=1e-6, atol=1e-7)


@each_function
def test_float32_is_float64_rounded(function, values):
    singles = leaves(values, torch.float32)
    doubles = [single.detach().double().requires_grad_() for single in singles]
    short, long = function(*singles), function(*doubles)
    assert short.dtype == torch.float32 and torch.equal(short, long.float())
    (short.sum() + long.sum()).backward()
    for single, double in zip(singles, doubles, strict=True):
        assert single.grad.shape == single.shape and torch.equal(single.grad, double.grad.float())


def test_types_and_empty_tensors():
    assert stable_logpdf(1, 2, 0).dtype == gammainc(torch.tensor([1]), 2).dtype == torch.float32
    assert gammainc(torch.ones(2), torch.tensor(1.0).double()).dtype == torch.float64
    x, alpha = leaves([[], 1.5])
    stable_logpdf(x, alpha, 0).sum().backward()
    assert alpha.grad == 0 and x.grad.shape == (0,)


@each_function
def test_grad_and_vmap(function, values):
    first, second, *rest = leaves(values)
    first = torch.cat([first, first + 1], dim=1).detach().requires_grad_()
    expected = torch.autograd.grad(function(first, second, *rest).sum(), (first, second))
    grad = torch.func.grad(lambda *arguments: function(*arguments, *rest).sum(), argnums=(0, 1))
    torch.testing.assert_close(grad(first, second), expected)

    by_first, by_second = torch.func.vmap(grad, in_dims=(0, None))(first, second)
    torch.testing.assert_close((by_first, by_second.sum(0)), expected)
    by_column = torch.func.vmap(lambda *arguments: function(*arguments, *rest), in_dims=(1, 0))
    outside = torch.func.grad(lambda *arguments: by_column(*arguments).sum(), argnums=(0, 1))
    torch.testing.assert_close(outside(first, second), expected)


def test_a_missing_derivative_spoils_no_other():
    arguments = leaves([0.5, 1.0, 0.5, 0.0, 3.0])
    stable_logpdf(*arguments).backward()
    assert_array_equal([np.isnan(leaf.grad.item()) for leaf in arguments], [0, 1, 0, 0, 0])


SECOND_DERIVATIVES = {
    "grad of grad": lambda f, t: torch.func.grad(torch.func.grad(f))(t),
    "hessian": lambda f, t: torch.func.hessian(f)(t),
    "forward twice": lambda f, t: torch.func.jacfwd(torch.func.jacfwd(f))(t),
    "reverse twice": lambda f, t: torch.func.jacrev(torch.func.jacrev(f))(t),
    "autograd": lambda f, t: torch.autograd.functional.hessian(f, t),
}


@pytest.mark.parametrize("second", SECOND_DERIVATIVES.values(), ids=SECOND_DERIVATIVES)
@pytest.mark.parametrize("function", [lambda t: stable_logpdf(1, t, 0), lambda t: gammainc(t, 1)])
def test_second_derivatives_raise(second, function):
    with pytest.raises(NotImplementedError, match="no second derivatives"):
        second(lambda t: function(t) + t**2, torch.tensor(1.5))


def test_bad_arguments():
    with pytest.raises(ValueError, match="beta must be on the CPU, not on meta"):
        stable_logpdf(1, 1.5, torch.zeros(2, device="meta"))
    with pytest.raises(TypeError, match="x must hold real numbers"):
        gammainc(1, torch.tensor(1j))
    with pytest.raises(ValueError, match="parameterization"):
        stable_logpdf(1, 1.5, 0, parameterization="S2")
