"""The inverse of the incomplete gamma ratios for a block of unrelated arguments.

A key is p to solve P(a, x) = p, or -q to solve Q(a, x) = q, with p and q at most 1/2. The logarithm
of either tail is concave in log(x), so Newton's method in those variables converges from any start.
"""

from libc.math cimport NAN, fabs, sqrt

from ..core.elementary cimport exp, exp_normal, expm1, log, log_normal
from ..core.floats cimport BLOCK, EPSILON, LARGEST, clamp
from .complete cimport log_gamma1p
from .ratios cimport Tails, smaller_tails

cdef enum:
    MAX_STEPS = 60  # the most seen is 8; a root that is still open becomes NaN


cdef inline double normal_deviate(double log_mass) noexcept nogil:
    # Abramowitz and Stegun 26.2.23, within 4.5e-4
    cdef double t = sqrt(-2.0 * log_mass)
    return t - (2.515517 + t * (0.802853 + t * 0.010328)) / (
        1.0 + t * (1.432788 + t * (0.189269 + t * 0.001308))
    )


cdef inline double start(double a, double key, double* small_log) noexcept nogil:
    cdef double log_mass = log(fabs(key)), log_gamma = log_gamma1p(min(a, 1e300))
    small_log[0] = log_small_root(min(a, 1e300), key)
    cdef double small = exp(small_log[0])
    cdef double deviate = normal_deviate(log_mass)
    # Wilson and Hilferty's cube root
    cdef double root = 1.0 - 1.0 / (9.0 * a) + (-deviate if key > 0.0 else deviate) / (3.0 * sqrt(a))
    cdef double central = a * (root * root * root)
    # Two terms of the series
    cdef double near = small * (1.0 + small / (a + 1.0) * (1.0 + 1.5 * small / (a + 1.5)))
    near = near if small < 0.5 * (a + 1.0) else small
    # Two steps towards the root of Q = x**a exp(-x) / (Gamma(a) (x + 1 - a))
    cdef double level = log(a) - log_gamma - log_mass
    cdef double far = max(central, 0.5) if a > 0.3 else max(level, 0.5)
    far = max(level + a * log_normal(far) - log_normal(max(far + 1.0 - a, 0.5)), 0.4)
    far = max(level + a * log_normal(far) - log_normal(max(far + 1.0 - a, 0.5)), 0.4)
    cdef double lower = near if small < 0.2 * (a + 1.0) else max(central, near)
    cdef double upper = far if central > 3.0 * a + 3.0 else central
    upper = far if a < 0.3 else upper
    upper = near if small < (0.4 if a < 1.0 else 0.0) else upper
    return lower if key > 0.0 else upper


cdef inline double correction(
    double key, const Tails* tails, Py_ssize_t i, double* slope
) noexcept nogil:
    # The step in log(x) that Newton's method would take, and the slope it used.
    cdef double half = exp_normal(max(0.5 * tails.exponent[i], -700.0))
    cdef double tail = tails.factor[i] * half * half
    cdef bint same = (tails.upper[i] > 0.0) == (key < 0.0)
    cdef double ratio = (tails.factor[i] * half if same else 1.0 - tail) * (
        (half if same else 1.0) / fabs(key)
    )
    cdef double size = tails.slope[i] * (1.0 if same else tail / (1.0 - tail))
    slope[0] = size if key > 0.0 else -size
    return -log_normal(clamp(ratio, 1e-300, 1e300)) / slope[0]


cdef void find_roots(const double* a, const double* key, Py_ssize_t n, Roots* roots) noexcept nogil:
    # For n <= BLOCK, finite a > 0 and 0 < abs(key) <= 1/2.
    cdef double open_a[BLOCK]
    cdef double open_key[BLOCK]
    cdef double x[BLOCK]
    cdef double slope[BLOCK]
    cdef double doubt[BLOCK]
    cdef Py_ssize_t place[BLOCK]
    cdef Tails tails
    cdef double step, bend, twist, reach
    cdef Py_ssize_t i, kept, count = 0
    for i in range(n):
        x[i] = start(a[i], key[i], &doubt[i])
    for i in range(n):
        roots.x[i], roots.small_log[i] = x[i], doubt[i]
        place[count], open_a[count], open_key[count], x[count] = i, a[i], key[i], x[i]
        # Above 1e33 the whole law lies within rounding errors of the start.
        count += (doubt[i] >= LOG_TINY_ROOT) & (a[i] < 1e33)
    for _ in range(MAX_STEPS):
        if not count:
            return
        smaller_tails(open_a, x, NULL, count, &tails)
        for i in range(count):
            step = correction(open_key[i], &tails, i, &slope[i])
            # With g the log tail, bend = g''/g' and twist = g'''/g' raise the order to four.
            bend = open_a[i] - x[i] - slope[i]
            twist = bend * (bend - slope[i]) - x[i]
            reach = fabs(step) * (fabs(bend) + sqrt(fabs(twist)) + 1.0)
            doubt[i] = min(reach - 1e-4, fabs(step) - 2.0 * EPSILON)
            step *= (
                (1.0 + 0.5 * step * bend) / (1.0 + step * (bend + step * twist / 6.0))
                if reach < 0.7 else 1.0
            )
            x[i] = min(x[i] + x[i] * expm1(clamp(step, -8.0, 1.0)), LARGEST)
        kept = 0
        for i in range(count):
            roots.x[place[i]] = x[i]
            place[kept], open_a[kept], open_key[kept] = place[i], open_a[i], open_key[i]
            x[kept] = x[i]
            kept += doubt[i] > 0.0
        count = kept
    for i in range(count):
        roots.x[place[i]] = NAN
