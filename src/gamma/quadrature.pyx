"""P(a, x) by Gauss-Legendre quadrature of the gamma density on a graded mesh.

This follows section 3 of Monir, Mraoui and El Hilali, "Efficient procedure to generate generalized
Gaussian noise using linear spline tools". In the paper's symbols, `panels` is n, `nodes` is k and
`grading` is r, so that panel j ends at t_j = x (j / n)**r. `node` and `weight` are zeta_l and w_l,
moved to [0, 1], and `density(a, t)` is t f_a(t).
"""

import numpy as np

cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, NAN, fabs, floor, sqrt

from ..numerics.legendre cimport gauss_legendre
from ..vector.elementary cimport exp_extended, log1p, log_extended, pow
from ..vector.extended cimport Extended, add, exact_sum, extended, negated, scaled
from ..vector.floats cimport EPSILON, LARGEST, SMALLEST
from .complete cimport LARGE_SHAPE, deviance, reciprocal_gamma1p, stirling_factor
from .quantile cimport relative_density

cnp.import_array()

cdef enum:
    MAX_NODES = 64

cdef struct PanelRule:
    # A composite Gauss-Legendre rule. The nodes and weights are those for [0, 1].
    Py_ssize_t panels  # If 0, the panels are doubled until the sum has full accuracy.
    int nodes
    double grading  # If 0, it is chosen from the shape.
    double node[MAX_NODES]
    double weight[MAX_NODES]
    bint capped  # This is set if doubling the panels did not converge.

cdef enum:
    FIRST_PANELS = 16
    MOST_PANELS = 1 << 16

cdef struct Mesh:
    double a, anchor
    double start, width  # The mesh runs from anchor + start to anchor + start + width.
    double grading
    bint singular  # The density is not smooth at 0, so the first panel treats it as linear.
    bint logarithmic  # The variable is log(t / anchor), from start to start + width.


cdef void make_rule(PanelRule* rule, Py_ssize_t panels, int nodes, double grading) noexcept nogil:
    rule.panels, rule.nodes, rule.grading, rule.capped = panels, nodes, grading, False
    gauss_legendre(nodes, rule.node, rule.weight)


cdef inline double small_density(double a, double t) noexcept nogil:
    # f_(a+1)(t) = t**a exp(-t) / Gamma(1 + a), the density of shape a + 1, for a < 16.
    cdef Extended exponent = add(scaled(log_extended(t), a), extended(-t, 0.0))
    exponent.lo = exponent.lo if exponent.hi > -750.0 else 0.0
    return reciprocal_gamma1p(a) * exp_extended(exponent)


cdef inline double large_density(double a, double t, double excess) noexcept nogil:
    # f_(a+1)(t) for a >= 16, by Stirling's formula as in Remark 3.1. `excess` is t - a.
    cdef Extended exponent = deviance(a, t, excess)
    return stirling_factor(a) * exp_extended(negated(exponent))


cdef double density(double a, double x) noexcept nogil:
    # x times the gamma density at x, which is the derivative of P with respect to log(x).
    return a * (small_density(a, x) if a < LARGE_SHAPE else large_density(a, x, x - a))


cdef double panel(
    const PanelRule* rule, const Mesh* mesh, double start, double width
) noexcept nogil:
    # The Gauss-Legendre sum over one panel, which begins at the offset `start` from the anchor.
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


cdef double composite(const PanelRule* rule, const Mesh* mesh, Py_ssize_t panels) noexcept nogil:
    # The sum over all panels, with compensation for its rounding errors.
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


cdef double refined(PanelRule* rule, const Mesh* mesh, double noise) noexcept nogil:
    # Double the panels until two sums agree to within rounding. `noise` is the relative error of
    # the integrand in units of eps.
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
    # A distance beyond the mode within which the density falls by a factor of exp(-45).
    return 10.0 * sqrt(a) + 45.0


cdef double lower_ratio(PanelRule* rule, double a, double x) noexcept nogil:
    # P(a, x) for finite a > 0 and x > 0. A given number of panels spans [0, x] as in the paper.
    # Otherwise the mesh spans only the interval that contributes, and is refined.
    cdef double total
    if a < 1.0:  # Remark 3.1 gives P(a, x) = P(a + 1, x) + f_(a+1)(x), which has no pole.
        total = lower_ratio(rule, a + 1.0, x) + small_density(a, x)
        return total if rule.panels else min(total, 1.0)
    cdef Mesh mesh
    cdef double peak = min(x, a - 1.0), below, noise = 1.0
    mesh.a, mesh.anchor, mesh.start, mesh.width = a, 0.0, 0.0, x
    mesh.logarithmic = False
    mesh.singular = a <= 2 * rule.nodes + 1 and a != floor(a)
    mesh.grading = rule.grading or 1.0
    if rule.panels:
        if mesh.singular and not rule.grading:  # The paper's r = 2 k_1 / (a - 1), with k_1 = k / 2.
            mesh.grading = max(1.0, min(rule.nodes / (a - 1.0), 2.0 * rule.nodes))
        return composite(rule, &mesh, rule.panels)
    mesh.width = min(x, a + reach(a))
    if a > 1.0:
        # Leave out the part below the peak where the density has fallen by exp(-45). The log
        # density is concave, so its slope and its curvature each bound the distance to that part.
        below = min(45.0 * peak / (a - 1.0 - peak), peak * sqrt(90.0 / (a - 1.0)))
        noise += min(fabs(a - peak), 700.0)
        if below < peak:
            mesh.anchor, mesh.start, mesh.singular = peak, -below, False
            mesh.width = below + min(x - peak, 1.0 + reach(a))
        elif not rule.grading:
            mesh.grading = 2.0 + 14.0 / a
    return min(refined(rule, &mesh, noise), 1.0)


cdef double upper_ratio(PanelRule* rule, double a, double x) noexcept nogil:
    # Q(a, x) with relative accuracy, for x >= 1e-30. The variable is log(t), in which the integrand
    # has no singularity.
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
    cdef PanelRule rule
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
