"""The samplers of single values as methods of a generator, made from their descriptions."""

import inspect
from typing import Any

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.core.typing.npydecl import parse_dtype
from numba.extending import overload

from .._generator import Generator
from .._kernels.draws import SAMPLERS, Sampler
from .calls import WRONG_SHAPE, option_finder, raiser, sampler_call
from .functions import REAL
from .methods import add_method

METHODS = {name: method for name, method in vars(Generator).items() if name in SAMPLERS}
# A sampler of vectors has an argument that is none of its parameters, such as `dim` or `scatter`.
OF_VALUES = [
    name
    for name in METHODS
    if list(inspect.signature(METHODS[name]).parameters)[len(SAMPLERS[name].domains) + 1] == "size"
]
SUPPORTED = (
    f"Compiled code can call {', '.join(OF_VALUES)}, with real scalars as parameters, float64 or "
    "float32 as dtype, a writable C-contiguous out of that type, and no workers"
)
INLINED = {"forceinline": True}  # Numba drops a step's reference counts only within one function.
# Numba reads a method's arguments from a real signature, so each method is written out from this.
SOURCE = """
def implementation(rng, {arguments}):
    numbers, options = ({numbers},), ({parameterization}, {method})
    return draw(rng.bit_generator, numbers, options, size, dtype, out)
"""


def _is_absent(kind: Any) -> bool:
    return kind is None or isinstance(kind, types.NoneType | types.Omitted)


def _float_type(dtype: Any, out: Any) -> Any:
    """The type of the result, given the types of `dtype` and `out`."""
    kinds = set()
    if not _is_absent(dtype):
        is_builtin = getattr(dtype, "typing_key", None) is float
        kinds.add(types.float64 if is_builtin else parse_dtype(dtype))
    if not _is_absent(out):
        is_plain = isinstance(out, types.Array) and out.layout == "C" and out.mutable
        kinds.add(out.dtype if is_plain and out.aligned else None)
    if kinds != {types.float32} and not kinds <= {types.float64}:
        raise TypingError(f"{SUPPORTED}; got dtype={dtype} and out={out}")
    return np.float32 if types.float32 in kinds else np.float64


def _drawer(sampler: Sampler) -> Any:
    """A function for compiled code that draws, and returns (status, result)."""
    call = sampler_call(sampler)

    def draw(bits: Any, numbers: Any, options: Any, size: Any, dtype: Any, out: Any) -> Any:
        raise NotImplementedError("for compiled code alone")

    def choose(bits: Any, numbers: Any, options: Any, size: Any, dtype: Any, out: Any) -> Any:
        kind, is_tuple = _float_type(dtype, out), isinstance(size, types.BaseTuple)
        no_size = (0,) * len(size) if is_tuple else 0

        def one(bits: Any, numbers: Any, options: Any, size: Any, dtype: Any, out: Any) -> Any:
            return call(bits, numbers, options[0], options[1], kind(0))

        def new(bits: Any, numbers: Any, options: Any, size: Any, dtype: Any, out: Any) -> Any:
            # Numba never frees what a function holds when it raises, so the check comes first.
            status = call(bits, numbers, options[0], options[1], None)[0]
            if status:
                return status, np.empty(no_size, kind)
            values = np.empty(size, kind)
            return call(bits, numbers, options[0], options[1], values)[0], values

        def given(bits: Any, numbers: Any, options: Any, size: Any, dtype: Any, out: Any) -> Any:
            if size is not None and out.shape != (size if is_tuple else (size,)):
                return np.int32(WRONG_SHAPE), out
            return call(bits, numbers, options[0], options[1], out)[0], out

        return given if not _is_absent(out) else one if _is_absent(size) else new

    overload(draw, INLINED, prefer_literal=True, strict=False)(choose)
    return draw


def _implementation(sampler: Sampler) -> Any:
    """The method for Numba. It has the arguments of the Python one, but none is keyword-only."""
    parameters = list(inspect.signature(METHODS[sampler.name]).parameters.values())[1:]
    defaults = {p.name: None if p.name == "dtype" else p.default for p in parameters}
    source = SOURCE.format(
        arguments=", ".join(
            name if default is inspect.Parameter.empty else f"{name}={default!r}"
            for name, default in defaults.items()
        ),
        numbers=", ".join(f"np.float64({domain.name})" for domain in sampler.domains),
        parameterization="find_form(parameterization)" if sampler.parameterizations else 0,
        method="find_method(method)" if sampler.methods else 0,
    )
    scope = {
        "__name__": __name__,
        "np": np,
        "draw": _drawer(sampler),
        "find_form": option_finder(sampler.parameterizations),
        "find_method": option_finder(sampler.methods),
    }
    exec(source, scope)
    return scope["implementation"]


def _register(sampler: Sampler) -> None:
    implementation = _implementation(sampler)
    signature = inspect.signature(implementation)

    def choose(*args: Any, **kwargs: Any) -> Any:
        kinds = signature.bind(*args, **kwargs).arguments
        if sampler.name not in OF_VALUES or not _is_absent(kinds.get("workers")):
            raise TypingError(SUPPORTED)
        for name in (domain.name for domain in sampler.domains):
            # The last two types are those of a default.
            if not isinstance(kinds.get(name, 0.0), (*REAL, types.Omitted, float)):
                raise TypingError(f"{name} must be a real scalar; got {kinds[name]}. {SUPPORTED}")
        _float_type(kinds.get("dtype"), kinds.get("out"))
        return implementation

    choose.__signature__ = signature  # type: ignore[attr-defined]
    overload(choose, INLINED, prefer_literal=True)(choose)
    add_method(sampler.name, choose, raiser(sampler))


for _name in METHODS:
    _register(SAMPLERS[_name])
