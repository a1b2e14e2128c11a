# build: per level
"""The multivariate law as mean + radius * factor @ direction (Monir et al., section 2).

The direction is uniform on the sphere, and radius**beta has the gamma law of shape dim / beta.
The paper's beta is half of ours.
"""

cimport numpy as cnp
from libc.math cimport copysign, fabs, sqrt
from libc.stdint cimport uint64_t

from ..bits.words cimport STUCK, fill_words, uniform
from ..gamma.variates cimport draw_gammas, gamma_centre
from ..numerics.triangular cimport (
    MAX_PANEL_DEPTH, PANEL_WIDTH, TriangularProduct, find_dtrmm, multiply_by_blas,
    multiply_by_panels,
)
from ..sampling.inversion cimport InverseSampler
from ..sampling.sampler cimport Chunk, Sampler
from ..vector.elementary cimport exp, log_normal, sin
from ..vector.floats cimport BLOCK, HALF_PI, PI
from .banded cimport draw_banded, draw_banded_each
from .units cimport bounded_shape, log_std_unit
from .ziggurat cimport Ziggurat

cnp.import_array()

cdef enum:
    CHUNK_VALUES = 32768
    MIN_CHUNK_COUNT = 32  # each chunk reads the whole factor, which takes as long as a few vectors


cdef inline double displace(double mean, double radius, double direction) noexcept nogil:
    # A singular matrix can make a coordinate of the direction 0. It must not become NaN when the
    # radius overflows.
    return mean + (radius * direction if direction != 0.0 else 0.0)


