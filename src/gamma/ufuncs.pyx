# build: per level
"""The six ufuncs of ``ggdfast.special``."""

cimport cython
from libc.math cimport NAN

from ..numerics.piecewise cimport NODES, Samples
from ..ufunc.curve cimport (
    CDF, ISF, LOGCDF, LOGSF, PPF, SF, Curve, Points, TailCurve, from_signed_tails, make_ufunc,
)
from .quantile cimport GammaQuantile
from .ratios cimport Tails, incomplete_gammas, smaller_tails
from .signed cimport signed_ratios


cdef inline double centre_of(double a) noexcept nogil:
    # For large a the law is narrow, so its table is in x - a, which is exact between a/2 and 2a.
    return a if a >= 200.0 else 0.0


@cython.internal
cdef class GammaRatio(TailCurve):
    """P, Q or a logarithm of them."""

    def __init__(self, quantity):
        self.quantity = quantity
        self.shapes = 1
        self.min_depth = 1
        self.piece_cost = 32.0

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef bint upper = self.quantity in (SF, LOGSF), logarithm = self.quantity >= LOGCDF
        incomplete_gammas(points.shape[0], points.x, points.count, upper, logarithm, out)

    cdef void signed_tails(self, const Points* points, double* out) noexcept nogil:
        cdef Tails tails
        smaller_tails(points.shape[0], points.x, NULL, points.count, &tails)
        signed_ratios(&tails, points.count, self.quantity == SF, out)

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        if self.quantity < LOGCDF:
            from_signed_tails(out, points.count)

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return 0.0 < shape[0] <= 1e15

    cdef const double* to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef double centre = centre_of(points.shape[0][0])
        cdef Py_ssize_t i
        if not centre:
            return points.x
        for i in range(points.count):
            key[i] = points.x[i] - centre if points.x[i] > 0.5 * centre else NAN
        return key

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        cdef double x[NODES]
        cdef Py_ssize_t j
        for j in range(NODES):
            x[j] = centre_of(shape[0]) + samples.key[j]
        self.sample_at(shape, x, samples)


cdef str DOC = """{summary}

A ufunc with float32 and float64 loops. Outside the domain the result is NaN.

Parameters
----------
a : array_like
    Shape, positive.
{argument}

Returns
-------
scalar or ndarray
    {result}

Examples
--------
>>> from ggdfast import special
>>> print(f"{{special.{name}({example}):.10g}}")
{value}
"""
cdef str LIMIT = "x : array_like\n    Limit of the integral, at least 0."
cdef str PROBABILITY = "y : array_like\n    Probability, from 0 to 1."


cdef define(Curve curve, name, summary, argument, result, example, value):
    doc = DOC.format(
        name=name, summary=summary, argument=argument, result=result, example=example, value=value
    )
    return make_ufunc(curve, name.encode(), doc.encode(), False)


gammainc = define(
    GammaRatio(CDF), "gammainc", "Regularized lower incomplete gamma function.", LIMIT,
    "``P(a, x)``, the integral of ``t**(a-1) * exp(-t) / gamma(a)`` from 0 to `x`.",
    "120, 100", "0.02823039396",
)
gammaincc = define(
    GammaRatio(SF), "gammaincc", "Regularized upper incomplete gamma function.", LIMIT,
    "``Q(a, x) = 1 - P(a, x)``, with full relative accuracy where it is small.",
    "1e-10, 0.5", "5.597735948e-11",
)
log_gammainc = define(
    GammaRatio(LOGCDF), "log_gammainc", "Logarithm of `gammainc`.", LIMIT,
    "``log(P(a, x))``, finite even where P underflows.", "500, 1", "-2612.32846",
)
log_gammaincc = define(
    GammaRatio(LOGSF), "log_gammaincc", "Logarithm of `gammaincc`.", LIMIT,
    "``log(Q(a, x))``, finite even where Q underflows.", "0.5, 2000", "-2004.373066",
)
gammaincinv = define(
    GammaQuantile(PPF), "gammaincinv", "Inverse of `gammainc` in its second argument.", PROBABILITY,
    "The `x` for which ``P(a, x) = y``.", "120, 0.1", "106.192804",
)
gammainccinv = define(
    GammaQuantile(ISF), "gammainccinv", "Inverse of `gammaincc` in its second argument.",
    PROBABILITY, "The `x` for which ``Q(a, x) = y``.", "0.5, 1e-300", "686.9363156",
)
