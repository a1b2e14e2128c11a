"""The inverse of P(a, x) by Newton's method, started from a linear spline.

This follows section 4 of Monir, Mraoui and El Hilali, "Efficient procedure to generate generalized
Gaussian noise using linear spline tools". In the paper's symbols, `knots` is n, `grading` is r,
`last_knot` is x_epsilon, `knot(j)` is x_j, `height(j)` is P(a, x_j), and `start` returns the first
iterate. L, c1 to c4 and mu are named as in the paper.
"""

import numpy as np

cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, NAN, fabs, isnan, sqrt

from ..vector.elementary cimport exp, log, pow
from ..vector.floats cimport EPSILON, LARGEST, clamp
from .complete cimport deviance, log_gamma1p, log_gamma_star
from .inverse cimport LOG_TINY_ROOT
from .quadrature cimport PanelRule, density, lower_ratio, make_rule, upper_ratio

cnp.import_array()

cdef enum:
    # Bisection alone would reach any double in fewer steps. A root that has not converged is NaN.
    MAX_STEPS = 300

cdef struct Spline:
    double a, last_knot, grading
    Py_ssize_t knots
    double* height  # P at each knot. An entry is NaN until it is first needed.


cdef double asymptotic_root(double a, double q) noexcept nogil:
    # The expansion of section 4.1 for the root of Q(a, x) = q, for small q. It starts from x_0, the
    # larger root of exp(-x) x**a = q Gamma(a), which is solved in the form deviance = target.
    cdef double target = -log(q) + (
        log(a) * (a + 1.0) - a - log_gamma1p(a) if a < 16.0
        else 0.5 * log(a) - 0.9189385332046728 - log_gamma_star(a)
    )
    if target < 2.0:  # The expansion needs a small q, so return a rough start instead.
        return 2.0 * a + 2.0
    cdef double excess = target + sqrt(2.0 * target) * sqrt(a)
    for _ in range(8):  # The deviance is convex, so Newton's method converges from the right.
        excess -= (deviance(a, a + excess, excess).hi - target) * ((a + excess) / excess)
    cdef double x = a + excess
    cdef double b = (1.0 - a) / x, r = 1.0 / x, L = log(x)  # The paper's b / x_0, 1 / x_0 and L.
    cdef double c1 = L - 1.0
    cdef double c2 = (b * (3.0 - 2.0 * L) + r * (L * L - 2.0 * L + 2.0)) / 2.0
    cdef double c3 = (
        b * b * (6.0 * L - 11.0) + b * r * (24.0 * L - 24.0 - 9.0 * L * L)
        + r * r * (((2.0 * L - 6.0) * L + 12.0) * L - 12.0)
    ) / 6.0
    cdef double c4 = (
        b * b * b * (25.0 - 12.0 * L) + b * b * r * ((36.0 * L - 114.0) * L + 120.0)
        + b * r * r * (((84.0 - 22.0 * L) * L - 168.0) * L + 162.0)
        + r * r * r * ((((3.0 * L - 12.0) * L + 36.0) * L - 72.0) * L + 72.0)
    ) / 12.0
    return x - L + b * (c1 + c2 + c3 + c4)


cdef double last_knot(PanelRule* rule, double a) noexcept nogil:
    # The x at which Q is 1e-16. The expansion alone is off by up to 0.4%, so two Newton steps
    # follow.
    cdef double x = asymptotic_root(a, 1e-16), tail
    if 1e-12 < a < 1e20:
        for _ in range(2):
            tail = upper_ratio(rule, a, x)
            x *= exp(log(tail / 1e-16) * tail / density(a, x))
    return x


cdef double knot(const Spline* spline, Py_ssize_t j) noexcept nogil:
    return spline.last_knot * pow(j / <double>spline.knots, spline.grading)  # Equation 4.2


cdef double height(Spline* spline, PanelRule* rule, Py_ssize_t j) noexcept nogil:
    cdef double x
    if isnan(spline.height[j]):
        x = knot(spline, j)
        spline.height[j] = lower_ratio(rule, spline.a, x) if x > 0.0 else 0.0
    return spline.height[j]


