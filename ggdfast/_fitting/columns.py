"""Read the data of a fit from pandas' columns and other containers, without importing them."""

from typing import Any

import numpy as np


def _is_from_pandas(data: object) -> bool:
    return hasattr(data, "to_numpy") and hasattr(data, "isna")


def _column_types(data: Any) -> list[Any]:
    return list(data.dtypes) if data.ndim == 2 else [data.dtype]


def with_nan_for_missing(data: Any) -> Any:
    """Turn pandas' columns of numbers into an array, with NaN for NA. Return other data as is."""
    if _is_from_pandas(data) and all(dtype.kind in "fiub" for dtype in _column_types(data)):
        return data.to_numpy(dtype=float, na_value=np.nan)
    return data


def is_single_precision(data: Any) -> bool:
    """Whether the data, or any of their columns, were rounded to float32 or coarser."""
    if isinstance(data, list | tuple) and data:
        data = data[0]
    if _is_from_pandas(data):
        types = [getattr(dtype, "numpy_dtype", dtype) for dtype in _column_types(data)]
    else:
        types = [np.asarray(data).dtype] if hasattr(data, "__array__") else []
    return any(isinstance(t, np.dtype) and t.kind == "f" and t.itemsize < 8 for t in types)
