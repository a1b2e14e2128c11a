"""The ziggurat of one stable law, stacked on both sides of its mode by sampling/layers.pyx.

The layers come from the bounds of density_bounds.pyx on a fine grid of distances. The tail's
envelope is a staircase on the same grid, and the last FAR_MASS is drawn by inversion.
"""

from libc.math cimport NAN, fabs
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, malloc

from ..bits.words cimport Queue, take, uniform
from ..sampling.kernel cimport Chunk
from ..sampling.layers cimport Base, Density, Layers, Outline, build_layers, draw_from_layers
from ..vector.elementary cimport bare_exp, bare_log
from ..vector.floats cimport SIGN_BIT
from .density_bounds cimport FAR_MASS, Flank, Peak, Stretch, bound_flank, find_peak, series_at
from .law cimport Law, make_law, value_at
from .quantiles cimport stable_quantile

cdef enum:
    STABLE_LAYERS = 2048
    STEPS = 256  # of the staircase
    POINTS_PER_STEP = 32
    POINTS = STEPS * POINTS_PER_STEP + 1

cdef struct Staircase:
    double distance[STEPS + 1]
    double height[STEPS + 1]  # from each distance to the next
    double beyond[STEPS + 1]  # the area under the envelope from each distance outwards
    Py_ssize_t first  # the step at which the base layer's rectangle ends

cdef struct StableLayers:
    uint64_t entry[STABLE_LAYERS]
    double bottom[STABLE_LAYERS]
    Layers layers
    Peak peak
    Flank flank[2]
    Staircase tail[2]

cdef struct Grid:
    # Falling bounds on the log density, at equal steps of the log distance.
    double upper[POINTS]
    double lower[POINTS]
    double start, step
    Py_ssize_t cursor  # where the last search ended; the next one is close by

cdef struct Builder:
    StableLayers* table
    Grid grid[2]


cdef void fill_grid(const Flank* flank, const Peak* peak, Grid* grid) noexcept nogil:
    cdef double start = flank.near, step = (flank.far - flank.near) / (POINTS - 1)
    cdef Stretch stretch
    cdef Py_ssize_t k
    cdef int j, stop, first = 0
    grid.start, grid.step, grid.cursor = start, step, 0
    for k in range(flank.count):
        stretch = flank.stretch[k]
        stop = <int>((stretch.stop - start) / step) + 1 if k + 1 < flank.count else POINTS
        for j in range(first, stop):
            grid.upper[j] = series_at(&stretch, start + j * step) + stretch.margin
            grid.lower[j] = min(grid.upper[j] - 2.0 * stretch.margin, peak.log_height - 1e-9)
        first = stop
    for j in range(1, POINTS):
        grid.upper[j] = min(grid.upper[j], grid.upper[j - 1])
        grid.lower[POINTS - 1 - j] = max(grid.lower[POINTS - 1 - j], grid.lower[POINTS - j])


cdef void build_staircase(const Grid* grid, Staircase* tail) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(STEPS + 1):
        tail.distance[k] = bare_exp(grid.start + (k * POINTS_PER_STEP) * grid.step)
        tail.height[k] = bare_exp(grid.upper[k * POINTS_PER_STEP])
    tail.beyond[STEPS] = FAR_MASS
    for k in reversed(range(STEPS)):
        tail.beyond[k] = tail.beyond[k + 1] + tail.height[k] * (
            tail.distance[k + 1] - tail.distance[k]
        )


cdef Base choose_base(void* law, int side, double area) noexcept nogil:
    # The nearest step whose rectangle and tail fit in one layer.
    cdef Staircase* tail = &(<Builder*>law).table.tail[side]
    cdef Py_ssize_t k = STEPS
    while k and tail.distance[k - 1] * tail.height[k - 1] + tail.beyond[k - 1] <= area:
        k -= 1
    tail.first = k
    return Base(tail.distance[k], tail.beyond[k])


cdef void find_edges(
    void* law, int side, bint outer, const double* height, Py_ssize_t n, double* edge
) noexcept nogil:
    cdef Grid* grid = &(<Builder*>law).grid[side]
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


