# Elementary functions without branches or tables, so that loops over them vectorise.
# Set-up code uses them too, because libm rounds differently from one processor to the next and a
# seed must give the same values everywhere. tests/functions/test_elementary.py bounds their errors.
#
# A `bare_` function is for normal floating-point numbers alone: it does not handle zero, subnormal
# numbers, infinity or NaN. `_extended` refers to double-double numbers.

from libc.math cimport INFINITY, NAN, fabs
from libc.stdint cimport uint64_t

from .extended cimport Extended, exact_sum, extended, ordered_sum, scaled, upper_half
from .floats cimport (
    BITS_OF_ONE, HALF_PI, LARGEST, MANTISSA_BITS, PI, SMALLEST_NORMAL, TWO_52, as_bits, as_double,
    clamp, nearest_integer, power_of_two, small_to_double,
)
from .polynomials cimport atan_remainder, exp_remainder, log_remainder, sin_remainder


cdef extern from *:
    const uint64_t BITS_OF_SQRT_HALF "0x3fe6a09e667f3bcdULL"
    const double LOG2_E "1.4426950408889634"
    # log(2) in two parts. The first has so few bits that its product with an exponent is exact.
    const double LN2_HI "0x1.62e42fefa0000p-1"
    const double LN2_LO "0x1.cf79abc9e3b3ap-40"

cdef struct Reduced:
    # The number 2**exponent * (1 + rest), as range reduction leaves it.
    double exponent
    double rest


cdef inline Reduced reduce_log(double x) noexcept nogil:
    # Split a positive normal x so that 1 + rest lies between sqrt(1/2) and sqrt(2).
    cdef uint64_t bits = as_bits(x) + (BITS_OF_ONE - BITS_OF_SQRT_HALF)
    cdef Reduced result
    result.exponent = small_to_double(bits >> 52) - 1023.0
    result.rest = as_double((bits & MANTISSA_BITS) + BITS_OF_SQRT_HALF) - 1.0
    return result


cdef inline Reduced reduce_log_any(double x) noexcept nogil:
    # Like `reduce_log`, but x may be subnormal.
    cdef Reduced result = reduce_log(x * (TWO_52 if x < SMALLEST_NORMAL else 1.0))
    result.exponent -= 52.0 if x < SMALLEST_NORMAL else 0.0
    return result


cdef inline double log_reduced(Reduced x, double correction) noexcept nogil:
    # log(x) + correction, for a correction of the size of a rounding error. It uses log(1 + f) = 2
    # atanh(s) with s = f / (2 + f).
    cdef double f = x.rest
    cdef double s = f / (2.0 + f)
    cdef double small = s * (f - s * s * log_remainder(s * s)) - (x.exponent * LN2_LO + correction)
    return (x.exponent * LN2_HI + f) - small


cdef inline double log_edges(double x, double value) noexcept nogil:
    # Return `value`, unless x is zero, negative, infinite or NaN: then return what log(x) is there.
    value = value if x <= LARGEST else x
    value = -INFINITY if x == 0.0 else value
    return NAN if x < 0.0 else value


cdef inline double bare_log(double x) noexcept nogil:
    # log(x) for positive normal x.
    return log_reduced(reduce_log(x), 0.0)


cdef inline double log(double x) noexcept nogil:
    return log_edges(x, log_reduced(reduce_log_any(x), 0.0))


cdef inline double log1p(double x) noexcept nogil:
    # The correction makes up for the rounding error of 1 + x, to first order.
    cdef double u = 1.0 + x
    return log_edges(u, log_reduced(reduce_log(u), (x - (u - 1.0)) / u))


cdef inline Extended log_extended(double x) noexcept nogil:
    # log(x) as a double-double, for positive finite x. The quotient s of `log_reduced` is carried
    # as s1 + s2, where s1 is short enough for exact products.
    cdef Reduced r = reduce_log_any(x)
    cdef double f = r.rest, f1 = upper_half(r.rest)
    cdef double inverse = 1.0 / (2.0 + f)
    cdef double s = f * inverse
    cdef double s1 = upper_half(s)
    cdef double s2 = (((f - 2.0 * s1) - s1 * f1) - s1 * (f - f1)) * inverse
    cdef Extended head = exact_sum(r.exponent * LN2_HI, 2.0 * s1)
    cdef double small = 2.0 * s2 + r.exponent * LN2_LO + head.lo
    s = s1 + s2
    return ordered_sum(head.hi, small + s * (s * s) * log_remainder(s * s))


