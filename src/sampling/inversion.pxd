from libc.stdint cimport uint64_t

from ..numerics.piecewise cimport Table, Tabulable
from .sampler cimport Chunk, Sampler


cdef extern from *:
    const double LEFT_KEY_FACTOR "0x1p1023"
    const double LAST_KEY "0x1.fffffffffffffp-2"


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


cdef inline double mass_key(double inner, double outer) noexcept nogil:
    # The key of a point on one side of a law's centre, from the shares of that side's mass that
    # lie nearer and further out. It is the smaller of the two, negated if that is the outer one.
    # Keys of the left side are then multiplied by LEFT_KEY_FACTOR, which gives them own octaves.
    cdef double key = min(inner, outer)
    key = LAST_KEY if key > LAST_KEY else key
    return key if inner < outer else -key
