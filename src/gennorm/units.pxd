from ..vector.elementary cimport log1p
from ..vector.floats cimport clamp

cdef enum:
    SCIPY, STD, SUBBOTIN  # a `kind` of parameterization is one of these


cdef inline double bounded_shape(double beta) noexcept nogil:
    # Beyond these bounds no result changes, and within them beta and 1 / beta are both finite.
    return clamp(beta, 1e-290, 1e290)


cdef void log_factorials(const double* x, Py_ssize_t n, double* out) noexcept nogil
cdef void log_std_units(const double* a, double dim, Py_ssize_t n, double* out) noexcept nogil
cdef double log_unit(double beta, int kind) noexcept nogil
cdef void units_of(const double* beta, Py_ssize_t n, int kind, double* out) noexcept nogil
cdef double unit_for(double beta, int kind) noexcept nogil


cdef inline double log_subbotin_centre(double beta) noexcept nogil:
    # log_unit + log(gamma_centre(1 / beta)) / beta, in a form that does not cancel at small beta.
    return log1p(beta * (2.0 / 3.0)) / beta
