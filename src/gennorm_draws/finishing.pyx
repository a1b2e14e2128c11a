"""Stages that follow a kernel of the standard generalized Gaussian law."""

from libc.math cimport fabs
from libc.string cimport memcmp

from ..gennorm.units cimport units_of
from ..numerics.strided cimport repeat_start
from ..sampling.kernel cimport LONG_CHUNK, Chunk
from ..vector.floats cimport BLOCK
from .band_table cimport LOWEST_BANDED_BETA


cdef int apply_unit(Chunk* chunk) noexcept nogil:
    cdef double* x = chunk.out
    cdef double unit = chunk.recipe.unit
    cdef Py_ssize_t i
    for i in range(chunk.count):
        x[i] *= unit
    return 0


cdef void units_of_runs(const double* beta, Py_ssize_t n, int kind, double* unit) noexcept nogil:
    # For n <= BLOCK. Neighbours with one shape, as in a row, share the work. The gamma method has
    # converted the shapes below the bands itself, so they get 1.
    cdef double[BLOCK] distinct, found
    cdef Py_ssize_t run[BLOCK]
    cdef Py_ssize_t i, last = 0
    cdef bint alike = not memcmp(beta, beta + 1, (n - 1) * sizeof(double))
    distinct[0] = beta[0]
    if not alike:
        for i in range(n):
            last += beta[i] != beta[i - 1 if i else 0]
            distinct[last], run[i] = beta[i], last
    units_of(distinct, last + 1, kind, found)
    for i in range(last + 1):
        found[i] = found[i] if distinct[i] >= LOWEST_BANDED_BETA else 1.0
    for i in range(n):
        unit[i] = found[0] if alike else found[run[i]]


cdef int apply_units(Chunk* chunk) noexcept nogil:
    # For an array of beta, in chunks of at most LONG_CHUNK.
    cdef double unit[LONG_CHUNK]
    cdef double* x = chunk.out
    cdef Py_ssize_t i, n, start = 0, distinct = min(chunk.count, chunk.period or chunk.count)
    while start < distinct:
        n = min(distinct - start, <Py_ssize_t>BLOCK)
        units_of_runs(chunk.parameter[0] + start, n, chunk.recipe.parameterization, unit + start)
        start += n
    repeat_start(unit, sizeof(double), distinct, chunk.count)
    for i in range(chunk.count):
        x[i] *= unit[i]
    return 0


cdef int fold(Chunk* chunk) noexcept nogil:
    # Take absolute values.
    cdef double* x = chunk.out
    cdef Py_ssize_t i
    for i in range(chunk.count):
        x[i] = fabs(x[i])
    for i in range(chunk.extreme_count):
        chunk.extremes[i].sign = 1.0
    return 0
