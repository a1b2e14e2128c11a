"""Calls whose result overlaps an input.

NumPy takes it that a loop runs from its first point to its last. So it makes no copy of an input
that runs ahead of the output, and in `reduce` and `accumulate` it feeds each result to the next
point. Our loop takes the points in any order, and both cases need care.
"""

from libc.stdint cimport uintptr_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from .base cimport MAX_SHAPES, Curve
from .grouping cimport Tables, evaluate_chunk
from .loop cimport evaluate_directly
from .operands cimport Operands, spaced

cdef struct Span:
    uintptr_t start, stop


cdef inline Py_ssize_t item_size(const Operands* operands) noexcept nogil:
    return sizeof(float) if operands.single else sizeof(double)


cdef inline Span span_of(const Operands* operands, int k, Py_ssize_t n) noexcept nogil:
    cdef uintptr_t first = <uintptr_t>operands.data[k]
    cdef uintptr_t last = <uintptr_t>(operands.data[k] + (n - 1) * operands.steps[k])
    return Span(min(first, last), max(first, last) + item_size(operands))


cdef bint overlaps_in_part(const Operands* operands, Py_ssize_t n) noexcept nogil:
    # An input that is the result itself does no harm, since a point is read before it is written.
    cdef int k, result = operands.result
    cdef Span read, written = span_of(operands, result, n)
    for k in range(result):
        read = span_of(operands, k, n)
        if read.start < written.stop and written.start < read.stop and (
            operands.data[k] != operands.data[result] or operands.steps[k] != operands.steps[result]
        ):
            return True
    return False


cdef inline bint is_chained(const Operands* operands) noexcept nogil:
    # Whether each result is an input of the next point, as in `reduce` and `accumulate`.
    cdef Py_ssize_t step = operands.steps[operands.result]
    return step == 0 or operands.data[operands.result] == operands.data[0] + step


cdef bint evaluate_apart(
    Curve curve, const Operands* operands, Py_ssize_t n, Tables* tables
) noexcept nogil:
    # Put the results in new memory, and copy them at the end. Returns False if there is no room.
    cdef char* data[MAX_SHAPES + 4]
    cdef Py_ssize_t steps[MAX_SHAPES + 4]
    cdef Operands apart = operands[0]
    cdef Py_ssize_t i, size = item_size(operands)
    cdef int k, result = operands.result
    for k in range(result):
        data[k], steps[k] = operands.data[k], operands.steps[k]
    data[result], steps[result] = <char*>malloc(n * size), size
    if not data[result]:
        return False
    apart.data, apart.steps = data, steps
    evaluate_chunk(curve, &apart, n, tables)
    for i in range(n):
        memcpy(operands.data[result] + i * operands.steps[result], data[result] + i * size, size)
    free(data[result])
    return True


cdef void evaluate_safely(
    Curve curve, const Operands* operands, Py_ssize_t n, Tables* tables
) noexcept nogil:
    # `evaluate_chunk`, for any overlap that NumPy lets through.
    cdef Py_ssize_t i
    if n == 1 or not (is_chained(operands) or overlaps_in_part(operands, n)):
        evaluate_chunk(curve, operands, n, tables)
    elif is_chained(operands) or not evaluate_apart(curve, operands, n, tables):
        for i in range(n):
            evaluate_directly(curve, operands, spaced(i, 1, 1), NULL)
