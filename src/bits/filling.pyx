"""Blocks of words from any bit generator, in the fastest way that it allows."""

from libc.stdint cimport uint64_t

from .replicas cimport fill_replica_words
from .sfc64x8 cimport fill_lane_words
from .words cimport QUEUE_WORDS, Queue, bitgen_t


cdef inline bint fills_blocks(bitgen_t* bits) noexcept nogil:
    # Whether `fill_words` is faster than one call a word.
    return bits.next_uint64 == next_lane_word or bits.next_uint64 == next_replica_word


cdef void fill_words(bitgen_t* bits, uint64_t* words, Py_ssize_t count) noexcept nogil:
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
