"""The ziggurats for narrow bands of symmetric stable laws.

Within a band, the density at x is close to a parabola in alpha, which goes through the laws at the
band's ends and middle. The parabola's three coefficients are polynomials in x, with one set for
each cell, which is an octave of u = 1 + x / width. That gives the bounds from which the layers are
built, and it settles nearly every test of a wedge. The margin of error is a generous estimate, not
a proven bound. Within it, the sampler computes the density itself.

The density is interpolated, and not its logarithm, which is singular at alpha = 2.
"""

from libc.math cimport NAN, fabs
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, malloc

from ..bits.words cimport Queue
from ..numerics.estrin cimport TERMS
from ..sampling.kernel cimport Chunk
from ..stable.law cimport Law, make_law, values_at
from ..stable.quantiles cimport stable_quantile
from ..vector.elementary cimport bare_exp, bare_log
from ..vector.floats cimport SMALLEST_NORMAL, as_bits, as_double, power_of_two
from ..ziggurat.band_family cimport (
    BAND_LAYERS, Band, Family, Member, draw_from_band, draw_from_bands, new_band,
)
from ..ziggurat.layers cimport Density, Outline, build_layers
from .density_bounds cimport FAR_MASS, Stretch, interpolate, node_of, symmetric_peak_width
from .grid_outline cimport (
    POINTS, STEPS, Grid, Staircase, TailPoint, draw_tail_point, finish_grid, outline_of,
)
from .parabolas cimport Cell, Parabola, Parabolas, cell_index, member_exceeds, parabola_at


cdef extern from *:
    # Below it, so many draws miss their layer's core that a ziggurat gains little or nothing.
    const double LEAST_PAYING_ALPHA "0.25"

cdef enum:
    ALPHA_SHIFT = 45  # the top 7 bits of alpha's mantissa: 128 bands an octave
    ALPHA_BANDS = 3 * 128  # from LEAST_PAYING_ALPHA to 2

cdef struct StableBand:
    Parabolas parabolas
    Staircase tail
    Cell cell[1]  # and as many more as reach the end of the staircase


cdef inline uint64_t alpha_index(double alpha) noexcept nogil:
    # The last band takes alpha = 2 as well.
    cdef uint64_t index = (as_bits(alpha) - as_bits(LEAST_PAYING_ALPHA)) >> ALPHA_SHIFT
    return min(index, <uint64_t>(ALPHA_BANDS - 1))


cdef void find_alpha_indices(const double* alpha, Py_ssize_t n, uint64_t* index) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        index[i] = alpha_index(alpha[i])


cdef void fit_cell(Law* laws, double width, Py_ssize_t k, Cell* cell) noexcept nogil:
    # `laws` holds those at the band's lower end, middle and upper end.
    cdef double[3][TERMS] density, coefficient
    cdef double[TERMS] x
    cdef Py_ssize_t i, j
    cdef Stretch stretch
    stretch.start, stretch.stop = power_of_two(k), power_of_two(k + 1)
    for j in range(TERMS):
        x[j] = width * (node_of(&stretch, j) - 1.0)
    for i in range(3):
        values_at(&laws[i], x, TERMS, False, density[i], NULL)
        for j in range(TERMS):
            density[i][j] = bare_exp(max(density[i][j], -700.0))
    for j in range(TERMS):
        coefficient[0][j] = density[1][j]
        coefficient[1][j] = 0.5 * (density[2][j] - density[0][j])
        coefficient[2][j] = 0.5 * (density[2][j] + density[0][j]) - density[1][j]
    cell.margin = 0.0
    for i in range(3):
        interpolate(coefficient[i], &stretch)
        cell.margin += stretch.margin
        for j in range(TERMS):
            cell.series[j][i], cell.series[j][3] = stretch.series[j], 0.0
    cell.centre, cell.inverse_radius = 1.5 * stretch.start, stretch.inverse_radius


cdef double greatest_of(Parabola f) noexcept nogil:
    return f.middle + fabs(f.slope) + max(f.bend, 0.0) + f.margin


