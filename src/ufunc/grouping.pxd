from .base cimport Curve
from .operands cimport Operands

cdef struct Tables:
    # What one call of a ufunc remembers from one chunk of its arrays to the next. It starts as
    # zeros.
    Py_ssize_t seen  # points so far
    void* memory  # allocated once enough points have come for a table to be worth considering


cdef void evaluate_chunk(
    Curve curve, Operands* operands, Py_ssize_t n, Tables* tables
) noexcept nogil
cdef void release_tables(Tables* tables) noexcept nogil
cdef void find_units(Operands* operands, Py_ssize_t n) noexcept nogil
