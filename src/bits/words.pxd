# Random words, and uniform numbers made from them.

from libc.stdint cimport uint32_t, uint64_t

from ..vector.floats cimport BITS_OF_ONE, EPSILON, as_double
from .sfc64x8 cimport fill_lane_words, next_lane_word


cdef extern from "numpy/random/bitgen.h":
    ctypedef struct bitgen_t:
        void* state
        uint64_t (*next_uint64)(void* state) noexcept nogil
        uint32_t (*next_uint32)(void* state) noexcept nogil
        double (*next_double)(void* state) noexcept nogil

cdef enum:
    # Every rejection loop accepts at least one candidate in 20. This many failures in a row have
    # a probability below 1e-40, so they mean a broken bit generator and the kernel returns STUCK.
    MAX_REJECTIONS = 2000
    STUCK = -1


cdef inline bint has_lanes(bitgen_t* bits) noexcept nogil:
    return bits.next_uint64 == next_lane_word


cdef inline void fill_words(bitgen_t* bits, uint64_t* words, Py_ssize_t count) noexcept nogil:
    cdef bitgen_t source = bits[0]
    cdef Py_ssize_t i
    if has_lanes(bits):
        fill_lane_words(source.state, words, count)
    else:
        for i in range(count):
            words[i] = source.next_uint64(source.state)


cdef inline double uniform(uint64_t word) noexcept nogil:
    # The midpoint of one of 2**52 cells of (0, 1), from the top bits. The low 12 are left free.
    return as_double((word >> 12) | BITS_OF_ONE) - (1.0 - 0.5 * EPSILON)
