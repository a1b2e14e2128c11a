from libc.stdint cimport uint64_t

from .lazy_table cimport LazyTable
from .piecewise cimport Table


cdef bint look_up(const Table* table, const double* key, double* out, Py_ssize_t n) noexcept nogil
cdef uint64_t look_up_lazily(
    const LazyTable* table, const double* key, double* out, Py_ssize_t n
) noexcept nogil
