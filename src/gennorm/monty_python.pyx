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
from ..gamma.complete cimport log_gamma1p
from ..numerics.golden cimport minimize
from ..sampling.rejection cimport settle
from ..sampling.sampler cimport Chunk, Sampler
from ..vector.arrays cimport raise_roughly
from ..vector.elementary cimport bare_exp, exp, pow
from ..vector.floats cimport BLOCK, flip, padded
from .tail cimport Tail, draw_tails, make_tail

cdef enum:
    GRID = 128

cdef struct Rectangle:
    double beta, corner, width, stretch
    double energy  # corner**beta


cdef void densities(
    const Rectangle* box, const double* x, double* out, Py_ssize_t n
) noexcept nogil:
    # The density at each x, in units of the rectangle's height.
    cdef double energy = box.energy
    cdef Py_ssize_t i
    raise_roughly(x, box.beta, out, n)
    for i in range(n):
        out[i] = bare_exp(max(energy - out[i], -700.0))


cdef inline double cap_floor(const Rectangle* box, double density) noexcept nogil:
    # The height of the lower edge of the rotated cap, given the density at the point it came from.
    return 1.0 - box.stretch * (density - 1.0)


cdef void clearances(
    const Rectangle* box, const double* share, double* gap, Py_ssize_t n
) noexcept nogil:
    # The vertical gap between the rotated cap and the density, which condition (16) requires to be
    # positive. `share` is the position across the cap, from 0 at the mode to 1 at the corner.
    cdef double below[GRID + 1]
    cdef double peak = exp(box.energy)
    cdef Py_ssize_t i
    for i in range(n):
        gap[i] = max(share[i] * box.corner, 1e-300)
        below[i] = box.width - share[i] * (box.width - box.corner)
    densities(box, gap, gap, n)
    densities(box, below, below, n)
    for i in range(n):
        gap[i] = cap_floor(box, gap[i] if share[i] else peak) - below[i]


cdef double clearance(const void* box, double share) noexcept nogil:
    cdef double gap
    clearances(<const Rectangle*>box, &share, &gap, 1)
    return gap


cdef bint fits(Rectangle* box, double corner, double area) noexcept nogil:
    # Set `box` to the rectangle with this corner, and return whether its cap clears the density.
    cdef double gap[GRID + 1]
    cdef double share[GRID + 1]
    cdef double where
    cdef int k
    box.corner, box.energy = corner, pow(corner, box.beta)
    box.width = area * exp(box.energy)
    box.stretch = corner / (box.width - corner)
    if not 0.0 < box.stretch <= 1.0:  # The cap would cross the density beside the corner.
        return False
    for k in range(GRID + 1):
        share[k] = k / <double>GRID
    clearances(box, share, gap, GRID + 1)
    for k in range(GRID):
        if gap[k] < 0.0:
            return False
    # The gap may be negative between grid points, so search around each local minimum of the grid.
    for k in range(GRID):
        if gap[max(k - 1, 0)] >= gap[k] <= gap[k + 1]:
            if minimize(clearance, box, share[max(k - 1, 0)], share[k + 1], 40, &where) < 0.0:
                return False
    return True


cdef void widest_rectangle(Rectangle* box) noexcept nogil:
    # The widest rectangle sends the fewest points to the tail (Remark 6). The search is over the
    # corner, because at large beta the width hardly changes with it. The corners that fit need not
    # form one interval, so scan down from the upper bound first, and then bisect.
    cdef double area = exp(log_gamma1p(1.0 / box.beta))
    cdef double high = area, low = area, middle
    cdef int k
    for k in reversed(range(1, GRID)):
        high, low = low, area * k / GRID
        if fits(box, low, area):
            break
    for _ in range(30):
        middle = 0.5 * (low + high)
        if fits(box, middle, area):
            low = middle
        else:
            high = middle
    fits(box, low, area)


cdef class MontyPython(Sampler):
    """The sampler for one shape, which holds its rectangle and the envelope of its tail."""

    cdef Rectangle box
    cdef Tail tail

    def __init__(self, double beta):
        self.box.beta = beta
        with nogil:
            widest_rectangle(&self.box)
            make_tail(&self.tail, beta, self.box.width)

    def describe(self):
        """Return the rectangle and the tail as dicts, for tests."""
        return self.box, self.tail

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef uint64_t words[BLOCK]
        cdef uint64_t heights[BLOCK]
        cdef double x[BLOCK]
        cdef double cap_x[BLOCK]
        cdef double at_x[BLOCK]
        cdef double at_cap[BLOCK]
        cdef Py_ssize_t place[BLOCK]
        cdef Rectangle box = self.box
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
        if draw_tails(&self.tail, chunk.bits, place, count, out) == STUCK:
            return STUCK
        for i in range(n):
            out[i] = flip(out[i], words[i] << 63)
        return 0
