from ..vector.floats cimport BLOCK

cdef struct Tails:
    # A Ratio for each point of a block: the smaller of P and Q is factor * exp(exponent).
    double exponent[BLOCK]
    double factor[BLOCK]
    double upper[BLOCK]  # This is 1 where the tail is Q, and 0 where it is P.
    double slope[BLOCK]  # This is abs(d log(tail) / d log(x)).


cdef void smaller_tails(
    const double* a, const double* x, const double* power, Py_ssize_t n, Tails* tails
) noexcept nogil
cdef void tail_values(
    const Tails* tails, Py_ssize_t n, bint upper, bint logarithm, double* out
) noexcept nogil
cdef double log_upper_ratio(double a, double x) noexcept nogil
