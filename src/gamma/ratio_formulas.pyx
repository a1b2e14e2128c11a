"""The formulas for P(a, x) and Q(a, x) at one point.

The vector loops of ratios.pyx and the scalar code of one_point.pyx both inline them, which is why
the two give the same bits. Equations are those of the NIST Digital Library of Mathematical
Functions (DLMF), with its z written as x.

The flag `pinned` selects the arithmetic that the samplers' tables are built with. Their streams
are promised bit for bit, so nothing that runs with `pinned` set may ever round differently.
Without it, some regimes take shorter ways to the same accuracy.
"""

from libc.math cimport INFINITY, NAN, copysign, sqrt

from ..vector.elementary cimport expm1
from ..vector.extended cimport Extended, add, extended
from ..vector.floats cimport BITS_OF_ONE, LARGEST, LN2, PI, SMALLEST, TWO_52, as_bits
from .approximations cimport temme_sum
from .complete cimport LARGE_SHAPE, erfcx, reciprocal_gamma1p_minus_one, stirling_factor

cdef enum Regime:
    EDGE  # An argument is 0, infinite or invalid.
    SMALL_X_UPPER  # Q by its series, for small a and x.
    SERIES  # P by its series.
    FRACTION  # Q by its continued fraction.
    LARGE_SERIES  # As SERIES, for a >= 16.
    LARGE_FRACTION  # As FRACTION, for a >= 16.
    UNIFORM  # Temme's expansion, for a >= 16 and x near a.
    WHOLE_SERIES  # As SERIES, for whole a < 16. Never used if `pinned`.
    WHOLE_SUM  # Q as a finite sum, for whole a < 16. Never used if `pinned`.
    REGIMES

cdef enum:
    SMALL_X_GROUPS = 5  # The series of SMALL_X_UPPER has at most this many groups of four terms.

cdef struct Ratio:
    # The smaller of P and Q as factor * exp(exponent), a form that does not underflow. Next to the
    # median it may be either of them.
    double exponent
    double factor
    double upper  # This is 1 for Q, and 0 for P.
    double slope  # This is abs(d log(ratio) / d log(x)).

cdef struct Prefactor:
    # x**a exp(-x) / Gamma(1 + a) as factor * exp(exponent). Series and fraction multiply it.
    double exponent
    double factor

cdef struct Quotient:
    double top
    double bottom


cdef inline Py_ssize_t regime_of(
    double a, double x, const double* power, bint pinned
) noexcept nogil:
    # `power` is NULL or points to x**a. The sums step to a neighbouring member of Regime; unlike
    # branches on x, they cannot be mispredicted.
    if not (0.0 < a <= LARGEST and x <= LARGEST and (x > 0.0 or power and power[0] > 0.0)):
        return EDGE
    if a >= LARGE_SHAPE:  # Between these bounds, Temme's eta lies in [-1, 1].
        return UNIFORM - 2 * (x < 0.31 * a) - (x > 2.35 * a)
    if not pinned and a == <int>a and 1e-15 < x < 700.0:  # Neither x**a nor exp(-x) underflows.
        return WHOLE_SERIES + (x > a - 0.3)
    # For small x, P is about x**a, so Q is the smaller one if x**a > 0.6. The bits of a double,
    # read as an integer, give its logarithm to within 0.06.
    cdef double rough_log = <double>(<long long>(as_bits(x) - BITS_OF_ONE)) * (LN2 / TWO_52)
    cdef bint large_power = power[0] > 0.6 if power else a * rough_log > -0.52
    cdef bint upper = ((x < 0.5) & large_power) | ((x >= 0.5) & (a < x + 0.25))
    return SERIES - (upper & (x <= 1.25)) + ((x > 1.25) & (x > a))


cdef inline Ratio edge_ratio(double a, double x) noexcept nogil:
    # The smaller ratio is 0 on the edges of the domain, and NaN outside it or at a corner.
    cdef double exponent = -INFINITY if a >= 0.0 and x >= 0.0 and a != x else NAN
    return Ratio(exponent, 1.0, 1.0 if x > a else 0.0, NAN)


