"""A function at fixed shapes, which keeps its table from call to call.

Every point gets its piece at once, so its value does not depend on what the table held before.
That also makes threads simple. A call borrows an idle table, or starts a new one if all are in
use, and no table is ever shared by two running calls.
"""

import numpy as np

cimport cython
cimport numpy as cnp
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_CheckExact

from ..numerics.lazy_table cimport LazyTable, bytes_held, free_lazy_table, new_lazy_table
from ..vector.status cimport restore_flags, save_flags
from .base cimport MAX_SHAPES, Curve
from .factory cimport located_curve
from .grouping cimport make_operands
from .loop cimport ALWAYS, evaluate_by_table, evaluate_directly
from .operands cimport Operands, spaced


cdef extern from "numpy/arrayobject.h":
    object PyArray_NewLikeArray(cnp.ndarray prototype, cnp.NPY_ORDER order, void* dtype, int subok)

cnp.import_array()

cdef enum:
    MAX_IDLE_TABLES = 16
    # Releasing the GIL can cost more than a call on fewer points than this.
    POINTS_TO_RELEASE_GIL = 500

cdef object float64 = np.float64


@cython.internal
@cython.final
cdef class KeptTable:
    cdef LazyTable* table

    def __cinit__(self):
        self.table = new_lazy_table()
        if not self.table:
            raise MemoryError

    def __dealloc__(self):
        free_lazy_table(self.table)


@cython.final
cdef class FrozenFunction:
    """A law's ufunc at fixed shapes. `freeze_function` makes one."""

    cdef Curve curve
    cdef double shape[MAX_SHAPES]
    cdef list idle  # tables that no call is using; None if the function has no use for one

    def __init__(self):
        raise TypeError("use freeze_function")

    @property
    def nbytes(self):
        """The memory that the idle tables hold."""
        return sum([bytes_held((<KeptTable>kept).table) for kept in self.idle or ()])

    def evaluate(self, x, loc, scale, /):
        """The values at `x`. Each argument is a float, or an aligned float64 array."""
        cdef char* data[MAX_SHAPES + 4]
        cdef Py_ssize_t steps[MAX_SHAPES + 4]
        cdef double scalars[4]
        cdef int k, first = self.curve.shapes
        if not (PyFloat_CheckExact(loc) and PyFloat_CheckExact(scale)):
            arrays = np.broadcast_arrays(x, loc, scale)
            x, loc, scale = [np.require(array, float64, "CA") for array in arrays]
        elif not PyFloat_CheckExact(x):
            x = packed(x)
        out = 0.0 if PyFloat_CheckExact(x) else PyArray_NewLikeArray(x, cnp.NPY_KEEPORDER, NULL, 0)
        for k, operand in enumerate((x, loc, scale, out)):
            if PyFloat_CheckExact(operand):
                scalars[k] = PyFloat_AS_DOUBLE(operand)
                data[first + k], steps[first + k] = <char*>(scalars + k), 0
            else:
                data[first + k], steps[first + k] = cnp.PyArray_BYTES(operand), sizeof(double)
        if PyFloat_CheckExact(x):
            self.run(data, steps, 1)
            return float64(scalars[3])
        if cnp.PyArray_SIZE(out):
            self.run(data, steps, cnp.PyArray_SIZE(out))
        return out if cnp.PyArray_NDIM(out) else out[()]

    cdef int run(self, char** data, const Py_ssize_t* steps, Py_ssize_t n) except -1:
        cdef KeptTable kept = None
        cdef LazyTable* table = NULL
        cdef int status
        if self.idle is not None:
            try:
                kept = self.idle.pop()
            except IndexError:
                kept = KeptTable()
            table = kept.table
        if n < POINTS_TO_RELEASE_GIL:
            status = run_quietly(self.curve, self.shape, table, data, steps, n)
        else:
            with nogil:
                status = run_quietly(self.curve, self.shape, table, data, steps, n)
        if status:
            raise MemoryError
        if table and len(self.idle) < MAX_IDLE_TABLES:
            self.idle.append(kept)
        return 0


cdef object packed(x):
    # The array as float64 without gaps, with its axes in the same order in memory.
    cdef cnp.ndarray array = cnp.PyArray_FROM_OTF(x, cnp.NPY_DOUBLE, cnp.NPY_ARRAY_ALIGNED)
    if cnp.PyArray_IS_C_CONTIGUOUS(array) or cnp.PyArray_IS_F_CONTIGUOUS(array):
        return array
    return cnp.PyArray_NewCopy(array, cnp.NPY_KEEPORDER)


cdef int run_quietly(
    Curve curve, const double* shape, LazyTable* table, char** data, const Py_ssize_t* steps,
    Py_ssize_t n,
) noexcept nogil:
    cdef unsigned flags = save_flags()
    cdef Operands operands = make_operands(curve, data, steps, n, False, True)
    cdef int status = 0
    if table:
        status = evaluate_by_table(curve, &operands, spaced(0, 1, n), shape, table, ALWAYS, 0.0)
    else:
        evaluate_directly(curve, &operands, spaced(0, 1, n), shape)
    restore_flags(flags)
    return status


def freeze_function(ufunc, shapes, /):
    """Fix the shapes of a law's ufunc. Returns None if it is some other callable."""
    cdef Curve curve = located_curve(ufunc)
    if curve is None or len(shapes) != curve.shapes:
        return None
    cdef FrozenFunction function = FrozenFunction.__new__(FrozenFunction)
    cdef int k
    function.curve = curve
    for k in range(curve.shapes):
        function.shape[k] = shapes[k]
    if curve.piece_cost and curve.can_tabulate(function.shape):
        function.idle = []
    return function
