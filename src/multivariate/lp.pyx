"""The l_p sphere and ball: generalized Gaussian coordinates over their p-norm.

The kernels take the parameter p, and need scratch for twice the values of a chunk.
"""

from libc.math cimport copysign, fabs
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport STUCK, uniform
from ..gamma.variates cimport draw_gammas
from ..gennorm.units cimport bounded_shape
from ..gennorm_draws.band_kernel cimport draw_banded, draw_banded_each
from ..sampling.kernel cimport Chunk
from ..vector.arrays cimport raise_roughly
from ..vector.elementary cimport bare_log, exp, rough_pow
from ..vector.floats cimport BLOCK, clamp


cdef void sum_rows(const double* x, Py_ssize_t rows, Py_ssize_t dim, double* out) noexcept nogil:
    cdef double total
    cdef Py_ssize_t i, j
    for i in range(rows):
        total = 0.0
        for j in range(i * dim, (i + 1) * dim):
            total += x[j]
        out[i] = total


cdef inline double shape_at(const Chunk* chunk, Py_ssize_t i) noexcept nogil:
    return bounded_shape(chunk.parameter[0][i if chunk.varies else 0])


cdef int draw_coordinates(Chunk* chunk, double* log_size, double* a) noexcept nogil:
    # The logarithm of each coordinate's size, up to a constant. The signs go to chunk.out.
    cdef Py_ssize_t i, j, n, start = 0, dim = chunk.recipe.frame.dim, values = chunk.count * dim
    cdef double* sign = chunk.out
    for i in range(chunk.count):
        a[i * dim] = 1.0 / shape_at(chunk, i)
        for j in range(1, dim):
            a[i * dim + j] = a[i * dim]
    while start < values:
        n = min(values - start, <Py_ssize_t>BLOCK)
        if draw_gammas(chunk.bits, a + start, n, log_size + start, sign + start) == STUCK:
            return STUCK
        for i in range(start, start + n):
            log_size[i] = a[i] * log_size[i] + bare_log(fabs(sign[i]))
        start += n
    return 0


cdef void draw_log_radii(Chunk* chunk, double* out) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef double power = 1.0 / chunk.recipe.frame.dim
    cdef Py_ssize_t i, n = chunk.count
    if chunk.recipe.solid:
        fill_words(chunk.bits, words, n)
        for i in range(n):
            out[i] = power * bare_log(uniform(words[i]))
    else:
        for i in range(n):
            out[i] = 0.0


cdef int draw_powers(Chunk* chunk) noexcept nogil:
    # The coordinates into chunk.out, and the powers p of their sizes into the scratch.
    cdef const double* p = chunk.parameter[0]
    cdef double* out = chunk.out
    cdef double* power = chunk.scratch
    cdef Py_ssize_t i, j, dim = chunk.recipe.frame.dim, values = chunk.count * dim
    cdef int status
    if not chunk.varies:
        status = draw_banded(chunk.bits, p[0], out, values)
        raise_roughly(out, p[0], power, values)
        return status
    for i in range(chunk.count):
        for j in range(i * dim, (i + 1) * dim):
            power[j] = p[i]
    status = draw_banded_each(chunk.bits, power, out, values, 0)
    for j in range(values):
        power[j] = rough_pow(fabs(out[j]), power[j])
    return status


cdef int fill_lp_from_tables(Chunk* chunk) noexcept nogil:
    # For moderate p, at which no power leaves the range of a double.
    cdef double total[BLOCK]
    cdef double factor[BLOCK]
    cdef double* out = chunk.out
    cdef const double* p = chunk.parameter[0]
    cdef Py_ssize_t i, j, n = chunk.count, dim = chunk.recipe.frame.dim
    cdef int status = draw_powers(chunk)
    if status:
        return status
    sum_rows(chunk.scratch, n, dim, total)
    draw_log_radii(chunk, factor)
    for i in range(n):
        total[i] = bare_log(total[i])
    for i in range(n):
        total[i] /= p[i if chunk.varies else 0]
    for i in range(n):
        factor[i] = exp(factor[i] - total[i])
    for i in range(n):
        for j in range(i * dim, (i + 1) * dim):
            out[j] = clamp(out[j] * factor[i], -1.0, 1.0)
    return 0


cdef int fill_lp_in_logarithms(Chunk* chunk) noexcept nogil:
    cdef double log_radius[BLOCK]
    cdef double log_norm[BLOCK]
    cdef Py_ssize_t i, j, n = chunk.count, dim = chunk.recipe.frame.dim
    cdef double* log_size = chunk.scratch
    cdef double* work = chunk.scratch + n * dim
    cdef double* out = chunk.out
    cdef double largest
    if draw_coordinates(chunk, log_size, work) == STUCK:
        return STUCK
    for i in range(n):
        largest = log_size[i * dim]
        for j in range(i * dim, (i + 1) * dim):
            largest = max(largest, log_size[j])
        for j in range(i * dim, (i + 1) * dim):
            log_size[j] -= largest
    for j in range(n * dim):
        work[j] = exp(log_size[j] / work[j])
    sum_rows(work, n, dim, log_norm)
    draw_log_radii(chunk, log_radius)
    for i in range(n):
        log_norm[i] = bare_log(log_norm[i]) / shape_at(chunk, i)
    for i in range(n):
        for j in range(i * dim, (i + 1) * dim):
            log_size[j] += log_radius[i] - log_norm[i]
    for j in range(n * dim):
        out[j] = copysign(exp(log_size[j]), out[j])
    return 0
