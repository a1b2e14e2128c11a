from ..vector.floats cimport BLOCK


cdef extern from *:
    # Below exp(-40), P = x**a / Gamma(1 + a) to rounding error.
    const double LOG_TINY_ROOT "(-40.0)"

cdef struct Roots:
    double x[BLOCK]
    double small_log[BLOCK]  # the log of the root of that equation, even where x underflows


cdef void find_roots(const double* a, const double* key, Py_ssize_t n, Roots* roots) noexcept nogil
