from ..bits.words cimport bitgen_t


cdef int draw_banded(bitgen_t* bits, double beta, double* out, Py_ssize_t n) noexcept nogil
cdef int draw_one_banded(
    bitgen_t* bits, double beta, double loc, double scale, double* out
) noexcept nogil
cdef int draw_banded_each(
    bitgen_t* bits, const double* beta, double* out, Py_ssize_t n, Py_ssize_t period=*
) noexcept nogil
