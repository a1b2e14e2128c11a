"""The gamma method (Nardon and Pianca).

With a = 1 / beta, a value is U * G**a, where U is uniform on (-1, 1) and G has the gamma law of
shape 1 + a. The usual form, a signed Gamma(a)**a, underflows at large beta.
"""

from libc.math cimport fabs
from libc.stdint cimport uint64_t

from ..bits.words cimport STUCK
from ..gamma.variates cimport draw_gammas, gamma_centre
from ..gennorm.units cimport STD, SUBBOTIN, bounded_shape, log_std_units, log_subbotin_centre
from ..sampling.kernel cimport Chunk, report_extreme
from ..vector.elementary cimport bare_exp, bare_log, log
from ..vector.floats cimport BLOCK, as_bits, clamp


cdef void find_centres(
    const double* beta, Py_ssize_t n, int kind, double* a, double* centre
) noexcept nogil:
    # `centre` gets log(gamma_centre(a)**a), in the unit of the parameterization.
    cdef double log_unit[BLOCK]
    cdef Py_ssize_t i
    for i in range(n):
        a[i] = 1.0 / bounded_shape(beta[i])
    if kind == SUBBOTIN:
        for i in range(n):
            centre[i] = log_subbotin_centre(bounded_shape(beta[i]))
    else:
        for i in range(n):
            centre[i] = a[i] * bare_log(gamma_centre(a[i]))
    if kind == STD:
        log_std_units(a, 1.0, n, log_unit)
        for i in range(n):
            centre[i] += log_unit[i]


cdef int fill_by_gammas(Chunk* chunk) noexcept nogil:
    # Takes the parameter beta. The values are in the unit of the parameterization.
    cdef double a[BLOCK]
    cdef double centre[BLOCK]
    cdef double exponent[BLOCK]
    cdef double u[BLOCK]
    cdef double* out = chunk.out
    cdef Py_ssize_t i, n = chunk.count, distinct = n if chunk.varies else 1
    cdef uint64_t extreme = 0
    find_centres(chunk.parameter[0], distinct, chunk.recipe.parameterization, a, centre)
    for i in range(distinct, n):
        a[i], centre[i] = a[0], centre[0]
    if draw_gammas(chunk.bits, a, n, exponent, u) == STUCK:
        return STUCK
    for i in range(n):
        exponent[i] = centre[i] + a[i] * exponent[i]
        out[i] = u[i] * bare_exp(clamp(exponent[i], -650.0, 650.0))
        extreme |= as_bits(650.0 - fabs(exponent[i]))
    if extreme >> 63:  # the sign bit of some difference was set
        for i in range(n):
            if fabs(exponent[i]) > 650.0:
                out[i] = -0.0
                report_extreme(chunk, i, u[i], exponent[i] + log(fabs(u[i])))
    return 0
