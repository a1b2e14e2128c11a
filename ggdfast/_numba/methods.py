"""Gives Numba's generator a method whose error is raised in the caller's own code.

Numba counts a reference to the generator around every call of a method, and the two atomic
operations take longer than a draw. It removes them only if it can see each way out of the call, and
it does not see an error that comes up from a function, such as one of `overload_method`. So our
function returns a status, and the check of that is compiled into the caller.
"""

import inspect
from collections.abc import Callable
from typing import Any

from numba import types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr
from numba.extending import lower_builtin

GENERATOR = types.NumPyRandomGeneratorType


def add_method(name: str, function: Any, raise_for: Callable[[Any, Any, Any], None]) -> None:
    """`function` is overloaded, takes the generator first, and returns (status, result)."""

    def resolve(typing: Any, args: Any, keywords: Any) -> tuple[Any, Any]:
        kind = typing.resolve_value_type(function)
        return kind, kind.get_call_type(typing, args, keywords)

    class Call(AbstractTemplate):  # type: ignore[misc]
        key, prefer_literal = (GENERATOR, name), True

        def generic(self, args: Any, keywords: Any) -> Any:
            _, found = resolve(self.context, (self.this, *args), keywords)
            result = found.return_type[1]
            return found.replace(return_type=result, pysig=inspect.signature(function)).as_method()

    class Attribute(AttributeTemplate):  # type: ignore[misc]
        key = GENERATOR

        def generic_resolve(self, generator: Any, attribute: str) -> Any:
            return types.BoundFunction(Call, generator) if attribute == name else None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        call = context.get_function(*resolve(context.typing_context, signature.args, {}))
        context.add_linking_libs(getattr(call, "libs", ()))
        pair = call(builder, args)
        raise_for(context, builder, builder.extract_value(pair, 0))
        return builder.extract_value(pair, 1)

    infer_getattr(Attribute)
    lower_builtin(Call.key, GENERATOR, types.VarArg(types.Any))(generate)
