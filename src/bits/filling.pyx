"""Blocks of words from any bit generator, in the fastest way that it allows."""

from libc.stdint cimport uint64_t

from .replicas cimport (
    MT19937, PCG64, PCG64DXSM, NextWord, Twister, fill_pcg_in_place, fill_twister_words,
    next_twister_word, recognised,
)
from .sfc64x8 cimport fill_lane_words, next_lane_word
from .words cimport QUEUE_WORDS, Queue, bitgen_t


cdef void fill_words(bitgen_t* bits, uint64_t* words, Py_ssize_t count) noexcept nogil:
    cdef NextWord next_word = bits.next_uint64
    cdef void* state = bits.state
    cdef Py_ssize_t i
    if next_word == next_lane_word:
        fill_lane_words(state, words, count)
    elif next_word == recognised.next_word[<int>PCG64]:
        fill_pcg_in_place(state, False, words, count)
    elif next_word == recognised.next_word[<int>PCG64DXSM]:
        fill_pcg_in_place(state, True, words, count)
    elif next_word == recognised.next_word[<int>MT19937] or next_word == next_twister_word:
        fill_twister_words(<Twister*>state, words, count)
    else:
        for i in range(count):
            words[i] = next_word(state)


cdef inline Py_ssize_t refill(Queue* queue, uint64_t* words, Py_ssize_t values) noexcept nogil:
    # Returns how many words the queue holds; an empty one is first filled, in `words`. Each of the
    # `values` that are left to draw takes at least one word. So with no more words than that, the
    # generator ends in the same state as if they had been fetched one by one.
    if queue.next == queue.end:
        values = min(values, <Py_ssize_t>QUEUE_WORDS)
        fill_words(queue.bits, words, values)
        queue.next, queue.end = words, words + values
    return queue.end - queue.next
