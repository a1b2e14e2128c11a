"""Draws from ziggurats that each serve a narrow band of shapes.

The layers cover the greatest density in the band, and their cores lie under the least. So only a
draw that misses a core needs its own shape. A band's table is built when it is first needed, and
kept for all threads.
"""

from libc.stdint cimport uint64_t
from libc.stdlib cimport free, malloc

from ..bits.filling cimport refill
from ..bits.words cimport NO_MEMORY, QUEUE_WORDS, STUCK, Queue, bitgen_t, take
from ..numerics.strided cimport repeat_start
from ..sampling.atomics cimport publish, published
from ..vector.floats cimport SIGN_BIT
from .layers cimport Density, draw_past_core, draw_until_miss, in_core


cdef Band* new_band(size_t size) noexcept nogil:
    # A table of this many bytes, ready for `build_layers`. NULL if memory runs out.
    cdef Band* band = <Band*>malloc(size)
    if band:
        band.layers.entry, band.layers.bottom, band.layers.origin = band.entry, band.bottom, 0.0
        band.layers.layer_mask, band.layers.sign_bit = BAND_LAYERS - 1, SIGN_BIT
    return band


cdef const Band* first_use(const Family* family, uint64_t index) noexcept nogil:
    cdef Band* band = family.build(index)
    if band and not publish(&family.bands[index], band):
        free(band)
    return <const Band*>published(&family.bands[index])


cdef bint find_bands(
    const Family* family, const double* shape, Py_ssize_t n, const Band** band
) noexcept nogil:
    # For n <= QUEUE_WORDS. Returns False if memory runs out.
    cdef uint64_t index[QUEUE_WORDS]
    cdef Py_ssize_t i
    family.find_indices(shape, n, index)
    for i in range(n):
        band[i] = band_at(family, index[i])
        if not band[i]:
            return False
    return True


cdef int draw_from_bands(
    const Family* family, bitgen_t* bits, const double* shape, double* out, Py_ssize_t n,
    Py_ssize_t period,
) noexcept nogil:
    # A shape for each value. The values are those of n draws of one. Unless `period` is 0, the
    # shapes repeat after that many.
    cdef uint64_t words[QUEUE_WORDS]
    cdef const Band* band[QUEUE_WORDS]
    cdef Queue queue = Queue(bits, NULL, NULL)
    cdef Member member
    cdef Density density = density_of(family, &member)
    cdef uint64_t word
    cdef Py_ssize_t i, done, ready, distinct
    while n:
        ready = refill(&queue, words, n)
        distinct = min(ready, period or ready)
        if not find_bands(family, shape, distinct, band):
            return NO_MEMORY
        repeat_start(band, sizeof(Band*), distinct, ready)
        i = 0
        while queue.next < queue.end:
            done = draw_until_miss(  # a band begins with its entries
                <const uint64_t**>(band + i), BAND_LAYERS - 1, queue.next, out + i,
                queue.end - queue.next,
            )
            queue.next += done
            i += done
            if queue.next == queue.end:
                break
            word = take(&queue)
            if not in_core(band[i].entry[word % BAND_LAYERS], SIGN_BIT, word, out + i):
                member = Member(band[i], shape[i])
                if draw_past_core(&band[i].layers, &density, &queue, word, out + i):
                    return STUCK
            i += 1
        shape, out, n = shape + i, out + i, n - i
    return 0
