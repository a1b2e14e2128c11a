# Random words, which are 64 bits from a bit generator, and uniform numbers made from them.

from libc.stdint cimport uint32_t, uint64_t

from ..vector.floats cimport BITS_OF_ONE, EPSILON, as_double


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
    NO_MEMORY = -2  # for a table that is built on first use
    QUEUE_WORDS = 512
    BLOCKS_FROM = 16  # For fewer values, a ziggurat is faster if it takes one word at a time.

cdef struct Queue:
    # Words that were fetched ahead.
    bitgen_t* bits
    const uint64_t* next
    const uint64_t* end


cdef inline uint64_t take(Queue* queue) noexcept nogil:
    if queue.next == queue.end:
        return queue.bits.next_uint64(queue.bits.state)
    queue.next += 1
    return (queue.next - 1)[0]


cdef inline double uniform(uint64_t word) noexcept nogil:
    # The midpoint of one of 2**52 cells of (0, 1), from the top bits. The low 12 are left free.
    return as_double((word >> 12) | BITS_OF_ONE) - (1.0 - 0.5 * EPSILON)
