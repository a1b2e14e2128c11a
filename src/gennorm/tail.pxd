# Draws from the tail beyond a point, by rejection (Kalke and Richter, Algorithm 4 with Theorems 4
# and 5). Throughout this folder the density is exp(-x**beta), up to a constant factor.
#
# In the paper's symbols, `beta` is p, `start` is xi, the envelope is g, and v1 and v2 are the same.
# For beta < 1, `rate` is psi and `decay` is the paper's own beta.

from libc.math cimport NAN

from ..bits.words cimport bitgen_t
from ..vector.elementary cimport expm1, log_normal, rough_pow

cdef struct Tail:
    double beta, start
    double level  # start**beta
    # At start + t the envelope is exp(-rate t) for beta >= 1, and (1 + rate t)**-decay otherwise.
    double rate, decay


cdef inline double accept(const Tail* tail, double x, double log_height) noexcept nogil:
    # Return x if the point lies under the density, and NaN otherwise. The height is relative to the
    # density at `start`.
    return x if log_height < tail.level - rough_pow(x, tail.beta) else NAN


cdef inline double exponential_candidate(const Tail* tail, double v1, double v2) noexcept nogil:
    # Theorem 4, for beta >= 1: v1 gives x by inverting the envelope, and v2 a height under it.
    cdef double e = -log_normal(v1)
    return accept(tail, tail.start + e / tail.rate, log_normal(v2) - e)


cdef inline double power_candidate(const Tail* tail, double v1, double v2) noexcept nogil:
    # Theorem 5, for beta < 1. y is log(1 + rate t).
    cdef double y = -log_normal(v1) / (tail.decay - 1.0)
    cdef double x = min(tail.start + expm1(y) / tail.rate, 1e300)
    return accept(tail, x, log_normal(v2) - tail.decay * y)


cdef inline double tail_candidate(const Tail* tail, double v1, double v2) noexcept nogil:
    # A value of the tail from two uniform numbers, or NaN if they are rejected.
    if tail.beta >= 1.0:
        return exponential_candidate(tail, v1, v2)
    return power_candidate(tail, v1, v2)


cdef void make_tail(Tail* tail, double beta, double start) noexcept nogil
cdef int draw_tails(
    const Tail* tail, bitgen_t* bits, Py_ssize_t* place, Py_ssize_t count, double* out
) noexcept nogil
