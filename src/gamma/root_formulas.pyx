"""The formulas for the root x of P(a, x) = p or Q(a, x) = q at one point.

The vector loops of inverse.pyx and the scalar code of one_point.pyx both inline them, and so give
the same bits.

A key names the equation by its smaller tail: it is p for P(a, x) = p and -q for Q(a, x) = q, with
p and q at most 1/2. Its absolute value is called the mass. For `pinned`, see ratio_formulas.pyx.
"""

from libc.math cimport INFINITY, NAN, copysign, fabs, sqrt

from ..vector.elementary cimport bare_exp, bare_log, expm1
from ..vector.floats cimport EPSILON, LARGEST, clamp
from .inverse cimport LOG_TINY_ROOT
from .ratio_formulas cimport Ratio

cdef enum:
    MAX_STEPS = 60  # A root that has not converged by then is NaN.

cdef struct Root:
    double x
    # The logarithm of the "small root", which solves x**a / Gamma(1 + a) = P. It is finite even
    # where x underflows.
    double small_log

cdef struct Step:
    double x
    double doubt  # This is positive if another step is needed.


cdef inline bint has_root(double a, double y) noexcept nogil:
    # Whether the inverse at the probability y has to be solved for.
    return (a > 0.0) & (a <= LARGEST) & (y > 0.0) & (y < 1.0)


cdef inline double key_of(double y, bint upper) noexcept nogil:
    # The key for Q = y if `upper`, and otherwise for P = y.
    return (y if y <= 0.5 else y - 1.0) * (-1.0 if upper else 1.0)


cdef inline double edge_root(double a, double y, bint upper) noexcept nogil:
    # SciPy's value of the inverse where `has_root` is false.
    cdef double x = 0.0 if (y == 1.0) == upper else INFINITY
    return x if (a >= 0.0) & ((y == 0.0) | (y == 1.0)) else NAN


cdef inline double central_guess(double a, double key, double log_mass) noexcept nogil:
    # Wilson and Hilferty's approximation, in which the cube root of x is normal. The normal
    # quantile is that of Abramowitz and Stegun, 26.2.23, which is within 4.5e-4.
    cdef double t = sqrt(-2.0 * log_mass)
    cdef double deviate = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (
        1.0 + t * (1.432788 + t * (0.189269 + t * 0.001308))
    )
    cdef double root = 1.0 - (1.0 / 3.0 + copysign(sqrt(a), key) * deviate) / a / 3.0
    return a * (root * root * root)


cdef inline bint is_far(double a, double central) noexcept nogil:
    # Whether `far_guess` is better than the central guess for a root of Q.
    return (central > 3.0 * a + 3.0) | (a < 0.3)


cdef inline double step_to_far_root(double a, double target, double x) noexcept nogil:
    return max(target + a * bare_log(x) - bare_log(max(x + 1.0 - a, 0.5)), 0.4)


cdef inline double far_guess(double a, double target, double central) noexcept nogil:
    # Two fixed-point steps towards the root of q = x**a exp(-x) / (Gamma(a) (x + 1 - a)), where
    # target = -log(q Gamma(a)).
    cdef double x = step_to_far_root(a, target, max(central if a > 0.3 else target, 0.5))
    return step_to_far_root(a, target, x)


cdef inline bint small_root_serves_upper(double a, double small) noexcept nogil:
    return (small < 0.4) & (a < 1.0)


cdef inline double best_guess(
    double a, double key, double small, double central, double far
) noexcept nogil:
    # Choose among the guesses. `near` is the small root with two more terms of its series.
    cdef double ratio = small / (a + 1.0)
    cdef double near = small * (1.0 + ratio * (1.0 + 1.5 * ratio) if ratio < 0.5 else 1.0)
    cdef double upper = near if small_root_serves_upper(a, small) else far
    cdef double lower = near if ratio < 0.2 else max(central, near)
    cdef double guess = lower if key > 0.0 else upper
    return guess if a < 1e40 else a


