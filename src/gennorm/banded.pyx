"""Draws from the ziggurats of bands.pyx, for any beta from LOWEST_BANDED_BETA to inf.

A band's table is built when it is first needed, and kept for all threads.
"""

from libc.math cimport NAN
from libc.stdint cimport uint64_t
from libc.stdlib cimport free

from ..bits.filling cimport refill
from ..bits.words cimport NO_MEMORY, QUEUE_WORDS, STUCK, Queue, bitgen_t, take, uniform
from ..numerics.strided cimport repeat_start
from ..sampling.atomics cimport publish, published
from ..sampling.layers cimport Density, draw_from_layers, draw_past_core, draw_until_miss, in_core
from ..vector.elementary cimport bare_exp, bare_log
from ..vector.floats cimport SIGN_BIT
from .bands cimport BAND_LAYERS, BANDS, Band, band_index, build_band

cdef void* tables[BANDS]

cdef struct Shape:
    const Band* band
    double beta


cdef const Band* first_use(uint64_t index) noexcept nogil:
    cdef Band* band = build_band(index)
    if band and not publish(&tables[index], band):
        free(band)
    return <const Band*>published(&tables[index])


cdef inline const Band* band_at(uint64_t index) noexcept nogil:
    # NULL if memory runs out.
    cdef const Band* band = <const Band*>published(&tables[index])
    return band if band else first_use(index)


cdef bint band_exceeds(const void* law, int side, double x, double height) noexcept nogil:
    # exp(-x**beta) > height, in logarithms, which also holds at beta = inf.
    cdef double energy = -bare_log(height)
    return (energy > 0.0) & ((<const Shape*>law).beta * bare_log(x) < bare_log(energy))


cdef double try_band_tail(const void* law, int side, Queue* queue) noexcept nogil:
    cdef const Shape* shape = <const Shape*>law
    cdef const Band* band = shape.band
    cdef double fall = -bare_log(uniform(take(queue)))
    cdef double log_t = bare_log(band.tail_energy + fall / band.tail_rate)
    cdef double log_height = band.tail_log_height - fall + bare_log(uniform(take(queue)))
    cdef double log_x = band.most_a * log_t, power = bare_exp(min(shape.beta * log_x, 700.0))
    return bare_exp(log_x) if log_height < (band.most_a - 1.0) * log_t - power else NAN


cdef inline int draw_banded(bitgen_t* bits, double beta, double* out, Py_ssize_t n) noexcept nogil:
    cdef Shape shape = Shape(band_at(band_index(beta)), beta)
    cdef Density density = Density(&shape, band_exceeds, try_band_tail)
    return draw_from_layers(&shape.band.layers, &density, bits, out, n) if shape.band else NO_MEMORY


cdef bint find_bands(const double* beta, Py_ssize_t n, const Band** band) noexcept nogil:
    # For n <= QUEUE_WORDS. Returns False if memory runs out.
    cdef uint64_t index[QUEUE_WORDS]
    cdef Py_ssize_t i
    for i in range(n):
        index[i] = band_index(beta[i])
    for i in range(n):
        band[i] = band_at(index[i])
        if not band[i]:
            return False
    return True


cdef int draw_banded_each(
    bitgen_t* bits, const double* beta, double* out, Py_ssize_t n, Py_ssize_t period
) noexcept nogil:
    # A shape for each value. The values are those of n draws of one. Unless `period` is 0, the
    # shapes repeat after that many.
    cdef uint64_t words[QUEUE_WORDS]
    cdef const Band* band[QUEUE_WORDS]
    cdef Queue queue = Queue(bits, NULL, NULL)
    cdef Shape shape
    cdef Density density = Density(&shape, band_exceeds, try_band_tail)
    cdef uint64_t word
    cdef Py_ssize_t i, done, ready, distinct
    while n:
        ready = refill(&queue, words, n)
        distinct = min(ready, period or ready)
        if not find_bands(beta, distinct, band):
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
                shape = Shape(band[i], beta[i])
                if draw_past_core(&band[i].layers, &density, &queue, word, out + i):
                    return STUCK
            i += 1
        beta, out, n = beta + i, out + i, n - i
    return 0


cdef int fill_banded(Chunk* chunk) noexcept nogil:
    # Takes the parameter beta.
    cdef const double* beta = chunk.parameter[0]
    if chunk.varies:
        return draw_banded_each(chunk.bits, beta, chunk.out, chunk.count, chunk.period)
    return draw_banded(chunk.bits, beta[0], chunk.out, chunk.count)
