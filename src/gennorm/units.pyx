# build: per level
"""The three parameterizations of the generalized Gaussian law."""

cimport cython
from libc.math cimport fabs

from ..ufunc.curve cimport PDF, Curve, Points, make_ufunc
from ..vector.elementary cimport exp
from ..vector.floats cimport BLOCK


cdef extern from "numerics/memo.h" nogil:
    void* thread_memo()

cdef struct LastUnit:
    double beta, unit
    Parameterization kind


cdef void rescale(
    const double* beta, const double* scale, Py_ssize_t n, Parameterization kind, double* out
) noexcept nogil:
    cdef double logarithm[BLOCK]
    cdef Py_ssize_t i
    if kind == STD:
        for i in range(n):
            logarithm[i] = log_unit(bounded_shape(beta[i]), STD)
    else:
        for i in range(n):
            logarithm[i] = log_unit(bounded_shape(beta[i]), SUBBOTIN) if kind == SUBBOTIN else 0.0
    for i in range(n):
        out[i] = scale[i] * exp(logarithm[i])
    for i in range(n):
        if not fabs(logarithm[i]) < 700.0:  # the unit alone may be out of range
            out[i] = exp(log(scale[i]) + logarithm[i])


cdef double unit_for(double beta, Parameterization kind) noexcept nogil:
    # It takes longer than ten draws, so each thread keeps its last result.
    cdef double scale = 1.0
    if kind == SCIPY:
        return 1.0
    cdef LastUnit* last = <LastUnit*>thread_memo()
    if last.beta != beta or last.kind != kind:
        last.beta, last.kind = beta, kind
        rescale(&beta, &scale, 1, kind, &last.unit)
    return last.unit


def unit(double beta, str parameterization, /):
    """SciPy's scale for a scale of 1."""
    return unit_for(beta, parameterization_named(parameterization))


@cython.internal
cdef class Rescale(Curve):
    cdef Parameterization kind

    def __init__(self, str parameterization):
        self.kind, self.shapes, self.quantity = parameterization_named(parameterization), 1, PDF

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        rescale(points.shape[0], points.x, points.count, self.kind, out)


# Ufuncs of (beta, scale) that return SciPy's scale, by parameterization.
scipy_scale = {
    name: make_ufunc(Rescale(name), b"scipy_scale", b"", False)
    for name in ("scipy", "std", "subbotin")
}


def log_scatter_unit(double beta, double dim):
    """Half the log of scatter / covariance in the multivariate law."""
    return log_std_unit(1.0 / bounded_shape(beta), dim)
