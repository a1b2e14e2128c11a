"""The Monty Python method (Kalke and Richter, Algorithm 5), for any shape.

A point is drawn from a rectangle with the same area as the density of abs(X). The cap, the part of
the density above the rectangle, is rotated by half a turn and stretched to fit into the rectangle's
upper right. A point under the density is kept, a point in the rotated cap is mapped back, and the
area left between the two equals that of the tail, which has its own sampler.

In the paper's symbols, `beta` is p, `width` is b, `stretch` is s = a / (b - a), and `corner` is a,
where the top of the rectangle meets the density. Our density is exp(-x**beta) rather than
exp(-x**p / p), and heights are in units of the rectangle's height 1 / b.
"""

from libc.math cimport NAN
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport STUCK, uniform
from ..sampling.kernel cimport Chunk
from ..sampling.rejection cimport settle
from ..vector.arrays cimport raise_roughly
from ..vector.elementary cimport bare_exp
from ..vector.floats cimport BLOCK, flip, padded
from .tail cimport draw_tails


cdef void densities(
    const Rectangle* box, const double* x, double* out, Py_ssize_t n
) noexcept nogil:
    # The density at each x, in units of the rectangle's height.
    cdef double energy = box.energy
    cdef Py_ssize_t i
    raise_roughly(x, box.beta, out, n)
    for i in range(n):
        out[i] = bare_exp(max(energy - out[i], -700.0))


cdef int fill_monty_python(Chunk* chunk) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef uint64_t heights[BLOCK]
    cdef double x[BLOCK]
    cdef double cap_x[BLOCK]
    cdef double at_x[BLOCK]
    cdef double at_cap[BLOCK]
    cdef Py_ssize_t place[BLOCK]
    cdef Rectangle box = (<const Rectangle*>chunk.table[0])[0]
    cdef double* out = chunk.out
    cdef double y, in_cap
    cdef Py_ssize_t i, count = 0, n = chunk.count
    fill_words(chunk.bits, words, n)
    for i in range(n):
        out[i] = box.width * uniform(words[i])
    for i in range(n):  # Step 2 keeps the points left of the corner. List the others.
        place[count], x[count] = i, out[i]
        count += out[i] >= box.corner
    fill_words(chunk.bits, heights, count)
    for i in range(count, padded(count)):
        x[i] = box.corner
    for i in range(padded(count)):
        cap_x[i] = box.stretch * (box.width - x[i])
    densities(&box, x, at_x, padded(count))
    densities(&box, cap_x, at_cap, padded(count))
    for i in range(count):  # Steps 3 and 4. NaN marks a point for the tail, step 5.
        y = uniform(heights[i])
        in_cap = cap_x[i] if y > cap_floor(&box, at_cap[i]) else NAN
        x[i] = x[i] if y < at_x[i] else in_cap
    count = settle(x, count, place, out)
    if draw_tails(&box.tail, chunk.bits, place, count, out) == STUCK:
        return STUCK
    for i in range(n):
        out[i] = flip(out[i], words[i] << 63)
    return 0
