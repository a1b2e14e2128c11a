from libc.math cimport fabs

from ..core.elementary cimport log, log1p
from ..core.floats cimport BLOCK
from .complete cimport log_gamma1p


cdef extern from *:
    # Below exp(-40), P = x**a / Gamma(1 + a) to rounding error.
    const double LOG_TINY_ROOT "(-40.0)"

cdef struct Roots:
    double x[BLOCK]
    double small_log[BLOCK]  # log_small_root, which holds even where x underflows


cdef inline double log_small_root(double a, double key) noexcept nogil:
    # The logarithm of the root of P = x**a / Gamma(1 + a), a lower bound of the true one.
    cdef double log_p = log(fabs(key)) if key > 0.0 else log1p(key)
    return (log_p + log_gamma1p(a)) / a


cdef void find_roots(const double* a, const double* key, Py_ssize_t n, Roots* roots) noexcept nogil