cdef class Elliptical(Sampler):
    """Takes the parameter beta.

    ``factor`` is lower triangular and C-contiguous. If ``unit_variance``, it is a root of the
    covariance, and otherwise of the scatter. ``radii`` draws radius**(1 / ``radius_power``) by
    inversion. If it is None, the radius comes from the ``banded`` ziggurat or the gamma method.
    """

    cdef cnp.ndarray mean_array, factor_array
    cdef const double* mean
    cdef const double* factor
    cdef Py_ssize_t dim
    cdef bint unit_variance, banded
    cdef Ziggurat normals
    cdef InverseSampler radii
    cdef double radius_power
    cdef TriangularProduct dtrmm

    def __init__(
        self, cnp.ndarray mean, cnp.ndarray factor, bint unit_variance, Ziggurat normals,
        bint banded=False, InverseSampler radii=None, double radius_power=1.0,
    ):
        self.mean_array, self.factor_array = mean, factor
        self.mean, self.factor = <double*>cnp.PyArray_DATA(mean), <double*>cnp.PyArray_DATA(factor)
        self.dim, self.unit_variance, self.banded = len(mean), unit_variance, banded
        self.normals, self.radii, self.radius_power = normals, radii, radius_power
        self.chunk_count = max(min(CHUNK_VALUES // self.dim // 8 * 8, BLOCK), MIN_CHUNK_COUNT)
        self.dtrmm = find_dtrmm() if self.dim > MAX_PANEL_DEPTH else NULL
        self.scratch_size = 0 if self.dtrmm else self.chunk_count * self.dim

    cdef int draw_radii(self, Chunk* chunk, double* radius, double* turn) noexcept nogil:
        # In one dimension the radius is signed. `turn` is filled for Algorithm 1 alone.
        cdef uint64_t words[2 * BLOCK]
        cdef double a[BLOCK]
        cdef double shape[BLOCK]
        cdef double exponent[BLOCK]
        cdef double offset[BLOCK]
        cdef double dim = self.dim, power = self.radius_power
        cdef Py_ssize_t i, n = chunk.count, distinct = n if chunk.varies else 1
        cdef int status
        for i in range(distinct):
            a[i] = 1.0 / bounded_shape(chunk.parameter[0][i])
            offset[i] = log_std_unit(a[i], dim) if self.unit_variance else 0.0
        if self.banded:  # radius**dim has the density exp(-v**(beta / dim))
            for i in range(distinct):
                shape[i] = chunk.parameter[0][i] / dim
            if chunk.varies:
                status = draw_banded_each(chunk.bits, shape, radius, n)
            else:
                status = draw_banded(chunk.bits, shape[0], radius, n)
            if status:
                return status
            for i in range(distinct, n):
                offset[i] = offset[0]
            for i in range(n):
                exponent[i] = offset[i] + log_normal(fabs(radius[i])) * (1.0 / dim)
        elif self.radii is None:
            for i in range(distinct):
                shape[i] = dim * a[i]
                offset[i] += a[i] * log_normal(gamma_centre(shape[i]))
            for i in range(distinct, n):
                a[i], shape[i], offset[i] = a[0], shape[0], offset[0]
            if draw_gammas(chunk.bits, shape, n, exponent, radius) == STUCK:
                return STUCK
            for i in range(n):  # abs(U)**(1/dim) * Gamma(1 + dim/beta)**(1/beta)
                exponent[i] = offset[i] + a[i] * exponent[i] + log_normal(fabs(radius[i])) / dim
        else:
            fill_words(chunk.bits, words, 2 * n if self.dim == 2 else n)
            for i in range(n if self.dim == 2 else 0):
                turn[i], words[i] = uniform(words[2 * i + 1]), words[2 * i]
            self.radii.transform(words, radius, n)
            for i in range(n):
                exponent[i] = offset[0] + power * log_normal(fabs(radius[i]))
        for i in range(n):
            radius[i] = copysign(exp(exponent[i]), radius[i] if dim == 1.0 else 1.0)
        return 0

    cdef int draw_columns(self, Chunk* chunk, double* radius, const double* turn) noexcept nogil:
        # Write the normal vectors to the scratch by coordinate, and divide each radius by its
        # vector's norm.
        cdef double square[BLOCK]
        cdef double* z = chunk.scratch
        cdef double half_turns
        cdef Py_ssize_t i, j, n = chunk.count
        if self.dim == 1:
            for i in range(n):
                z[i] = 1.0
        elif self.dim == 2 and self.radii is not None:  # Algorithm 1
            for i in range(n):
                half_turns = 2.0 * turn[i] - 1.0
                z[i] = sin(PI * (fabs(half_turns) - 0.5))
                z[n + i] = copysign(sin(HALF_PI - PI * fabs(fabs(half_turns) - 0.5)), -half_turns)
        else:
            if self.normals.draw(chunk.bits, z, n * self.dim) == STUCK:
                return STUCK
            for i in range(n):
                square[i] = 0.0
            for j in range(self.dim):
                for i in range(n):
                    square[i] += z[j * n + i] * z[j * n + i]
            for i in range(n):
                radius[i] /= sqrt(square[i])
        return 0

    cdef void combine_columns(self, Chunk* chunk, const double* radius) noexcept nogil:
        cdef double total[BLOCK]
        cdef const double* z = chunk.scratch
        cdef double* out = chunk.out
        cdef double weight, mean
        cdef Py_ssize_t i, j, k, n = chunk.count, dim = self.dim
        for j in range(dim):
            weight, mean = self.factor[j * dim], self.mean[j]
            for i in range(n):
                total[i] = weight * z[i]
            for k in range(1, j + 1):
                weight = self.factor[j * dim + k]
                for i in range(n):
                    total[i] += weight * z[k * n + i]
            for i in range(n):
                total[i] = displace(mean, radius[i], total[i])
            for i in range(n):
                out[i * dim + j] = total[i]

    cdef int fill_rows(self, Chunk* chunk, double* radius) noexcept nogil:
        cdef Py_ssize_t i, j, n = chunk.count, dim = self.dim
        cdef double* z = chunk.out
        cdef double* product = z if self.dtrmm else chunk.scratch
        cdef const double* mean = self.mean
        cdef double length
        if self.normals.draw(chunk.bits, z, n * dim) == STUCK:
            return STUCK
        for i in range(n):
            radius[i] /= sqrt(sum_of_squares(z + i * dim, dim))
        if self.dtrmm:
            multiply_by_blas(self.dtrmm, self.factor, dim, z, n)
        else:
            multiply_by_panels(self.factor, dim, z, product, n)
        for i in range(n):
            length = radius[i]
            for j in range(dim):
                z[i * dim + j] = displace(mean[j], length, product[i * dim + j])
        return 0

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef double radius[BLOCK]
        cdef double turn[BLOCK]
        cdef int status = self.draw_radii(chunk, radius, turn)
        if status:
            return status
        if self.dtrmm or PANEL_WIDTH <= self.dim <= MAX_PANEL_DEPTH:
            return self.fill_rows(chunk, radius)
        if self.draw_columns(chunk, radius, turn) == STUCK:
            return STUCK
        self.combine_columns(chunk, radius)
        return 0


cdef inline double sum_of_squares(const double* x, Py_ssize_t n) noexcept nogil:
    # Four partial sums in a fixed order, so that every SIMD level rounds alike.
    cdef double s0 = 0.0, s1 = 0.0, s2 = 0.0, s3 = 0.0
    cdef Py_ssize_t j
    for j in range(0, n - 3, 4):
        s0 += x[j] * x[j]
        s1 += x[j + 1] * x[j + 1]
        s2 += x[j + 2] * x[j + 2]
        s3 += x[j + 3] * x[j + 3]
    for j in range(n - n % 4, n):
        s0 += x[j] * x[j]
    return (s0 + s1) + (s2 + s3)
