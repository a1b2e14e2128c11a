"""The ziggurat of one stable law, stacked on both sides of its mode by ziggurat/layers.pyx.

The layers come from the bounds of density_bounds.pyx, through grid_outline.pyx.
"""

from libc.math cimport NAN, fabs
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, malloc

from ..bits.words cimport Queue
from ..sampling.kernel cimport Chunk
from ..stable.law cimport Law, make_law, value_at
from ..stable.quantiles cimport stable_quantile
from ..vector.elementary cimport bare_exp, bare_log
from ..vector.floats cimport SIGN_BIT
from ..ziggurat.layers cimport Density, Layers, Outline, build_layers, draw_from_layers
from .density_bounds cimport Flank, Peak, Stretch, bound_flank, find_peak, series_at
from .grid_outline cimport (
    POINTS, Grid, Staircase, TailPoint, draw_tail_point, finish_grid, outline_of,
)

cdef enum:
    STABLE_LAYERS = 2048

cdef struct StableLayers:
    uint64_t entry[STABLE_LAYERS]
    double bottom[STABLE_LAYERS]
    Layers layers
    Peak peak
    Flank flank[2]
    Staircase tail[2]


cdef void fill_grid(const Flank* flank, const Peak* peak, Grid* grid) noexcept nogil:
    cdef double start = flank.near, step = (flank.far - flank.near) / (POINTS - 1)
    cdef Stretch stretch
    cdef Py_ssize_t k
    cdef int j, stop, first = 0
    grid.start, grid.step = start, step
    for k in range(flank.count):
        stretch = flank.stretch[k]
        stop = <int>((stretch.stop - start) / step) + 1 if k + 1 < flank.count else POINTS
        for j in range(first, stop):
            grid.upper[j] = series_at(&stretch, start + j * step) + stretch.margin
            grid.lower[j] = min(grid.upper[j] - 2.0 * stretch.margin, peak.log_height - 1e-9)
        first = stop


cdef int stack_stable_layers(
    StableLayers* table, Grid* grids, double alpha, double beta, bint centred
) noexcept nogil:
    cdef Law law
    cdef double span = 0.0
    cdef int side
    make_law(&law, alpha, beta)
    cdef bint symmetric = law.shift.hi == 0.0
    table.peak = find_peak(&law, alpha, beta)
    for side in range(1 if symmetric else 2):
        if bound_flank(&law, &table.peak, side, &table.flank[side]):
            return -1
        fill_grid(&table.flank[side], &table.peak, &grids[side])
        finish_grid(&grids[side], &table.tail[side])
        span += table.flank[side].far - table.flank[side].near
    table.layers.entry, table.layers.bottom = table.entry, table.bottom
    table.layers.layer_mask, table.layers.sign_bit = STABLE_LAYERS - 1, SIGN_BIT if symmetric else 0
    table.layers.origin = table.peak.mode
    if alpha != 1.0 and centred != table.peak.centred:
        table.layers.origin += -law.shift.hi if centred else law.shift.hi
    cdef Outline outline = outline_of(grids, bare_exp(table.peak.log_ceiling))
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
    cdef TailPoint point = draw_tail_point(&table.tail[side], queue)
    cdef double x = point.distance, u = point.far_mass
    cdef Law law
    if not point.far_mass:
        return x if exceeds(table, side, x, point.height) else NAN
    make_law(&law, table.peak.alpha, table.peak.beta)
    x = stable_quantile(&law, u if side else 1.0 - u, 1.0 - u if side else u, table.peak.centred)
    return fabs(x - table.peak.mode)


cdef void* build_stable_ziggurat(const double* key) noexcept nogil:
    # The key is alpha, which is at least 0.1, beta, and whether the law is in S0.
    cdef StableLayers* table = <StableLayers*>malloc(sizeof(StableLayers))
    cdef Grid* grids = <Grid*>malloc(2 * sizeof(Grid))
    if not (table and grids) or stack_stable_layers(table, grids, key[0], key[1], key[2] != 0.0):
        free(table)
        table = NULL
    free(grids)
    return table


cdef int fill_stable_ziggurat(Chunk* chunk) noexcept nogil:
    cdef const StableLayers* table = <const StableLayers*>chunk.table[0]
    cdef Density density = Density(table, exceeds, try_tail, NULL)
    return draw_from_layers(&table.layers, &density, chunk.bits, chunk.out, chunk.count)
