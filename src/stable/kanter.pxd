from ..bits.words cimport bitgen_t


cdef void draw_kanter(
    bitgen_t* bits, const double* alpha, Py_ssize_t n, double* ratio, double* log_base
) noexcept nogil
