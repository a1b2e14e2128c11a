from libc.math cimport INFINITY, fabs

from ..vector.elementary cimport exp, log, log1p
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


cdef inline double from_origin(const Law* law, double x, bint centred) noexcept nogil:
    return (x + law.shift.hi) + law.shift.lo if centred else x


cdef inline double ell_at(const Law* law, double x, bint centred) noexcept nogil:
    cdef double distance = from_origin(law, x, centred), hypot = law.right.hypot
    cdef double from_centre = x if centred else (x - law.shift.hi) - law.shift.lo
    cdef double sign = 1.0 if distance > 0.0 else -1.0, shift = sign * law.shift.hi
    cdef double ell = log(fabs(distance)) - law.right.log_hypot
    # Near alpha = 1 the bulk of the law has a tiny ell, which must keep its relative accuracy.
    if (shift > 0.0) & (fabs(ell) < 0.5):
        ell = log1p((sign * from_centre - 1.0 / (hypot + shift)) / hypot)
    return ell


cdef inline double mass_from_origin(const Law* law, double lower, double upper) noexcept nogil:
    # The signed mass between the origin and a point, from the smaller and more precise tail.
    return lower - law.left_mass if lower <= 0.5 else law.right_mass - upper


cdef inline double logit_of(double inner, double outer, double other) noexcept nogil:
    # The logit on the right side, from the logs of the two masses and of the other side's mass.
    cdef double larger = max(inner, other)
    return larger + (log1p(exp(-fabs(inner - other))) if larger > -INFINITY else 0.0) - outer


cdef void make_law(Law* law, double alpha, double beta) noexcept nogil
cdef Masses masses_at(Side* side, double ell) noexcept nogil
cdef double position(const Side* side, double ell, bint centred) noexcept nogil
cdef Value value_at(Law* law, double x, bint centred) noexcept nogil
cdef void values_at(
    Law* law, const double* x, Py_ssize_t n, bint centred, double* log_density, double* logit
) noexcept nogil
