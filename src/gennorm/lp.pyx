"""The l_p sphere and ball: generalized Gaussian coordinates over their p-norm, in logarithms."""

from libc.math cimport copysign, fabs
from libc.stdint cimport uint64_t

from ..core.driver cimport Chunk, Sampler
from ..core.elementary cimport exp, log_normal
from ..core.floats cimport BLOCK
from ..core.words cimport STUCK, fill_words, uniform
from ..gamma.variates cimport draw_gammas
from .units cimport bounded_shape


cdef class LpSampler(Sampler):
    """Takes the parameter p."""

    cdef Py_ssize_t dim
    cdef bint solid

    def __init__(self, Py_ssize_t dim, bint solid):
        self.dim, self.solid = dim, solid
        self.chunk_count = max(BLOCK // dim, 1)
        self.scratch_size = 2 * self.chunk_count * dim

    cdef int draw_coordinates(self, Chunk* chunk, double* log_size, double* a) noexcept nogil:
        # Their logarithms up to a constant, with their signs in chunk.out.
        cdef Py_ssize_t i, j, n, start = 0, dim = self.dim, values = chunk.count * self.dim
        cdef double* sign = chunk.out
        for i in range(chunk.count):
            a[i * dim] = 1.0 / bounded_shape(chunk.parameter[0][i])
            for j in range(1, dim):
                a[i * dim + j] = a[i * dim]
        while start < values:
            n = min(values - start, <Py_ssize_t>BLOCK)
            if draw_gammas(chunk.bits, a + start, n, log_size + start, sign + start) == STUCK:
                return STUCK
            for i in range(start, start + n):
                log_size[i] = a[i] * log_size[i] + log_normal(fabs(sign[i]))
            start += n
        return 0

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef uint64_t words[BLOCK]
        cdef double log_norm[BLOCK]
        cdef Py_ssize_t i, j, n = chunk.count, dim = self.dim
        cdef double* log_size = chunk.scratch
        cdef double* work = chunk.scratch + n * dim
        cdef double* out = chunk.out
        cdef double largest
        if self.draw_coordinates(chunk, log_size, work) == STUCK:
            return STUCK
        for i in range(n):
            largest = log_size[i * dim]
            for j in range(i * dim, (i + 1) * dim):
                largest = max(largest, log_size[j])
            for j in range(i * dim, (i + 1) * dim):
                log_size[j] -= largest
        for j in range(n * dim):
            work[j] = exp(log_size[j] / work[j])
        for i in range(n):
            log_norm[i] = 0.0
            for j in range(i * dim, (i + 1) * dim):
                log_norm[i] += work[j]
        for i in range(n):
            log_norm[i] = log_normal(log_norm[i]) / bounded_shape(chunk.parameter[0][i])
        if self.solid:
            fill_words(chunk.bits, words, n)
            for i in range(n):
                log_norm[i] -= log_normal(uniform(words[i])) / dim
        for i in range(n):
            for j in range(i * dim, (i + 1) * dim):
                log_size[j] -= log_norm[i]
        for j in range(n * dim):
            out[j] = copysign(exp(log_size[j]), out[j])
        return 0
