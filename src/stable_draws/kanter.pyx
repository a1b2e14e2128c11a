"""Positive stable values by the formula of Kanter, "Stable densities under change of scale".

With u uniform on (0, pi) and E exponential, the law with the Laplace transform exp(-s**alpha) is

    sin(alpha u) / sin(u) * (sin((1 - alpha) u) / (E sin(u)))**((1 - alpha) / alpha).

That is the transform of cms.pyx at beta = 1 in another scale, which stays finite at alpha = 1.
"""

from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport bitgen_t, uniform
from ..vector.elementary cimport bare_log, sin_either
from ..vector.floats cimport BLOCK, PI


cdef void draw_kanter(
    bitgen_t* bits, const double* alpha, Py_ssize_t n, double* ratio, double* log_base
) noexcept nogil:
    # For n <= BLOCK: the first factor, and the logarithm of the base of the second. Each supplement
    # is a sum of positive terms, so each sine has full relative accuracy.
    cdef uint64_t words[2 * BLOCK]
    cdef double u, rest, a, b, inverse
    cdef Py_ssize_t i
    fill_words(bits, words, 2 * n)
    for i in range(n):
        log_base[i] = -bare_log(uniform(words[2 * i + 1]))
    for i in range(n):
        u, rest = PI * uniform(words[2 * i]), PI * (1.0 - uniform(words[2 * i]))
        a, b = alpha[i], 1.0 - alpha[i]
        inverse = 1.0 / (sin_either(u, rest) * log_base[i])
        ratio[i] = sin_either(a * u, b * PI + a * rest) * (inverse * log_base[i]) if b else 1.0
        log_base[i] = sin_either(b * u, a * PI + b * rest) * inverse if b else 1.0
    for i in range(n):
        log_base[i] = bare_log(log_base[i])
