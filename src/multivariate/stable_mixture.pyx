"""Elliptical stable vectors, as loc + sqrt(2 A) * N(0, scatter).

A is positive stable of index alpha / 2, with the Laplace transform exp(-s**(alpha / 2)).
"""

from libc.math cimport sqrt

from ..sampling.kernel cimport Chunk
from ..stable.angles cimport LEAST_ALPHA
from ..stable_draws.kanter cimport draw_kanter
from ..vector.elementary cimport exp, log, sin
from ..vector.floats cimport BLOCK, HALF_PI
from .elliptical cimport draw_elliptical


cdef int fill_stable_vectors(Chunk* chunk) noexcept nogil:
    # Takes the parameter alpha, and draws A by Kanter's formula. The normal values have the
    # variance 1/2, hence a factor of 2 for sqrt(2).
    cdef double[BLOCK] index, log_base, radius
    cdef const double* alpha = chunk.parameter[0]
    cdef double log_scale = log(2.0 * chunk.recipe.unit), half = 0.5 * alpha[0]
    cdef Py_ssize_t i, n = chunk.count
    for i in range(n):
        index[i] = max(0.5 * alpha[i] if chunk.varies else half, LEAST_ALPHA)
    draw_kanter(chunk.bits, index, n, radius, log_base)
    for i in range(n):  # the scale goes in the exponent, since sqrt(A) alone may overflow
        log_base[i] = log_scale + (0.5 - 0.5 * index[i]) / index[i] * log_base[i]
        radius[i] = sqrt(radius[i]) * exp(log_base[i])
    return draw_elliptical(chunk, radius, False)


cdef int mix_normal_vectors(Chunk* chunk) noexcept nogil:
    # A stage after one that draws from the S1 law of index alpha / 2, with beta = 1. That is A in
    # another scale, which `factor` makes up for.
    cdef double radius[BLOCK]
    cdef double index = 0.5 * chunk.parameter[0][0]
    cdef double log_cosine = log(sin(HALF_PI * (1.0 - index)))
    cdef double factor = exp(log(2.0 * chunk.recipe.unit) + 0.5 * log_cosine / index)
    cdef Py_ssize_t i
    for i in range(chunk.count):
        radius[i] = factor * sqrt(chunk.out[i])
    return draw_elliptical(chunk, radius, False)
