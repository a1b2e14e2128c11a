from ..numerics.piecewise cimport Samples
from ..ufunc.base cimport Curve
from ..vector.elementary cimport bare_exp, expm1
from ..vector.floats cimport clamp


cdef inline double relative_density(double a, double x, double y) noexcept nogil:
    # The density of log(X) at log(x) + y, over that at log(x), for X of gamma law.
    return bare_exp(clamp(a * y - x * expm1(min(y, 700.0)), -700.0, 700.0))


cdef class GammaQuantile(Curve):
    cdef double gamma_shape(self, double shape) noexcept nogil
    cdef double root_power(self, double shape) noexcept nogil


cdef void sample_roots(double a, double power, Samples* samples) noexcept nogil
