"""Moments and entropy of gennorm and halfgennorm in closed form.

With a = 1 / beta, both standard laws have E abs(X)**k = Gamma((k + 1) a) / Gamma(a). The odd
moments of gennorm are zero. Powers of the scale are added as logarithms, because at a small beta a
standard moment overflows long before the scaled one does.
"""

cimport cython
from libc.math cimport NAN, fmod, sqrt

from ..gamma.complete cimport log_gamma1p
from ..ufunc.curve cimport PDF, Curve, Points, make_ufunc
from ..vector.elementary cimport exp, log
from ..vector.floats cimport LN2
from .units cimport bounded_shape

# The codes of the statistics are negative, so that any other code can be the order of a raw moment.
cdef enum:
    MEAN = -1
    VARIANCE = -2
    STD = -3
    SKEW = -4
    KURTOSIS = -5
    ENTROPY = -6

STATISTICS = {"m": MEAN, "v": VARIANCE, "std": STD, "s": SKEW, "k": KURTOSIS, "entropy": ENTROPY}


cdef double log_moment(double a, double order) noexcept nogil:
    # The logarithm of E abs(X)**order. It uses Gamma(1 + z) = z Gamma(z), which avoids the pole
    # of Gamma at a = 0, the uniform law.
    return log_gamma1p((order + 1.0) * a) - log_gamma1p(a) - log(order + 1.0)


cdef double reduced_moment(double a, double order, bint half) noexcept nogil:
    # E X**order / (E X**2)**(order / 2). Skewness and kurtosis are built from these ratios, which
    # overflow much later than the moments themselves.
    if not half and fmod(order, 2.0):
        return 0.0
    return exp(log_moment(a, order) - 0.5 * order * log_moment(a, 2.0))


cdef double statistic(double a, double log_scale, double code, bint half) noexcept nogil:
    if code == ENTROPY:
        return a + log_gamma1p(a) + log_scale + (0.0 if half else LN2)
    if code >= MEAN:
        code = 1.0 if code == MEAN else code
        return exp(log_moment(a, code) + code * log_scale) if half or not fmod(code, 2.0) else 0.0
    # From here on X is in units of its root mean square, so its second moment is 1.
    cdef double m1 = reduced_moment(a, 1.0, half), variance = 1.0 - m1 * m1
    if code >= STD:
        code = 1.0 if code == VARIANCE else 0.5
        return exp(code * (log_moment(a, 2.0) + 2.0 * log_scale + log(variance)))
    cdef double m3 = reduced_moment(a, 3.0, half)
    if code == SKEW:
        return (m3 - m1 * (3.0 - 2.0 * m1 * m1)) / (variance * sqrt(variance))
    # If m3 overflows then so does m4. The cap makes the kurtosis inf rather than inf - inf.
    cdef double cross = m1 * (4.0 * min(m3, 1e300) - m1 * (6.0 - 3.0 * m1 * m1))
    return (reduced_moment(a, 4.0, half) - cross) / (variance * variance) - 3.0


@cython.internal
cdef class Statistic(Curve):
    """Lets the ufunc loop broadcast: beta and the scale are its shapes, and the code is its x."""

    cdef bint half

    def __init__(self, bint half):
        self.half, self.shapes, self.quantity = half, 2, PDF

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef double beta, scale
        cdef Py_ssize_t i
        for i in range(points.count):
            beta, scale, out[i] = points.shape[0][i], points.shape[1][i], NAN
            if beta > 0.0 and scale > 0.0:
                out[i] = statistic(1.0 / bounded_shape(beta), log(scale), points.x[i], self.half)


# These are ufuncs of (beta, scale, code) for loc = 0. The code is a value of STATISTICS, or the
# order of a raw moment.
gennorm = make_ufunc(Statistic(False), b"statistic", b"", False)
halfgennorm = make_ufunc(Statistic(True), b"statistic", b"", False)
