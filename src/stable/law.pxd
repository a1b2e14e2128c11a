from ..vector.extended cimport Extended
from .zolotarev cimport Masses, Side

cdef struct Law:
    Side right, left
    double right_mass, left_mass  # either side of the pole, which is 0 in S1
    Extended shift
    double log_thinning  # below the least alpha of `make_angles`, the density goes as alpha

cdef struct Value:
    double log_density
    double logit  # log(cdf / sf), which holds both tails to relative accuracy


cdef inline bint is_stable(double alpha, double beta) noexcept nogil:
    return 0.0 < alpha <= 2.0 and -1.0 <= beta <= 1.0


cdef void make_law(Law* law, double alpha, double beta) noexcept nogil
cdef Masses masses_at(Side* side, double ell) noexcept nogil
cdef Value value_at(Law* law, double x, bint centred) noexcept nogil
cdef double position(const Side* side, double ell, bint centred) noexcept nogil
