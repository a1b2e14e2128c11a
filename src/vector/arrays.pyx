"""Powers of a block of values. `out` may be the same array as `x`.

The logarithm and the exponential each get a loop of their own, because the processor overlaps the
iterations of a short loop much better than those of a long one.
"""

from libc.math cimport fabs, sqrt

from .elementary cimport bare_exp, bare_log
from .floats cimport clamp


cdef bint raise_simply(const double* x, double y, double* out, Py_ssize_t n) noexcept nogil:
    # If y is 1/2, 1 or 2, which need no logarithm, write abs(x)**y and return True. Otherwise leave
    # `out` alone and return False.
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


cdef void raise_roughly(const double* x, double y, double* out, Py_ssize_t n) noexcept nogil:
    # Write abs(x)**y, with the accuracy and the range of `rough_pow`.
    cdef Py_ssize_t i
    if not raise_simply(x, y, out, n):
        for i in range(n):
            out[i] = clamp(y * bare_log(fabs(x[i])), -707.0, 707.0)
        for i in range(n):
            out[i] = bare_exp(out[i])
