"""Vectors of an elliptical law, as mean + radius * factor @ z, where z is a normal vector."""

cimport numpy as cnp
from libc.math cimport copysign, fabs, sqrt

from ..bits.words cimport STUCK
from ..numerics.triangular cimport (
    MAX_PANEL_DEPTH, PANEL_WIDTH, TriangularProduct, find_dtrmm, multiply_by_blas,
    multiply_by_panels,
)
from ..sampling.sampler cimport Chunk, Sampler
from ..vector.elementary cimport sin
from ..vector.floats cimport BLOCK, HALF_PI, PI
from .ziggurat cimport Ziggurat

cnp.import_array()


cdef inline double displace(double mean, double radius, double direction) noexcept nogil:
    # A singular matrix can make a coordinate of the direction 0. It must not become NaN when the
    # radius overflows.
    return mean + (radius * direction if direction != 0.0 else 0.0)


cdef enum:
    CHUNK_VALUES = 32768
    MIN_CHUNK_COUNT = 32  # each chunk reads the whole factor, which takes as long as a few vectors


cdef class Elliptical(Sampler):
    """Subclasses draw the radius. The coordinates of z have the variance 1/2.

    ``factor`` is C-contiguous: a lower triangular matrix, or the vector of a diagonal one.
    """

    cdef cnp.ndarray mean_array, factor_array
    cdef const double* mean
    cdef const double* factor
    cdef Py_ssize_t dim
    cdef bint diagonal
    cdef bint on_sphere  # each normal vector is divided by its norm
    cdef bint by_angle  # in two dimensions, `draw_radii` gives the direction too
    cdef Ziggurat normals
    cdef TriangularProduct dtrmm

    def __init__(self, cnp.ndarray mean, cnp.ndarray factor, Ziggurat normals not None):
        self.mean_array, self.factor_array = mean, factor
        self.mean, self.factor = <double*>cnp.PyArray_DATA(mean), <double*>cnp.PyArray_DATA(factor)
        self.dim, self.diagonal, self.normals = len(mean), cnp.PyArray_NDIM(factor) == 1, normals
        self.chunk_count = min(CHUNK_VALUES // self.dim // 8 * 8, BLOCK)
        self.chunk_count = max(self.chunk_count, 1 if self.diagonal else <int>MIN_CHUNK_COUNT)
        self.dtrmm = find_dtrmm() if self.dim > MAX_PANEL_DEPTH and not self.diagonal else NULL
        if not (self.dtrmm or self.diagonal and self.dim >= PANEL_WIDTH):
            self.scratch_size = self.chunk_count * self.dim

    cdef int draw_radii(self, Chunk* chunk, double* radius, double* turn) noexcept nogil:
        return STUCK

    cdef int draw_columns(self, Chunk* chunk, double* radius, const double* turn) noexcept nogil:
        # Write the normal vectors by coordinate. They go to the output, whose cache misses then
        # overlap with the drawing. On the sphere, divide each radius by its vector's norm.
        cdef double square[BLOCK]
        cdef double* z = chunk.out
        cdef double half_turns
        cdef Py_ssize_t i, j, n = chunk.count
        if self.dim == 1 and self.on_sphere:  # the radius has the sign
            for i in range(n):
                z[i] = 1.0
        elif self.by_angle:  # Algorithm 1 of Monir et al.
            for i in range(n):
                half_turns = 2.0 * turn[i] - 1.0
                z[i] = sin(PI * (fabs(half_turns) - 0.5))
                z[n + i] = copysign(sin(HALF_PI - PI * fabs(fabs(half_turns) - 0.5)), -half_turns)
        else:
            if self.normals.draw(chunk.bits, z, n * self.dim) == STUCK:
                return STUCK
            if not self.on_sphere:
                return 0
            for i in range(n):
                square[i] = 0.0
            for j in range(self.dim):
                for i in range(n):
                    square[i] += z[j * n + i] * z[j * n + i]
            for i in range(n):
                radius[i] /= sqrt(square[i])
        return 0

    cdef void combine_columns(self, Chunk* chunk, const double* radius) noexcept nogil:
        cdef const double* z = chunk.out
        cdef double* total
        cdef double weight, mean
        cdef Py_ssize_t i, j, k, n = chunk.count, dim = self.dim
        for j in range(dim):
            total, mean = chunk.scratch + j * n, self.mean[j]
            if self.diagonal:
                weight = self.factor[j]
                for i in range(n):
                    total[i] = displace(mean, radius[i], weight * z[j * n + i])
                continue
            weight = self.factor[j * dim]
            for i in range(n):
                total[i] = weight * z[i]
            for k in range(1, j + 1):
                weight = self.factor[j * dim + k]
                for i in range(n):
                    total[i] += weight * z[k * n + i]
            for i in range(n):
                total[i] = displace(mean, radius[i], total[i])
        if dim == 2:  # a constant dim lets the compiler interleave whole vectors
            transpose(chunk.scratch, 2, n, chunk.out)
        elif dim == 3:
            transpose(chunk.scratch, 3, n, chunk.out)
        elif dim == 4:
            transpose(chunk.scratch, 4, n, chunk.out)
        else:
            transpose(chunk.scratch, dim, n, chunk.out)

    cdef int fill_rows(self, Chunk* chunk, double* radius) noexcept nogil:
        cdef Py_ssize_t i, j, n = chunk.count, dim = self.dim
        cdef double* z = chunk.out
        cdef double* product = z if self.dtrmm or self.diagonal else chunk.scratch
        cdef const double* mean = self.mean
        cdef double length
        if self.normals.draw(chunk.bits, z, n * dim) == STUCK:
            return STUCK
        for i in range(n if self.on_sphere else 0):
            radius[i] /= sqrt(sum_of_squares(z + i * dim, dim))
        if self.diagonal:
            for i in range(n):
                for j in range(dim):
                    z[i * dim + j] *= self.factor[j]
        elif self.dtrmm:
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
        if self.dim >= PANEL_WIDTH and (self.diagonal or self.dtrmm or self.dim <= MAX_PANEL_DEPTH):
            return self.fill_rows(chunk, radius)
        if self.draw_columns(chunk, radius, turn) == STUCK:
            return STUCK
        self.combine_columns(chunk, radius)
        return 0


cdef inline void transpose(
    const double* columns, Py_ssize_t dim, Py_ssize_t n, double* rows
) noexcept nogil:
    cdef Py_ssize_t i, j
    for i in range(n):
        for j in range(dim):
            rows[i * dim + j] = columns[j * n + i]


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
