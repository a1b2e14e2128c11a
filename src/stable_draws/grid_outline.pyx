"""The outline of a ziggurat, from bounds on a falling density at a fine grid of distances.

The tail's envelope is a staircase on the same grid. Beyond its last step lies at most FAR_MASS,
which is drawn by inversion.
"""

from libc.math cimport NAN

from ..bits.words cimport Queue, take, uniform
from ..vector.elementary cimport bare_exp, bare_log
from ..ziggurat.layers cimport BaseLayer, Outline
from .density_bounds cimport FAR_MASS

cdef enum:
    STEPS = 256  # of the staircase
    POINTS_PER_STEP = 32
    POINTS = STEPS * POINTS_PER_STEP + 1

cdef struct Staircase:
    double distance[STEPS + 1]
    double height[STEPS + 1]  # from each distance to the next
    double beyond[STEPS + 1]  # the area under the envelope from each distance outwards
    Py_ssize_t first  # the step at which the base layer's rectangle ends

cdef struct Grid:
    # Falling bounds on the log density, at equal steps of the log distance.
    double upper[POINTS]
    double lower[POINTS]
    double start, step
    Py_ssize_t cursor  # where the last search ended; the next one is close by
    Staircase* tail

cdef struct TailPoint:
    # A point under the staircase. Beyond the last step, the distance is NaN.
    double distance, height
    double far_mass  # is then uniform between 0 and FAR_MASS


cdef void finish_grid(Grid* grid, Staircase* tail) noexcept nogil:
    # The caller has set the bounds, the start and the step. This builds the staircase over them.
    cdef Py_ssize_t j, k
    grid.cursor, grid.tail = 0, tail
    for j in range(1, POINTS):
        grid.upper[j] = min(grid.upper[j], grid.upper[j - 1])
        grid.lower[POINTS - 1 - j] = max(grid.lower[POINTS - 1 - j], grid.lower[POINTS - j])
    for k in range(STEPS + 1):
        tail.distance[k] = bare_exp(grid.start + (k * POINTS_PER_STEP) * grid.step)
        tail.height[k] = bare_exp(grid.upper[k * POINTS_PER_STEP])
    tail.beyond[STEPS] = FAR_MASS
    for k in reversed(range(STEPS)):
        tail.beyond[k] = tail.beyond[k + 1] + tail.height[k] * (
            tail.distance[k + 1] - tail.distance[k]
        )


cdef BaseLayer choose_base(void* law, int side, double area) noexcept nogil:
    # The nearest step whose rectangle and tail fit in one layer.
    cdef Staircase* tail = (<Grid*>law)[side].tail
    cdef Py_ssize_t k = STEPS
    while k and tail.distance[k - 1] * tail.height[k - 1] + tail.beyond[k - 1] <= area:
        k -= 1
    tail.first = k
    return BaseLayer(tail.distance[k], tail.beyond[k])


cdef void find_edges(
    void* law, int side, bint outer, const double* height, Py_ssize_t n, double* edge
) noexcept nogil:
    cdef Grid* grid = <Grid*>law + side
    cdef const double* bound = &grid.upper[0] if outer else &grid.lower[0]
    cdef double log_height
    cdef Py_ssize_t i, j = grid.cursor
    for i in range(n):
        edge[i] = bare_log(height[i])
    for i in range(n):
        log_height = edge[i]
        while j < POINTS - 1 and bound[j] >= log_height:
            j += 1
        while j and bound[j - 1] < log_height:
            j -= 1
        # Now j is the first point whose bound is below the height, or else the last point.
        edge[i] = j if outer else j - 1
    for i in range(n):
        edge[i] = bare_exp(grid.start + edge[i] * grid.step) if edge[i] >= 0.0 else 0.0
    grid.cursor = j


cdef Outline outline_of(Grid* grids, double peak) noexcept nogil:
    # There is a grid for each side of the mode, or one for a symmetric law.
    return Outline(grids, peak, choose_base, find_edges)


cdef TailPoint draw_tail_point(const Staircase* tail, Queue* queue) noexcept nogil:
    cdef double area = uniform(take(queue)) * tail.beyond[tail.first]
    cdef double u = uniform(take(queue)), x
    cdef Py_ssize_t middle, k = tail.first, past = STEPS + 1
    while past - k > 1:  # find the last step that has at least this area beyond it
        middle = (k + past) // 2
        k, past = (middle, past) if tail.beyond[middle] >= area else (k, middle)
    if k == STEPS:
        return TailPoint(NAN, NAN, u * FAR_MASS)
    x = tail.distance[k] + u * (tail.distance[k + 1] - tail.distance[k])
    return TailPoint(x, uniform(take(queue)) * tail.height[k], 0.0)
