cdef void raise_roughly(const double* x, double y, double* out, Py_ssize_t n) noexcept nogil
