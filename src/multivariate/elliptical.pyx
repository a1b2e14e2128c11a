"""Vectors of an elliptical law, as mean + radius * factor @ z, where z is a normal vector.

The coordinates of z have the variance 1/2, and come from a gennorm ziggurat. The radii are
given times recipe.unit, a power of two near the size of the factor, because a radius alone may
overflow although the vector does not.
"""

from libc.math cimport copysign, fabs, sqrt

from ..bits.words cimport STUCK
from ..kalke_richter.ziggurat cimport draw_from_stack
from ..numerics.triangular cimport (
    MAX_PANEL_DEPTH, PANEL_WIDTH, multiply_by_blas, multiply_by_panels,
)
from ..sampling.kernel cimport Chunk, Frame
from ..vector.elementary cimport sin
from ..vector.floats cimport BLOCK, HALF_PI, PI


cdef inline double displace(double mean, double radius, double direction) noexcept nogil:
    # A singular matrix can make a coordinate of the direction 0. It must not become NaN when the
    # radius overflows.
    return mean + (radius * direction if direction != 0.0 else 0.0)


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


cdef void columns_by_angle(const double* turn, Py_ssize_t n, double* z) noexcept nogil:
    # Directions in two dimensions, by Algorithm 1 of Monir et al.
    cdef double half_turns
    cdef Py_ssize_t i
    for i in range(n):
        half_turns = 2.0 * turn[i] - 1.0
        z[i] = sin(PI * (fabs(half_turns) - 0.5))
        z[n + i] = copysign(sin(HALF_PI - PI * fabs(fabs(half_turns) - 0.5)), -half_turns)


cdef void divide_by_norms(
    const double* z, Py_ssize_t dim, Py_ssize_t n, double* radius
) noexcept nogil:
    cdef double square[BLOCK]
    cdef Py_ssize_t i, j
    for i in range(n):
        square[i] = 0.0
    for j in range(dim):
        for i in range(n):
            square[i] += z[j * n + i] * z[j * n + i]
    for i in range(n):
        radius[i] /= sqrt(square[i])


cdef void combine_columns(Chunk* chunk, const double* radius) noexcept nogil:
    # The vectors z lie in chunk.out, coordinate by coordinate.
    cdef const Frame* frame = chunk.recipe.frame
    cdef const double* z = chunk.out
    cdef double* total
    cdef double weight, mean, per_unit = 1.0 / chunk.recipe.unit
    cdef Py_ssize_t i, j, k, n = chunk.count, dim = frame.dim
    for j in range(dim):
        total, mean = chunk.scratch + j * n, frame.mean[j]
        if frame.diagonal:
            weight = frame.factor[j] * per_unit
            for i in range(n):
                total[i] = displace(mean, radius[i], weight * z[j * n + i])
            continue
        weight = frame.factor[j * dim] * per_unit
        for i in range(n):
            total[i] = weight * z[i]
        for k in range(1, j + 1):
            weight = frame.factor[j * dim + k] * per_unit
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


cdef void combine_rows(Chunk* chunk, const double* radius) noexcept nogil:
    # The vectors z lie in chunk.out, one after another.
    cdef const Frame* frame = chunk.recipe.frame
    cdef Py_ssize_t i, j, n = chunk.count, dim = frame.dim
    cdef double* z = chunk.out
    cdef double* product = z if frame.dtrmm or frame.diagonal else chunk.scratch
    cdef const double* mean = frame.mean
    cdef double length, per_unit = 1.0 / chunk.recipe.unit
    if frame.diagonal:
        for i in range(n):
            for j in range(dim):
                z[i * dim + j] *= frame.factor[j]
    elif frame.dtrmm:
        multiply_by_blas(frame.dtrmm, frame.factor, dim, z, n)
    else:
        multiply_by_panels(frame.factor, dim, z, product, n)
    for i in range(n):
        length = radius[i]
        for j in range(dim):
            z[i * dim + j] = displace(mean[j], length, product[i * dim + j] * per_unit)


cdef int draw_elliptical(Chunk* chunk, double* radius, bint on_sphere) noexcept nogil:
    # If `on_sphere`, each z is divided by its norm. The normal values go straight to the output,
    # whose cache misses then overlap with the drawing.
    cdef const Frame* frame = chunk.recipe.frame
    cdef Py_ssize_t i, n = chunk.count, dim = frame.dim
    if draw_from_stack(chunk.table[NORMALS], chunk.bits, chunk.out, n * dim) == STUCK:
        return STUCK
    if dim >= PANEL_WIDTH and (frame.diagonal or frame.dtrmm or dim <= MAX_PANEL_DEPTH):
        if on_sphere:
            for i in range(n):
                radius[i] /= sqrt(sum_of_squares(chunk.out + i * dim, dim))
        combine_rows(chunk, radius)
    else:
        if on_sphere:
            divide_by_norms(chunk.out, dim, n, radius)
        combine_columns(chunk, radius)
    return 0
