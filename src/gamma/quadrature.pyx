"""P(a, x) by Gauss-Legendre quadrature on a graded mesh (Monir et al., section 3)."""

import numpy as np

cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, NAN, fabs, floor, sqrt

from ..numerics.legendre cimport gauss_legendre
from ..vector.elementary cimport exp_extended, log1p, log_extended, pow
from ..vector.extended cimport Extended, add, exact_sum, extended, scaled
from ..vector.floats cimport EPSILON, LARGEST, SMALLEST
from .complete cimport LARGE_SHAPE, deviance, reciprocal_gamma1p, stirling_factor
from .quantile cimport relative_density

cnp.import_array()

cdef enum:
    FIRST_PANELS = 16
    MOST_PANELS = 1 << 16

cdef struct Mesh:
    double a, anchor
    double start, width  # the mesh runs from anchor + start over this width
    double grading
    bint singular  # the first panel takes the density as linear
    bint logarithmic  # the variable is log(t / anchor)


cdef void make_rule(Rule* rule, Py_ssize_t panels, int nodes, double grading) noexcept nogil:
    rule.panels, rule.nodes, rule.grading, rule.capped = panels, nodes, grading, False
    gauss_legendre(nodes, rule.node, rule.weight)


cdef inline double small_density(double a, double t) noexcept nogil:
    # t**a exp(-t) / Gamma(1 + a), the density of shape a + 1
    cdef Extended exponent = add(scaled(log_extended(t), a), extended(-t, 0.0))
    exponent.lo = exponent.lo if exponent.hi > -750.0 else 0.0
    return reciprocal_gamma1p(a) * exp_extended(exponent)


cdef inline double large_density(double a, double t, double excess) noexcept nogil:
    # The same by Stirling's formula, Remark 3.1
    cdef Extended exponent = deviance(a, t, excess)
    return stirling_factor(a) * exp_extended(extended(-exponent.hi, -exponent.lo))


cdef double density(double a, double x) noexcept nogil:
    # x times the gamma density
    return a * (small_density(a, x) if a < LARGE_SHAPE else large_density(a, x, x - a))


cdef double panel(const Rule* rule, const Mesh* mesh, double start, double width) noexcept nogil:
    cdef double value[MAX_NODES]
    cdef double a = mesh.a, anchor = mesh.anchor, offset, t, total = 0.0
    cdef Py_ssize_t k, nodes = rule.nodes
    if mesh.logarithmic:
        for k in range(nodes):
            value[k] = relative_density(a, anchor, start + width * rule.node[k])
    elif a < LARGE_SHAPE:
        for k in range(nodes):
            t = max(anchor + (start + width * rule.node[k]), SMALLEST)
            value[k] = small_density(a - 1.0, t)
    else:
        for k in range(nodes):
            offset = start + width * rule.node[k]
            t = max(anchor + offset, SMALLEST)
            value[k] = large_density(a, t, (anchor - a) + offset) * a / t
    for k in range(nodes):
        total += rule.weight[k] * value[k]
    return width * total


cdef double composite(const Rule* rule, const Mesh* mesh, Py_ssize_t panels) noexcept nogil:
    cdef double left = 0.0, right, part
    cdef Extended total = extended(0.0, 0.0), step
    cdef Py_ssize_t j
    for j in range(1, panels + 1):
        right = j / <double>panels
        right = mesh.width * (right if mesh.grading == 1.0 else pow(right, mesh.grading))
        if j == 1 and mesh.singular:
            part = 0.5 * density(mesh.a, right) if right > 0.0 else 0.0
        else:
            part = panel(rule, mesh, mesh.start + left, right - left)
        step = exact_sum(total.hi, part)
        total = extended(step.hi, total.lo + step.lo)
        left = right
    return total.hi + total.lo


