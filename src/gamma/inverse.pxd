from ..vector.floats cimport BLOCK
from .root_formulas cimport LOG_TINY_ROOT  # no-cython-lint: It is for the users of `Roots`.

cdef struct Roots:
    double x[BLOCK]
    # The logarithm of the root of x**a / Gamma(1 + a) = P. It is finite even where x underflows.
    double small_log[BLOCK]


cdef void incomplete_gamma_roots(
    const double* a, const double* y, Py_ssize_t n, bint upper, double* out
) noexcept nogil
cdef void find_roots(const double* a, const double* key, Py_ssize_t n, Roots* roots) noexcept nogil