cdef int stack_band(StableBand* band, Grid* grid, double near, double far) noexcept nogil:
    cdef Parabola f
    cdef double least, span = bare_log(far / near)
    cdef Py_ssize_t j
    grid.start, grid.step = bare_log(near), span / (POINTS - 1)
    for j in range(POINTS):
        f = parabola_at(&band.parabolas, bare_exp(grid.start + j * grid.step))
        least = f.middle - fabs(f.slope) + min(f.bend, 0.0) - f.margin
        grid.upper[j] = bare_log(greatest_of(f))
        grid.lower[j] = bare_log(max(least, SMALLEST_NORMAL))
    finish_grid(grid, &band.tail)
    cdef Outline outline = outline_of(grid, greatest_of(parabola_at(&band.parabolas, 0.0)))
    # The layers' worth of area above the density grows with the span of their log widths.
    cdef double area = 0.5 / (BAND_LAYERS - 4.5 - 0.42 * span)
    return build_layers(&band.parabolas.head.layers, &outline, area)


cdef Band* build_stable_band(uint64_t index) noexcept nogil:
    cdef uint64_t first = as_bits(LEAST_PAYING_ALPHA) + (index << ALPHA_SHIFT)
    cdef double least = as_double(first), most = as_double(first + (1ULL << ALPHA_SHIFT))
    cdef double radius = 0.5 * (most - least), width = 0.5 * symmetric_peak_width(least)
    cdef Law laws[3]
    cdef Py_ssize_t k
    for k in range(3):
        make_law(&laws[k], least + k * radius, 0.0)
    # The least alpha has the heaviest tail, so no law of the band has more mass beyond `far`.
    cdef double far = stable_quantile(&laws[0], 1.0 - FAR_MASS, FAR_MASS, False)
    cdef Py_ssize_t last = cell_index(1.0 + 1.001 * far / width)  # with room for rounding errors
    cdef StableBand* band = <StableBand*>new_band(sizeof(StableBand) + last * sizeof(Cell))
    cdef Grid* grid = <Grid*>malloc(sizeof(Grid))
    if band:
        band.parabolas.middle_alpha, band.parabolas.inverse_radius = least + radius, 1.0 / radius
        band.parabolas.inverse_width, band.parabolas.cell = 1.0 / width, &band.cell[0]
        for k in range(last + 1):
            fit_cell(laws, width, k, &band.cell[0] + k)
    if not (band and grid) or stack_band(band, grid, 0.02 * width, far):
        free(band)
        band = NULL
    free(grid)
    return <Band*>band


cdef double try_member_tail(const void* context, int side, Queue* queue) noexcept nogil:
    cdef const Member* member = <const Member*>context
    cdef const Staircase* tail = &(<const StableBand*>member.band).tail
    cdef TailPoint point = draw_tail_point(tail, queue)
    cdef double x = point.distance
    cdef Law law
    if not point.far_mass:
        return x if member_exceeds(member, side, x, point.height) else NAN
    # This law has less than FAR_MASS beyond the staircase, and the surplus is rejected.
    make_law(&law, member.shape, 0.0)
    x = stable_quantile(&law, 1.0 - point.far_mass, point.far_mass, False)
    return x if x >= tail.distance[STEPS] else NAN


cdef void* stable_bands[ALPHA_BANDS]
cdef Family stable_family = Family(
    &stable_bands[0], build_stable_band, find_alpha_indices,
    Density(NULL, member_exceeds, try_member_tail, NULL),
)


cdef int fill_symmetric_stable(Chunk* chunk) noexcept nogil:
    # Takes the parameter alpha, from LEAST_PAYING_ALPHA up.
    cdef const double* alpha = chunk.parameter[0]
    cdef Py_ssize_t n = chunk.count
    if chunk.varies:
        return draw_from_bands(&stable_family, chunk.bits, alpha, chunk.out, n, chunk.period)
    return draw_from_band(&stable_family, alpha_index(alpha[0]), chunk.bits, alpha[0], chunk.out, n)
