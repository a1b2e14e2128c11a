"""Draws from the ziggurats of band_table.pyx, for any beta from LOWEST_BANDED_BETA to inf."""

from libc.math cimport NAN
from libc.stdint cimport uint64_t

from ..bits.words cimport Queue, bitgen_t, take, uniform
from ..sampling.kernel cimport Chunk
from ..vector.elementary cimport bare_exp, bare_log
from ..ziggurat.band_family cimport Family, Member, draw_from_band, draw_from_bands
from ..ziggurat.layers cimport Density, Miss
from .band_table cimport BANDS, PowerBand, band_index, build_band


cdef void find_band_indices(const double* beta, Py_ssize_t n, uint64_t* index) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        index[i] = band_index(beta[i])


cdef inline double is_under(double beta, double x, double height) noexcept nogil:
    # 1 if exp(-x**beta) > height, and else 0. It is in logarithms, which also holds at beta = inf.
    cdef double energy = -bare_log(height)
    return 1.0 if (energy > 0.0) & (beta * bare_log(x) < bare_log(energy)) else 0.0


cdef bint band_exceeds(const void* law, int side, double x, double height) noexcept nogil:
    return is_under((<const Member*>law).shape, x, height) != 0.0


cdef void judge_wedges(const void* law, Miss* miss, Py_ssize_t n) noexcept nogil:
    # Four at a time, since a block has only a few. The last one fills the spare lanes.
    cdef double[4] distance, height, verdict
    cdef double beta = (<const Member*>law).shape
    cdef Py_ssize_t k
    while n > 0:
        for k in range(4):
            distance[k], height[k] = miss[min(k, n - 1)].distance, miss[min(k, n - 1)].height
        for k in range(4):
            verdict[k] = is_under(beta, distance[k], height[k])
        for k in range(min(n, 4)):
            miss[k].accepted = verdict[k] != 0.0 if height[k] else miss[k].accepted
        miss, n = miss + 4, n - 4


cdef double try_band_tail(const void* law, int side, Queue* queue) noexcept nogil:
    cdef const Member* member = <const Member*>law
    cdef const PowerBand* band = <const PowerBand*>member.band
    cdef double fall = -bare_log(uniform(take(queue)))
    cdef double log_t = bare_log(band.tail_energy + fall / band.tail_rate)
    cdef double log_height = band.tail_log_height - fall + bare_log(uniform(take(queue)))
    cdef double log_x = band.most_a * log_t, power = bare_exp(min(member.shape * log_x, 700.0))
    return bare_exp(log_x) if log_height < (band.most_a - 1.0) * log_t - power else NAN


cdef void* power_bands[BANDS]
gennorm_family = Family(
    &power_bands[0], build_band, find_band_indices,
    Density(NULL, band_exceeds, try_band_tail, judge_wedges),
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
