"""The two curves inside which polar.pyx draws its points."""

from libc.math cimport floor
from libc.stdlib cimport calloc

from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport exp
from .polar cimport Contour, Polar


cdef Contour make_contour(double power1, double power2) noexcept nogil:
    # If neither power exceeds 1, the curve lies below the diagonal abs(v1) + abs(v2) = 1. Points
    # above the diagonal are then reflected to below it (`folded`), which doubles the acceptance.
    cdef double a1 = 1.0 / power1, a2 = 1.0 / power2
    cdef bint folded = power1 <= 1.0 and power2 <= 1.0
    cdef double area = exp(log_gamma1p(a1) + log_gamma1p(a2) - log_gamma1p(a1 + a2))
    return Contour(power1, power2, 2.0 * area if folded else area, folded)


cdef void* build_polar(const double* key) noexcept nogil:
    # The key is beta, and whether the direction comes from an angle.
    cdef Polar* polar = <Polar*>calloc(1, sizeof(Polar))
    cdef double beta = key[0], part = 2.0 / beta - floor(2.0 / beta)
    if polar:
        polar.beta, polar.by_angle, polar.circle = beta, key[1] != 0.0, make_contour(beta, beta)
        if part:
            polar.johnk = make_contour(1.0 / part, 1.0 / (1.0 - part))
    return polar
