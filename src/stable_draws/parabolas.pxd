from ..numerics.estrin cimport TERMS
from ..vector.floats cimport as_bits
from ..ziggurat.band_family cimport Band

cdef struct Cell:
    # The middle, slope and bend of the parabola, as polynomials in z = (u - centre) / radius. They
    # lie side by side, with a column of zeros, so that one vector evaluates all three.
    double series[TERMS][4]
    double centre, inverse_radius
    double margin  # the sum of the polynomials' errors

cdef struct Parabola:
    # The density is middle + s * slope + s**2 * bend, where s runs from -1 to 1 across the band.
    double middle, slope, bend, margin

cdef struct Parabolas:
    Band head
    double middle_alpha, inverse_radius  # s = (alpha - middle_alpha) * inverse_radius
    double inverse_width
    const Cell* cell


cdef inline Py_ssize_t cell_index(double u) noexcept nogil:
    return <Py_ssize_t>(as_bits(u) >> 52) - 1023


cdef Parabola parabola_at(const Parabolas* band, double x) noexcept nogil
cdef bint member_exceeds(const void* context, int side, double x, double height) noexcept nogil
