"""The three parameterizations of the generalized Gaussian law."""

cimport cython
from libc.math cimport fabs

from ..ufunc.curve cimport PDF, Curve, Points, make_ufunc
from ..vector.elementary cimport exp


cdef double rescale(double beta, double scale, Parameterization kind) noexcept nogil:
    cdef double logarithm = log_unit(bounded_shape(beta), kind)
    return scale * exp(logarithm) if fabs(logarithm) < 700.0 else exp(log(scale) + logarithm)


def unit(double beta, str parameterization, /):
    """SciPy's scale for a scale of 1."""
    return rescale(beta, 1.0, parameterization_named(parameterization))


@cython.internal
cdef class Rescale(Curve):
    cdef Parameterization kind

    def __init__(self, str parameterization):
        self.kind, self.shapes, self.quantity = parameterization_named(parameterization), 1, PDF

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(points.count):
            out[i] = rescale(points.shape[0][i], points.x[i], self.kind)


# Ufuncs of (beta, scale) that return SciPy's scale, by parameterization.
scipy_scale = {
    name: make_ufunc(Rescale(name), b"scipy_scale", b"", False)
    for name in ("scipy", "std", "subbotin")
}


def log_scatter_unit(double beta, double dim):
    """Half the log of scatter / covariance in the multivariate law."""
    return log_std_unit(1.0 / bounded_shape(beta), dim)
