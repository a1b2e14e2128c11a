"""The three parameterizations of the generalized Gaussian law."""

from ..gamma.complete cimport log_gamma1p
from ..numerics.memo cimport recall
from ..ufunc.base cimport Curve, Points
from ..vector.elementary cimport bare_log, exp, log
from ..vector.floats cimport BLOCK


cdef void log_factorials(const double* x, Py_ssize_t n, double* out) noexcept nogil:
    # log(Gamma(1 + x)). The loop is long to compile, so the samplers share this one copy of it.
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = log_gamma1p(x[i])


cdef void log_std_units(const double* a, double dim, Py_ssize_t n, double* out) noexcept nogil:
    # The log of the scale that gives each of `dim` coordinates unit variance, for a = 1 / beta and
    # n <= BLOCK.
    cdef double[2 * BLOCK] x, logarithm
    cdef double constant = bare_log(dim + 2.0)
    cdef Py_ssize_t i
    for i in range(n):
        x[i], x[n + i] = dim * a[i], (dim + 2.0) * a[i]
    log_factorials(x, 2 * n, logarithm)
    for i in range(n):
        out[i] = 0.5 * (constant + logarithm[i] - logarithm[n + i])


cdef void log_units(const double* beta, Py_ssize_t n, int kind, double* out) noexcept nogil:
    # The log of SciPy's scale for a scale of 1.
    cdef Py_ssize_t i
    if kind == SUBBOTIN:
        for i in range(n):
            out[i] = log(bounded_shape(beta[i])) / bounded_shape(beta[i])
        return
    for i in range(n):
        out[i] = 1.0 / bounded_shape(beta[i]) if kind == STD else 0.0
    if kind == STD:
        log_std_units(out, 1.0, n, out)


cdef double log_unit(double beta, int kind) noexcept nogil:
    cdef double result = 0.0
    if kind != SCIPY:
        log_units(&beta, 1, kind, &result)
    return result


cdef void rescale(
    const double* beta, const double* scale, Py_ssize_t n, int kind, double* out
) noexcept nogil:
    cdef double unit[BLOCK]
    cdef Py_ssize_t i
    units_of(beta, n, kind, unit)
    for i in range(n):
        out[i] = scale[i] * unit[i]
    for i in range(n):
        if not 1e-304 < unit[i] < 1e304:  # the unit alone may be out of range
            out[i] = exp(log(scale[i]) + log_unit(beta[i], kind))


cdef void units_of(const double* beta, Py_ssize_t n, int kind, double* out) noexcept nogil:
    # SciPy's scale for a scale of 1, for n <= BLOCK.
    cdef Py_ssize_t i
    log_units(beta, n, kind, out)
    for i in range(n):
        out[i] = exp(out[i])


cdef double unit_for(double beta, int kind) noexcept nogil:
    # It takes longer than ten draws, so each thread keeps its last results.
    if kind == SCIPY:
        return 1.0
    cdef bint known
    cdef double* unit = <double*>recall(beta, kind, &known)
    if not known:
        units_of(&beta, 1, kind, unit)
    return unit[0]


cdef class Rescale(Curve):
    """Of (beta, scale): SciPy's scale."""

    cdef int kind

    def __init__(self, int kind):
        self.kind, self.shapes = kind, 1

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        rescale(points.shape[0], points.x, points.count, self.kind, out)


def log_scatter_unit(double beta, double dim):
    """Half the log of scatter / covariance in the multivariate law."""
    cdef double a = 1.0 / bounded_shape(beta)
    log_std_units(&a, dim, 1, &a)
    return a
