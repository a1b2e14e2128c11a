"""Lazy Dask arrays, equal to what ``ggdfast.default_rng(seed)`` draws with ``workers=1``."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from . import _generator
from ._dask_arrays import lazy_array
from ._kernels.draws import Sampler, make_plan

__all__ = ["Generator", "default_rng"]


class Generator:
    """A generator whose samplers return lazy Dask arrays. `default_rng` makes one from a seed.

    It has every sampler that `ggdfast.Generator` adds to NumPy's, with ``chunks`` in place of
    ``out`` and ``workers``. A call advances the bit generator at once, so the values do not depend
    on when they are computed. They do not depend on the chunks either. But a task draws whole rows,
    so only chunks along the first axis limit its memory.

    Parameters
    ----------
    bit_generator : BitGenerator
        Any NumPy bit generator, or `ggdfast.SFC64x8`.
    """

    def __init__(self, bit_generator: np.random.BitGenerator) -> None:
        self.bit_generator = bit_generator


class _Deferring(NamedTuple):
    """A stand-in for ``self`` that makes a method of `ggdfast.Generator` return a lazy array."""

    bit_generator: np.random.BitGenerator
    chunks: Any

    def _draw(
        self,
        sampler: Sampler,
        parameters: tuple[Any, ...],
        size: Any,
        parameterization: Any,
        method: Any,
        dtype: Any,
        out: None,
        workers: None,
        space: Any = None,
    ) -> Any:
        plan = make_plan(sampler, parameters, size, parameterization, method, None, space)
        return lazy_array(self.bit_generator, plan, dtype, self.chunks)


def _lazy_method(eager: Callable[..., Any]) -> Callable[..., Any]:
    eager_parameters = inspect.signature(eager).parameters
    kept = [value for name, value in eager_parameters.items() if name not in ("out", "workers")]
    chunks = inspect.Parameter("chunks", inspect.Parameter.KEYWORD_ONLY, default="auto")
    signature = inspect.Signature([*kept, chunks])

    def method(self: Generator, *args: Any, **kwargs: Any) -> Any:
        signature.bind(self, *args, **kwargs)  # This refuses out and workers.
        deferring = _Deferring(self.bit_generator, kwargs.pop("chunks", chunks.default))
        return eager(deferring, *args, **kwargs)

    method.__name__, method.__qualname__ = eager.__name__, eager.__qualname__
    method.__doc__ = f"Return a Dask array that draws as `ggdfast.Generator.{eager.__name__}` does."
    method.__signature__ = signature  # type: ignore[attr-defined]
    return method


for _name, _eager in vars(_generator.Generator).items():
    if not _name.startswith("_"):
        setattr(Generator, _name, _lazy_method(inspect.unwrap(_eager)))


def default_rng(seed: Any = None) -> Generator:
    """Make a generator of lazy arrays.

    Parameters
    ----------
    seed : None, int, array_like of int, SeedSequence, BitGenerator, Generator or RandomState
        See `ggdfast.default_rng`.

    Returns
    -------
    Generator
        Its samplers return Dask arrays.

    Examples
    --------
    >>> import ggdfast as gf
    >>> lazy = gf.dask.default_rng(1).gennorm(0.75, size=10**6, chunks=300_000)
    >>> eager = gf.default_rng(1).gennorm(0.75, size=10**6, workers=1)
    >>> bool((lazy.compute() == eager).all())
    True
    """
    return Generator(_generator.default_rng(seed).bit_generator)
