from libc.stdint cimport uint64_t

from ..numerics.piecewise cimport Table, Tabulable
from .sampler cimport Chunk, Sampler


cdef class InverseSampler(Sampler):
    cdef Tabulable quantile
    cdef double shape[2]
    cdef Table* table
    cdef bint mirrored
    cdef uint64_t first_right_word, all_left
    cdef double left_weight, right_weight

    cdef int build(self, double left_mass, double right_mass, int octaves) except -1
    cdef int cover_side(self, double factor, int octaves) noexcept nogil
    cdef int fill(self, Chunk* chunk) noexcept nogil
    cdef void transform(self, const uint64_t* words, double* out, Py_ssize_t n) noexcept nogil
