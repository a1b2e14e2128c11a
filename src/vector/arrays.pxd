# Powers of a block of values. One short loop for each step keeps the pipelines much fuller than
# one long loop, and common exponents need no logarithm. `out` may be `x`.

from libc.math cimport fabs, sqrt

from .elementary cimport exp_normal, log_normal
from .floats cimport clamp


cdef inline bint raise_simply(const double* x, double y, double* out, Py_ssize_t n) noexcept nogil:
    # abs(x)**y if y is 1/2, 1 or 2; returns whether it is.
    cdef Py_ssize_t i
    if y == 1.0:
        for i in range(n):
            out[i] = fabs(x[i])
    elif y == 2.0:
        for i in range(n):
            out[i] = x[i] * x[i]
    elif y == 0.5:
        for i in range(n):
            out[i] = sqrt(fabs(x[i]))
    return y == 1.0 or y == 2.0 or y == 0.5


cdef inline void raise_roughly(const double* x, double y, double* out, Py_ssize_t n) noexcept nogil:
    # rough_pow(abs(x), y)
    cdef Py_ssize_t i
    if not raise_simply(x, y, out, n):
        for i in range(n):
            out[i] = clamp(y * log_normal(fabs(x[i])), -707.0, 707.0)
        for i in range(n):
            out[i] = exp_normal(out[i])
