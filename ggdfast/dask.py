"""Lazy Dask arrays, equal to what ``ggdfast.default_rng(seed)`` draws with ``workers=1``."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from . import _generator
from ._dask_arrays import lazy_array
from ._kernels.sampling.plan import Plan

__all__ = ["Generator", "default_rng"]


class Generator:
    """Makes lazy arrays; see `default_rng`.

    It has every sampler that `ggdfast.Generator` adds to NumPy's, with ``chunks`` in place of
    ``out`` and ``workers``. Each call takes its key from the stream at once. Any chunking gives the
    same values, but a task draws whole rows: to bound its memory, chunk the first axis.
    """

    def __init__(self, bit_generator: np.random.BitGenerator) -> None:
        self.bit_generator = bit_generator


class _Deferring(NamedTuple):
    """Takes the place of ``self`` in a method of `ggdfast.Generator`, and draws later."""

    bit_generator: np.random.BitGenerator
    chunks: Any

    def _draw(self, plan: Plan, dtype: Any, out: None, workers: None) -> Any:
        return lazy_array(self.bit_generator, plan, dtype, self.chunks)


def _lazy_method(eager: Callable[..., Any]) -> Callable[..., Any]:
    eager_parameters = inspect.signature(eager).parameters
    kept = [value for name, value in eager_parameters.items() if name not in ("out", "workers")]
    chunks = inspect.Parameter("chunks", inspect.Parameter.KEYWORD_ONLY, default="auto")
    signature = inspect.Signature([*kept, chunks])

    def method(self: Generator, *args: Any, **kwargs: Any) -> Any:
        signature.bind(self, *args, **kwargs)  # refuses out and workers
        deferring = _Deferring(self.bit_generator, kwargs.pop("chunks", chunks.default))
        return eager(deferring, *args, **kwargs)

    method.__name__, method.__qualname__ = eager.__name__, eager.__qualname__
    method.__doc__ = f"A lazy `ggdfast.Generator.{eager.__name__}`."
    method.__signature__ = signature  # type: ignore[attr-defined]
    return method


for _name, _eager in vars(_generator.Generator).items():
    if not _name.startswith("_"):
        setattr(Generator, _name, _lazy_method(_eager))


def default_rng(seed: Any = None) -> Generator:
    """Make a generator of lazy arrays.

    Parameters
    ----------
    seed
        As for `ggdfast.default_rng`.

    Returns
    -------
    Generator

    Examples
    --------
    >>> import ggdfast as gf
    >>> lazy = gf.dask.default_rng(1).gennorm(0.75, size=10**6, chunks=300_000)
    >>> eager = gf.default_rng(1).gennorm(0.75, size=10**6, workers=1)
    >>> bool((lazy.compute() == eager).all())
    True
    """
    return Generator(_generator.default_rng(seed).bit_generator)
