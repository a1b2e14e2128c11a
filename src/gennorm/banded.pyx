"""Draws from the ziggurats of bands.pyx, for any beta from LOWEST_BANDED_BETA to inf."""

from libc.math cimport NAN
from libc.stdint cimport uint64_t

from ..bits.words cimport Queue, bitgen_t, take, uniform
from ..sampling.band_draws cimport Family, Member, draw_from_band, draw_from_bands
from ..sampling.kernel cimport Chunk
from ..sampling.layers cimport Density
from ..vector.elementary cimport bare_exp, bare_log
from .bands cimport BANDS, PowerBand, band_index, build_band


cdef void find_band_indices(const double* beta, Py_ssize_t n, uint64_t* index) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        index[i] = band_index(beta[i])


cdef bint band_exceeds(const void* law, int side, double x, double height) noexcept nogil:
    # exp(-x**beta) > height, in logarithms, which also holds at beta = inf.
    cdef double energy = -bare_log(height)
    return (energy > 0.0) & ((<const Member*>law).shape * bare_log(x) < bare_log(energy))


cdef double try_band_tail(const void* law, int side, Queue* queue) noexcept nogil:
    cdef const Member* member = <const Member*>law
    cdef const PowerBand* band = <const PowerBand*>member.band
    cdef double fall = -bare_log(uniform(take(queue)))
    cdef double log_t = bare_log(band.tail_energy + fall / band.tail_rate)
    cdef double log_height = band.tail_log_height - fall + bare_log(uniform(take(queue)))
    cdef double log_x = band.most_a * log_t, power = bare_exp(min(member.shape * log_x, 700.0))
    return bare_exp(log_x) if log_height < (band.most_a - 1.0) * log_t - power else NAN


cdef void* power_bands[BANDS]
cdef Family gennorm_family = Family(
    &power_bands[0], build_band, find_band_indices, Density(NULL, band_exceeds, try_band_tail)
)


cdef inline int draw_banded(bitgen_t* bits, double beta, double* out, Py_ssize_t n) noexcept nogil:
    return draw_from_band(&gennorm_family, band_index(beta), bits, beta, out, n)


cdef int draw_banded_each(
    bitgen_t* bits, const double* beta, double* out, Py_ssize_t n, Py_ssize_t period
) noexcept nogil:
    return draw_from_bands(&gennorm_family, bits, beta, out, n, period)


cdef int fill_banded(Chunk* chunk) noexcept nogil:
    # Takes the parameter beta.
    cdef const double* beta = chunk.parameter[0]
    if chunk.varies:
        return draw_banded_each(chunk.bits, beta, chunk.out, chunk.count, chunk.period)
    return draw_banded(chunk.bits, beta[0], chunk.out, chunk.count)
