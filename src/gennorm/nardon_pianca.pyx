# build: per level
"""The gamma method (Nardon and Pianca) as X = U * Gamma(1 + 1/beta)**(1/beta), U on (-1, 1)."""

from libc.math cimport copysign, fabs
from libc.stdint cimport uint64_t

from ..bits.words cimport STUCK
from ..gamma.variates cimport draw_gammas, gamma_centre
from ..sampling.driver cimport Chunk, Sampler
from ..vector.elementary cimport exp, exp_normal, log, log_normal
from ..vector.floats cimport BLOCK, as_bits, clamp
from .units cimport (
    STD, SUBBOTIN, Parameterization, bounded_shape, log_std_unit, log_subbotin_centre,
)

cdef enum:
    BETA, SCALE


cdef class GammaSampler(Sampler):
    """Takes the parameters beta and scale: at small beta, only the scaled value may be in range."""

    cdef Parameterization kind

    def __init__(self, Parameterization kind):
        self.kind = kind

    def __reduce__(self):
        return GammaSampler, (self.kind,)

    cdef void prepare(
        self, const double* beta, Py_ssize_t n, double* a, double* centre
    ) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(n):
            a[i] = 1.0 / bounded_shape(beta[i])
        if self.kind == SUBBOTIN:
            for i in range(n):
                centre[i] = log_subbotin_centre(bounded_shape(beta[i]))
        else:
            for i in range(n):
                centre[i] = a[i] * log_normal(gamma_centre(a[i]))
        if self.kind == STD:
            for i in range(n):
                centre[i] += log_std_unit(a[i], 1.0)

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef double a[BLOCK]
        cdef double centre[BLOCK]
        cdef double exponent[BLOCK]
        cdef double u[BLOCK]
        cdef const double* scale = chunk.parameter[SCALE]
        cdef double* out = chunk.out
        cdef Py_ssize_t i, n = chunk.count, distinct = n if chunk.varies[BETA] else 1
        cdef uint64_t extreme = 0
        self.prepare(chunk.parameter[BETA], distinct, a, centre)
        for i in range(distinct, n):
            a[i], centre[i] = a[0], centre[0]
        if draw_gammas(chunk.bits, a, n, exponent, u) == STUCK:
            return STUCK
        for i in range(n):
            exponent[i] = centre[i] + a[i] * exponent[i]
            out[i] = scale[i] * (u[i] * exp_normal(clamp(exponent[i], -650.0, 650.0)))
            extreme |= as_bits(650.0 - fabs(exponent[i]))
        if extreme >> 63:
            for i in range(n):
                if fabs(exponent[i]) > 650.0:
                    out[i] = copysign(exp(exponent[i] + log(fabs(u[i])) + log(scale[i])), u[i])
        return 0
