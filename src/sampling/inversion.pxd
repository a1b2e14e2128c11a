from libc.stdint cimport uint64_t

from ..numerics.piecewise cimport Table
from .kernel cimport Chunk

cdef struct Inverse:
    void* quantile  # a Tabulable that is never freed, whose key is `mass_key`
    double shape[2]
    bint mirrored  # the left side is the right one negated, and shares its table
    Table* table
    uint64_t first_right_word, all_left
    double left_weight, right_weight


cdef int fill_inverse(Chunk* chunk) noexcept nogil
