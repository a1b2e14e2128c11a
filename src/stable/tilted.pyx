# build: per level
"""Candidates for a heavily tilted positive stable law, accepted at a rate that is bounded below.

Let L = time * tilt**alpha >= 1, which is `weight` here, and b = 1 - alpha. Zolotarev's function is

    zeta(u) = sinc(alpha u)**alpha * sinc(b u)**b / sinc(u) >= exp(alpha b u**2 / 2).

In Kanter's formula, put E = b L zeta exp(alpha y). The tilted value is then its mean times
zeta exp(-b y), where (u, y) has a density proportional to

    zeta exp(alpha y - L zeta g),    g = b exp(alpha y) + alpha exp(-b y) >= 1.

Since zeta g >= (zeta - 1) + g, a function of u times a function of y is an envelope:

- zeta exp(-L (zeta - 1)) <= exp(-(L - 1) alpha b u**2 / 2), a half-normal or nearly flat density.
- In exp(alpha y - L g), one term of g is replaced by a tangent, which leaves a gamma law for
  the other. For a high alpha, b L exp(alpha y) has the shape 1 + b L. Otherwise
  alpha L exp(-b y) has the shape alpha L, with the tangent at exp(alpha y) = 1 + 1 / (b L).

Qu, Dassios and Zhao, "Random variate generation for exponential and gamma tilted stable
distributions", also pair a gamma law with a normal angle. At least one candidate in three passes.
"""

from libc.math cimport INFINITY, fabs, sqrt
from libc.stdint cimport uint64_t

from ..bits.words cimport STUCK, bitgen_t, fill_words, uniform
from ..gamma.variates cimport draw_gammas
from ..gennorm.banded cimport draw_banded
from ..vector.elementary cimport exp_normal, expm1, log1p, log_normal, sin
from ..vector.floats cimport BLOCK, HALF_PI, PI, clamp
from ..vector.polynomials cimport exp_remainder, sin_remainder

cdef double HIGH_ALPHA = 0.35  # where the two envelopes are equally good, at the least weight


cdef inline double sinc_less_one(double x) noexcept nogil:
    # For abs(x) <= pi/2.
    return (x * x) * sin_remainder(x * x)


cdef inline double above_tangent(double x) noexcept nogil:
    # exp(x) - 1 - x, with full relative accuracy.
    return (x * x) * exp_remainder(x) if fabs(x) < 0.34 else expm1(min(x, 700.0)) - x


cdef void log_zolotarev(
    const double* alpha, const double* u, Py_ssize_t n, double* out
) noexcept nogil:
    # log(zeta), with full relative accuracy, since it is multiplied by L. With m = min(alpha, b),
    # it is m log(sinc(m u) / sinc(u)) + (1 - m) log(sinc((1 - m) u) / sinc(u)). The second
    # ratio is expanded by the sine of a difference, so that nothing cancels at small m or small u.
    cdef double other[BLOCK]
    cdef double m, x, sine, whole, part, versine, part_versine
    cdef Py_ssize_t i
    for i in range(n):
        m, x = min(alpha[i], 1.0 - alpha[i]), u[i]
        sine, part = sin(min(x, PI - x)), sinc_less_one(m * x)
        whole = sinc_less_one(min(x, HALF_PI)) if x < HALF_PI else sine / x - 1.0
        versine, part_versine = sin(0.5 * x), sin(0.5 * m * x)
        versine, part_versine = 2.0 * versine * versine, 2.0 * part_versine * part_versine
        out[i] = (part - whole) * (x / sine)
        other[i] = (m * (x / sine) * (whole + versine - (1.0 - versine) * part) - part_versine) / (
            1.0 - m
        )
    for i in range(n):
        out[i] = min(alpha[i], 1.0 - alpha[i]) * log1p(out[i])
    for i in range(n):
        out[i] += max(alpha[i], 1.0 - alpha[i]) * log1p(other[i])


cdef int propose_angles(
    bitgen_t* bits, const double* alpha, const double* weight, Py_ssize_t n, double* u,
    double* log_acceptance,
) noexcept nogil:
    # `log_acceptance` gets minus the log of the envelope, or -inf for an angle beyond pi.
    cdef uint64_t words[BLOCK]
    cdef double rate, angle
    cdef Py_ssize_t i
    cdef int status = draw_banded(bits, 2.0, u, n)  # with the density exp(-x**2)
    fill_words(bits, words, n)
    for i in range(n):
        rate = 0.5 * (weight[i] - 1.0) * (alpha[i] * (1.0 - alpha[i]))
        rate = rate if rate > 0.08 else 0.0  # below that, the flat envelope has less area
        angle = fabs(u[i]) / sqrt(rate) if rate else PI * uniform(words[i])
        log_acceptance[i] = rate * (angle * angle) if angle < PI else -INFINITY
        u[i] = angle if angle < PI else 1.0
    return status


cdef int propose_tilted(
    bitgen_t* bits, const double* alpha, const double* weight, Py_ssize_t n, double* log_value,
    double* log_acceptance,
) noexcept nogil:
    # For n <= BLOCK and 0 < alpha < 1. `log_value` gets the log of a candidate over the mean.
    cdef double[BLOCK] shape, spare, y, u, g
    cdef double a, b, gap
    cdef Py_ssize_t i
    for i in range(n):
        shape[i] = (1.0 - alpha[i] if alpha[i] >= HIGH_ALPHA else alpha[i]) * weight[i]
    if draw_gammas(bits, shape, n, y, spare) == STUCK:
        return STUCK
    cdef int status = propose_angles(bits, alpha, weight, n, u, log_acceptance)
    for i in range(n):  # the log of a gamma value of shape 1 + `shape`, over `shape`
        y[i] += log1p((2.0 / 3.0) / shape[i])
    for i in range(n):  # a power of a uniform number lowers its shape by 1
        a, b = alpha[i], 1.0 - alpha[i]
        gap = log_normal(fabs(spare[i])) / shape[i]
        y[i] = y[i] / a if a >= HIGH_ALPHA else -(y[i] + gap) / b
    for i in range(n):
        spare[i] = log1p(1.0 / ((1.0 - alpha[i]) * weight[i]))
    for i in range(n):
        a, b = alpha[i], 1.0 - alpha[i]
        gap = above_tangent(-b * y[i] if a >= HIGH_ALPHA else a * y[i] - spare[i])
        log_acceptance[i] -= (a * weight[i] if a >= HIGH_ALPHA else b * weight[i] + 1.0) * gap
    for i in range(n):
        g[i] = (1.0 - alpha[i]) * exp_normal(clamp(alpha[i] * y[i], -700.0, 500.0))
    for i in range(n):
        log_value[i] = (alpha[i] - 1.0) * y[i]
        g[i] += alpha[i] * exp_normal(clamp(log_value[i], -700.0, 500.0))
    log_zolotarev(alpha, u, n, spare)
    for i in range(n):
        log_acceptance[i] += spare[i] - weight[i] * expm1(spare[i]) * g[i]
        log_value[i] += spare[i]
    return status