cdef inline bint needs_steps(double a, double small_log) noexcept nogil:
    # The guess is final for a tiny root, and for a >= 1e33, where every root is within rounding
    # errors of it.
    return (small_log >= LOG_TINY_ROOT) & (a < 1e33)


cdef inline double boost_of(double a) noexcept nogil:
    # For tiny a, Q is a E_1(x) and may be subnormal. Multiplying both a and q by this factor leaves
    # the root as it is, and keeps the digits of Q.
    return 1e100 if a < 1e-200 else 1.0


cdef inline Step logarithmic_step(double a, double key, double x, Ratio ratio) noexcept nogil:
    # A step for g = log(tail / mass) as a function of log(x). g is concave, so Newton's method
    # converges from any start. Close to the root, Householder's correction raises the order to
    # four; it uses bend = g'' / g' and twist = g''' / g'.
    cdef double half = bare_exp(max(0.5 * ratio.exponent, -700.0))  # Halved against underflow.
    cdef double tail = ratio.factor * half * half
    cdef bint same = (ratio.upper > 0.0) == (key < 0.0)
    cdef double quotient = (ratio.factor * half if same else 1.0 - tail) * (
        (half if same else 1.0) / fabs(key)
    )
    cdef double size = ratio.slope * (1.0 if same else tail / (1.0 - tail))
    cdef double slope = size if key > 0.0 else -size
    cdef double step = -bare_log(clamp(quotient, 1e-300, 1e300)) / slope
    cdef double bend = a - x - slope
    cdef double twist = bend * (bend - slope) - x
    # This is the step in units of the distance over which g is nearly linear.
    cdef double reach = fabs(step) * (fabs(bend) + sqrt(fabs(twist)) + 1.0)
    cdef double doubt = min(reach - 1e-4, fabs(step) - 2.0 * EPSILON)
    step *= (
        (1.0 + 0.5 * step * bend) / (1.0 + step * (bend + step * twist / 6.0))
        if reach < 0.7 else 1.0
    )
    return Step(min(x + x * expm1(clamp(step, -8.0, 1.0)), LARGEST), doubt)


cdef inline Step taylor_step(
    double a, double key, double x, Ratio ratio, double tail
) noexcept nogil:
    # A step of order six that needs no logarithm; `tail` is the value of `ratio`. The new x is NaN
    # where the root is too far off, or the mass so small that the tail may be subnormal.
    #
    # With u = (p - P) / (x * density), the Taylor series of the inverse is x (1 + sum of
    # r_n u**n / n!), where r_1 = 1 and r_(n+1) = (n (x - a) + 1) r_n + x dr_n/dx. The first term
    # left out is below abs(u) * reach**5 / 6.
    cdef bint same = (ratio.upper > 0.0) == (key < 0.0)
    cdef double u = (key - copysign(tail if same else 1.0 - tail, key)) / (tail * ratio.slope)
    cdef double r2 = (x - a) + 1.0
    cdef double r3 = (2.0 * r2 - 1.0) * r2 + x
    cdef double r4 = (3.0 * r2 - 2.0) * r3 + 4.0 * x * r2
    cdef double r5 = (4.0 * r2 - 3.0) * r4 + x * (3.0 * r3 + 4.0 * (r2 * (3.0 * r2 - 1.0) + x))
    cdef double reach = fabs(u) * (fabs(r2) + sqrt(x) + 1.0), square = u * u
    cdef double higher = (0.5 * r2 + u * (r3 * (1.0 / 6.0))) + square * (
        r4 * (1.0 / 24.0) + u * (r5 * (1.0 / 120.0))
    )
    cdef bint close = (reach < 0.4) & (fabs(key) > 1e-280)
    return Step(
        x + x * (u + square * higher) if close else NAN, min(reach - 2e-3, fabs(u) - 2.0 * EPSILON)
    )
