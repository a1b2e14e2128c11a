"""Functions of one number for the searches, compiled once here rather than inlined at each use."""

from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport exp as inline_exp
from ..vector.elementary cimport log as inline_log


cdef double log(double x) noexcept nogil:
    return inline_log(x)


cdef double exp(double x) noexcept nogil:
    return inline_exp(x)


cdef double log_factorial(double a) noexcept nogil:
    # log(Gamma(1 + a)) for finite a >= 0.
    return log_gamma1p(a)


cdef Polygamma polygamma(double x) noexcept nogil:
    # The first two derivatives of log(Gamma(x)) for x >= 1, to about 1e-13. The recurrence leads
    # to x >= 10, where the asymptotic series apply (DLMF 5.11.2 and 5.15.8).
    cdef Polygamma result = Polygamma(0.0, 0.0)
    cdef double r, s
    while x < 10.0:
        r = 1.0 / x
        result.digamma -= r
        result.trigamma += r * r
        x += 1.0
    r = 1.0 / x
    s = r * r
    result.digamma += log(x) - 0.5 * r - s * (
        1.0 / 12.0 - s * (1.0 / 120.0 - s * (1.0 / 252.0 - s * (1.0 / 240.0 - s / 132.0)))
    )
    result.trigamma += r + 0.5 * s + r * s * (
        1.0 / 6.0 - s * (1.0 / 30.0 - s * (1.0 / 42.0 - s * (1.0 / 30.0 - s * (5.0 / 66.0))))
    )
    return result