cdef double start(Spline* spline, PanelRule* rule, double p) noexcept nogil:
    # Invert the spline at p, finding the interval by bisection. Next to 1, use the expansion.
    cdef Py_ssize_t middle, low = 0, high = spline.knots
    if 1.0 - p < 1e-12 or p >= height(spline, rule, high):
        return asymptotic_root(spline.a, 1.0 - p)
    while high - low > 1:
        middle = (low + high) // 2
        if height(spline, rule, middle) <= p:
            low = middle
        else:
            high = middle
    cdef double below = height(spline, rule, low)
    cdef double mu = (p - below) / (spline.height[high] - below)
    return (1.0 - mu) * knot(spline, low) + mu * knot(spline, high)  # Equation 4.4


cdef double polish(PanelRule* rule, double a, double p, double x, Py_ssize_t steps) noexcept nogil:
    # Newton's method on the smaller of P and Q. A step that would leave the bracket [low, high] is
    # replaced by bisection. If `steps` is negative, it goes on until it converges.
    cdef double small_log = (log(p) + log_gamma1p(a)) / a
    if small_log < LOG_TINY_ROOT:
        return exp(small_log)
    cdef double sign = 1.0 if p <= 0.5 else -1.0, mass = min(p, 1.0 - p)
    cdef double low = 0.999 * exp(small_log), high = min(a + 2.0 * (10.0 * sqrt(a) + 45.0), LARGEST)
    cdef double tail, slope, following
    x = clamp(x, low, high)
    for _ in range(steps if 0 <= steps < MAX_STEPS else MAX_STEPS):
        tail = lower_ratio(rule, a, x) if p <= 0.5 else upper_ratio(rule, a, x)
        slope = sign * density(a, x)
        if (tail < mass) == (p <= 0.5):
            low = x
        else:
            high = x
        if 0.5 * mass < tail < 2.0 * mass:
            following = x - x * ((tail - mass) / slope)
        else:  # Far from the root, the log of the tail is much closer to linear in log(x).
            following = x * exp((log(mass) - log(tail)) * (tail / slope))
        if fabs(tail - mass) <= 1e-9 * mass and fabs(following - x) <= 1e-9 * x:
            return following
        if fabs(following - x) <= EPSILON * x and a < 1e28 or high - low <= 2.0 * EPSILON * high:
            return x
        x = following if low < following < high else sqrt(low) * sqrt(high)
    return x if 0 <= steps < MAX_STEPS else NAN


def invert(cnp.ndarray a, cnp.ndarray p, Py_ssize_t knots, double grading, Py_ssize_t steps):
    """Return the roots for flat contiguous float64 arrays. A grading of 0 follows the shape."""
    result, heights = np.empty(len(a)), np.empty(knots + 1)
    cdef double* out = <double*>cnp.PyArray_DATA(result)
    cdef double shape, mass
    cdef PanelRule rule
    cdef Spline spline
    cdef Py_ssize_t i
    make_rule(&rule, 0, 8, 0.0)
    spline.a, spline.knots, spline.height = NAN, knots, <double*>cnp.PyArray_DATA(heights)
    for i in range(len(a)):
        shape, mass = (<double*>cnp.PyArray_DATA(a))[i], (<double*>cnp.PyArray_DATA(p))[i]
        PyErr_CheckSignals()
        if shape >= 0.0 and (mass == 0.0 or mass == 1.0):
            out[i] = INFINITY if mass else 0.0
            continue
        if not (0.0 < shape <= LARGEST and 0.0 < mass < 1.0):
            out[i] = NAN
            continue
        if shape >= 1e36:  # Every quantile rounds to the mean.
            out[i] = shape
            continue
        if shape != spline.a:
            spline.a, spline.last_knot = shape, last_knot(&rule, shape)
            # By Proposition 4.1, the spline's error falls as n**-2 if r > 2 / a.
            spline.grading = grading or clamp(4.0 / shape, 1.0, 64.0)
            heights.fill(NAN)
        out[i] = start(&spline, &rule, mass)
        if steps:
            out[i] = polish(&rule, shape, mass, out[i], steps)
    return result
