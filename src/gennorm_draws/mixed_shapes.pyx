"""An array of shapes, some of which lie below the bands and go to the gamma method."""

from ..sampling.kernel cimport Chunk
from ..vector.floats cimport BLOCK
from .band_kernel cimport draw_banded_each
from .band_table cimport LOWEST_BANDED_BETA
from .nardon_pianca cimport fill_by_gammas


cdef int fill_banded_or_gamma(Chunk* chunk) noexcept nogil:
    cdef double beta[BLOCK]
    cdef double x[BLOCK]
    cdef Py_ssize_t place[BLOCK]
    cdef const double* given = chunk.parameter[0]
    cdef double* out = chunk.out
    cdef Py_ssize_t i, n = chunk.count, low = 0, placed = 0
    for i in range(n):  # the low shapes first, in their order
        place[low] = i
        low += given[i] < LOWEST_BANDED_BETA
    for i in range(n):
        if given[i] >= LOWEST_BANDED_BETA:
            place[low + placed] = i
            placed += 1
    for i in range(n):
        beta[i] = given[place[i]]
    cdef int status = draw_banded_each(chunk.bits, beta + low, x + low, n - low, 0)
    if low and not status:
        chunk.count, chunk.out, chunk.parameter[0] = low, x, beta
        status = fill_by_gammas(chunk)
        chunk.count, chunk.out, chunk.parameter[0] = n, out, given
    for i in range(chunk.extreme_count):
        chunk.extremes[i].index = place[chunk.extremes[i].index]
    for i in range(n):
        out[place[i]] = x[i]
    return status
