# The complete gamma function and related functions. They have no branches, so loops over them
# vectorise: both sides of a choice are computed, and one is selected.

from libc.math cimport fabs, sqrt

from ..vector.elementary cimport bare_log, log1p, log_extended
from ..vector.extended cimport Extended, add, exact_sum, extended, negated, scaled
from ..vector.floats cimport PI, nearest_integer
from ..vector.polynomials cimport log_remainder
from .approximations cimport reciprocal_gamma_slope, scaled_erfc, stirling_series


cdef extern from *:
    const double LARGE_SHAPE "16.0"  # From this shape on, Stirling's series has full accuracy.


cdef inline double four_factors(double top) noexcept nogil:
    # The product of those of top, top - 1, top - 2 and top - 3 that exceed 1/2.
    return (
        ((top if top > 0.5 else 1.0) * (top - 1.0 if top > 1.5 else 1.0))
        * ((top - 2.0 if top > 2.5 else 1.0) * (top - 3.0 if top > 3.5 else 1.0))
    )


cdef inline double reduced_reciprocal_gamma(double a) noexcept nogil:
    # 1 / Gamma(1 + f), where f in (-1/2, 1/2] differs from a by a whole number.
    cdef double f = a - nearest_integer(a)
    f = 0.5 if f == -0.5 else f
    return 1.0 + f * reciprocal_gamma_slope(f)


cdef inline double reciprocal_gamma1p(double a) noexcept nogil:
    # 1 / Gamma(1 + a) for 0 <= a <= 16, by the recurrence Gamma(1 + a) = a Gamma(a).
    return reduced_reciprocal_gamma(a) / (
        (four_factors(a) * four_factors(a - 4.0)) * (four_factors(a - 8.0) * four_factors(a - 12.0))
    )


cdef inline double reciprocal_gamma1p_minus_one(double a) noexcept nogil:
    # 1 / Gamma(1 + a) - 1 for 0 <= a <= 1.5, with relative accuracy next to its zeros at 0 and 1.
    cdef double f = a if a <= 0.5 else a - 1.0
    cdef double slope = reciprocal_gamma_slope(f)
    return f * slope if a <= 0.5 else f * (slope - 1.0) / a


cdef inline double log_gamma_star(double a) noexcept nogil:
    # The logarithm of Gamma*(a) = Gamma(a) / (sqrt(2 pi / a) a**a exp(-a)), for a >= 16.
    cdef double inverse = 1.0 / a
    return inverse * stirling_series(inverse * inverse)


cdef inline double log_gamma_by_stirling(double a, double log_a) noexcept nogil:
    # log(Gamma(1 + a)) for a >= 16. The constant is log(2 pi) / 2.
    return (a + 0.5) * log_a - a + (0.9189385332046728 + log_gamma_star(a))


cdef inline double log_gamma1p(double a) noexcept nogil:
    # log(Gamma(1 + a)) for finite a >= 0.
    cdef double tiny = -log1p(reciprocal_gamma1p_minus_one(a))
    cdef double logarithm = bare_log(reciprocal_gamma1p(a) if a < LARGE_SHAPE else a)
    cdef double large = log_gamma_by_stirling(a, logarithm)
    large = -logarithm if a < LARGE_SHAPE else large
    return tiny if a <= 1.5 else large


cdef inline Extended log_gamma1p_extended(Extended a) noexcept nogil:
    # log(Gamma(1 + a)) as a double-double, for a >= 1, with an absolute error of a few eps. The
    # last line accounts for a.lo to first order, with log(a + 1/2) for the digamma function.
    cdef Extended logarithm = log_extended(reciprocal_gamma1p(a.hi) if a.hi < LARGE_SHAPE else a.hi)
    cdef Extended value = add(scaled(logarithm, a.hi), scaled(logarithm, 0.5))
    value = add(value, exact_sum(-a.hi, 0.9189385332046728 + log_gamma_star(a.hi)))
    value.hi = -logarithm.hi if a.hi < LARGE_SHAPE else value.hi
    value.lo = -logarithm.lo if a.hi < LARGE_SHAPE else value.lo
    return extended(value.hi, value.lo + a.lo * bare_log(a.hi + 0.5))


cdef inline double erfcx(double z) noexcept nogil:
    # The scaled complementary error function exp(z**2) erfc(z), for finite z >= 0.
    return scaled_erfc((z - 4.0) / (z + 4.0)) / (1.0 + 2.0 * z)


cdef inline double deviance_argument(double a, double x, double excess) noexcept nogil:
    # s = (x - a) / (x + a), without overflow.
    return 0.5 * excess / (0.5 * x + 0.5 * a)


cdef inline bint is_near_mean(double s) noexcept nogil:
    return fabs(s) < 0.17


cdef inline double near_deviance(double a, double excess, double s) noexcept nogil:
    return s * (excess - a * (s * s) * log_remainder(s * s))


cdef inline Extended far_deviance(double a, double x) noexcept nogil:
    cdef Extended log_x = log_extended(x)
    cdef Extended log_ratio = add(log_extended(a), negated(log_x))
    cdef Extended product = scaled(log_ratio, a)
    cdef Extended far = add(exact_sum(x, -a), product)
    far.hi = far.hi if product.hi < 1e308 else product.hi
    far.lo = far.lo if far.hi < 1e4 else 0.0
    return far


cdef inline Extended deviance(double a, double x, double excess) noexcept nogil:
    # x - a - a log(x / a), given excess = x - a. This is half the Poisson deviance, and the a
    # eta**2 / 2 of Temme and of Monir et al., Remark 3.1. It becomes an exponent of up to 700,
    # where its absolute error is the relative error of the result. So it is a double-double, except
    # next to x = a, where its terms cancel and a series in s = (x - a) / (x + a) takes over.
    cdef double s = deviance_argument(a, x, excess), near = near_deviance(a, excess, s)
    cdef Extended far = far_deviance(a, x)
    return extended(near if is_near_mean(s) else far.hi, 0.0 if is_near_mean(s) else far.lo)


cdef inline double stirling_factor(double a) noexcept nogil:
    # 1 / (sqrt(2 pi a) Gamma*(a)) for a >= 16, so that x**a exp(-x) / Gamma(1 + a) is
    # stirling_factor(a) * exp(-deviance). c is small, so a few Taylor terms give exp(-c).
    cdef double c = log_gamma_star(a)
    cdef double series = 1.0 / 6.0 - c * (1.0 / 24.0 - c * (1.0 / 120.0 - c * (1.0 / 720.0)))
    return (1.0 - c * (1.0 - c * (0.5 - c * series))) / (sqrt(2.0 * PI) * sqrt(a))