cdef int stack_stable_layers(
    Builder* builder, double alpha, double beta, bint centred
) noexcept nogil:
    cdef StableLayers* table = builder.table
    cdef Law law
    cdef double span = 0.0
    cdef int side
    make_law(&law, alpha, beta)
    cdef bint symmetric = law.shift.hi == 0.0
    table.peak = find_peak(&law, alpha, beta)
    for side in range(1 if symmetric else 2):
        if bound_flank(&law, &table.peak, side, &table.flank[side]):
            return -1
        fill_grid(&table.flank[side], &table.peak, &builder.grid[side])
        build_staircase(&builder.grid[side], &table.tail[side])
        span += table.flank[side].far - table.flank[side].near
    table.layers.entry, table.layers.bottom = table.entry, table.bottom
    table.layers.layer_mask, table.layers.sign_bit = STABLE_LAYERS - 1, SIGN_BIT if symmetric else 0
    table.layers.origin = table.peak.mode
    if alpha != 1.0 and centred != table.peak.centred:
        table.layers.origin += -law.shift.hi if centred else law.shift.hi
    cdef Outline outline = Outline(
        builder, bare_exp(table.peak.log_ceiling), choose_base, find_edges
    )
    # The layers' worth of area above the density grows with the span of their log widths.
    cdef double area = (0.5 if symmetric else 1.0) / (STABLE_LAYERS - 2.0 - 0.37 * span)
    return build_layers(&table.layers, &outline, area)


cdef bint exceeds(const void* context, int side, double distance, double height) noexcept nogil:
    cdef const StableLayers* table = <const StableLayers*>context
    cdef const Stretch* stretch = &(<StableLayers*>context).flank[side].stretch[0]
    cdef double log_distance = bare_log(distance), log_height = bare_log(height), surplus
    cdef Py_ssize_t k, passed = 0
    cdef Law law
    if log_distance >= table.flank[side].near:
        for k in range(table.flank[side].count - 1):
            passed += log_distance > stretch[k].stop
        surplus = series_at(stretch + passed, log_distance) - log_height
        if fabs(surplus) > stretch[passed].margin:
            return surplus > 0.0
    elif log_height > table.peak.log_ceiling:
        return False
    elif log_height < min(
        series_at(stretch, stretch.start) - stretch.margin, table.peak.log_height
    ):
        return True
    make_law(&law, table.peak.alpha, table.peak.beta)  # its own, since an evaluation changes it
    distance = table.peak.mode + (-distance if side else distance)
    return value_at(&law, distance, table.peak.centred).log_density > log_height


cdef double try_tail(const void* context, int side, Queue* queue) noexcept nogil:
    cdef const StableLayers* table = <const StableLayers*>context
    cdef const Staircase* tail = &table.tail[side]
    cdef double area = uniform(take(queue)) * tail.beyond[tail.first]
    cdef double u = uniform(take(queue)), x
    cdef Py_ssize_t middle, k = tail.first, past = STEPS + 1
    cdef Law law
    while past - k > 1:  # find the last step that has at least this area beyond it
        middle = (k + past) // 2
        k, past = (middle, past) if tail.beyond[middle] >= area else (k, middle)
    if k < STEPS:
        x = tail.distance[k] + u * (tail.distance[k + 1] - tail.distance[k])
        return x if exceeds(table, side, x, uniform(take(queue)) * tail.height[k]) else NAN
    make_law(&law, table.peak.alpha, table.peak.beta)
    u *= FAR_MASS
    x = stable_quantile(&law, u if side else 1.0 - u, 1.0 - u if side else u, table.peak.centred)
    return fabs(x - table.peak.mode)


cdef void* build_stable_ziggurat(const double* key) noexcept nogil:
    # The key is alpha, which is at least 0.1, beta, and whether the law is in S0.
    cdef StableLayers* table = <StableLayers*>malloc(sizeof(StableLayers))
    cdef Builder* builder = <Builder*>malloc(sizeof(Builder))
    if builder:
        builder.table = table
    if not (table and builder) or stack_stable_layers(builder, key[0], key[1], key[2] != 0.0):
        free(table)
        table = NULL
    free(builder)
    return table


cdef int fill_stable_ziggurat(Chunk* chunk) noexcept nogil:
    cdef const StableLayers* table = <const StableLayers*>chunk.table[0]
    cdef Density density = Density(table, exceeds, try_tail)
    return draw_from_layers(&table.layers, &density, chunk.bits, chunk.out, chunk.count)
