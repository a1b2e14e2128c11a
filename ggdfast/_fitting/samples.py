"""Lay out the data of a univariate fit as sorted rows, and run the compiled search on them."""

import math
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.array_utils import normalize_axis_index
from numpy.typing import NDArray

from .._kernels.fits import Batch, Model
from .._status_flags import with_flags_cleared
from .censoring import weighted_intervals

Array = NDArray[np.float64]

VALUES_PER_CHUNK = 1 << 16  # Rows are copied and sorted so many values at a time, within the cache.

# The kernels keep four places for parameters: two shapes, loc and scale.
PLACES = {1: [0, 2, 3], 2: [0, 1, 2, 3]}
PACKED_SORT_FROM = 1_000_000  # Values in a row. For fewer, argsort is faster.
# The record of a fit, as in src/fitting/batch.pyx.
RESULT = np.dtype(
    [("parameters", float, 4)]
    + [(name, float) for name in ("verdict", "ties", "tied_value", "observations", "is_quick")]
)


class FitRequest(NamedTuple):
    """What to fit, apart from the data."""

    model: Model
    fixed: Sequence[float | Array | None]  # The shapes, loc and scale; None where they are free.
    quick: bool = False  # The law's quick estimate, in place of maximum likelihood.
    covariance: bool = False
    single_precision: bool = False  # The data were rounded to float32 or coarser.
    resolution: float = 0.0  # If above 0, each value stands for an interval of this width.


class Fits(NamedTuple):
    """The results, whose leading axes are those of the data without the axis that was fitted."""

    records: NDArray[np.void]
    parameters: Array  # The last axis holds the shapes, loc and scale.
    covariance: Array | None
    is_censored: bool  # Some values were fitted as intervals.


def _collect(
    model: Model, records: NDArray[np.void], matrices: Array | None, is_censored: bool
) -> Fits:
    places = PLACES[model.shapes]
    if matrices is not None:
        matrices = matrices.take(places, axis=-1).take(places, axis=-2)
    parameters = records["parameters"].take(places, axis=-1)
    return with_flags_cleared(Fits(records, parameters, matrices, is_censored))


def _weights_like(weights: Array, data: Array, axis: int | None) -> Array:
    if weights.shape != data.shape:
        if axis is None or weights.shape != (data.shape[axis],):
            along = "" if axis is None else f", or the shape {(data.shape[axis],)} of the axis"
            raise ValueError(
                f"weights must have the shape {data.shape} of the data{along}; got {weights.shape}"
            )
        weights = weights.reshape([-1 if k == axis else 1 for k in range(data.ndim)])
    with np.errstate(over="ignore", invalid="ignore"):
        if weights.size and not (weights.min() >= 0 and np.isfinite(weights.sum())):
            raise ValueError("weights must be finite and >= 0, with a finite sum")
    return np.broadcast_to(weights, data.shape)


def varies_within_sample(value: Array, ndim: int, axis: int | None) -> bool:
    """Whether a fixed parameter, broadcast against the data, has several values in one sample."""
    if axis is None:
        return value.size > 1
    return bool(((1,) * (ndim - value.ndim) + value.shape)[axis] > 1)


def _as_rows(array: Array, axis: int | None) -> Array:
    """A view with the sample along the last axis, and at least one axis before it."""
    if axis is None:
        return array.reshape(1, -1)
    return np.atleast_2d(array if axis == array.ndim - 1 else np.moveaxis(array, axis, -1))


def _refuse_unaligned(name: str, value: Array, data: Array, axis: int | None) -> None:
    """Catch a result of `fit` that is passed back as it is, and would broadcast along the axis."""
    if axis is None or value.shape != data.shape[:axis] + data.shape[axis + 1 :]:
        return
    if math.prod(value.shape[:axis]) == 1:
        return  # It lines up with the samples.
    message = (
        f"{name} must be a column to give one value for each sample, as in "
        f"np.expand_dims(value, {axis}); got the shape {value.shape}"
    )
    fits = all(k in (1, n) for k, n in zip(value.shape, data.shape[1:], strict=True))
    if not (name == "floc" and fits):
        raise ValueError(message)
    message += f", which is taken as a trend. For a trend, pass the shape {(1, *value.shape)}"
    warnings.warn(message, RuntimeWarning, stacklevel=6)


def _fixed_table(
    request: FitRequest, data: Array, axis: int | None, rows: int
) -> tuple[Array, Array | None]:
    """The fixed parameters of each row, and a fixed location that varies along the row, if any."""
    table, trend = np.zeros((rows, 4)), None
    for place, value in zip(PLACES[request.model.shapes], request.fixed, strict=True):
        if value is None or isinstance(value, float):
            table[:, place] = math.nan if value is None else value
            continue
        name = ("a fixed shape", "a fixed shape", "floc", "fscale")[place]
        _refuse_unaligned(name, value, data, axis)
        try:
            spread = _as_rows(np.broadcast_to(value, data.shape), axis)
        except ValueError:
            raise ValueError(
                f"{name} must broadcast to the shape {data.shape} of the data; got {value.shape}"
            ) from None
        if not varies_within_sample(value, data.ndim, axis):
            table[:, place] = spread[..., 0].ravel()
        elif name == "floc":
            trend = spread
        else:
            raise ValueError(f"{name} must have one value for each sample; got shape {value.shape}")
    return table, trend


