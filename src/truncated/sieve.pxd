cdef Py_ssize_t keep_between(
    double* x, Py_ssize_t n, bint symmetric, double low, double high, double* out
) noexcept nogil
