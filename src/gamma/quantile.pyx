"""Quantiles of a power of a gamma variable, directly and as the nodes of a table.

Nodes follow Monir, Mraoui and El Hilali: Newton's method on a Gauss-Legendre integral of the
density, here over the short stretch from the first node of a piece.
"""

from libc.math cimport NAN, fabs

from ..numerics.legendre cimport gauss_legendre
from ..numerics.mass_keys cimport mass_key
from ..numerics.piecewise cimport DEGREE, Samples
from ..ufunc.base cimport ISF, Curve, Points
from ..vector.elementary cimport bare_log, exp, expm1, pow
from ..vector.floats cimport EPSILON
from .complete cimport LARGE_SHAPE, reciprocal_gamma1p
from .inverse cimport LOG_TINY_ROOT, Roots, find_roots, incomplete_gamma_roots
from .ratios cimport Tails, smaller_tails

cdef enum:
    GAUSS_POINTS = 8
    MAX_OFFSET_STEPS = 8  # a piece that needs more is halved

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
    # For each area, find the y at which the integral of relative_density from 0 reaches it.
    # Returns whether Newton's method converged.
    cdef double integral[DEGREE]
    cdef double step[DEGREE]
    cdef double bend = a - x, worst
    cdef Py_ssize_t j, k
    for j in range(DEGREE):
        y[j] = area[j] / (1.0 + 0.5 * bend * area[j])
    for _ in range(MAX_OFFSET_STEPS):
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
    # The nodes of a piece of x**power, or of log(x) if the power is 0. Only the first root is found
    # from the incomplete gamma function; the others are x * exp(y). The samplers' tables come from
    # here too, so a change of one bit changes their streams.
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
    # This is d log(x) / d log(mass), by which a rounding error in the key moves the root.
    sensitivity = min(1.0 / density, fabs(y[DEGREE - 1] * key / (samples.key[DEGREE] - key)))
    if power == 0.0:
        samples.base = roots.small_log[0] if tiny else bare_log(x)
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
        # The shape a of the gamma law, given the curve's own shape parameter.
        return shape

    cdef double root_power(self, double shape) noexcept nogil:
        # The table holds this power of x, where 0 stands for log(x). For a small shape, x itself
        # would span many orders of magnitude within one piece.
        return 1.0 if shape >= 1.0 else 0.0

    cdef const double* to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef double sign = -1.0 if self.quantity == ISF else 1.0
        cdef Py_ssize_t i
        for i in range(points.count):
            # `mass_key` moves 1/2 down by one rounding error, into the last piece of its octave.
            key[i] = sign * mass_key(points.x[i], 1.0 - points.x[i])
            key[i] = key[i] if (points.x[i] >= 0.0) & (points.x[i] <= 1.0) else NAN
        return key

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        incomplete_gamma_roots(points.shape[0], points.x, points.count, self.quantity == ISF, out)

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return 1e-100 <= self.gamma_shape(shape[0]) <= 1e15

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        sample_roots(self.gamma_shape(shape[0]), self.root_power(shape[0]), samples)

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        cdef Py_ssize_t i
        if self.root_power(points.shape[0][0]) == 0.0:
            for i in range(points.count):
                out[i] = exp(out[i])
