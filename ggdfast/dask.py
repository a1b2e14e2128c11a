"""Lazy Dask arrays, equal to what ``ggdfast.default_rng(seed)`` draws with ``workers=1``."""

import itertools
import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _generator
from ._generator import Size
from ._kernels.sampling.driver import is_single
from ._kernels.sampling.plan import Plan
from ._matrices import check_ellipse
from ._plans.gennorm import plan_gennorm
from ._plans.stable import plan_stable
from ._plans.vectors import plan_multivariate
from ._workers import BlockKey, draw_key, draw_range

try:
    import dask.array as da
    from dask.array.core import normalize_chunks
    from dask.base import tokenize
except ImportError as _error:
    raise ImportError("ggdfast.dask needs Dask: install the extra, ggdfast[dask]") from _error

__all__ = ["Generator", "default_rng"]


def _draw_rows(key: BlockKey, start: int, stop: int, single: bool, plan: Plan) -> NDArray[Any]:
    """Rows ``start`` to ``stop`` of the first axis. The worker builds the table here."""
    items = math.prod(plan.extent.shape[1:])
    flat = draw_range(plan, key, start * items, stop * items, np.float32 if single else np.float64)
    shape = plan.extent.result_shape()
    return flat.reshape((stop - start, *shape[1:]) if plan.extent.shape else shape)


class Generator:
    """Makes lazy arrays; see `default_rng`.

    The methods take the arguments of their namesakes in `ggdfast.Generator`, with ``chunks`` in
    place of ``out`` and ``workers``. Each call takes its key from the stream at once. Any chunking
    gives the same values, but a task draws whole rows: to bound its memory, chunk the first axis.
    """

    def __init__(self, bit_generator: np.random.BitGenerator) -> None:
        self.bit_generator = bit_generator

    def _array(self, plan: Plan, dtype: DTypeLike, chunks: Any) -> Any:
        single, shape = is_single(dtype), plan.extent.result_shape()
        dtype = np.dtype(np.float32 if single else np.float64)
        if isinstance(chunks, str) and shape:  # split rows alone
            chunks = (chunks if plan.extent.count else -1, *(-1 for _ in shape[1:]))
        wanted = normalize_chunks(chunks, shape, dtype=dtype)
        rows = (
            (wanted[0], *((n,) for n in shape[1:]))
            if plan.extent.shape
            else tuple((n,) for n in shape)
        )
        plan = plan.detached()  # the caller's arrays may change before they are computed
        key = draw_key(self.bit_generator)
        name = "ggdfast-" + tokenize(plan, key, rows, single)
        ends = itertools.accumulate(rows[0] if plan.extent.shape else [1], initial=0)
        graph: dict[Any, Any] = {f"plan-{name}": plan}
        for index, (start, stop) in enumerate(itertools.pairwise(ends)):
            position = (index, *(0 for _ in shape[1:])) if shape else ()
            graph[(name, *position)] = (
                partial(_draw_rows, key, start, stop, single),
                f"plan-{name}",
            )
        array = da.Array(graph, name, rows, dtype=dtype)
        return array if rows == wanted else array.rechunk(wanted)

    def gennorm(
        self,
        beta: ArrayLike,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size = None,
        *,
        parameterization: str = "scipy",
        method: str = "auto",
        dtype: DTypeLike = np.float64,
        chunks: Any = "auto",
    ) -> Any:
        """A lazy `ggdfast.Generator.gennorm`."""
        plan = plan_gennorm(beta, loc, scale, size, parameterization, method, None)
        return self._array(plan, dtype, chunks)

    def stable(
        self,
        alpha: ArrayLike,
        beta: ArrayLike = 0.0,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        size: Size = None,
        *,
        parameterization: str = "S1",
        method: str = "auto",
        dtype: DTypeLike = np.float64,
        chunks: Any = "auto",
    ) -> Any:
        """A lazy `ggdfast.Generator.stable`."""
        plan = plan_stable(alpha, beta, loc, scale, size, parameterization, method, None)
        return self._array(plan, dtype, chunks)

    def multivariate_gennorm(
        self,
        beta: ArrayLike,
        mean: ArrayLike,
        cov: ArrayLike | None = None,
        size: Size = None,
        *,
        scatter: ArrayLike | None = None,
        method: str = "auto",
        dtype: DTypeLike = np.float64,
        chunks: Any = "auto",
    ) -> Any:
        """A lazy `ggdfast.Generator.multivariate_gennorm`."""
        plan = plan_multivariate(beta, check_ellipse(mean, cov, scatter), size, method, None)
        return self._array(plan, dtype, chunks)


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
