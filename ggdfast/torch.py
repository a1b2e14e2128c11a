"""Functions that PyTorch can differentiate once, in reverse mode, on the CPU."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any, Literal, NoReturn

import numpy as np

from . import special
from ._gradients.gamma import gammainc_gradient, gammaincc_gradient
from ._gradients.stable import stable_functions
from ._kernels.draws import real_array

try:
    import torch
except ImportError as _error:
    raise ImportError("ggdfast.torch needs PyTorch: install the extra, ggdfast[torch]") from _error

__all__ = ["gammainc", "gammaincc", "stable_logpdf"]


class _Elementwise(torch.autograd.Function):
    """Runs a NumPy function on float64 tensors of one shape. `gradient` is None for a gradient."""

    @staticmethod
    def forward(function: Callable[..., Any], gradient: Any, *tensors: torch.Tensor) -> Any:
        result = function(*(tensor.numpy(force=True) for tensor in tensors))
        # The several results of a gradient go on the last axis, out of the way of vmap.
        return torch.from_numpy(np.asarray(result) if gradient else np.stack(result, axis=-1))

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: Any) -> None:
        _, ctx.gradient, *tensors = inputs
        ctx.save_for_backward(*tensors)

    @staticmethod
    def backward(ctx: Any, weight: torch.Tensor) -> Any:
        if ctx.gradient is None:
            raise NotImplementedError("ggdfast.torch has no second derivatives")
        # As a constant, the gradient would have a silent derivative of zero. This way it raises.
        slopes = _apply(ctx.gradient, None, *ctx.saved_tensors)
        return None, None, *(weight * slope for slope in slopes.unbind(-1))

    @staticmethod
    def jvp(ctx: Any, *tangents: Any) -> NoReturn:
        # PyTorch does not differentiate this method, so nested forward mode would give zeros.
        raise NotImplementedError("ggdfast.torch has no forward mode and no second derivatives")

    @staticmethod
    def vmap(info: Any, in_dims: tuple[int | None, ...], *inputs: Any) -> Any:
        function, gradient, *tensors = inputs
        batched = [
            tensor if dim is None else tensor.movedim(dim, 0)
            for tensor, dim in zip(tensors, in_dims[2:], strict=True)
        ]
        return _apply(function, gradient, *batched), 0


def _apply(function: Callable[..., Any], gradient: Any, *tensors: torch.Tensor) -> Any:
    # Autograd undoes this broadcast, by summing each gradient back to its argument's shape.
    return _Elementwise.apply(function, gradient, *torch.broadcast_tensors(*tensors))


def _as_double(value: Any, name: str) -> torch.Tensor:
    if not isinstance(value, torch.Tensor):
        return torch.from_numpy(real_array(value, name).copy())
    if value.device.type != "cpu":
        raise ValueError(f"{name} must be on the CPU, not on {value.device}")
    if value.is_complex():
        raise TypeError(f"{name} must hold real numbers, not {value.dtype}")
    return value.double()


def _evaluate(function: Callable[..., Any], gradient: Any, **arguments: Any) -> torch.Tensor:
    """Compute in float64, and round to the widest type of the floating-point tensors."""
    result: torch.Tensor = _apply(
        function, gradient, *map(_as_double, arguments.values(), arguments)
    )
    tensors = [value for value in arguments.values() if isinstance(value, torch.Tensor)]
    types = [tensor.dtype for tensor in tensors if tensor.is_floating_point()]
    return result.to(reduce(torch.promote_types, types or [torch.get_default_dtype()]))


def stable_logpdf(
    x: torch.Tensor | float,
    alpha: torch.Tensor | float,
    beta: torch.Tensor | float,
    loc: torch.Tensor | float = 0.0,
    scale: torch.Tensor | float = 1.0,
    *,
    parameterization: Literal["S0", "S1"] = "S1",
) -> torch.Tensor:
    """The log density of the stable law, differentiable in all five arguments.

    Parameters
    ----------
    x, alpha, beta, loc, scale : Tensor or float
        As for `ggdfast.stats.levy_stable`. They broadcast together.
    parameterization : {"S1", "S0"}
        Use "S0" if `alpha` may come near 1, where S1 jumps.

    Returns
    -------
    Tensor
        NaN where the parameters are invalid.

    Examples
    --------
    >>> import torch
    >>> from ggdfast.torch import stable_logpdf
    >>> alpha = torch.tensor(1.7, requires_grad=True)
    >>> stable_logpdf(2.2, alpha, 0.4, parameterization="S0").backward()
    >>> alpha.grad
    tensor(0.1359)
    """
    functions = stable_functions(parameterization)
    return _evaluate(*functions, x=x, alpha=alpha, beta=beta, loc=loc, scale=scale)


def gammainc(a: torch.Tensor | float, x: torch.Tensor | float) -> torch.Tensor:
    """The regularized lower incomplete gamma function, differentiable in both arguments.

    Parameters
    ----------
    a, x : Tensor or float
        As for `ggdfast.special.gammainc`. They broadcast together.

    Returns
    -------
    Tensor

    Examples
    --------
    >>> import torch
    >>> from ggdfast.torch import gammainc
    >>> torch.func.grad(gammainc)(torch.tensor(2.0), 1.5)
    tensor(-0.3135)
    """
    return _evaluate(special.gammainc, gammainc_gradient, a=a, x=x)


def gammaincc(a: torch.Tensor | float, x: torch.Tensor | float) -> torch.Tensor:
    """The regularized upper incomplete gamma function, differentiable in both arguments.

    Parameters
    ----------
    a, x : Tensor or float
        As for `ggdfast.special.gammaincc`. They broadcast together.

    Returns
    -------
    Tensor

    Examples
    --------
    >>> import torch
    >>> from ggdfast.torch import gammaincc
    >>> torch.func.grad(gammaincc)(torch.tensor(2.0), 1.5)
    tensor(0.3135)
    """
    return _evaluate(special.gammaincc, gammaincc_gradient, a=a, x=x)
