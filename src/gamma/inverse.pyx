# build: per level
"""The inverse of the incomplete gamma ratios for a block of unrelated arguments.

A key is p to solve P(a, x) = p, or -q to solve Q(a, x) = q, with p and q at most 1/2. The logarithm
of either tail is concave in log(x), so Newton's method in those variables converges from any start.
"""

from libc.math cimport NAN, copysign, fabs, sqrt

from ..vector.elementary cimport exp, exp_normal, expm1, log, log1p, log_normal
from ..vector.floats cimport BLOCK, EPSILON, LARGEST, clamp
from .complete cimport log_gamma1p
from .ratios cimport Tails, smaller_tails

cdef enum:
    MAX_STEPS = 60  # a root that is still open becomes NaN


cdef inline double normal_deviate(double log_mass) noexcept nogil:
    # Abramowitz and Stegun 26.2.23, within 4.5e-4
    cdef double t = sqrt(-2.0 * log_mass)
    return t - (2.515517 + t * (0.802853 + t * 0.010328)) / (
        1.0 + t * (1.432788 + t * (0.189269 + t * 0.001308))
    )


cdef inline double step_to_far_root(double a, double level, double x) noexcept nogil:
    # Towards the root of Q = x**a exp(-x) / (Gamma(a) (x + 1 - a))
    return max(level + a * log_normal(x) - log_normal(max(x + 1.0 - a, 0.5)), 0.4)


cdef inline bint is_far(double a, double central) noexcept nogil:
    return (central > 3.0 * a + 3.0) | (a < 0.3)


cdef void first_guesses(
    const double* shape, const double* key, Py_ssize_t n, Roots* roots
) noexcept nogil:
    cdef double log_mass[BLOCK]
    cdef double log_gamma[BLOCK]
    cdef double central[BLOCK]
    cdef double far[BLOCK]
    cdef double a, root, small, near, level
    cdef bint any_far = False
    cdef Py_ssize_t i
    for i in range(n):
        log_gamma[i] = log_gamma1p(min(shape[i], 1e300))
    for i in range(n):
        log_mass[i], level = log(fabs(key[i])), log1p(key[i])
        roots.small_log[i] = ((log_mass[i] if key[i] > 0.0 else level) + log_gamma[i]) / shape[i]
    for i in range(n):  # Wilson and Hilferty's cube root
        a = shape[i]
        root = 1.0 - (1.0 / 3.0 + copysign(sqrt(a), key[i]) * normal_deviate(log_mass[i])) / a / 3.0
        central[i] = far[i] = a * (root * root * root)
    for i in range(n):
        any_far |= (key[i] < 0.0) & is_far(shape[i], central[i])
    for i in range(n if any_far else 0):
        a = shape[i]
        level = log(a) - log_gamma[i] - log_mass[i]
        root = step_to_far_root(a, level, max(central[i] if a > 0.3 else level, 0.5))
        root = step_to_far_root(a, level, root)
        far[i] = root if is_far(a, central[i]) else central[i]
    for i in range(n):
        roots.x[i] = exp(roots.small_log[i])
    for i in range(n):
        a, small = shape[i], roots.x[i]
        root = small / (a + 1.0)
        near = small * (1.0 + root * (1.0 + 1.5 * root) if root < 0.5 else 1.0)  # the series
        level = near if (small < 0.4) & (a < 1.0) else far[i]
        near = near if root < 0.2 else max(central[i], near)
        level = near if key[i] > 0.0 else level
        roots.x[i] = level if a < 1e40 else a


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
    cdef double step, bend, twist, reach, boost
    cdef Py_ssize_t i, kept, count = 0
    first_guesses(a, key, n, roots)
    for i in range(n):
        boost = 1e100 if a[i] < 1e-200 else 1.0  # there Q is a E1(x), and may be subnormal
        place[count], x[count] = i, roots.x[i]
        open_a[count], open_key[count] = boost * a[i], boost * key[i]
        # Above 1e33 the whole law lies within rounding errors of the start.
        count += (roots.small_log[i] >= LOG_TINY_ROOT) & (a[i] < 1e33)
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