cdef inline Reduced reduce_exp(double x, double correction) noexcept nogil:
    # exp(x + correction) in reduced form, for a correction much smaller than 1.
    cdef Reduced result
    result.exponent = nearest_integer(x * LOG2_E)
    cdef double r = (x - result.exponent * LN2_HI) - (result.exponent * LN2_LO - correction)
    result.rest = r + r * r * exp_remainder(r)
    return result


cdef inline double bare_exp(double x) noexcept nogil:
    # exp(x) for abs(x) <= 708, where the result is a normal number.
    cdef Reduced r = reduce_exp(x, 0.0)
    return (1.0 + r.rest) * power_of_two(r.exponent)


cdef inline double exp_extended(Extended x) noexcept nogil:
    # The exponential of a double-double, rounded to a double.
    cdef Reduced r = reduce_exp(clamp(x.hi, -750.0, 750.0), x.lo)
    cdef double half = nearest_integer(0.5 * r.exponent)
    # 2**exponent may not fit in a double. Applied in two halves, it overflows and underflows only
    # when the result does.
    return (1.0 + r.rest) * power_of_two(half) * power_of_two(r.exponent - half)


cdef inline Extended exp_in_two(Extended x) noexcept nogil:
    # exp(x) as a double-double: `hi` is exp_extended(x), and `lo` is most of its rounding error.
    # After inlining, the compiler evaluates the polynomial only once for both.
    cdef double bounded = clamp(x.hi, -750.0, 750.0)
    cdef Reduced r = reduce_exp(bounded, x.lo)
    cdef double high = bounded - r.exponent * LN2_HI, low = r.exponent * LN2_LO - x.lo
    cdef double t = high - low, half = nearest_integer(0.5 * r.exponent)
    cdef double error = ((high - ((1.0 + r.rest) - 1.0)) + t * t * exp_remainder(t)) - low
    return extended(exp_extended(x), error * power_of_two(half) * power_of_two(r.exponent - half))


cdef inline double exp(double x) noexcept nogil:
    return exp_extended(extended(x, 0.0))


cdef inline double expm1(double x) noexcept nogil:
    cdef Reduced r = reduce_exp(clamp(x, -40.0, 710.0), 0.0)
    cdef double half = power_of_two(r.exponent - 1.0)
    cdef double value = 2.0 * (half * r.rest + (half - 0.5))
    return r.rest if r.exponent == 0.0 else value


cdef inline Extended log_of_power(double x, double y) noexcept nogil:
    # y log(x) as a double-double, for x >= 0 and finite y > 0. The low part is dropped where the
    # power overflows or underflows, because it could be NaN there.
    cdef Extended exponent = scaled(log_extended(x), y)
    exponent.hi = exponent.hi if x <= LARGEST else x
    exponent.hi = -INFINITY if x == 0.0 else exponent.hi
    exponent.lo = exponent.lo if fabs(exponent.hi) < 750.0 else 0.0
    return exponent


cdef inline double pow(double x, double y) noexcept nogil:
    # x**y for x >= 0 and finite y > 0. The exponent is a double-double, so the error does not grow
    # with log(x) as that of exp(y * log(x)) does.
    return exp_extended(log_of_power(x, y))


cdef inline double rough_pow(double x, double y) noexcept nogil:
    # A faster x**y for positive normal x, with a relative error of about eps * (1 + abs(y *
    # log(x))). The result is clamped to about [1e-307, 1e307].
    return bare_exp(clamp(y * bare_log(x), -707.0, 707.0))


cdef inline double sin(double x) noexcept nogil:
    # sin(x) for abs(x) <= pi/2.
    cdef double square = x * x
    return x + x * square * sin_remainder(square)


cdef inline double sin_either(double angle, double supplement) noexcept nogil:
    # sin(angle) for an angle in [0, pi], given supplement = pi - angle as well. Using the smaller
    # of the two keeps the relative accuracy next to both 0 and pi.
    return sin(min(angle, supplement))


cdef inline double octant_angle(double small, double large) noexcept nogil:
    # atan(small / large) for 0 <= small <= large. Above tan(pi/8), the angle is measured from pi/4.
    cdef double middle = 1.0 if small > 0.41421356237309503 * large else 0.0
    cdef double t = (small - middle * large) / (large + middle * small)
    return middle * (0.25 * PI) + (t + t * (t * t) * atan_remainder(t * t))


cdef inline double atan2(double y, double x) noexcept nogil:
    # The angle of the point (x, y), for finite x and finite y >= 0 that are not both zero.
    cdef double angle = octant_angle(min(y, fabs(x)), max(y, fabs(x)))
    angle = HALF_PI - angle if y > fabs(x) else angle
    return PI - angle if x < 0.0 else angle
