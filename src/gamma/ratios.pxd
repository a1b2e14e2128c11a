from ..vector.floats cimport BLOCK

cdef struct Tails:
    # The smaller of P and Q, or one that is not much above 1/2, is factor * exp(exponent).
    double exponent[BLOCK]
    double factor[BLOCK]
    double upper[BLOCK]  # 1 where that is Q, 0 where it is P
    double slope[BLOCK]  # x times the density, over that tail


cdef void smaller_tails(
    const double* a, const double* x, const double* power, Py_ssize_t n, Tails* tails
) noexcept nogil
cdef void tail_values(
    const Tails* tails, Py_ssize_t n, bint upper, bint logarithm, double* out
) noexcept nogil
cdef double log_upper_ratio(double a, double x) noexcept nogil
