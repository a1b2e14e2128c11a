"""The methods ``gennorm`` and ``stable`` of a generator, with scalar parameters."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.extending import intrinsic, overload, overload_method

from .. import cython_api  # noqa: F401  (it connects `draws` to the plans)
from .._kernels import draws
from .functions import REAL
from .symbols import register_symbol

POINTER, INT = cgutils.voidptr_t, ir.IntType(32)


def _kernel_call(function: str) -> Any:
    """An intrinsic of (bits, numbers, parameterization, method, out) that returns (status, value).

    `out` is an array to fill, or None for one value.
    """
    symbol = register_symbol(draws, function)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        source, numbers, parameterization, method, out = args
        source = context.make_helper(builder, signature.args[0], source)
        # Numba never fills its own slot for the bitgen_t*, so one is made here. The kernels read
        # its first two fields alone.
        fields = [source.state, source.fnptr_next_uint64]
        bits = cgutils.alloca_once_value(builder, cgutils.pack_array(builder, fields))
        value = target = cgutils.alloca_once(builder, ir.DoubleType())
        count = context.get_constant(types.intp, 1)
        if isinstance(signature.args[-1], types.Array):
            array = context.make_array(signature.args[-1])(context, builder, out)
            target, count = array.data, array.nitems
        values = [builder.bitcast(bits, POINTER), builder.bitcast(source.parent, POINTER)]
        values += cgutils.unpack_tuple(builder, numbers)
        values += [parameterization, method, target, count]
        kind = ir.FunctionType(INT, [value.type for value in values])
        status = builder.call(cgutils.get_or_insert_function(builder.module, kind, symbol), values)
        return context.make_tuple(builder, signature.return_type, [status, builder.load(value)])

    def call(_: Any, bits: Any, numbers: Any, parameterization: Any, method: Any, out: Any) -> Any:
        result = types.Tuple([types.int32, types.float64])
        return result(bits, numbers, types.int32, types.int32, out), generate

    return intrinsic(call)


def _option_finder(options: tuple[str, ...]) -> Callable[[str], int]:
    """A function for compiled code: the position of a string among the options, or -1."""

    def find(name: str) -> int:
        raise NotImplementedError("for compiled code alone")

    def search(name: str) -> int:
        for position, option in enumerate(options):
            if name == option:
                return position
        return -1

    def choose(name: Any) -> Any:
        # Comparing strings at run time would take longer than a draw.
        if not isinstance(name, types.StringLiteral):
            return search if isinstance(name, types.UnicodeType) else None
        position = search(name.literal_value)
        return lambda name: position

    overload(find, prefer_literal=True, strict=False)(choose)
    return find


def _refuser(beta: str, parameterizations: tuple[str, ...], methods: tuple[str, ...]) -> Any:
    """An intrinsic that raises the error for a status of refusals.pxd, and nothing for 0.

    A `raise` statement would be inlined into the caller's loop, and Numba does not run a `prange`
    with a `raise` in parallel.
    """
    errors = {
        -1: (RuntimeError, "the bit generator is not random: every candidate was rejected"),
        -2: (MemoryError, "no room for a table"),
        -3: (ValueError, "alpha must be > 0 and <= 2"),
        -4: (ValueError, f"beta must be {beta}"),
        -5: (ValueError, "loc must be finite"),
        -6: (ValueError, "scale must be finite and >= 0"),
        -7: (ValueError, f"parameterization must be one of {str(parameterizations)[1:-1]}"),
        -8: (ValueError, f"method must be one of {str(methods)[1:-1]}"),
        -9: (ValueError, BEYOND_METHOD),
    }

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        (status,) = args
        with cgutils.if_unlikely(builder, builder.icmp_signed("!=", status, INT(0))):
            for code, (kind, message) in errors.items():
                with builder.if_then(builder.icmp_signed("==", status, INT(code))):
                    context.call_conv.return_user_exc(builder, kind, (message,))
            message = "the draw failed: Python raised an exception during it"
            context.call_conv.return_user_exc(builder, RuntimeError, (message,))
        return context.get_dummy_value()

    def refuse(_: Any, status: Any) -> Any:
        return types.none(types.int32), generate

    return intrinsic(refuse)


BEYOND_METHOD = (
    "this method does not take this shape: 'banded' takes beta from 0.1, gennorm's other tables "
    "beta from 0.02 to 1e6, and stable's tables alpha from 0.1; use method='auto'"
)


def _drawer(function: str, parameterizations: tuple[str, ...], methods: tuple[str, ...]) -> Any:
    """A function for compiled code that draws, and returns (status, result)."""
    call = _kernel_call(function)
    find_parameterization, find_method = map(_option_finder, (parameterizations, methods))

    def one(bits: Any, numbers: Any, size: Any, parameterization: Any, method: Any) -> Any:
        options = find_parameterization(parameterization), find_method(method)
        return call(bits, numbers, options[0], options[1], None)

    def many(bits: Any, numbers: Any, size: Any, parameterization: Any, method: Any) -> Any:
        options = find_parameterization(parameterization), find_method(method)
        out = np.empty(size)
        return call(bits, numbers, options[0], options[1], out)[0], out

    def draw(bits: Any, numbers: Any, size: Any, parameterization: Any, method: Any) -> Any:
        raise NotImplementedError("for compiled code alone")

    def choose(bits: Any, numbers: Any, size: Any, parameterization: Any, method: Any) -> Any:
        return one if isinstance(size, types.NoneType | types.Omitted) else many

    overload(draw, prefer_literal=True, strict=False)(choose)
    return draw


_GENNORM_OPTIONS = draws.GENNORM_PARAMETERIZATIONS, draws.GENNORM_METHODS
_STABLE_OPTIONS = draws.STABLE_PARAMETERIZATIONS, draws.STABLE_METHODS
_draw_gennorm = _drawer("draw_gennorm", *_GENNORM_OPTIONS)
_draw_stable = _drawer("draw_stable", *_STABLE_OPTIONS)
_refuse_gennorm = _refuser("> 0", *_GENNORM_OPTIONS)
_refuse_stable = _refuser("from -1 to 1", *_STABLE_OPTIONS)


def _require_scalars(**kinds: Any) -> None:
    for name, kind in kinds.items():
        if not isinstance(kind, (*REAL, types.Omitted, float)):  # the last two are defaults
            raise TypingError(f"{name} must be a real scalar in compiled code; got {kind}")


def _gennorm(
    rng: Any,
    beta: Any,
    loc: Any = 0.0,
    scale: Any = 1.0,
    size: Any = None,
    parameterization: Any = "scipy",
    method: Any = "auto",
) -> Any:
    numbers = np.float64(beta), np.float64(loc), np.float64(scale)
    status, result = _draw_gennorm(rng.bit_generator, numbers, size, parameterization, method)
    _refuse_gennorm(status)
    return result


def _stable(
    rng: Any,
    alpha: Any,
    beta: Any = 0.0,
    loc: Any = 0.0,
    scale: Any = 1.0,
    size: Any = None,
    parameterization: Any = "S1",
    method: Any = "auto",
) -> Any:
    numbers = np.float64(alpha), np.float64(beta), np.float64(loc), np.float64(scale)
    status, result = _draw_stable(rng.bit_generator, numbers, size, parameterization, method)
    _refuse_stable(status)
    return result


def _register(name: str, implementation: Callable[..., Any]) -> None:
    signature = inspect.signature(implementation)

    def choose(*args: Any, **kwargs: Any) -> Any:
        kinds = signature.bind(*args, **kwargs).arguments
        _require_scalars(**{k: kinds[k] for k in ("alpha", "beta", "loc", "scale") if k in kinds})
        return implementation

    choose.__signature__ = signature  # type: ignore[attr-defined]
    # Numba counts a reference to the generator around a call that may raise, with two atomic
    # operations that take longer than the draw. Once the method is inlined, it drops them.
    options = {"prefer_literal": True, "inline": "always"}
    overload_method(types.NumPyRandomGeneratorType, name, **options)(choose)


_register("gennorm", _gennorm)
_register("stable", _stable)
