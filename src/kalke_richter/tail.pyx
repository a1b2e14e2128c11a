"""Draws from the tail beyond a point, by rejection.

This is Algorithm 4 of Kalke and Richter, with Theorems 4 and 5. Throughout this folder the density
is exp(-x**beta), up to a constant factor. In the paper's symbols, `beta` is p, `start` is xi, the
envelope is g, and v1 and v2 are the same. For beta < 1, `rate` is psi and `decay` is its own beta.
"""

from libc.math cimport NAN
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport MAX_REJECTIONS, STUCK, bitgen_t, uniform
from ..sampling.rejection cimport settle
from ..vector.elementary cimport bare_log, expm1, rough_pow
from ..vector.floats cimport BLOCK, padded


cdef inline double accept(const Tail* tail, double x, double log_height) noexcept nogil:
    # Return x if the point lies under the density, and NaN otherwise. The height is relative to the
    # density at `start`.
    return x if log_height < tail.energy - rough_pow(x, tail.beta) else NAN


cdef inline double exponential_candidate(const Tail* tail, double v1, double v2) noexcept nogil:
    # Theorem 4, for beta >= 1: v1 gives x by inverting the envelope, and v2 a height under it.
    cdef double e = -bare_log(v1)
    return accept(tail, tail.start + e / tail.rate, bare_log(v2) - e)


cdef inline double power_candidate(const Tail* tail, double v1, double v2) noexcept nogil:
    # Theorem 5, for beta < 1. y is log(1 + rate t).
    cdef double y = -bare_log(v1) / (tail.decay - 1.0)
    cdef double x = min(tail.start + expm1(y) / tail.rate, 1e300)
    return accept(tail, x, bare_log(v2) - tail.decay * y)


cdef inline double tail_candidate(const Tail* tail, double v1, double v2) noexcept nogil:
    # A value of the tail from two uniform numbers, or NaN if they are rejected.
    if tail.beta >= 1.0:
        return exponential_candidate(tail, v1, v2)
    return power_candidate(tail, v1, v2)


cdef int draw_tails(
    const Tail* tail, bitgen_t* bits, Py_ssize_t* place, Py_ssize_t count, double* out
) noexcept nogil:
    # Write a tail value to out[place[i]] for each i < count <= BLOCK. This overwrites `place`.
    # Returns 0 or STUCK.
    cdef uint64_t words[2 * BLOCK]
    cdef double x[BLOCK]
    cdef Tail own = tail[0]
    cdef Py_ssize_t i, n
    for _ in range(MAX_REJECTIONS):
        if not count:
            return 0
        n = padded(count)
        fill_words(bits, words, 2 * n)
        if own.beta >= 1.0:
            for i in range(n):
                x[i] = exponential_candidate(&own, uniform(words[i]), uniform(words[n + i]))
        else:
            for i in range(n):
                x[i] = power_candidate(&own, uniform(words[i]), uniform(words[n + i]))
        count = settle(x, count, place, out)
    return STUCK
