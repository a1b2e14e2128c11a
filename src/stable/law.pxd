from ..vector.extended cimport Extended
from .zolotarev cimport Masses, Side

cdef struct Law:
    Side right, left
    double right_mass, left_mass  # P(X > 0) and P(X < 0) in S1
    Extended shift  # beta * tan(pi alpha / 2): a value in S1, less the same value in S0
    double log_thinning  # log(alpha / LEAST_ALPHA) if negative; the density there scales with alpha

cdef struct Value:
    double log_density
    double logit  # log(cdf / sf), which holds both tails to relative accuracy


cdef inline bint is_stable(double alpha, double beta) noexcept nogil:
    return 0.0 < alpha <= 2.0 and -1.0 <= beta <= 1.0


cdef void make_law(Law* law, double alpha, double beta) noexcept nogil
cdef Masses masses_at(Side* side, double ell) noexcept nogil
cdef Masses pinned_masses_at(Side* side, double ell) noexcept nogil
cdef Value value_at(Law* law, double x, bint centred) noexcept nogil
cdef void masses_at_points(
    Side* side, const double* ell, Py_ssize_t n, bint with_masses, Masses* masses
) noexcept nogil
cdef void values_at(
    Law* law, const double* x, Py_ssize_t n, bint centred, double* log_density, double* logit
) noexcept nogil
cdef double position(const Side* side, double ell, bint centred) noexcept nogil
