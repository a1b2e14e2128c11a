from ..bits.words cimport bitgen_t


cdef int propose_tilted(
    bitgen_t* bits, const double* alpha, const double* weight, Py_ssize_t n, double* log_value,
    double* log_acceptance,
) noexcept nogil
