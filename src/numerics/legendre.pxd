# Gauss-Legendre rules on [0, 1].

from libc.math cimport fabs

from ..vector.elementary cimport sin
from ..vector.floats cimport PI


cdef inline double legendre(int degree, double x, double* lower) noexcept nogil:
    # Return the Legendre polynomial P_degree(x), and store P_(degree-1)(x) in `lower`.
    cdef double value = 1.0
    cdef int k
    lower[0] = 0.0
    for k in range(degree):
        value, lower[0] = ((2 * k + 1) * x * value - k * lower[0]) / (k + 1), value
    return value


cdef inline void gauss_legendre(int count, double* node, double* weight) noexcept nogil:
    # Fill in the rule with `count` nodes. The nodes are the roots of P_count, which Newton's method
    # finds from Tricomi's estimates in at most five steps.
    cdef double x, value, lower, slope, step
    cdef int k
    for k in range(count):
        x = sin(PI * ((k + 0.75) / (count + 0.5) - 0.5))
        step = 1.0
        for _ in range(10):
            value = legendre(count, x, &lower)
            slope = count * (lower - x * value) / ((1.0 - x) * (1.0 + x))
            if fabs(step) < 1e-15:
                break
            step = value / slope
            x -= step
        node[k] = 0.5 + 0.5 * x
        weight[k] = 1.0 / ((1.0 - x) * (1.0 + x) * slope * slope)
