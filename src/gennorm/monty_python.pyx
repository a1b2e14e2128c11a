"""The Monty Python method (Kalke and Richter, Algorithm 5), for any shape.

The rectangle is `width` wide (the paper's b). Its top meets the density at `corner` (a), and the
cap above it is turned, stretched by 1 / `stretch` (s) and laid into its upper right.
"""

from libc.math cimport NAN
from libc.stdint cimport uint64_t

from ..core.driver cimport Chunk, Sampler
from ..core.elementary cimport exp, exp_normal, pow, rough_pow
from ..core.floats cimport BLOCK, flip
from ..core.golden cimport minimize
from ..core.rejection cimport open_places, settle
from ..core.words cimport STUCK, fill_words, uniform
from ..gamma.complete cimport log_gamma1p
from .tail cimport Tail, draw_tails, make_tail

cdef enum:
    GRID = 128

cdef struct Rectangle:
    double beta, corner, width, stretch
    double level  # corner**beta


cdef inline double density(const Rectangle* box, double x) noexcept nogil:
    # In heights of the rectangle.
    return exp_normal(max(box.level - rough_pow(max(x, 1e-300), box.beta), -700.0))


cdef inline double cap_floor(const Rectangle* box, double cap_x) noexcept nogil:
    return 1.0 - box.stretch * (density(box, cap_x) - 1.0)


cdef inline double clearance(const void* context, double share) noexcept nogil:
    # (16): the gap between the turned cap and the density, at a share of the cap's width.
    cdef const Rectangle* box = <const Rectangle*>context
    cdef double x = box.width - share * (box.width - box.corner)
    return cap_floor(box, share * box.corner) - density(box, x)


cdef bint fits(Rectangle* box, double corner, double area) noexcept nogil:
    # Set the rectangle of this corner, and test that the cap stays clear of the density.
    cdef double gap[GRID + 1]
    cdef double where
    cdef int k
    box.corner, box.level = corner, pow(corner, box.beta)
    box.width = area * exp(box.level)
    box.stretch = corner / (box.width - corner)
    if not 0.0 < box.stretch <= 1.0:  # otherwise they cross right beside the corner
        return False
    for k in range(GRID + 1):
        gap[k] = clearance(box, k / <double>GRID)
    for k in range(GRID):
        if gap[k] < 0.0:
            return False
    for k in range(1, GRID):
        if gap[k - 1] > gap[k] <= gap[k + 1]:
            if minimize(clearance, box, (k - 1.0) / GRID, (k + 1.0) / GRID, 30, &where) < 0.0:
                return False
    return True


cdef void widest_rectangle(Rectangle* box) noexcept nogil:
    # The corner, not the width, is the unknown: at large beta it moves while the width hardly does.
    # Those that fit need not form one interval, so scan down from the bound before bisecting.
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
    """The rectangle and the tail of one shape."""

    cdef Rectangle box
    cdef Tail tail

    def __init__(self, double beta):
        self.box.beta = beta
        with nogil:
            widest_rectangle(&self.box)
            make_tail(&self.tail, beta, self.box.width)

    def describe(self):
        """The rectangle and the tail as dicts, for tests."""
        return self.box, self.tail

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef uint64_t words[BLOCK]
        cdef uint64_t heights[BLOCK]
        cdef double across[BLOCK]
        cdef double value[BLOCK]
        cdef Py_ssize_t place[BLOCK]
        cdef Rectangle box = self.box
        cdef double* out = chunk.out
        cdef double x, y, cap_x
        cdef Py_ssize_t i, count, n = chunk.count
        fill_words(chunk.bits, words, n)
        for i in range(n):  # step 2
            x = box.width * uniform(words[i])
            out[i] = x if x < box.corner else NAN
        count = open_places(out, n, place)
        fill_words(chunk.bits, heights, count)
        for i in range(count):
            across[i] = uniform(words[place[i]])
        for i in range(count):  # steps 3 and 4
            x, y = box.width * across[i], uniform(heights[i])
            cap_x = box.stretch * box.width * (1.0 - across[i])
            cap_x = cap_x if y > cap_floor(&box, cap_x) else NAN
            value[i] = x if y < density(&box, x) else cap_x
        count = settle(value, count, place, out)
        if draw_tails(&self.tail, chunk.bits, place, count, out) == STUCK:
            return STUCK
        for i in range(n):
            out[i] = flip(out[i], words[i] << 63)
        return 0
