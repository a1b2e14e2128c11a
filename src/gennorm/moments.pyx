"""Moments and entropy of gennorm, halfgennorm and skew_gennorm in closed form.

With a = 1 / beta, halfgennorm has E X**k = Gamma((k + 1) a) / Gamma(a). The other laws add a mirror
image on the left, which is exp(-2 * lean) times as wide and as heavy. So the lean is 0 for gennorm,
infinite for halfgennorm, and abs(log(xi)) for skew_gennorm. Powers of the scale are added as
logarithms, because at a small beta a standard moment overflows long before the scaled one does.
A logarithm of several hundred would cost its exponential two digits, so they are double-doubles.
"""

cimport cython
from libc.math cimport INFINITY, NAN, fabs, fmod, isfinite, sqrt

from ..gamma.complete cimport log_gamma1p, log_gamma1p_extended
from ..ufunc.base cimport Curve, Points
from ..ufunc.factory cimport make_ufunc
from ..vector.elementary cimport exp, exp_extended, expm1, log, log_extended
from ..vector.extended cimport Extended, add, divide, extended, scaled
from .skewness cimport checked_xi
from .units cimport bounded_shape

# The codes of the statistics are negative, so that any other code can be the order of a raw moment.
cdef enum:
    MEAN = -1
    VARIANCE = -2
    DEVIATION = -3
    SKEW = -4
    KURTOSIS = -5
    ENTROPY = -6

STATISTICS = {
    "m": MEAN, "v": VARIANCE, "std": DEVIATION, "s": SKEW, "k": KURTOSIS, "entropy": ENTROPY
}


cdef Extended plus(Extended x, Extended y, double factor) noexcept nogil:
    # x + factor * y, which may be infinite.
    cdef double rough = x.hi + factor * y.hi
    return add(x, scaled(y, factor)) if isfinite(rough) else extended(rough, 0.0)


cdef Extended logarithm(double x) noexcept nogil:
    return log_extended(x) if 0.0 < x < INFINITY else extended(log(x), 0.0)


cdef double exponential(Extended x) noexcept nogil:
    return exp_extended(extended(x.hi, x.lo if fabs(x.hi) < 750.0 else 0.0))


cdef Extended log_factorial(double top, double beta) noexcept nogil:
    # log(Gamma(1 + top / beta))
    if not 1.0 <= top / beta < 1e300:
        return extended(log_gamma1p(top / beta), 0.0)
    return log_gamma1p_extended(divide(extended(top, 0.0), extended(beta, 0.0)))


cdef Extended log_moment(double beta, double order) noexcept nogil:
    # The logarithm of E abs(X)**order. It uses Gamma(1 + z) = z Gamma(z), which avoids the pole
    # of Gamma at a = 0, the uniform law.
    cdef Extended ratio = plus(log_factorial(order + 1.0, beta), log_factorial(1.0, beta), -1.0)
    return plus(ratio, logarithm(order + 1.0), -1.0)


cdef double mirror_factor(double order, double lean) noexcept nogil:
    # E X**order over that of halfgennorm.
    if lean == INFINITY:
        return 1.0
    if lean == 0.0:
        return 0.0 if fmod(order, 2.0) else 1.0
    cdef double less_one = expm1(-2.0 * lean * (order + 1.0))
    return (-less_one if fmod(order, 2.0) else 2.0 + less_one) / (1.0 + exp(-2.0 * lean))


cdef Extended log_scaled_moment(
    double beta, double order, double lean, Extended log_scale
) noexcept nogil:
    cdef Extended standard = plus(log_moment(beta, order), logarithm(mirror_factor(order, lean)), 1)
    return plus(standard, log_scale, order)


cdef double scaled_moment(
    double beta, double order, double lean, Extended log_scale
) noexcept nogil:
    if not mirror_factor(order, lean):
        return 0.0
    return exponential(log_scaled_moment(beta, order, lean, log_scale))


cdef double statistic(double beta, Extended log_scale, double code, double lean) noexcept nogil:
    # The scale is that of the right side, which is the wider one.
    cdef Extended zero = extended(0.0, 0.0)
    beta = bounded_shape(beta)
    if code == ENTROPY:
        return 1.0 / beta + log_gamma1p(1.0 / beta) + log_scale.hi + log(1.0 + exp(-2.0 * lean))
    if code >= MEAN:
        return scaled_moment(beta, 1.0 if code == MEAN else code, lean, log_scale)
    # From here on X is in units of its root mean square, so its second moment is 1. The moments
    # overflow much later in these units.
    cdef Extended log_square = log_scaled_moment(beta, 2.0, lean, zero)
    cdef Extended log_unit = plus(zero, log_square, -0.5)
    cdef double m1 = scaled_moment(beta, 1.0, lean, log_unit), variance = 1.0 - m1 * m1
    if code >= DEVIATION:
        log_square = plus(plus(log_square, log_scale, 2.0), logarithm(variance), 1.0)
        return exponential(plus(zero, log_square, 1.0 if code == VARIANCE else 0.5))
    cdef double m3 = scaled_moment(beta, 3.0, lean, log_unit)
    if code == SKEW:
        return (m3 - m1 * (3.0 - 2.0 * m1 * m1)) / (variance * sqrt(variance))
    # If m3 overflows then so does m4. The cap makes the kurtosis inf rather than inf - inf.
    cdef double cross = m1 * (4.0 * min(m3, 1e300) - m1 * (6.0 - 3.0 * m1 * m1))
    return (scaled_moment(beta, 4.0, lean, log_unit) - cross) / (variance * variance) - 3.0


@cython.internal
cdef class Statistic(Curve):
    """Lets the ufunc loop broadcast: beta and the scale are its shapes, and the code is its x."""

    cdef double lean

    def __init__(self, double lean):
        self.lean, self.shapes = lean, 2

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef double beta, scale
        cdef Py_ssize_t i
        for i in range(points.count):
            beta, scale, out[i] = points.shape[0][i], points.shape[1][i], NAN
            if beta > 0.0 and scale > 0.0:
                out[i] = statistic(beta, logarithm(scale), points.x[i], self.lean)


# These are ufuncs of (beta, scale, code) for loc = 0. The code is a value of STATISTICS, or the
# order of a raw moment.
gennorm_statistic = make_ufunc(Statistic(0.0), b"statistic", b"")
halfgennorm_statistic = make_ufunc(Statistic(INFINITY), b"statistic", b"")


@cython.ufunc
cdef double skew_gennorm_statistic(
    double beta, double xi, double scale, double code
) noexcept nogil:
    # This has one operand more than a curve can take. NumPy's own loop may warn of overflow.
    if not (beta > 0.0 and checked_xi(xi) > 0.0 and scale > 0.0):
        return NAN
    cdef double lean = fabs(log(xi))
    cdef Extended log_scale = plus(logarithm(scale), logarithm(xi), 1.0 if xi > 1.0 else -1.0)
    cdef double value = statistic(beta, log_scale, code, lean)
    cdef bint odd = code == MEAN or code == SKEW or code > 0.0 and fmod(code, 2.0) != 0.0
    return -value if odd and xi < 1.0 else value
