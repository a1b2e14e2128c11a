"""The distribution functions that ggdfast/cython_api.pxd declares and documents."""

from ..gamma.one_point cimport incomplete_gamma, incomplete_gamma_root
from ..ufunc.base cimport MAX_SHAPES, Curve
from ..ufunc.factory cimport located_curve
from ..ufunc.grouping cimport make_operands
from ..ufunc.loop cimport evaluate_directly
from ..ufunc.operands cimport Operands, spaced
from .families cimport GENNORM, STABLE


cdef Curve gennorm_logpdf_curve = located_curve(GENNORM["logpdf"])
cdef Curve gennorm_cdf_curve = located_curve(GENNORM["cdf"])
cdef Curve gennorm_ppf_curve = located_curve(GENNORM["ppf"])
cdef Curve s0_logpdf = located_curve(STABLE["S0"]["logpdf"])
cdef Curve s0_cdf = located_curve(STABLE["S0"]["cdf"])
cdef Curve s0_ppf = located_curve(STABLE["S0"]["ppf"])
cdef Curve s1_logpdf = located_curve(STABLE["S1"]["logpdf"])
cdef Curve s1_cdf = located_curve(STABLE["S1"]["cdf"])
cdef Curve s1_ppf = located_curve(STABLE["S1"]["ppf"])


cdef double at_point(
    Curve curve, double first, double second, double x, double loc, double scale
) noexcept nogil:
    # The ufunc's own loop on one point. A law with one shape ignores `second`.
    cdef double[MAX_SHAPES + 4] number = [first, second, x, loc, scale, 0.0]
    cdef char* data[MAX_SHAPES + 4]
    cdef Py_ssize_t steps[MAX_SHAPES + 4]
    cdef int k, unused = MAX_SHAPES - curve.shapes
    for k in range(curve.shapes + 4):
        data[k], steps[k] = <char*>&number[k if k < curve.shapes else k + unused], 0
    cdef Operands operands = make_operands(curve, data, steps, 1, False, False)
    evaluate_directly(curve, &operands, spaced(0, 1, 1), number)
    return number[MAX_SHAPES + 3]


cdef api double scalar_gammainc(double a, double x) noexcept nogil:
    return incomplete_gamma(a, x, False, False)


cdef api double scalar_gammaincc(double a, double x) noexcept nogil:
    return incomplete_gamma(a, x, True, False)


cdef api double scalar_log_gammainc(double a, double x) noexcept nogil:
    return incomplete_gamma(a, x, False, True)


cdef api double scalar_log_gammaincc(double a, double x) noexcept nogil:
    return incomplete_gamma(a, x, True, True)


cdef api double scalar_gammaincinv(double a, double p) noexcept nogil:
    return incomplete_gamma_root(a, p, False)


cdef api double scalar_gammainccinv(double a, double q) noexcept nogil:
    return incomplete_gamma_root(a, q, True)


cdef api double gennorm_logpdf(double x, double beta, double loc, double scale) noexcept nogil:
    return at_point(gennorm_logpdf_curve, beta, 0.0, x, loc, scale)


cdef api double gennorm_cdf(double x, double beta, double loc, double scale) noexcept nogil:
    return at_point(gennorm_cdf_curve, beta, 0.0, x, loc, scale)


cdef api double gennorm_ppf(double p, double beta, double loc, double scale) noexcept nogil:
    return at_point(gennorm_ppf_curve, beta, 0.0, p, loc, scale)


cdef api double stable_logpdf(
    double x, double alpha, double beta, double loc, double scale, int s0
) noexcept nogil:
    if s0:
        return at_point(s0_logpdf, alpha, beta, x, loc, scale)
    return at_point(s1_logpdf, alpha, beta, x, loc, scale)


cdef api double stable_cdf(
    double x, double alpha, double beta, double loc, double scale, int s0
) noexcept nogil:
    if s0:
        return at_point(s0_cdf, alpha, beta, x, loc, scale)
    return at_point(s1_cdf, alpha, beta, x, loc, scale)


cdef api double stable_ppf(
    double p, double alpha, double beta, double loc, double scale, int s0
) noexcept nogil:
    if s0:
        return at_point(s0_ppf, alpha, beta, p, loc, scale)
    return at_point(s1_ppf, alpha, beta, p, loc, scale)
