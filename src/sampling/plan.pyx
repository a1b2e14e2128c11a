"""What a draw will produce: its shape, its parameters, and the recipe for its sampler."""

import operator
import sys

import numpy as np

cimport cython
from cpython.float cimport PyFloat_CheckExact
from cpython.pyport cimport PY_SSIZE_T_MAX


cdef tuple shape_of(size):
    try:
        if isinstance(size, int):
            return (operator.index(size),) if size is not True and size is not False else None
        if isinstance(size, (tuple, list)) or np.ndim(size) == 1:
            return tuple([operator.index(length) for length in size])
        return (operator.index(size),)
    except TypeError:
        return None


cdef Py_ssize_t count_of(tuple shape, Py_ssize_t width) except -1:
    cdef Py_ssize_t count = 1, room = PY_SSIZE_T_MAX // 8 // width
    for length in shape:
        if length < 0:
            raise ValueError(f"size must not be negative; got {shape}")
        if length > room:
            raise ValueError(f"size {shape} is too large: an array holds {sys.maxsize} bytes")
        room //= max(<Py_ssize_t>length, 1)
        count *= <Py_ssize_t>length
    return count


@cython.no_gc
cdef class Plan:
    """A validated request for ``count`` values, or for as many vectors if ``dim`` is not 0.

    ``operands`` are floats or float64 arrays: ``loc`` and ``scale``, then the kernel's parameters.
    The result is ``loc + scale * (unit * x)``. ``recipe`` is a function that returns the sampler,
    followed by its arguments, so that a plan can travel to another process without its table.
    A sampler that has no table and can be pickled may stand there alone.
    """

    cpdef tuple result_shape(self):
        """The shape of the result, with the last axis of a vector sampler."""
        return self.shape + (self.dim,) if self.dim else self.shape

    def __reduce__(self):
        return make_plan, (self.shape, None, self.dim, self.operands, self.recipe), self.unit

    def __setstate__(self, state):
        self.unit = state


cdef bint fits(tuple inner, tuple outer) except -1:
    if len(inner) > len(outer):
        return False
    for length, target in zip(reversed(inner), reversed(outer)):
        if length != 1 and length != target:
            return False
    return True


def make_plan(size, out, Py_ssize_t dim, tuple operands, tuple recipe, /):
    """Settle the shape of a draw. A caller may then pick a recipe that suits its count better."""
    cdef Plan plan = Plan.__new__(Plan)
    cdef tuple shape = None, broadcast = None
    if size is not None:
        shape = shape_of(size)
        if shape is None:
            raise TypeError(f"size must be None, an integer or a tuple of them; got {size!r}")
    elif out is not None:
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
        shape = out.shape[:out.ndim - 1] if dim else out.shape
    for operand in operands:
        if not PyFloat_CheckExact(operand):
            try:
                broadcast = np.broadcast_shapes(broadcast or (), operand.shape)
            except ValueError:
                message = f"parameters of shapes {broadcast} and {operand.shape} do not broadcast"
                raise ValueError(message) from None
    plan.scalar = shape is None and broadcast is None and not dim
    plan.shape = shape if shape is not None else broadcast or ()
    plan.count = count_of(plan.shape, max(dim, 1))
    if broadcast is not None and not fits(broadcast, plan.shape):
        name = "out" if size is None else "size"
        raise ValueError(f"parameters of shape {broadcast} do not broadcast to {name} {shape}")
    plan.operands, plan.recipe = operands, recipe
    plan.dim = dim
    plan.unit = 1.0
    return plan
