"""What code that Numba has compiled calls.

A user's cache of such code outlives our releases. So these signatures never change.
"""

from ..bits.words cimport bitgen_t
from ..gennorm_draws.gennorm_samplers cimport GENNORM
from ..sampling.jobs cimport draw_scalars
from ..sampling.sampler cimport BAD_PARAMETER, BEYOND_METHOD, Sampler
from ..stable_draws.stable_samplers cimport STABLE

cdef enum:
    # The refusals of version 0.2 that have other numbers now.
    OLD_BAD_LOC = -5
    OLD_BEYOND_METHOD = -9


cdef api int draw_with_sampler(
    void* sampler, bitgen_t* bits, const double* parameter, int parameterization, int method,
    void* out, Py_ssize_t count, int single,
) noexcept nogil:
    return draw_scalars(
        <Sampler>sampler, bits, parameter, parameterization, method, out, count, single
    )


cdef int as_in_version_0_2(int status, int shapes) noexcept nogil:
    # There, alpha, beta, loc and scale had the refusals from -3 to -6.
    if status <= BEYOND_METHOD:
        return OLD_BEYOND_METHOD
    return OLD_BAD_LOC + shapes - (BAD_PARAMETER - status) if status <= BAD_PARAMETER else status


cdef api int draw_gennorm(
    bitgen_t* bits, void* _owner, double beta, double loc, double scale, int form, int method,
    double* out, Py_ssize_t n,
) noexcept nogil:
    # This and the next are for code that was cached with version 0.2.
    cdef double[3] parameter = [beta, loc, scale]
    return as_in_version_0_2(draw_scalars(GENNORM, bits, parameter, form, method, out, n, False), 1)


cdef api int draw_stable(
    bitgen_t* bits, void* _owner, double alpha, double beta, double loc, double scale, int form,
    int method, double* out, Py_ssize_t n,
) noexcept nogil:
    cdef double[4] parameter = [alpha, beta, loc, scale]
    return as_in_version_0_2(draw_scalars(STABLE, bits, parameter, form, method, out, n, False), 2)
