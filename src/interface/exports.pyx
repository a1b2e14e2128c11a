"""The functions that ggdfast/cython_api.pxd declares and documents."""

from libc.math cimport NAN

from ..bits.words cimport bitgen_t
from ..gamma.one_point cimport incomplete_gamma, incomplete_gamma_root
from ..ufunc.base cimport Curve
from ..ufunc.factory cimport located_curve
from ..ufunc.frozen cimport at_point
from .draws cimport draw_gennorm, draw_stable

from .families import GENNORM, STABLE


cdef Curve gennorm_logpdf_curve = located_curve(GENNORM["logpdf"])
cdef Curve gennorm_cdf_curve = located_curve(GENNORM["cdf"])
cdef Curve gennorm_ppf_curve = located_curve(GENNORM["ppf"])
cdef Curve s0_logpdf = located_curve(STABLE["S0"]["logpdf"])
cdef Curve s0_cdf = located_curve(STABLE["S0"]["cdf"])
cdef Curve s0_ppf = located_curve(STABLE["S0"]["ppf"])
cdef Curve s1_logpdf = located_curve(STABLE["S1"]["logpdf"])
cdef Curve s1_cdf = located_curve(STABLE["S1"]["cdf"])
cdef Curve s1_ppf = located_curve(STABLE["S1"]["ppf"])


cdef api double random_gennorm(
    bitgen_t* bits, double beta, double loc, double scale
) noexcept nogil:
    cdef double x
    return NAN if draw_gennorm(bits, NULL, beta, loc, scale, 0, 0, &x, 1) else x


cdef api int random_gennorm_fill(
    bitgen_t* bits, double beta, double loc, double scale, Py_ssize_t count, double* out
) noexcept nogil:
    return draw_gennorm(bits, NULL, beta, loc, scale, 0, 0, out, count)


cdef api double random_stable(
    bitgen_t* bits, double alpha, double beta, double loc, double scale, int s0
) noexcept nogil:
    cdef double x
    return NAN if draw_stable(bits, NULL, alpha, beta, loc, scale, s0 != 0, 0, &x, 1) else x


cdef api int random_stable_fill(
    bitgen_t* bits, double alpha, double beta, double loc, double scale, int s0, Py_ssize_t count,
    double* out,
) noexcept nogil:
    return draw_stable(bits, NULL, alpha, beta, loc, scale, s0 != 0, 0, out, count)


cdef api double gammainc(double a, double x) noexcept nogil:
    return incomplete_gamma(a, x, False, False)


cdef api double gammaincc(double a, double x) noexcept nogil:
    return incomplete_gamma(a, x, True, False)


cdef api double log_gammainc(double a, double x) noexcept nogil:
    return incomplete_gamma(a, x, False, True)


cdef api double log_gammaincc(double a, double x) noexcept nogil:
    return incomplete_gamma(a, x, True, True)


cdef api double gammaincinv(double a, double p) noexcept nogil:
    return incomplete_gamma_root(a, p, False)


cdef api double gammainccinv(double a, double q) noexcept nogil:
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
