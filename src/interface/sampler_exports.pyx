"""The samplers that ggdfast/cython_api.pxd declares and documents."""

from ..bits.words cimport bitgen_t
from ..gennorm_draws.gennorm_samplers cimport GENNORM, SKEW_GENNORM
from ..sampling.jobs cimport draw_scalars
from ..sampling.sampler cimport AUTO
from ..stable_draws.stable_samplers cimport POSITIVE_STABLE, STABLE
from ..truncated.truncated_samplers cimport TRUNCATED_GENNORM, TRUNCATED_STABLE
from .one_value cimport draw_one_gennorm, draw_one_stable, one_value


cdef api double random_gennorm(
    bitgen_t* bits, double beta, double loc, double scale
) noexcept nogil:
    return draw_one_gennorm(bits, beta, loc, scale, 0, AUTO, NULL)


cdef api int random_gennorm_fill(
    bitgen_t* bits, double beta, double loc, double scale, Py_ssize_t count, double* out
) noexcept nogil:
    cdef double[3] parameter = [beta, loc, scale]
    return draw_scalars(GENNORM, bits, parameter, 0, AUTO, out, count, False)


cdef api double random_stable(
    bitgen_t* bits, double alpha, double beta, double loc, double scale, int s0
) noexcept nogil:
    return draw_one_stable(bits, alpha, beta, loc, scale, s0 != 0, AUTO, NULL)


cdef api int random_stable_fill(
    bitgen_t* bits, double alpha, double beta, double loc, double scale, int s0, Py_ssize_t count,
    double* out,
) noexcept nogil:
    cdef double[4] parameter = [alpha, beta, loc, scale]
    return draw_scalars(STABLE, bits, parameter, s0 != 0, AUTO, out, count, False)


cdef api double random_skew_gennorm(
    bitgen_t* bits, double beta, double xi, double loc, double scale
) noexcept nogil:
    cdef double[4] parameter = [beta, xi, loc, scale]
    return one_value(SKEW_GENNORM, bits, parameter, 0, AUTO, NULL)


cdef api int random_skew_gennorm_fill(
    bitgen_t* bits, double beta, double xi, double loc, double scale, Py_ssize_t count, double* out
) noexcept nogil:
    cdef double[4] parameter = [beta, xi, loc, scale]
    return draw_scalars(SKEW_GENNORM, bits, parameter, 0, AUTO, out, count, False)


cdef api double random_positive_stable(
    bitgen_t* bits, double alpha, double time, double tilt
) noexcept nogil:
    cdef double[3] parameter = [alpha, time, tilt]
    return one_value(POSITIVE_STABLE, bits, parameter, 0, AUTO, NULL)


cdef api int random_positive_stable_fill(
    bitgen_t* bits, double alpha, double time, double tilt, Py_ssize_t count, double* out
) noexcept nogil:
    cdef double[3] parameter = [alpha, time, tilt]
    return draw_scalars(POSITIVE_STABLE, bits, parameter, 0, AUTO, out, count, False)


cdef api double random_truncated_gennorm(
    bitgen_t* bits, double beta, double low, double high, double loc, double scale
) noexcept nogil:
    cdef double[5] parameter = [beta, low, high, loc, scale]
    return one_value(TRUNCATED_GENNORM, bits, parameter, 0, AUTO, NULL)


cdef api int random_truncated_gennorm_fill(
    bitgen_t* bits, double beta, double low, double high, double loc, double scale,
    Py_ssize_t count, double* out,
) noexcept nogil:
    cdef double[5] parameter = [beta, low, high, loc, scale]
    return draw_scalars(TRUNCATED_GENNORM, bits, parameter, 0, AUTO, out, count, False)


cdef api double random_truncated_stable(
    bitgen_t* bits, double alpha, double beta, double low, double high, double loc, double scale,
    int s0,
) noexcept nogil:
    cdef double[6] parameter = [alpha, beta, low, high, loc, scale]
    return one_value(TRUNCATED_STABLE, bits, parameter, s0 != 0, AUTO, NULL)


cdef api int random_truncated_stable_fill(
    bitgen_t* bits, double alpha, double beta, double low, double high, double loc, double scale,
    int s0, Py_ssize_t count, double* out,
) noexcept nogil:
    cdef double[6] parameter = [alpha, beta, low, high, loc, scale]
    return draw_scalars(TRUNCATED_STABLE, bits, parameter, s0 != 0, AUTO, out, count, False)
