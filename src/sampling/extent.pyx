"""How much a call draws, from its ``size`` or ``out`` and the shapes of its parameters."""

import operator
import sys

import numpy as np

from cpython.pyport cimport PY_SSIZE_T_MAX


cdef extern from "Python.h":
    Py_ssize_t PyNumber_AsSsize_t(object value, void* error) except? -1


cdef tuple shape_of(size):
    # None if it is neither an integer nor a sequence of them.
    if type(size) is int:
        return (size,)
    try:
        if isinstance(size, bool):
            return None
        if isinstance(size, (tuple, list)) or np.ndim(size) == 1:
            return tuple([operator.index(length) for length in size])
        return (operator.index(size),)
    except TypeError:
        return None


cdef Py_ssize_t count_of(tuple shape, Py_ssize_t width) except -1:
    cdef Py_ssize_t count = 1, length
    cdef double room = PY_SSIZE_T_MAX // 8  # in floating point, since a division would be slow
    cdef double values = width
    for item in shape:
        length = PyNumber_AsSsize_t(item, NULL)  # which clips a huge integer
        if length < 0:
            raise ValueError(f"size must not be negative; got {shape}")
        values *= max(length, 1)
        if values >= room:
            raise ValueError(f"size {shape} is too large: an array holds {sys.maxsize} bytes")
        count *= length
    return count


cdef bint fits(tuple inner, tuple outer) except -1:
    cdef Py_ssize_t axis, extra = len(outer) - len(inner)
    if extra < 0:
        return False
    for axis in range(len(inner)):
        if inner[axis] != 1 and inner[axis] != outer[extra + axis]:
            return False
    return True


cdef tuple broadcast_shape(list arrays):
    cdef tuple shape = None
    for array in arrays:
        try:
            if shape is None or fits(shape, array.shape):
                shape = array.shape
            elif not fits(array.shape, shape):
                shape = np.broadcast_shapes(shape, array.shape)
        except ValueError:
            message = f"parameters of shapes {shape} and {array.shape} do not broadcast"
            raise ValueError(message) from None
    return shape


cdef tuple result_items(size, out, list arrays, bint vectors):
    # The shape of the result, without the last axis of vectors. None asks for a single item.
    cdef tuple shape = None
    if size is not None:
        shape = shape_of(size)
        if shape is None:
            raise TypeError(f"size must be None, an integer or a tuple of them; got {size!r}")
    elif out is not None:
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
        shape = out.shape[:out.ndim - 1] if vectors else out.shape
    if arrays is None:
        return shape
    cdef tuple broadcast = broadcast_shape(arrays)
    if shape is not None and not fits(broadcast, shape):
        name = "out" if size is None else "size"
        raise ValueError(f"parameters of shape {broadcast} do not broadcast to {name} {shape}")
    return broadcast if shape is None else shape
