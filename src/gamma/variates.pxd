from ..bits.words cimport bitgen_t


cdef inline double gamma_centre(double a) noexcept nogil:
    # Marsaglia and Tsang's d = shape - 1/3, for the shape 1 + a.
    return a + 2.0 / 3.0


cdef int draw_gammas(
    bitgen_t* bits, const double* a, Py_ssize_t n, double* log_ratio, double* signed_uniform
) noexcept nogil
