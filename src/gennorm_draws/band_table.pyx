"""The ziggurat for a narrow band of shapes.

With a = 1 / beta, the density exp(-x**beta) has the height y at x = t**a, where t = -log(y). That
is monotone in a. So at every height, the greater of the edges of the band's two end shapes bounds
all shapes in the band from outside, and the lesser one bounds them from inside.
"""

from libc.stdint cimport uint64_t
from libc.stdlib cimport free

from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport bare_exp, bare_log
from ..vector.floats cimport BITS_OF_ONE, as_double
from ..ziggurat.band_family cimport BAND_LAYERS, Band, new_band
from ..ziggurat.layers cimport BaseLayer, Outline, build_layers


cdef void find_edges(
    void* law, int side, bint outer, const double* height, Py_ssize_t n, double* edge
) noexcept nogil:
    cdef const PowerBand* band = <const PowerBand*>law
    cdef double far = band.most_a if outer else band.least_a  # the exponent where t > 1
    cdef double near = band.least_a if outer else band.most_a
    cdef Py_ssize_t i
    for i in range(n):
        edge[i] = max(-bare_log(height[i]), 1e-30)
    for i in range(n):
        edge[i] = bare_log(edge[i]) * (far if edge[i] > 1.0 else near)
    for i in range(n):
        edge[i] = bare_exp(edge[i]) if outer | (height[i] < 1.0) else 0.0


cdef BaseLayer choose_base(void* law, int side, double area) noexcept nogil:
    # Beyond x = 1, the greatest a has the highest density. In t it is a t**(a - 1) exp(-t), which
    # lies under its tangent in the logarithm for a > 1, and under exp(-t) otherwise. The base need
    # not end exactly on the density, so a few steps towards rectangle + tail = area will do.
    cdef PowerBand* band = <PowerBand*>law
    cdef double a = band.most_a, t = 7.0 + 2.0 * a, log_t, tail_share
    for _ in range(6):
        band.tail_energy, log_t = t, bare_log(t)
        band.tail_rate = 1.0 - max(a - 1.0, 0.0) / t
        band.tail_log_height = (a - 1.0) * log_t - t
        tail_share = a / (t * band.tail_rate)  # the tail's area over the rectangle's
        t += (a * log_t - t + bare_log((1.0 + tail_share) / area)) / (1.0 - a / t)
    return BaseLayer(bare_exp(a * log_t), a * bare_exp(band.tail_log_height) / band.tail_rate)


cdef Band* build_band(uint64_t index) noexcept nogil:
    # Returns NULL if memory runs out.
    cdef PowerBand* band = <PowerBand*>new_band(sizeof(PowerBand))
    if not band:
        return NULL
    band.least_a = as_double(BITS_OF_ONE + (index << BAND_SHIFT)) - 1.0
    band.most_a = as_double(BITS_OF_ONE + ((index + 1) << BAND_SHIFT)) - 1.0
    cdef Outline outline = Outline(band, 1.0, choose_base, find_edges)
    # The area under the density is Gamma(1 + a). The layers' worth above it is a fit to trials.
    cdef double a = band.most_a, surplus = 4.9 + 1.1 * a
    cdef double area = bare_exp(log_gamma1p(a)) / (BAND_LAYERS - surplus)
    if build_layers(&band.head.layers, &outline, area):
        free(band)
        return NULL
    return &band.head
