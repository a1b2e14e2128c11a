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
distributions", also pair a gamma law with a normal angle. Here the gamma value is itself a
candidate of Marsaglia and Tsang, and one test settles all. At worst, about one in three passes.
"""

from libc.math cimport INFINITY, fabs, sqrt
from libc.stdint cimport uint64_t
from libc.string cimport memset

from ..bits.filling cimport fill_words
from ..bits.words cimport bitgen_t, uniform
from ..gamma.variates cimport gamma_centre, log_gamma_acceptance
from ..gennorm_draws.band_kernel cimport draw_banded
from ..vector.elementary cimport bare_exp, bare_log, expm1, log1p, sin
from ..vector.floats cimport BLOCK, HALF_PI, PI, clamp
from ..vector.polynomials cimport exp_remainder, sin_remainder


cdef double HIGH_ALPHA = 0.25  # where the two envelopes take the same time, at the least weight
cdef double FLAT_RATE = 0.08  # below it, a flat envelope for u has less area than a half-normal one


cdef inline double sinc_less_one(double x) noexcept nogil:
    # For abs(x) <= pi/2.
    return (x * x) * sin_remainder(x * x)


cdef inline double above_tangent(double x) noexcept nogil:
    # exp(x) - 1 - x, with full relative accuracy.
    return (x * x) * exp_remainder(x) if fabs(x) < 0.34 else expm1(x) - x


cdef void log_zolotarev(
    const double* alpha, const double* u, Py_ssize_t n, double* out
) noexcept nogil:
    # log(zeta), with full relative accuracy, since it is multiplied by L. With m = min(alpha, b),
    # it is m log(sinc(m u) / sinc(u)) + (1 - m) log(sinc((1 - m) u) / sinc(u)). The second
    # ratio is expanded by the sine of a difference, so that nothing cancels at small m or small u.
    cdef double other[BLOCK]
    cdef double m, x, near, ratio, whole, part, versine, part_versine
    cdef Py_ssize_t i
    for i in range(n):
        m, x = min(alpha[i], 1.0 - alpha[i]), u[i]
        near = min(x, PI - x)
        whole, part = sinc_less_one(near), sinc_less_one(m * x)
        ratio = x / (near + near * whole)
        whole = whole if x < HALF_PI else (near * whole + (near - x)) / x
        versine, part_versine = sin(0.5 * x), sin(0.5 * m * x)
        versine, part_versine = 2.0 * versine * versine, 2.0 * part_versine * part_versine
        out[i] = (part - whole) * ratio
        other[i] = m * ratio * (whole + versine - (1.0 - versine) * part) - part_versine
        other[i] /= 1.0 - m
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
    cdef double rate[BLOCK]
    cdef double angle, other
    cdef Py_ssize_t i, flat = 0
    cdef int status = 0
    for i in range(n):
        rate[i] = 0.5 * (weight[i] - 1.0) * (alpha[i] * (1.0 - alpha[i]))
        rate[i] = rate[i] if rate[i] > FLAT_RATE else 0.0
    for i in range(n):
        flat += rate[i] == 0.0
    if flat < n:
        status = draw_banded(bits, 2.0, u, n)  # with the density exp(-x**2)
        for i in range(n):
            u[i] = fabs(u[i]) / sqrt(max(rate[i], FLAT_RATE))
    else:
        memset(u, 0, n * sizeof(double))
    if flat:
        fill_words(bits, words, n)
        for i in range(n):
            angle, other = u[i], PI * uniform(words[i])
            u[i] = angle if rate[i] else other
    for i in range(n):
        other = rate[i] * (u[i] * u[i])
        log_acceptance[i] = other if u[i] < PI else -INFINITY
        u[i] = u[i] if u[i] < PI else 1.0
    return status


cdef int propose_exponents(
    bitgen_t* bits, const double* alpha, const double* weight, Py_ssize_t n, double* y, double* g,
    double* log_acceptance,
) noexcept nogil:
    # Writes y and L g, and adds to `log_acceptance`. On the way, `g` holds Marsaglia and Tsang's d,
    # and then the term of g that has the gamma law. In the exponent of the other term, `touch` is
    # where its tangent meets it, and `past` is the distance from there.
    cdef uint64_t words[BLOCK]
    cdef double[BLOCK] inverse_shape, w, touch, past, rise
    cdef double a, b, shape, t, gap
    cdef Py_ssize_t i, low = 0
    cdef int status = draw_banded(bits, 2.0, w, n)
    for i in range(n):
        shape = (1.0 - alpha[i] if alpha[i] >= HIGH_ALPHA else alpha[i]) * weight[i]
        inverse_shape[i], g[i] = 1.0 / shape, gamma_centre(shape)
        w[i] /= sqrt(4.5 * g[i])
    for i in range(n):
        t = w[i]
        w[i], gap = t if t > -1.0 else 0.0, 0.0 if t > -1.0 else INFINITY
        log_acceptance[i] -= gap
    for i in range(n):
        y[i] = log1p(w[i])
        log_acceptance[i] += log_gamma_acceptance(g[i], w[i], y[i])
    for i in range(n):  # the log of a gamma value of shape 1 + `shape`, over `shape`
        y[i] = 3.0 * y[i] + log1p((2.0 / 3.0) * inverse_shape[i])
    for i in range(n):
        low += alpha[i] < HIGH_ALPHA
        touch[i] = 0.0
    if low:
        fill_words(bits, words, n)
        for i in range(n):  # a power of a uniform number lowers the shape by 1
            gap = bare_log(uniform(words[i])) * inverse_shape[i]
            y[i] += 0.0 if alpha[i] >= HIGH_ALPHA else gap
        for i in range(n):
            touch[i] = log1p(1.0 / ((1.0 - alpha[i]) * weight[i]))
    for i in range(n):
        g[i] = bare_exp(clamp(y[i], -700.0, 500.0))
        y[i] /= alpha[i] if alpha[i] >= HIGH_ALPHA else alpha[i] - 1.0
    for i in range(n):
        a, b, t = alpha[i], 1.0 - alpha[i], alpha[i] * y[i] - touch[i]
        past[i] = min(-b * y[i] if a >= HIGH_ALPHA else t, 500.0)
    for i in range(n):
        rise[i] = above_tangent(past[i])
    for i in range(n):
        a, b, t, gap = alpha[i], 1.0 - alpha[i], past[i], rise[i]
        shape = (a if a >= HIGH_ALPHA else b) * weight[i] + (0.0 if a >= HIGH_ALPHA else 1.0)
        log_acceptance[i] -= shape * gap
        g[i] = (b if a >= HIGH_ALPHA else a) * weight[i] * g[i] + shape * (1.0 + t + gap)
    return status


cdef int propose_tilted(
    bitgen_t* bits, const double* alpha, const double* weight, Py_ssize_t n, double* log_value,
    double* log_acceptance,
) noexcept nogil:
    # For n <= BLOCK and 0 < alpha < 1. `log_value` gets the log of a candidate over the mean.
    cdef double[BLOCK] u, y, weighted_g, log_zeta
    cdef Py_ssize_t i
    cdef int status = propose_angles(bits, alpha, weight, n, u, log_acceptance)
    status = status or propose_exponents(bits, alpha, weight, n, y, weighted_g, log_acceptance)
    if status:
        return status
    log_zolotarev(alpha, u, n, log_zeta)
    for i in range(n):
        log_acceptance[i] += log_zeta[i] - expm1(log_zeta[i]) * weighted_g[i]
        log_value[i] = log_zeta[i] + (alpha[i] - 1.0) * y[i]
    return 0