cdef double refined(Rule* rule, const Mesh* mesh, double noise) noexcept nogil:
    # Double the panels until two sums agree within the rounding errors of the integrand.
    cdef Py_ssize_t panels = FIRST_PANELS
    cdef double previous, total = composite(rule, mesh, panels)
    while panels < MOST_PANELS:
        panels *= 2
        previous, total = total, composite(rule, mesh, panels)
        if fabs(total - previous) <= 8.0 * EPSILON * noise * total + 1e-318:
            return total
    rule.capped = True
    return total


cdef inline double reach(double a) noexcept nogil:
    # Past the mode, the density falls by exp(-45) within this distance.
    return 10.0 * sqrt(a) + 45.0


cdef double lower_ratio(Rule* rule, double a, double x) noexcept nogil:
    # For finite a > 0 and x > 0.
    cdef double total
    if a < 1.0:  # Remark 3.1
        total = lower_ratio(rule, a + 1.0, x) + small_density(a, x)
        return total if rule.panels else min(total, 1.0)
    cdef Mesh mesh
    cdef double peak = min(x, a - 1.0), below, noise = 1.0
    mesh.a, mesh.anchor, mesh.start, mesh.width = a, 0.0, 0.0, x
    mesh.logarithmic = False
    mesh.singular = a <= 2 * rule.nodes + 1 and a != floor(a)
    mesh.grading = rule.grading or 1.0
    if rule.panels:
        if mesh.singular and not rule.grading:  # r = 2 k1 / (a - 1), with k1 = k / 2
            mesh.grading = max(1.0, min(rule.nodes / (a - 1.0), 2.0 * rule.nodes))
        return composite(rule, &mesh, rule.panels)
    mesh.width = min(x, a + reach(a))
    if a > 1.0:
        # The log density is concave, so its slope and its curvature each bound the stretch.
        below = min(45.0 * peak / (a - 1.0 - peak), peak * sqrt(90.0 / (a - 1.0)))
        noise += min(fabs(a - peak), 700.0)
        if below < peak:
            mesh.anchor, mesh.start, mesh.singular = peak, -below, False
            mesh.width = below + min(x - peak, 1.0 + reach(a))
        elif not rule.grading:
            mesh.grading = 2.0 + 14.0 / a
    return min(refined(rule, &mesh, noise), 1.0)


cdef double upper_ratio(Rule* rule, double a, double x) noexcept nogil:
    # Q(a, x) with relative accuracy, for x >= 1e-30. In log(t) the integrand has no singularity.
    if x < a - 1.0 - sqrt(a):
        return 1.0 - lower_ratio(rule, a, x)
    cdef Mesh mesh
    cdef double stretch = 2.0 * reach(a)
    if x > a:
        stretch = min(stretch, 45.0 * x / (x - a))
    mesh.a, mesh.anchor, mesh.start, mesh.width = a, x, 0.0, log1p(stretch / x)
    mesh.grading, mesh.singular, mesh.logarithmic = 1.0, False, True
    return density(a, x) * refined(rule, &mesh, 1.0 + a * mesh.width)


def integrate(cnp.ndarray a, cnp.ndarray x, Py_ssize_t panels, int nodes, double grading):
    """Return P for flat contiguous float64 arrays, and whether every sum converged."""
    result = np.empty(len(a))
    cdef double* out = <double*>cnp.PyArray_DATA(result)
    cdef double shape, limit
    cdef Rule rule
    cdef Py_ssize_t i
    make_rule(&rule, panels, nodes, grading)
    for i in range(len(a)):
        shape, limit = (<double*>cnp.PyArray_DATA(a))[i], (<double*>cnp.PyArray_DATA(x))[i]
        if 0.0 < shape <= LARGEST and 0.0 < limit < INFINITY:
            out[i] = lower_ratio(&rule, shape, limit)
        else:
            out[i] = <double>(limit > shape) if shape >= 0.0 <= limit and shape != limit else NAN
        PyErr_CheckSignals()
    return result, not rule.capped
