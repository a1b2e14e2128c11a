from ..bits.words cimport bitgen_t


cdef inline double gamma_centre(double a) noexcept nogil:
    # Marsaglia and Tsang's d = shape - 1/3, for the shape 1 + a.
    return a + 2.0 / 3.0


cdef int draw_gammas(
    bitgen_t* bits, const double* a, Py_ssize_t n, double* log_ratio, double* signed_uniform
) noexcept nogil


cdef inline double log_gamma_acceptance(double d, double w, double log1p_w) noexcept nogil:
    # The log of the probability of acceptance is x**2/2 + d (1 - v + log v) = 3 d u. For huge d the
    # terms of u cancel, so its leading Taylor term is used.
    cdef double u = log1p_w - w * (1.0 - w * (0.5 - w * (1.0 / 3.0)))
    return 3.0 * d * (u if d < 1e12 else -0.25 * (w * w) * (w * w))
