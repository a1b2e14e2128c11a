"""Gamma variates in blocks (Marsaglia and Tsang, "A simple method for generating gamma variables").

A gamma variate of shape a is G * U**(1/a), where G has shape 1 + a and U is uniform. Callers take
G and U separately, because the product underflows for small a. U needs no new random bits: the
uniform number that accepted G, divided by the probability of acceptance, is again uniform and is
independent of G. So a pair costs about two 64-bit words.

In the paper's symbols, `normal` is x, `w` is c x with c = 1 / sqrt(9 d), and `log_ratio` is log(v)
with v = (1 + w)**3. The variate is G = d v.
"""

from libc.math cimport NAN, sqrt
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport MAX_REJECTIONS, STUCK, bitgen_t, uniform
from ..sampling.rejection cimport open_places, settle
from ..vector.elementary cimport bare_exp, bare_log, log1p, sin
from ..vector.floats cimport BLOCK, HALF_PI, flip, padded


cdef inline double gamma_centre(double a) noexcept nogil:
    # Marsaglia and Tsang's d = shape - 1/3, for the shape 1 + a.
    return a + 2.0 / 3.0


cdef inline double log_gamma_acceptance(double d, double w, double log1p_w) noexcept nogil:
    # The log of the probability of acceptance is x**2/2 + d (1 - v + log v) = 3 d u. For huge d the
    # terms of u cancel, so its leading Taylor term is used.
    cdef double u = log1p_w - w * (1.0 - w * (0.5 - w * (1.0 / 3.0)))
    return 3.0 * d * (u if d < 1e12 else -0.25 * (w * w) * (w * w))


cdef void propose_gammas(
    bitgen_t* bits, const double* a, Py_ssize_t n, double* log_ratio, double* signed_uniform
) noexcept nogil:
    # Draw one candidate for each shape. A rejected candidate has NaN as its uniform number; at most
    # 5% are rejected.
    cdef uint64_t words[2 * BLOCK]
    cdef double normal[BLOCK]
    cdef double log_acceptance[BLOCK]
    cdef Py_ssize_t i, pairs = (n + 1) // 2
    cdef double radius, turn, d, w, logarithm, u
    fill_words(bits, words, 2 * pairs + n)
    for i in range(pairs):  # The Box-Muller transform gives two normal numbers at a time.
        radius = sqrt(-2.0 * bare_log(uniform(words[i])))
        turn = uniform(words[pairs + i])
        normal[i] = flip(radius * sin(HALF_PI * turn), words[i] << 63)
        log_acceptance[i] = flip(radius * sin(HALF_PI * (1.0 - turn)), words[pairs + i] << 63)
    for i in range(n - pairs):
        normal[pairs + i] = log_acceptance[i]
    for i in range(n):
        d = gamma_centre(a[i])
        w = normal[i] / sqrt(9.0 * d)
        logarithm = log1p(w)
        log_acceptance[i] = log_gamma_acceptance(d, w, logarithm)
        log_ratio[i] = 3.0 * logarithm
    for i in range(n):
        u = uniform(words[2 * pairs + i])
        u *= bare_exp(-log_acceptance[i] if log_acceptance[i] > -700.0 else 700.0)
        signed_uniform[i] = flip(u, words[2 * pairs + i] << 63) if u < 1.0 else NAN


cdef int draw_gammas(
    bitgen_t* bits, const double* a, Py_ssize_t n, double* log_ratio, double* signed_uniform
) noexcept nogil:
    # For n <= BLOCK and 0 <= a <= 1e300, write log(G / gamma_centre(a)) with G of shape 1 + a, and
    # an independent number that is uniform on (-1, 1) and never 0. Returns 0 or STUCK.
    cdef double open_a[BLOCK]
    cdef double new_ratio[BLOCK]
    cdef double new_uniform[BLOCK]
    cdef Py_ssize_t place[BLOCK]
    cdef Py_ssize_t i, count
    propose_gammas(bits, a, n, log_ratio, signed_uniform)
    count = open_places(signed_uniform, n, place)
    for _ in range(MAX_REJECTIONS):
        if not count:
            return 0
        for i in range(padded(count)):
            open_a[i] = a[place[min(i, count - 1)]]
        propose_gammas(bits, open_a, padded(count), new_ratio, new_uniform)
        for i in range(count):
            log_ratio[place[i]] = new_ratio[i]
        count = settle(new_uniform, count, place, signed_uniform)
    return STUCK
