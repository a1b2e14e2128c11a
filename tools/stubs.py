"""Write the overloads of every sampler, eager and lazy, from its one signature in _generator.py.

Run ``python tools/stubs.py`` from the project's root after changing a sampler's arguments.
"""

import ast
from collections.abc import Iterator
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "ggdfast/_generator.py"
HEADER = "# Written by tools/stubs.py; change that script, not this file.\n"
EAGER = """
# As in NumPy's stubs, a call may match several overloads, and the first one counts.
# mypy: disable-error-code="overload-overlap"

from collections.abc import Sequence
from typing import Any, Literal, SupportsIndex, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

{options}

Size: TypeAlias = SupportsIndex | Sequence[SupportsIndex] | None
Out: TypeAlias = NDArray[np.floating] | None
Values: TypeAlias = Any
Vectors: TypeAlias = Any
_Real: TypeAlias = float | np.floating | np.integer
_Float64: TypeAlias = (
    type[float] | np.dtype[np.float64] | Literal["d", "f8", "float64", "double", "float"]
)
_Float32: TypeAlias = type[np.float32] | np.dtype[np.float32] | Literal["f", "f4", "float32"]
_Out = TypeVar("_Out", bound=NDArray[np.floating])

class Generator(np.random.Generator):
{methods}

def default_rng(seed: object = None) -> Generator: ...
"""
LAZY = """
from typing import SupportsIndex

import numpy as np
from dask.array.core import Array
from numpy.typing import ArrayLike, DTypeLike

from ._generator import Size
{options}

__all__ = ["Generator", "default_rng"]

class Generator:
    bit_generator: np.random.BitGenerator
    def __init__(self, bit_generator: np.random.BitGenerator) -> None: ...
{methods}

def default_rng(seed: object = None) -> Generator: ...
"""
RESULTS = {
    "_Float64": "NDArray[np.float64]",
    "_Float32": "NDArray[np.float32]",
    "DTypeLike": "NDArray[np.float32 | np.float64]",
}


def parameters(method: ast.FunctionDef) -> dict[str, str]:
    """The text of each parameter by its name, "*" included."""
    args = method.args
    defaults = [None] * (len(args.args) - len(args.defaults)) + args.defaults + args.kw_defaults
    texts = {"self": "self"}
    for arg, default in list(zip(args.args + args.kwonlyargs, defaults, strict=True))[1:]:
        if arg is args.kwonlyargs[0]:
            texts["*"] = "*"
        kind = arg.annotation
        texts[arg.arg] = f"{arg.arg}: {getattr(kind, 'value', None) or ast.unparse(kind)}"
        if default is not None:
            shown = ast.unparse(default) if isinstance(default, ast.Constant) else "..."
            texts[arg.arg] += " = " + shown.replace("'", '"')
    return texts


def declare(name: str, texts: dict[str, str], result: str) -> str:
    lines = "".join(f"        {text},\n" for text in texts.values())
    return f"    def {name}(\n{lines}    ) -> {result}: ..."


def overloads(method: ast.FunctionDef) -> Iterator[str]:
    texts = parameters(method) | {"out": "out: None = None"}
    if ast.unparse(method.returns) == "Values":
        scalars = {name: text.replace("ArrayLike", "_Real") for name, text in texts.items()}
        yield declare(method.name, scalars | {"size": "size: None = None"}, "float")
    for dtype, result in RESULTS.items():
        default = " = ..." if dtype == "_Float64" else ""
        yield declare(method.name, texts | {"dtype": f"dtype: {dtype}{default}"}, result)
    yield declare(method.name, texts | {"out": "out: _Out"}, "_Out")


def lazy(method: ast.FunctionDef) -> str:
    texts = {k: v for k, v in parameters(method).items() if k not in ("out", "workers")}
    return declare(method.name, texts | {"chunks": 'chunks: object = "auto"'}, "Array")


def option_imports(module: ast.Module) -> Iterator[str]:
    """The imports of the Literal types, which are the capitalised names from `_options`."""
    for node in module.body:
        is_options = isinstance(node, ast.ImportFrom) and node.module == "_options"
        names = (
            [alias.name for alias in node.names if alias.name[0].isupper()] if is_options else []
        )
        if names:
            yield "from ._options import (\n" + "".join(f"    {name},\n" for name in names) + ")"


def generated() -> dict[str, str]:
    """The text of each generated file, by its path."""
    module = ast.parse(SOURCE.read_text())
    members = next(node for node in module.body if isinstance(node, ast.ClassDef)).body
    samplers = [m for m in members if isinstance(m, ast.FunctionDef) and m.name[0] != "_"]
    options = "\n".join(option_imports(module))
    eager = "\n".join(f"    @overload\n{text}" for m in samplers for text in overloads(m))
    lazies = "\n".join(map(lazy, samplers))
    return {
        "ggdfast/_generator.pyi": HEADER + EAGER.format(options=options, methods=eager),
        "ggdfast/dask.pyi": HEADER + LAZY.format(options=options, methods=lazies),
    }


if __name__ == "__main__":
    for path, text in generated().items():
        Path(path).write_text(text)
