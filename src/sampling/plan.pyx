"""What a draw will produce: its extent, its sampler and its parameters."""

import operator
import sys

import numpy as np

cimport cython
from cpython.float cimport PyFloat_CheckExact
from cpython.pyport cimport PY_SSIZE_T_MAX


cdef inline Plan new_plan(Extent extent, make_sampler, tuple parameters, loc, scale, unit, drift):
    # The constructor, without Python's calling convention.
    cdef Plan plan = Plan.__new__(Plan)
    plan.extent, plan.make_sampler, plan.parameters = extent, make_sampler, parameters
    plan.loc, plan.scale, plan.unit, plan.drift = loc, scale, unit, drift
    return plan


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


cdef tuple broadcast_shape(tuple operands):
    # None if all the operands are floats.
    cdef tuple shape = None
    for operand in operands:
        if PyFloat_CheckExact(operand):
            continue
        try:
            if shape is None or fits(shape, operand.shape):
                shape = operand.shape
            elif not fits(operand.shape, shape):
                shape = np.broadcast_shapes(shape, operand.shape)
        except ValueError:
            message = f"parameters of shapes {shape} and {operand.shape} do not broadcast"
            raise ValueError(message) from None
    return shape


@cython.no_gc
@cython.freelist(4)
cdef class Extent:
    """How much to draw: ``count`` items in an array of ``shape``.

    An item is a value, or a vector if ``dim`` is not 0. ``scalar`` asks for a float, not an array.
    """

    cdef readonly tuple shape
    cdef readonly Py_ssize_t count, dim
    cdef readonly bint scalar

    cpdef tuple result_shape(self):
        """The shape of the result, with the last axis of a vector sampler."""
        return self.shape + (self.dim,) if self.dim else self.shape

    def __reduce__(self):
        return extent_of, (None if self.scalar else self.shape, None, (), self.dim)


cpdef Extent extent_of(size, out, tuple operands, Py_ssize_t dim=0):
    """Settle the extent from ``size``, or else ``out``, or else the checked parameters."""
    cdef Extent extent = Extent.__new__(Extent)
    cdef tuple shape = None
    if size is not None:
        shape = shape_of(size)
        if shape is None:
            raise TypeError(f"size must be None, an integer or a tuple of them; got {size!r}")
    elif out is not None:
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
        shape = out.shape[:out.ndim - 1] if dim else out.shape
    cdef tuple broadcast = broadcast_shape(operands)
    extent.dim = dim
    extent.scalar = shape is None and broadcast is None and not dim
    extent.shape = shape if shape is not None else broadcast or ()
    extent.count = count_of(extent.shape, max(dim, 1))
    if broadcast is not None and not fits(broadcast, extent.shape):
        name = "out" if size is None else "size"
        raise ValueError(f"parameters of shape {broadcast} do not broadcast to {name} {shape}")
    return extent


cdef detach(operand, out):
    if PyFloat_CheckExact(operand) or out is not None and not np.may_share_memory(operand, out):
        return operand
    return operand.copy()


@cython.no_gc
@cython.freelist(4)
cdef class Plan:
    """A validated request for a draw. It never changes.

    ``make_sampler()`` returns the sampler, so a plan travels to another process without a table.
    The sampler gets the ``parameters`` and draws a standard value ``x``. The result is
    ``loc + scale * unit * (x + drift * log(scale))``. Here ``unit`` converts between the
    parameterizations of gennorm, and ``drift`` is 0 but for a stable law in S1 at alpha = 1.
    All these numbers are floats or float64 arrays.
    """

    cdef readonly Extent extent
    cdef readonly object make_sampler
    cdef readonly tuple parameters
    cdef readonly object loc, scale, unit, drift

    def __init__(
        self, Extent extent not None, make_sampler, tuple parameters not None=(), loc=0.0,
        scale=1.0, unit=1.0, drift=0.0,
    ):
        if self.extent is not None:
            raise TypeError("a plan never changes")
        self.extent, self.make_sampler, self.parameters = extent, make_sampler, parameters
        self.loc, self.scale, self.unit, self.drift = loc, scale, unit, drift

    cpdef Plan detached(self, out=None):
        """The same plan with a copy of each array, or only of those that may overlap ``out``."""
        return Plan(
            self.extent, self.make_sampler, tuple([detach(x, out) for x in self.parameters]),
            detach(self.loc, out), detach(self.scale, out), detach(self.unit, out),
            detach(self.drift, out),
        )

    def __reduce__(self):
        placement = self.loc, self.scale, self.unit, self.drift
        return Plan, (self.extent, self.make_sampler, self.parameters, *placement)
