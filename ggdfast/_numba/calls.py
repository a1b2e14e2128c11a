"""The low-level pieces of a draw in compiled code: the call of a sampler, and its refusals."""

import re
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from .._kernels import draws
from .symbols import register_object, register_symbol

POINTER, INT = cgutils.voidptr_t, ir.IntType(32)
DRAW = register_symbol(draws, "draw_with_sampler")
FAILURES = {
    -1: (RuntimeError, "the bit generator is not random: every candidate was rejected"),
    -2: (MemoryError, "no room for a table"),
}
WRONG_SHAPE = 1  # a refusal of our own; those of the samplers are negative

# Code that was cached with version 0.2 calls these two.
register_symbol(draws, "draw_gennorm")
register_symbol(draws, "draw_stable")


def _call(builder: Any, symbol: str, result: Any, values: list[Any]) -> Any:
    callee = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, callee, symbol), values)


def sampler_call(sampler: draws.Sampler) -> Any:
    """An intrinsic of (bits, numbers, parameterization, method, out) that returns (status, value).

    `out` is a C-contiguous array to fill, or a zero of the type that one value should have. With
    None, the call only checks its arguments.
    """
    description = register_object(sampler, f"sampler_{sampler.name}")
    entry = f"draw_one_{sampler.name}"
    draw_one = register_symbol(draws, entry) if entry in draws.__pyx_capi__ else None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        source, numbers, parameterization, method, out = args
        source, kind = context.make_helper(builder, signature.args[0], source), signature.args[-1]
        # Numba never fills its own slot for the bitgen_t*, so one is made here. The kernels read
        # its first two fields alone.
        fields = [source.state, source.fnptr_next_uint64]
        bits = cgutils.alloca_once_value(builder, cgutils.pack_array(builder, fields))
        if draw_one and kind == types.float64:
            status = cgutils.alloca_once_value(builder, INT(0))
            values = [bits, *cgutils.unpack_tuple(builder, numbers), parameterization, method]
            value = _call(builder, draw_one, ir.DoubleType(), [*values, status])
            return context.make_tuple(builder, signature.return_type, [builder.load(status), value])
        if isinstance(kind, types.Array):
            array = context.make_array(kind)(context, builder, out)
            target, count, kind = array.data, array.nitems, kind.dtype
            value = cgutils.alloca_once_value(builder, context.get_constant(kind, 0))
        else:
            target = value = cgutils.alloca_once_value(builder, out)
            count = context.get_constant(types.intp, int(kind != types.none))
        # The description is declared as a function, because only its address is wanted.
        nothing = ir.FunctionType(ir.VoidType(), [])
        pointers = [cgutils.get_or_insert_function(builder.module, nothing, description), bits]
        pointers.append(cgutils.alloca_once_value(builder, numbers))
        values = [builder.bitcast(pointer, POINTER) for pointer in pointers]
        values += [parameterization, method, builder.bitcast(target, POINTER), count]
        values.append(INT(int(kind == types.float32)))
        status = _call(builder, DRAW, INT, values)
        return context.make_tuple(builder, signature.return_type, [status, builder.load(value)])

    def call(_: Any, bits: Any, numbers: Any, parameterization: Any, method: Any, out: Any) -> Any:
        result = types.Tuple([types.int32, getattr(out, "dtype", out)])
        return result(bits, numbers, types.int32, types.int32, out), generate

    return intrinsic(call)


def raiser(sampler: draws.Sampler) -> Callable[[Any, Any, Any], None]:
    """A function that emits the code to raise the error for a status, and nothing for 0.

    It is no `raise` statement, because Numba does not run a `prange` with one in parallel.
    """
    errors = FAILURES | {WRONG_SHAPE: (ValueError, "out must have the shape that size gives")}
    for refusal, template in sampler.refusals.items():
        errors[refusal] = ValueError, re.sub(r"; got \{.*?\}", "", template)

    def raise_for(context: Any, builder: Any, status: Any) -> None:
        with cgutils.if_unlikely(builder, builder.icmp_signed("!=", status, INT(0))):
            for code, (kind, message) in errors.items():
                with builder.if_then(builder.icmp_signed("==", status, INT(code))):
                    context.call_conv.return_user_exc(builder, kind, (message,))
            # Cached code meets this if a later release has added a refusal.
            context.call_conv.return_user_exc(builder, ValueError, ("the draw was refused",))

    return raise_for


def option_finder(options: tuple[str, ...]) -> Callable[[str], int]:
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
