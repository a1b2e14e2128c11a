"""A symmetric stable density, from the parabolas that symmetric_bands.pyx fits for its band."""

from libc.math cimport fabs

from ..numerics.estrin cimport estrin
from ..stable.law cimport Law, make_law, value_at
from ..vector.elementary cimport bare_log
from ..ziggurat.band_family cimport Member

# The margin is these shares of the parabola's bend and of the density, and the polynomials' errors.
# tests/sampling/test_stable_bands.py shows that it is at least four times the true error.
cdef double BEND_MARGIN = 0.08, DENSITY_MARGIN = 4e-6


cdef Parabola parabola_at(const Parabolas* band, double x) noexcept nogil:
    cdef double u = 1.0 + x * band.inverse_width
    cdef const Cell* cell = band.cell + cell_index(u)
    cdef double z = (u - cell.centre) * cell.inverse_radius
    cdef double value[4]
    cdef Py_ssize_t k
    for k in range(4):
        value[k] = estrin(&cell.series[0][k], 4, z)
    cdef double margin = cell.margin + (BEND_MARGIN * fabs(value[2]) + DENSITY_MARGIN * value[0])
    return Parabola(value[0], value[1], value[2], margin)


cdef bint member_exceeds(const void* context, int side, double x, double height) noexcept nogil:
    cdef const Member* member = <const Member*>context
    cdef const Parabolas* band = <const Parabolas*>member.band
    cdef Parabola f = parabola_at(band, x)
    cdef double s = (member.shape - band.middle_alpha) * band.inverse_radius
    cdef double surplus = f.middle + s * (f.slope + s * f.bend) - height
    cdef Law law
    if fabs(surplus) > f.margin:
        return surplus > 0.0
    make_law(&law, member.shape, 0.0)
    return value_at(&law, x, False).log_density > bare_log(height)
