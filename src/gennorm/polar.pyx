"""The polar and the rejecting polar method (Kalke and Richter, Algorithms 1, 2, 7 and 8).

Each pair is a radius times a direction on the p-circle. An odd chunk drops its last value.
"""

from libc.math cimport NAN, copysign, fabs, floor, isnan
from libc.stdint cimport uint64_t

from ..core.driver cimport Chunk, Sampler
from ..core.elementary cimport atan2, exp, exp_normal, log_normal, rough_pow, sin
from ..core.floats cimport BLOCK, HALF_PI, flip
from ..core.words cimport MAX_REJECTIONS, STUCK, bitgen_t, fill_words, uniform
from ..gamma.complete cimport log_gamma1p
from ..gamma.variates cimport draw_gammas

cdef enum:
    FACTORS_PER_LOG = 16  # so many uniform numbers cannot underflow


cdef int draw_under_curve(
    bitgen_t* bits, double power1, double power2, Py_ssize_t n, double* v1, double* v2
) noexcept nogil:
    # Points with abs(v1)**power1 + abs(v2)**power2 <= 1, by rejection from the square (-1, 1)**2.
    cdef uint64_t words[2 * BLOCK]
    cdef double first[BLOCK]
    cdef double second[BLOCK]
    cdef double a1 = 1.0 / power1, a2 = 1.0 / power2, u1, u2
    cdef double acceptance = exp(log_gamma1p(a1) + log_gamma1p(a2) - log_gamma1p(a1 + a2))
    cdef Py_ssize_t i, tries, done = 0
    for _ in range(MAX_REJECTIONS):
        if done == n:
            return 0
        tries = min(<Py_ssize_t>((n - done) / acceptance) + 3, <Py_ssize_t>BLOCK)
        fill_words(bits, words, 2 * tries)
        for i in range(tries):
            u1, u2 = uniform(words[i]), uniform(words[tries + i])
            second[i] = flip(u2, words[tries + i] << 63)
            u2 = rough_pow(u1, power1) + rough_pow(u2, power2)
            first[i] = flip(u1, words[i] << 63) if u2 <= 1.0 else NAN
        i = 0
        while i < tries and done < n:
            v1[done], v2[done] = first[i], second[i]
            done += not isnan(first[i])
            i += 1
    return STUCK


cdef void add_exponentials(bitgen_t* bits, int terms, Py_ssize_t n, double* total) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef double product[BLOCK]
    cdef Py_ssize_t i
    while terms > 0:
        for i in range(n):
            product[i] = 1.0
        for _ in range(min(terms, <int>FACTORS_PER_LOG)):
            fill_words(bits, words, n)
            for i in range(n):
                product[i] *= uniform(words[i])
        for i in range(n):
            total[i] -= log_normal(product[i])
        terms -= FACTORS_PER_LOG


cdef int draw_log_gamma(bitgen_t* bits, double shape, Py_ssize_t n, double* out) noexcept nogil:
    # Step 1 of Algorithm 7: whole exponentials, and Johnk's beta variate times one more.
    cdef double u1[BLOCK]
    cdef double u2[BLOCK]
    cdef double whole = floor(shape), part = shape - whole, log_top, top, total
    cdef double power1 = 1.0 / part, power2 = 1.0 / (1.0 - part)
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = 0.0
    if part:
        if draw_under_curve(bits, power1, power2, n, u1, u2) == STUCK:
            return STUCK
        add_exponentials(bits, 1, n, out)
        for i in range(n):
            log_top = power1 * log_normal(fabs(u1[i]))
            top = exp_normal(max(log_top, -600.0))
            total = top + rough_pow(fabs(u2[i]), power2)
            # With no whole part the variate may underflow, so its numerator stays a logarithm.
            out[i] *= (top if whole else 1.0) / total
            u1[i] = 0.0 if whole else log_top
    add_exponentials(bits, <int>whole, n, out)
    for i in range(n):
        out[i] = log_normal(out[i])
    if part:
        for i in range(n):
            out[i] += u1[i]
    return 0


cdef int draw_direction_by_gammas(bitgen_t* bits, double a, Py_ssize_t n, double* v) noexcept nogil:
    # Two of these give a direction with abs(u1)**p of law Beta(1/p, 1/p), as rejection does.
    cdef double shapes[BLOCK]
    cdef double log_ratio[BLOCK]
    cdef Py_ssize_t i
    for i in range(n):
        shapes[i] = a
    if draw_gammas(bits, shapes, n, log_ratio, v) == STUCK:
        return STUCK
    for i in range(n):
        v[i] *= exp_normal(max(a * log_ratio[i], -300.0))
    return 0


cdef class Polar(Sampler):
    """With ``by_angle``, Algorithm 7; without it, Algorithm 8."""

    cdef double beta
    cdef bint by_angle

    def __init__(self, double beta, bint by_angle):
        self.beta, self.by_angle, self.chunk_count = beta, by_angle, 2 * BLOCK

    cdef int draw_directions(self, bitgen_t* bits, Py_ssize_t n, double* v1, double* v2) noexcept nogil:
        cdef double angle, small, large
        cdef bint first_is_small
        cdef Py_ssize_t i
        if self.beta >= 0.6:  # below it the square accepts less than a quarter
            if draw_under_curve(bits, self.beta, self.beta, n, v1, v2) == STUCK:
                return STUCK
        elif (
            draw_direction_by_gammas(bits, 1.0 / self.beta, n, v1) == STUCK
            or draw_direction_by_gammas(bits, 1.0 / self.beta, n, v2) == STUCK
        ):
            return STUCK
        if self.by_angle:
            # Step 2 (iv). The angle is kept as an octant and the rest, to stay precise at the axes.
            for i in range(n):
                first_is_small = fabs(v1[i]) < fabs(v2[i])
                angle = atan2(min(fabs(v1[i]), fabs(v2[i])), max(fabs(v1[i]), fabs(v2[i])))
                small, large = sin(angle), sin(HALF_PI - angle)
                v1[i] = copysign(small if first_is_small else large, v1[i])
                v2[i] = copysign(large if first_is_small else small, v2[i])
        return 0

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef double log_gamma[BLOCK]
        cdef double v1[BLOCK]
        cdef double v2[BLOCK]
        cdef double* out = chunk.out
        cdef double beta = self.beta, a = 1.0 / self.beta, large, norm_power, factor
        cdef Py_ssize_t i, pairs = (chunk.count + 1) // 2
        if (
            draw_log_gamma(chunk.bits, 2.0 / beta, pairs, log_gamma) == STUCK
            or self.draw_directions(chunk.bits, pairs, v1, v2) == STUCK
        ):
            return STUCK
        for i in range(pairs):
            large = max(fabs(v1[i]), fabs(v2[i]))
            norm_power = 1.0 + rough_pow(min(fabs(v1[i]), fabs(v2[i])) / large, beta)
            factor = exp_normal(max(a * (log_gamma[i] - log_normal(norm_power)), -700.0)) / large
            v1[i] *= factor
            v2[i] *= factor
        for i in range(chunk.count // 2):
            out[2 * i], out[2 * i + 1] = v1[i], v2[i]
        if chunk.count % 2:
            out[chunk.count - 1] = v1[pairs - 1]
        return 0
