"""The ziggurat (Kalke and Richter, Algorithm 6), for any shape.

In the paper's symbols, edge[i] and height[i] are a corner (x_i, y_i), and LAYERS is n; its p is
our beta, in SciPy's scale. A layer's core is the part that lies wholly under the density, and its
wedge is the rest.

A word holds the sign in its top bit, the position in the next 51, and the layer in its lowest 11.
"""

from libc.math cimport NAN, copysign, fabs, isnan
from libc.stdint cimport uint64_t

from ..bits.filling cimport refill
from ..bits.words cimport (
    BLOCKS_FROM, MAX_REJECTIONS, QUEUE_WORDS, STUCK, Queue, bitgen_t, take, uniform,
)
from ..sampling.kernel cimport Chunk
from ..vector.arrays cimport raise_roughly
from ..vector.elementary cimport bare_log
from ..vector.floats cimport EPSILON, as_bits, as_double
from .tail cimport tail_candidate


cdef extern from "kalke_richter/ziggurat.h" nogil:
    Py_ssize_t draw_cores(
        const double* edge, uint64_t layers, const uint64_t* words, double* out, Py_ssize_t count
    )


cdef inline bint draw_core(const double* edge, uint64_t word, double* out) noexcept nogil:
    # Steps 1 to 3. The factor is the midpoint of one of 2**52 cells of (-1, 1).
    cdef double x = ((as_double((word >> 12) | as_bits(2.0)) - 3.0) + EPSILON) * edge[word % LAYERS]
    out[0] = x
    return fabs(x) < edge[word % LAYERS + 1]


cdef double draw_tail(const Stack* layers, Queue* queue) noexcept nogil:
    cdef double first, x = NAN
    for _ in range(MAX_REJECTIONS):
        first = uniform(take(queue))
        x = tail_candidate(&layers.tail, first, uniform(take(queue)))
        if not isnan(x):
            break
    return x


cdef double draw_slowly(const Stack* layers, Queue* queue, uint64_t word) noexcept nogil:
    # Steps 3 to 5, for a word that may lie outside its layer's core. NaN means stuck.
    cdef uint64_t layer
    cdef double x, y, energy
    for _ in range(MAX_REJECTIONS):
        layer = word % LAYERS
        if draw_core(layers.edge, word, &x):
            return x
        if layer == 0:
            return copysign(draw_tail(layers, queue), x)
        y = layers.height[layer]
        y += uniform(take(queue)) * (layers.height[layer + 1] - y)
        raise_roughly(&x, layers.tail.beta, &energy, 1)
        if energy < -bare_log(y):
            return x
        word = take(queue)  # a new layer too, since layers differ in the mass that they hold
    return NAN


cdef int draw_stack_by_calls(
    const Stack* layers, bitgen_t* bits, double* out, Py_ssize_t n
) noexcept nogil:
    # One loop for both, so that the processor tests a word while the generator makes the next.
    cdef bitgen_t source = bits[0]
    cdef Queue queue = Queue(bits, NULL, NULL)
    cdef uint64_t word
    cdef Py_ssize_t i
    for i in range(n):
        word = source.next_uint64(source.state)
        if not draw_core(layers.edge, word, out + i):
            out[i] = draw_slowly(layers, &queue, word)
            if isnan(out[i]):
                return STUCK
    return 0


cdef int draw_stack_by_blocks(
    const Stack* layers, bitgen_t* bits, double* out, Py_ssize_t n
) noexcept nogil:
    cdef uint64_t words[QUEUE_WORDS]
    cdef Queue queue = Queue(bits, NULL, NULL)
    cdef double* end = out + n
    cdef Py_ssize_t done, ready
    while out < end:
        ready = refill(&queue, words, end - out)
        done = draw_cores(layers.edge, LAYERS, queue.next, out, ready)
        while done < ready and draw_core(layers.edge, queue.next[done], out + done):
            done += 1
        out += done
        queue.next += done
        if done < ready:
            out[0] = draw_slowly(layers, &queue, take(&queue))
            if isnan(out[0]):
                return STUCK
            out += 1
    return 0


cdef int draw_from_stack(
    const void* layers, bitgen_t* bits, double* out, Py_ssize_t n
) noexcept nogil:
    if n >= BLOCKS_FROM:
        return draw_stack_by_blocks(<const Stack*>layers, bits, out, n)
    return draw_stack_by_calls(<const Stack*>layers, bits, out, n)


cdef int fill_ziggurat(Chunk* chunk) noexcept nogil:
    return draw_from_stack(chunk.table[0], chunk.bits, chunk.out, chunk.count)
