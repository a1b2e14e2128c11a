"""A plan as a Dask array. Only Dask's public functions are used, so both its back ends work."""

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._kernels.draws import Plan, is_single
from ._workers import BlockKey, draw_key, draw_range

try:
    import dask.array as da
    from dask.array.core import normalize_chunks
    from dask.base import tokenize
except ImportError as _error:
    raise ImportError("ggdfast.dask needs Dask: install the extra, ggdfast[dask]") from _error


def _draw_rows(key: BlockKey, holder: NDArray[Any], block_info: Any) -> NDArray[Any]:
    """One chunk, made of whole rows of the first axis. The worker builds any table here."""
    plan, chunk = holder.item(), block_info[None]
    start, stop = chunk["array-location"][0] if plan.shape else (0, 1)
    items = math.prod(plan.shape[1:])
    flat = draw_range(plan, key, start * items, stop * items, chunk["dtype"])
    return flat.reshape(chunk["chunk-shape"])


def lazy_array(
    bit_generator: np.random.BitGenerator, plan: Plan, dtype: DTypeLike, chunks: Any
) -> Any:
    """Take a key from the stream, and return the array that the plan then gives."""
    dtype = np.dtype(np.float32 if is_single(dtype) else np.float64)
    shape = plan.result_shape()
    if isinstance(chunks, str) and shape:  # split rows alone
        chunks = (chunks if plan.count else -1, *(-1 for _ in shape[1:]))
    wanted = normalize_chunks(chunks, shape, dtype=dtype)
    whole = tuple((length,) for length in shape)
    rows = (wanted[0], *whole[1:]) if plan.shape else whole
    # As the one element of an array, the plan is one entry of the graph that all tasks share.
    holder = np.empty((), object)
    holder[()] = plan
    plan.detach(None)  # the caller's arrays may change before they are computed
    key = draw_key(bit_generator)
    token = tokenize(plan, key, rows, dtype)
    array = da.map_blocks(
        partial(_draw_rows, key),
        da.from_array(holder, chunks=(), name=f"ggdfast-plan-{token}"),
        name=f"ggdfast-{token}",
        chunks=rows,
        new_axis=list(range(len(shape))),
        dtype=dtype,
        meta=np.empty((0,) * len(shape), dtype),
    )
    return array if rows == wanted else array.rechunk(wanted)
