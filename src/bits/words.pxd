# Random words, which are 64 bits from a bit generator, and uniform numbers made from them.

from libc.stdint cimport uint32_t, uint64_t

from ..vector.floats cimport BITS_OF_ONE, EPSILON, as_double
from .replicas cimport fill_replica_words, next_replica_word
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
    NO_MEMORY = -2  # for a table that is built on first use
    QUEUE_WORDS = 512

cdef struct Queue:
    # Words that were fetched ahead.
    bitgen_t* bits
    const uint64_t* next
    const uint64_t* end


cdef inline bint fills_blocks(bitgen_t* bits) noexcept nogil:
    # Whether `fill_words` is faster than one call a word.
    return bits.next_uint64 == next_lane_word or bits.next_uint64 == next_replica_word


cdef inline void fill_words(bitgen_t* bits, uint64_t* words, Py_ssize_t count) noexcept nogil:
    cdef bitgen_t source = bits[0]
    cdef Py_ssize_t i
    if source.next_uint64 == next_lane_word:
        fill_lane_words(source.state, words, count)
    elif source.next_uint64 == next_replica_word:
        fill_replica_words(source.state, words, count)
    else:
        for i in range(count):
            words[i] = source.next_uint64(source.state)


cdef inline Py_ssize_t refill(Queue* queue, uint64_t* words, Py_ssize_t values) noexcept nogil:
    # Returns how many words the queue holds; an empty one is first filled, in `words`. Each of the
    # `values` that are left to draw takes at least one word. So with no more words than that, the
    # generator ends in the same state as if they had been fetched one by one.
    if queue.next == queue.end:
        values = min(values, <Py_ssize_t>QUEUE_WORDS)
        fill_words(queue.bits, words, values)
        queue.next, queue.end = words, words + values
    return queue.end - queue.next


cdef inline uint64_t take(Queue* queue) noexcept nogil:
    if queue.next == queue.end:
        return queue.bits.next_uint64(queue.bits.state)
    queue.next += 1
    return (queue.next - 1)[0]


cdef inline double uniform(uint64_t word) noexcept nogil:
    # The midpoint of one of 2**52 cells of (0, 1), from the top bits. The low 12 are left free.
    return as_double((word >> 12) | BITS_OF_ONE) - (1.0 - 0.5 * EPSILON)
