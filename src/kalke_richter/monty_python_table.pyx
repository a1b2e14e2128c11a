"""Finds the rectangle of monty_python.pyx, which explains the symbols."""

from libc.stdlib cimport malloc

from ..gamma.complete cimport log_gamma1p
from ..numerics.golden cimport minimize
from ..vector.elementary cimport exp, pow
from .monty_python cimport Rectangle, cap_floor, densities
from .tail_envelope cimport make_tail

cdef enum:
    GRID = 128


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


cdef bint cap_fits(Rectangle* box, double corner, double area) noexcept nogil:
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
        if cap_fits(box, low, area):
            break
    for _ in range(30):
        middle = 0.5 * (low + high)
        if cap_fits(box, middle, area):
            low = middle
        else:
            high = middle
    cap_fits(box, low, area)


cdef void* build_rectangle(const double* key) noexcept nogil:
    # The key is beta.
    cdef Rectangle* box = <Rectangle*>malloc(sizeof(Rectangle))
    if box:
        box.beta = key[0]
        widest_rectangle(box)
        make_tail(&box.tail, box.beta, box.width)
    return box
