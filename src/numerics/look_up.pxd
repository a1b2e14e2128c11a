from .piecewise cimport Table


cdef bint look_up(const Table* table, const double* key, double* out, Py_ssize_t n) noexcept nogil
