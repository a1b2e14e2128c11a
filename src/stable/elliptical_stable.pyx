"""Elliptical stable vectors, as loc + sqrt(2 A) * N(0, scatter).

A is positive stable of index alpha / 2, with the Laplace transform exp(-s**(alpha / 2)).
"""

from libc.math cimport sqrt

from ..gennorm.elliptical cimport Elliptical
from ..sampling.sampler cimport Chunk, Sampler
from ..vector.elementary cimport exp, log, sin
from ..vector.floats cimport BLOCK, HALF_PI
from .angles cimport LEAST_ALPHA
from .kanter cimport draw_kanter


cdef class EllipticalStable(Elliptical):
    """Takes the parameter alpha. The root of the scatter is ``scale * factor``.

    ``table`` is None for Kanter's formula, or draws the S1 law of ``index`` = alpha / 2, beta = 1.
    """

    cdef Sampler table
    cdef double log_scale, table_unit

    def __init__(self, mean, factor, normals, double scale, Sampler table=None, double index=0.5):
        Elliptical.__init__(self, mean, factor, normals)
        # The ziggurat's normal values have the variance 1/2, hence a factor of 2 for sqrt(2).
        self.table, self.log_scale = table, log(2.0 * scale)
        self.table_unit = exp(self.log_scale + 0.5 * log(sin(HALF_PI * (1.0 - index))) / index)

    cdef int draw_radii(self, Chunk* chunk, double* radius, double* turn) noexcept nogil:
        cdef double[BLOCK] index, log_base
        cdef double* out = chunk.out
        cdef double unit = self.table_unit, log_scale = self.log_scale
        cdef double half = 0.5 * chunk.parameter[0][0]
        cdef Py_ssize_t i, n = chunk.count
        cdef int status
        if self.table is not None:
            chunk.out = radius
            status = self.table.fill(chunk)
            chunk.out = out
            for i in range(n):
                radius[i] = unit * sqrt(radius[i])
            return status
        for i in range(n):
            index[i] = max(0.5 * chunk.parameter[0][i] if chunk.varies else half, LEAST_ALPHA)
        draw_kanter(chunk.bits, index, n, radius, log_base)
        for i in range(n):  # the scale goes in the exponent, since sqrt(A) alone may overflow
            log_base[i] = log_scale + (0.5 - 0.5 * index[i]) / index[i] * log_base[i]
            radius[i] = sqrt(radius[i]) * exp(log_base[i])
        return 0