cdef inline Prefactor small_prefactor(
    double x, Extended log_power, double reciprocal_gamma
) noexcept nogil:
    # For a < 16, from a log(x) and 1 / Gamma(1 + a). The low part of the exponent moves into the
    # factor, as exp(lo) = 1 + lo.
    cdef Extended exponent = add(log_power, extended(-x, 0.0))
    exponent.lo = exponent.lo if exponent.hi > -1e4 else 0.0
    return Prefactor(exponent.hi, reciprocal_gamma * (1.0 + exponent.lo))


cdef inline Prefactor large_prefactor(double a, Extended deviance) noexcept nogil:
    # For a >= 16, by Stirling's formula.
    return Prefactor(-deviance.hi, stirling_factor(a) * (1.0 - deviance.lo))


cdef inline double series_unit(double a) noexcept nogil:
    # A common factor for x and a + k, so that a product of four of them does not overflow.
    return 1.0 if a < 1e50 else 1.0 / a


cdef inline double add_four_terms(
    double a, double x, double unit, double k, double* term, double* total
) noexcept nogil:
    # DLMF 8.7.1: P = prefactor * sum of x**k / ((a + 1) ... (a + k)) over k >= 0. Given term k, add
    # the next four with one division. The result is negative while further terms can change the
    # total. The terms fall ever faster, and at most 52 of them count.
    cdef double y = x * unit
    cdef double b1 = (a + (k + 1.0)) * unit, b2 = (a + (k + 2.0)) * unit
    cdef double b3 = (a + (k + 3.0)) * unit, b4 = (a + (k + 4.0)) * unit
    cdef double share = term[0] * (y / ((b1 * b2) * (b3 * b4)))
    total[0] += share * (b2 * (b3 * b4) + y * (b3 * b4 + y * (b4 + y)))
    term[0] = share * (y * y * y)
    return 5e-17 * total[0] - term[0]


cdef inline Ratio series_ratio(double a, Prefactor prefactor, double total) noexcept nogil:
    return Ratio(prefactor.exponent, prefactor.factor * total, 0.0, a / total)


# The even part of Legendre's continued fraction, DLMF 8.9.2, is
#
#     Q = a * prefactor / (x + 1 - a - t_1),  t_k = k (k - a) / (x + 2 k + 1 - a - t_(k+1)).
#
# It is evaluated backwards from a depth that was checked against higher precision. The pinned form
# starts from t = 0 and divides after every four steps. The short form starts from an estimate of
# t, which saves about half of the steps, and divides only at the end.

cdef inline double pinned_depth(double a, double inverse_x) noexcept nogil:
    cdef double depth = 8.0 + (100.0 + 10.0 * min(a, 24.0)) * inverse_x
    return depth if a < LARGE_SHAPE else depth + 2.0


cdef inline double four_pinned_steps(
    double a, double x, double inverse_x, double k, double depth, double rest
) noexcept nogil:
    # From rest = t_(k+1) / x to t_(k-3) / x. Steps beyond the point's own depth give 0.
    cdef double top = rest, bottom = 1.0
    cdef int step
    for step in range(4):
        top, bottom = (
            ((k - step) * inverse_x) * ((k - step - a) * inverse_x) * bottom,
            ((x - a) + (2.0 * (k - step) + 1.0)) * inverse_x * bottom - top,
        )
    return top / bottom if k - 4.0 < depth else 0.0


cdef inline double short_depth(double a, double x) noexcept nogil:
    # A multiple of four from 8 to 60.
    return 4.0 * <int>(2.0 + max(16.5, 3.5 * min(a, 24.0)) / x)


cdef inline Quotient estimate_of_rest(double a, double x, double depth) noexcept nogil:
    # t_k for k = depth + 1. If t_(k+1) were t_k + 1, the recurrence would be a quadratic equation.
    # This is its smaller root, with a first-order correction for the true difference.
    cdef double k = depth + 1.0, gap = x - a
    cdef double discriminant = gap * gap + 4.0 * k * x
    cdef double root = 0.5 * ((gap + 2.0 * k) - sqrt(discriminant))
    return Quotient(root * (1.0 - x / discriminant), 1.0)


