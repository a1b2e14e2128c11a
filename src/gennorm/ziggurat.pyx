"""The ziggurat (Kalke and Richter, Algorithms 6 and 9), for any shape.

In the paper's symbols, edge[i] and height[i] are a corner (x_i, y_i), `area` is v and LAYERS is n;
its p is our beta, in SciPy's scale. A layer's core is the part that lies wholly under the density,
and its wedge is the rest.

A word holds the sign in its top bit, the position in the next 51, and the layer in its lowest 11.
"""

from libc.math cimport INFINITY, NAN, copysign, fabs, isnan
from libc.stdint cimport uint64_t

from ..bits.filling cimport fills_blocks, refill
from ..bits.words cimport MAX_REJECTIONS, QUEUE_WORDS, STUCK, Queue, bitgen_t, take, uniform
from ..gamma.complete cimport log_gamma1p
from ..gamma.inverse cimport Roots, find_roots
from ..gamma.ratios cimport log_upper_ratio
from ..sampling.sampler cimport Chunk, Sampler
from ..vector.arrays cimport raise_roughly
from ..vector.elementary cimport bare_exp, bare_log, exp, log, pow
from ..vector.floats cimport EPSILON, as_bits, as_double
from .tail cimport Tail, make_tail, tail_candidate

cdef enum:
    LAYERS = 2048  # more would overflow the first-level cache; fewer need more wedge tests

cdef struct Stack:
    # Layer i is edge[i] wide, and lies between height[i] and height[i + 1]. Layer 0 is the base
    # with its tail, as wide as a rectangle of the same area.
    double edge[LAYERS + 1]
    double height[LAYERS + 1]
    Tail tail


cdef extern from "gennorm/ziggurat.h" nogil:
    Py_ssize_t draw_cores(
        const double* edge, uint64_t layers, const uint64_t* words, double* out, Py_ssize_t count
    )

cdef enum:
    MAX_STACKINGS = 100


cdef double stack_layers(Stack* layers, double a, double energy, double* step) noexcept nogil:
    # Stack the layers on a base that ends at energy**a. Returns the log of the top layer's area
    # over the others', or -inf if they ran out of room, and in `step` Newton's change of energy.
    cdef double x = pow(energy, a), y = exp(-energy), t = energy
    # Rectangle plus tail is Gamma(1 + a) Q(1 + a, energy).
    cdef double area = exp(log_gamma1p(a) + log_upper_ratio(1.0 + a, energy))
    cdef double area_rate = -x * y / area, y_rate = -y, rise  # derivatives in the energy
    cdef Py_ssize_t i
    layers.edge[0], layers.height[0] = area / y, 0.0
    layers.edge[LAYERS], layers.height[LAYERS] = 0.0, 1.0
    layers.edge[1], layers.height[1] = x, y
    for i in range(2, LAYERS):
        rise = area / x
        y_rate += rise * (area_rate + a * y_rate / (y * t))
        y += rise
        if y >= 1.0:
            step[0] = (LAYERS - i + 0.5) / (LAYERS * -area_rate)
            return -INFINITY
        t = -bare_log(y)
        x = bare_exp(a * bare_log(t))
        layers.edge[i], layers.height[i] = x, y
    cdef double excess = log(x * (1.0 - y) / area)
    cdef double rate = -y_rate * (a / (y * t) + 1.0 / (1.0 - y)) - area_rate
    # The top layer's area is close to a power of the room left, so step in that root of it.
    cdef double root = 1.0 + a / (1.0 + 0.5 * t)
    step[0] = (exp(-excess / root) - 1.0) * root / rate
    return excess


cdef int build(Stack* layers, double beta) noexcept nogil:
    # Solve for the base by Newton's method inside a bracket. The first guess allows for the area
    # above the density, which is about log(widest edge / narrowest edge) / 2 layers.
    cdef double a = 1.0 / beta, shape = 1.0 + a, key = -1.0 / LAYERS
    cdef double low = 0.0, high = INFINITY, step, excess, energy, top
    cdef bint last = False
    cdef Roots roots
    find_roots(&shape, &key, 1, &roots)
    top = (log_gamma1p(a) - log(<double>LAYERS)) / shape
    key *= 1.0 + 0.48 * a * (log(roots.x[0]) - top) / LAYERS
    find_roots(&shape, &key, 1, &roots)
    energy = roots.x[0]
    for _ in range(MAX_STACKINGS):
        excess = stack_layers(layers, a, energy, &step)
        if last and fabs(excess) < 1e-7:
            make_tail(&layers.tail, beta, layers.edge[1])
            return 0
        last = fabs(excess) < 1e-6  # so the next pass closes the top to rounding error
        if excess < 0.0:
            low = energy
        else:
            high = energy
        energy = energy + step if last or low < energy + step < high else 0.5 * (low + high)
    return -1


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


cdef class Ziggurat(Sampler):
    """The table of one shape."""

    cdef Stack layers

    def __init__(self, double beta):
        cdef int status
        self.chunk_count = 2048
        with nogil:
            status = build(&self.layers, beta)
        if status:
            raise ArithmeticError(f"the ziggurat for beta={beta} did not close")

    @property
    def nbytes(self):
        """The memory that the table holds."""
        return sizeof(Stack)

    def describe(self):
        """The table as a dict, for tests."""
        return self.layers

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        return self.draw(chunk.bits, chunk.out, chunk.count)

    cdef int draw(self, bitgen_t* bits, double* out, Py_ssize_t count) noexcept nogil:
        if fills_blocks(bits):
            return draw_stack_by_blocks(&self.layers, bits, out, count)
        return draw_stack_by_calls(&self.layers, bits, out, count)
