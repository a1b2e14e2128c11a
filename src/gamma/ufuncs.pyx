"""The six ufuncs of ``ggdfast.special``."""

from ..ufunc.base cimport CDF, ISF, LOGCDF, LOGSF, PPF, SF, Curve
from ..ufunc.factory cimport make_ufunc

from .quantile import GammaQuantile
from .ratio_curve import GammaRatio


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
    return make_ufunc(curve, name.encode(), doc.encode())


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