cdef inline Quotient short_step(double a, double gap, double k, Quotient rest) noexcept nogil:
    # From t_(k+1) to t_k.
    return Quotient(k * (k - a) * rest.bottom, (gap + (2.0 * k + 1.0)) * rest.bottom - rest.top)


cdef inline Quotient four_short_steps(double a, double x, double k, Quotient rest) noexcept nogil:
    cdef double gap = x - a
    rest = short_step(a, gap, k - 1.0, short_step(a, gap, k, rest))
    return short_step(a, gap, k - 3.0, short_step(a, gap, k - 2.0, rest))


cdef inline double short_result(double x, Quotient rest) noexcept nogil:
    # For huge x the steps may have overflowed, but there t_1 is negligible beside x - a.
    return rest.top / rest.bottom if x < 1e30 else 0.0


cdef inline Ratio fraction_ratio(
    double a, double x, Prefactor prefactor, double first_rest
) noexcept nogil:
    # Q from t_1. The factor stays positive, so that log(Q) is finite for subnormal a.
    cdef double denominator = (x - a + 1.0) - first_rest
    cdef double factor = max(prefactor.factor * a / denominator, SMALLEST)
    return Ratio(prefactor.exponent, factor, 1.0, denominator)


cdef inline double small_x_group(double a, double x, double k, double total) noexcept nogil:
    # One step of Horner's rule for the sum of (-x)**j / (j! (a + j)) over j >= 1. It puts the terms
    # from k + 1 to k + 4 in front of `total`, with one division.
    cdef double inverse = 1.0 / ((k + 1.0) * (k + 2.0) * (k + 3.0) * (k + 4.0))
    cdef double b1 = a + (k + 1.0), b2 = a + (k + 2.0), b3 = a + (k + 3.0), b4 = a + (k + 4.0)
    cdef double top = (
        (k + 3.0) * (k + 4.0) * (x * b1 - (k + 2.0) * b2) * (b3 * b4)
        + x * x * (x * b3 - (k + 4.0) * b4) * (b1 * b2)
    )
    return inverse * x * (top / ((b1 * b2) * (b3 * b4)) + x * x * x * total)


cdef inline double small_x_limit(int group, bint pinned) noexcept nogil:
    # The terms of this group, counted from 0, are left out for x below the limit.
    if pinned or group == 0:
        return 0.0
    return 1.5e-3 if group == 1 else 0.06 if group == 2 else 0.33 if group == 3 else 0.85


cdef inline Ratio small_x_ratio(
    double a, double log_power, double total, double exp_minus_x
) noexcept nogil:
    # DLMF 8.7.3: Q = 1 - x**a / Gamma(1 + a) * (1 + a * total). For small a the quotient is close
    # to 1, so `leading` is the quotient minus 1, built from parts that have relative accuracy.
    cdef double power = expm1(log_power), gamma = reciprocal_gamma1p_minus_one(a)
    cdef double leading = power + gamma + power * gamma
    cdef double q = -leading - (1.0 + leading) * a * total
    return Ratio(0.0, max(q, SMALLEST), 1.0, a * (1.0 + leading) * exp_minus_x / q)


# Temme's uniform expansion, DLMF 8.12.3 to 8.12.8, with the sum S of `temme_sum`, is
#
#     Q = erfc(eta sqrt(a / 2)) / 2 + exp(-a eta**2 / 2) S / sqrt(2 pi a),
#
# where a eta**2 / 2 is the deviance. For P, eta and S change their signs.

cdef inline double uniform_eta(double a, double x, double deviance) noexcept nogil:
    return copysign(sqrt(2.0 * (deviance / a)), x - a)


cdef inline double uniform_leading_term(double deviance) noexcept nogil:
    # The term with erfc, divided by exp(-deviance).
    return 0.5 * erfcx(sqrt(deviance))


cdef inline Ratio uniform_ratio(
    double a, double x, Extended deviance, double eta, double leading
) noexcept nogil:
    cdef double correction = temme_sum(eta, 1.0 / a) / (sqrt(2.0 * PI) * sqrt(a))
    cdef double value = leading + (correction if x >= a else -correction)
    cdef double upper = 1.0 if x >= a else 0.0
    return Ratio(-deviance.hi, value * (1.0 - deviance.lo), upper, a * stirling_factor(a) / value)
