"""A function that JAX can compile, vectorise and differentiate once. It calls back into NumPy."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NoReturn

import numpy as np

from ._gradients.stable import stable_functions

try:
    import jax
    import jax.numpy as jnp
    from jax.custom_derivatives import SymbolicZero
    from jax.typing import ArrayLike
except ImportError as _error:
    raise ImportError("ggdfast.jax needs JAX: install the extra, ggdfast[jax]") from _error

__all__ = ["stable_logpdf"]


def _call_back(function: Callable[..., Any], stacked: tuple[int, ...], *arrays: Any) -> Any:
    """Run a NumPy function in float64, on arrays of one shape and type.

    `stacked` is (n,) if the function has n results, which then lie along a new last axis.
    """
    shape, dtype = arrays[0].shape, arrays[0].dtype

    def on_host(packed: Any) -> Any:
        result = function(*np.moveaxis(np.asarray(packed, np.float64), -1, 0))
        with np.errstate(all="ignore"):  # A result may overflow float32.
            return np.asarray(np.stack(result, axis=-1) if stacked else result, dtype)

    layout = jax.ShapeDtypeStruct(shape + stacked, dtype)
    packed = jnp.stack(arrays, axis=-1)  # Each array of a callback has a high fixed cost.
    return jax.pure_callback(on_host, layout, packed, vmap_method="broadcast_all")


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def _gradient(gradient: Callable[..., Any], *arrays: Any) -> Any:
    return _call_back(gradient, (len(arrays),), *arrays)


@_gradient.defjvp
def _refuse(*_: Any) -> NoReturn:
    raise NotImplementedError("ggdfast.jax has no second derivatives")


@partial(jax.custom_jvp, nondiff_argnums=(0, 1))
def _value(function: Callable[..., Any], gradient: Callable[..., Any], *arrays: Any) -> Any:
    return _call_back(function, (), *arrays)


@partial(_value.defjvp, symbolic_zeros=True)
def _value_and_change(function: Any, gradient: Any, arrays: Any, tangents: Any) -> Any:
    slopes = _gradient(gradient, *arrays)
    # A fixed argument is left out, since its derivative may be NaN, and so would 0 times that be.
    moving = [k for k, tangent in enumerate(tangents) if not isinstance(tangent, SymbolicZero)]
    return _value(function, gradient, *arrays), sum(slopes[..., k] * tangents[k] for k in moving)


def stable_logpdf(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    loc: ArrayLike = 0.0,
    scale: ArrayLike = 1.0,
    *,
    parameterization: Literal["S0", "S1"] = "S1",
) -> jax.Array:
    """The log density of the stable law, differentiable in all five arguments.

    Parameters
    ----------
    x, alpha, beta, loc, scale : array_like
        As for `ggdfast.stats.levy_stable`. They broadcast together.
    parameterization : {"S1", "S0"}
        Use "S0" if `alpha` may come near 1, where S1 jumps.

    Returns
    -------
    jax.Array
        NaN where the parameters are invalid.

    Examples
    --------
    >>> import jax
    >>> from ggdfast.jax import stable_logpdf
    >>> by_alpha = jax.grad(lambda alpha: stable_logpdf(2.2, alpha, 0.4, parameterization="S0"))
    >>> print(f"{jax.jit(by_alpha)(1.7):.4f}")
    0.1359
    """
    arguments = x, alpha, beta, loc, scale
    dtype = jnp.result_type(float, *arguments)
    if not jnp.issubdtype(dtype, jnp.floating):
        raise TypeError(f"the arguments must hold real numbers, not {dtype}")
    arrays = jnp.broadcast_arrays(*(jnp.asarray(argument, dtype) for argument in arguments))
    result: jax.Array = _value(*stable_functions(parameterization), *arrays)
    return result
