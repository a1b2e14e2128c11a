from ..numerics.piecewise cimport Samples
from .law cimport Law
from .zolotarev cimport Side

cdef struct EllRoot:
    double ell
    double rate  # d ell / d log(mass)


cdef void solve_together(
    Side* side, const double* mass, const bint* outer, Py_ssize_t n, EllRoot* roots
) noexcept nogil
cdef double stable_quantile(Law* law, double lower, double upper, bint centred) noexcept nogil
cdef void quantiles_at(
    Law* law, const double* lower, const double* upper, Py_ssize_t n, bint centred, double* out
) noexcept nogil
cdef void quantile_nodes(Law* law, bint centred, Samples* samples) noexcept nogil
cdef void sample_quantiles(const double* shape, bint centred, Samples* samples) noexcept nogil
