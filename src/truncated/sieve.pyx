"""Picks the candidates that fall inside the interval of a truncated law."""

from libc.math cimport copysign
from libc.stdint cimport int64_t

from ..sampling.kernel cimport LONG_CHUNK


cdef Py_ssize_t keep_between(
    double* x, Py_ssize_t n, bint symmetric, double low, double high, double* out
) noexcept nogil:
    # Copy those of n <= LONG_CHUNK candidates that lie from low to high, and return their count.
    # `out` needs room for n. If their law is symmetric about 0 and the interval lies on one side,
    # all are first moved to that side, which doubles their odds.
    cdef int64_t inside[LONG_CHUNK]
    cdef double side = 1.0 if low >= 0.0 else -1.0
    cdef Py_ssize_t i, kept = 0
    if symmetric and (low >= 0.0 or high <= 0.0):
        for i in range(n):
            x[i] = copysign(x[i], side)
    for i in range(n):
        inside[i] = 1 if (low <= x[i]) & (x[i] <= high) else 0
    for i in range(n):
        out[kept] = x[i]
        kept += inside[i]
    return kept