def _chunk(rows: Array, start: int, stop: int) -> Array:
    """Some rows as a matrix. With several leading axes, only these rows are copied."""
    if rows.ndim == 2:
        return rows[start:stop]
    return rows[np.unravel_index(np.arange(start, stop), rows.shape[:-1])]


def _order_of(rows: Array) -> NDArray[np.intp]:
    """``argsort`` along each row. On a long one, NumPy's spends its time on misses of the cache."""
    length = rows.shape[1]
    if length < PACKED_SORT_FROM:
        return np.argsort(rows, axis=1)
    # Sort integers that have the order of the values, and the index in place of the last bits.
    index_bits = (1 << length.bit_length()) - 1
    order = rows.view(np.int64) & ~index_bits
    order ^= (order >> 63) & np.iinfo(np.int64).max & ~index_bits
    order |= np.arange(length)
    order.sort(axis=1)
    order &= index_bits
    # Only values that differ in those bits alone are still out of order, which suits a merge sort.
    mended = np.argsort(np.take_along_axis(rows, order, axis=1), axis=1, kind="stable")
    return np.take_along_axis(order, mended, axis=1)


def _sorted(
    values: Array, weights: Array | None, trend: Array | None
) -> tuple[Array, Array | None]:
    """Copies of the rows less their trend, and of their weights, in the order of the values."""
    if trend is not None:
        with np.errstate(over="ignore"):
            values = np.subtract(values, trend, order="C")
    elif weights is None:
        values = np.array(values, order="C")
    if weights is not None:
        order = _order_of(values)
        weights = np.ascontiguousarray(np.take_along_axis(weights, order, axis=1))
        del order  # Sorting again costs less memory than applying this order.
        values = values if trend is not None else np.array(values, order="C")
    values.sort(axis=1)
    return values, weights


def fit_samples(
    request: FitRequest, data: Array, axis: int | None = None, weights: Array | None = None
) -> Fits:
    """Fit each sample along the axis, or all of the data as one sample."""
    if axis is not None:
        axis = normalize_axis_index(axis, data.ndim)
    shape = () if axis is None else data.shape[:axis] + data.shape[axis + 1 :]
    rows, count = _as_rows(data, axis), math.prod(shape)
    if not rows.shape[-1]:
        raise ValueError("data must not be empty")
    if weights is not None:
        weights = _as_rows(_weights_like(weights, data, axis), axis)
    fixed, trend = _fixed_table(request, data, axis, count)
    unsorted = request.quick and request.model.has_unsorted_estimate
    unsorted = unsorted and request.fixed[-2] is not None and weights is None and trend is None

    records = np.empty(count, RESULT)
    matrices = np.empty((count, 4, 4)) if request.covariance else None
    batch = Batch(request.model, request.quick, request.single_precision, request.resolution)
    step = max(VALUES_PER_CHUNK // rows.shape[-1], 1)
    for start in range(0, count, step):
        stop = min(start + step, count)
        values, frequencies = _chunk(rows, start, stop), None
        if unsorted:
            values = np.ascontiguousarray(values)
        else:
            extras = (None if x is None else _chunk(x, start, stop) for x in (weights, trend))
            values, frequencies = _sorted(values, *extras)
        batch.run(
            values,
            frequencies,
            not unsorted,
            fixed[start:stop],
            records[start:stop],
            None if matrices is None else matrices[start:stop],
        )
    matrices = None if matrices is None else matrices.reshape(*shape, 4, 4)
    return _collect(request.model, records.reshape(shape), matrices, bool(request.resolution))


def fit_censored(
    request: FitRequest, exact: Array, left: Array, right: Array, between: Array
) -> Fits:
    """Fit exact values, values at most `left`, values above `right`, and (low, high) pairs."""
    if any(isinstance(value, np.ndarray) for value in request.fixed):
        raise ValueError("fixed parameters must be numbers when the data are censored")
    filled = np.concatenate([exact, left, right, 0.5 * between[:, 0] + 0.5 * between[:, 1]])
    filled.sort()
    batch = Batch(request.model, request.quick, request.single_precision, request.resolution)
    batch.censor(np.sort(exact), *weighted_intervals(left, right, between))
    record, matrix = np.empty((), RESULT), np.empty((4, 4)) if request.covariance else None
    batch.run(filled[None], None, True, _fixed_table(request, filled, None, 1)[0], record, matrix)
    return _collect(request.model, record, matrix, True)
