# build: per level
"""Quantiles of a power of a gamma variable, directly and as the nodes of a table.

Nodes follow Monir, Mraoui and El Hilali: Newton's method on a Gauss-Legendre integral of the
density, here over the short stretch from the first node of a piece.
"""

from libc.math cimport INFINITY, NAN, fabs

from ..numerics.legendre cimport gauss_legendre
from ..numerics.piecewise cimport DEGREE, Samples
from ..sampling.inversion cimport mass_key
from ..ufunc.curve cimport ISF, Curve, Points
from ..vector.elementary cimport exp, expm1, log_normal, pow
from ..vector.floats cimport BLOCK, EPSILON, LARGEST
from .complete cimport LARGE_SHAPE, reciprocal_gamma1p
from .inverse cimport LOG_TINY_ROOT, Roots, find_roots
from .ratios cimport Tails, smaller_tails

cdef enum:
    GAUSS_POINTS = 8
    MAX_STEPS = 8  # a piece that needs more is halved

cdef double GAUSS_NODE[GAUSS_POINTS]
cdef double GAUSS_WEIGHT[GAUSS_POINTS]
gauss_legendre(GAUSS_POINTS, GAUSS_NODE, GAUSS_WEIGHT)


cdef inline double power_of_root(
    double a, double power, double key, double x, double small_log
) noexcept nogil:
    # A tiny root may underflow while its power does not: there x**a = P * Gamma(1 + a).
    cdef bint tiny = (small_log < LOG_TINY_ROOT) & (a < LARGE_SHAPE)
    cdef double p = key if key > 0.0 else 1.0 + key
    return pow(p / reciprocal_gamma1p(a) if tiny else x, power / a if tiny else power)


cdef void powers_of_roots(
    const double* a, const double* power, const double* key, Py_ssize_t n, double* out
) noexcept nogil:
    # x**power for the root x of each key (see `find_roots`); x itself if `power` is NULL.
    cdef Roots roots
    cdef Py_ssize_t i
    find_roots(a, key, n, &roots)
    if power:
        for i in range(n):
            roots.x[i] = power_of_root(a[i], power[i], key[i], roots.x[i], roots.small_log[i])
    for i in range(n):
        out[i] = roots.x[i]


cdef bint solve_offsets(double a, double x, const double* area, double* y) noexcept nogil:
    # Find where the integral of relative_density from 0 reaches each area.
    cdef double integral[DEGREE]
    cdef double step[DEGREE]
    cdef double bend = a - x, worst
    cdef Py_ssize_t j, k
    for j in range(DEGREE):
        y[j] = area[j] / (1.0 + 0.5 * bend * area[j])
    for _ in range(MAX_STEPS):
        for j in range(DEGREE):
            integral[j] = 0.0
        for k in range(GAUSS_POINTS):
            for j in range(DEGREE):
                integral[j] += GAUSS_WEIGHT[k] * relative_density(a, x, GAUSS_NODE[k] * y[j])
        for j in range(DEGREE):
            step[j] = (area[j] - y[j] * integral[j]) / relative_density(a, x, y[j])
            # The second-order term makes the convergence cubic.
            y[j] += step[j] * (1.0 - 0.5 * step[j] * (bend - x * expm1(min(y[j], 700.0))))
        worst = 0.0
        for j in range(DEGREE):
            worst += fabs(step[j])
        if worst <= 2e-5 * fabs(y[DEGREE - 1]):
            return True
    return False


cdef void sample_roots(double a, double power, Samples* samples) noexcept nogil:
    # Sample x**power, or log(x) if the power is 0.
    cdef double area[DEGREE]
    cdef double y[DEGREE]
    cdef double key = samples.key[0], mass = fabs(key), density, x, sensitivity
    cdef Roots roots
    cdef Tails tails
    cdef Py_ssize_t j
    find_roots(&a, &key, 1, &roots)
    x = roots.x[0]
    cdef bint tiny = roots.small_log[0] < LOG_TINY_ROOT
    if tiny:
        density = a * (key if key > 0.0 else 1.0 + key) / mass
    else:
        smaller_tails(&a, &x, NULL, 1, &tails)
        density = tails.slope[0] * tails.factor[0] * (exp(tails.exponent[0]) / mass)
    for j in range(DEGREE):
        area[j] = (samples.key[j + 1] - key) / mass / density
    cdef bint converged = solve_offsets(a, x, area, y)
    samples.rise[0] = 0.0
    sensitivity = min(1.0 / density, fabs(y[DEGREE - 1] * key / (samples.key[DEGREE] - key)))
    if power == 0.0:
        samples.base = roots.small_log[0] if tiny else log_normal(x)
        for j in range(DEGREE):
            samples.rise[j + 1] = y[j]
        samples.tolerance = 2.0 * EPSILON * (1.0 + sensitivity)
    else:
        samples.base = power_of_root(a, power, key, x, roots.small_log[0])
        for j in range(DEGREE):
            samples.rise[j + 1] = samples.base * expm1(power * y[j])
        samples.tolerance = 2.0 * EPSILON * (1.0 + power * sensitivity) * min(
            samples.base, samples.base + samples.rise[DEGREE]
        )
    if not converged or mass < 1e-280 or power != 0.0 and samples.base < 1e-280:
        samples.tolerance = -1.0


cdef class GammaQuantile(Curve):
    """``gammaincinv`` or ``gammainccinv``; subclasses turn it into that of a power."""

    def __init__(self, quantity):
        self.quantity = quantity
        self.shapes = 1
        self.min_depth = 2
        self.piece_cost = 16.0

    cdef double gamma_shape(self, double shape) noexcept nogil:
        return shape

    cdef double root_power(self, double shape) noexcept nogil:
        # What a table holds. For small shapes x spans many orders in a piece, so it is log(x).
        return 1.0 if shape >= 1.0 else 0.0

    cdef void to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef double sign = -1.0 if self.quantity == ISF else 1.0
        cdef Py_ssize_t i
        for i in range(points.count):
            # Only a tabulated half may be rounded down; `evaluate` solves for 1/2 itself.
            key[i] = sign * mass_key(points.x[i], 1.0 - points.x[i])
            key[i] = key[i] if (points.x[i] >= 0.0) & (points.x[i] <= 1.0) else NAN

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef double a[BLOCK]
        cdef double key[BLOCK]
        cdef double shape, p, lower = self.quantity != ISF
        cdef Py_ssize_t i
        for i in range(points.count):
            shape, p = points.shape[0][i], points.x[i]
            a[i] = shape if (shape > 0.0) & (shape <= LARGEST) else 1.0
            p = p if (p > 0.0) & (p < 1.0) else 1e-30
            key[i] = (p if p <= 0.5 else p - 1.0) * (2.0 * lower - 1.0)
        powers_of_roots(a, NULL, key, points.count, out)
        for i in range(points.count):
            shape, p = points.shape[0][i], points.x[i]
            out[i] = out[i] if a[i] == shape else NAN
            out[i] = 0.0 if p == 1.0 - lower else out[i]
            out[i] = INFINITY if p == lower else out[i]
            out[i] = out[i] if (shape >= 0.0) & (p >= 0.0) & (p <= 1.0) else NAN

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return 1e-100 <= self.gamma_shape(shape[0]) <= 1e15

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        sample_roots(self.gamma_shape(shape[0]), self.root_power(shape[0]), samples)

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        cdef Py_ssize_t i
        if self.root_power(points.shape[0][0]) == 0.0:
            for i in range(points.count):
                out[i] = exp(out[i])
