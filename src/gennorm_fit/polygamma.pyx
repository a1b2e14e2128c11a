"""The digamma and trigamma functions."""

from ..vector.elementary cimport log

cdef struct Polygamma:
    double digamma
    double trigamma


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
