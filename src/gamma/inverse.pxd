from ..vector.floats cimport BLOCK


cdef extern from *:
    # For log(x) below this, P = x**a / Gamma(1 + a) to within rounding.
    const double LOG_TINY_ROOT "(-40.0)"

cdef struct Roots:
    double x[BLOCK]
    # The logarithm of the root of x**a / Gamma(1 + a) = P. It is finite even where x underflows.
    double small_log[BLOCK]


cdef void find_roots(const double* a, const double* key, Py_ssize_t n, Roots* roots) noexcept nogil
