"""The incomplete gamma ratios as signed tails."""

from libc.math cimport fabs

from ..vector.elementary cimport exp
from .ratios cimport Tails


cdef inline void signed_ratios(
    const Tails* tails, Py_ssize_t n, bint upper, double* out
) noexcept nogil:
    # Q if `upper`, or else P, in the form that `TailCurve.signed_tails` returns.
    cdef double tail, side = upper
    cdef Py_ssize_t i
    for i in range(n):
        tail = fabs(tails.factor[i]) * exp(tails.exponent[i])
        out[i] = tail if tails.upper[i] == side else -tail
