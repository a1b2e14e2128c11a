"""Makes NumPy ufuncs from curves."""

cimport cython
cimport numpy as cnp

from .base cimport MAX_SHAPES
from .loop cimport run_curve

cnp.import_array()
cnp.import_ufunc()


@cython.internal
cdef class Loop:
    """What one ufunc needs to keep alive."""

    cdef Curve curve
    cdef bint located  # loc and scale follow the argument
    cdef bytes name, doc
    cdef cnp.PyUFuncGenericFunction functions[2]
    cdef void* data[2]
    cdef char types[2 * (MAX_SHAPES + 4)]


cdef void float_loop(
    char** data, const Py_ssize_t* length, const Py_ssize_t* steps, void* loop
) noexcept nogil:
    run_curve((<Loop>loop).curve, (<Loop>loop).located, data, steps, True, length[0])


cdef void double_loop(
    char** data, const Py_ssize_t* length, const Py_ssize_t* steps, void* loop
) noexcept nogil:
    run_curve((<Loop>loop).curve, (<Loop>loop).located, data, steps, False, length[0])


cdef list loops = []


cdef object make_ufunc(Curve curve, bytes name, bytes doc, bint located):
    # The inputs are (*shapes, x), or (*shapes, x, loc, scale) in float64 alone if `located`.
    cdef Loop loop = Loop()
    cdef int k, first = 1 if located else 0
    cdef int inputs = min(curve.shapes, <int>MAX_SHAPES) + (3 if located else 1)
    loops.append(loop)
    loop.curve, loop.name, loop.doc, loop.located = curve, name, doc, located
    loop.functions[0] = <cnp.PyUFuncGenericFunction>float_loop
    loop.functions[1] = <cnp.PyUFuncGenericFunction>double_loop
    loop.data[0] = loop.data[1] = <void*>loop
    for k in range(inputs + 1):
        loop.types[k] = cnp.NPY_FLOAT
        loop.types[inputs + 1 + k] = cnp.NPY_DOUBLE
    return cnp.PyUFunc_FromFuncAndData(
        loop.functions + first, loop.data + first, loop.types + first * (inputs + 1), 2 - first,
        inputs, 1, cnp.PyUFunc_None, name, doc, 0,
    )


cdef dict make_family(make_curve):
    # The located ufuncs of a law by name, given a function from a Quantity to its Curve.
    names = ["pdf", "logpdf", "cdf", "sf", "logcdf", "logsf", "ppf", "isf"]
    return {
        name: make_ufunc(make_curve(quantity), name.encode(), b"", True)
        for quantity, name in enumerate(names)
    }
