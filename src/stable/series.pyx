"""Bergstrom's series for one side of a stable law, in the tail and about the origin.

Both have one form. With c_k = Gamma(1 + k a) / k! * sin(k angle) / pi and k = 1, 2, ...,

    x * pdf(x) = sum of c_k r**k,    mass = sum of c_k r**k / (k * divisor).

                a          angle          r                       divisor   mass
    tail        alpha      gap            hypot / x**alpha        alpha     P(X > x)
    origin      1 / alpha  other_length   x / hypot**(1 / alpha)  1         P(0 < X < x)

A series converges if a < 1, and is only asymptotic if a > 1. Coefficients are computed on first use
and kept in the side, divided by sin(angle) / pi. A result never depends on how many are there.
"""

from libc.math cimport INFINITY, fabs

from ..gamma.complete cimport log_gamma1p, log_gamma_star, reciprocal_gamma1p
from ..vector.elementary cimport bare_exp, bare_log, exp, log, sin, sin_either
from ..vector.floats cimport HALF_PI, PI
from .zolotarev cimport SERIES_GROUPS, SERIES_TERMS, Masses, Series, Side

cdef enum:
    GROUP = SERIES_TERMS // SERIES_GROUPS  # terms are computed and used in whole groups
    PINNED_TERMS = 24

cdef double LOG_TRUNCATION = -33.0  # the log of the last term used, over the first
cdef double LARGEST_LOG_R = 1.2  # beyond it, the terms always cancel too much
cdef double CANCELLATION = 150.0  # the largest ratio of the terms' sizes to a result
cdef double[SERIES_TERMS] LOG_FACTORIAL, INVERSE_FACTORIAL  # of k, from 1


cdef double log_factorial(double x) noexcept nogil:
    return log_gamma1p(x)


cdef Py_ssize_t term
for term in range(SERIES_TERMS):
    LOG_FACTORIAL[term] = log_factorial(term + 1.0)
    INVERSE_FACTORIAL[term] = INVERSE_FACTORIAL[term - 1] / (term + 1.0) if term else 1.0


cdef void apply_sines(Series* series, double angle, int count) noexcept nogil:
    # Completes the coefficients up to `count`, whose ratios of gamma functions are in place.
    # sin(k angle) / sin(angle) is a Chebyshev polynomial, with a three-term recurrence.
    cdef double twice_cosine = 2.0 * sin(HALF_PI - angle)
    cdef double current = series.next_sine if series.count else 1.0
    cdef double previous = series.last_sine if series.count else 0.0
    cdef int k
    for k in range(series.count, count):
        series.density[k] *= current
        current, previous = twice_cosine * current - previous, current
    for k in range(series.count, count):
        series.mass[k] = series.density[k] / (k + 1)
    series.count, series.next_sine, series.last_sine = count, current, previous


cdef void extend(Series* series, double a, double angle, int count) noexcept nogil:
    # Adds the coefficients up to `count`. Stirling's series takes over where k a reaches 16.
    cdef int k, known = series.count, small = <int>min(15.999 / a, <double>count)
    cdef double z
    for k in range(known, (small + 3) & ~3):
        series.density[k] = INVERSE_FACTORIAL[k] / reciprocal_gamma1p((k + 1) * a)
    cdef double ratio[SERIES_TERMS]
    known = max(known, small)
    for k in range(known & ~3, count):
        z = (k + 1) * a
        ratio[k] = (z + 0.5) * bare_log(z) - z + log_gamma_star(z)
    for k in range(known & ~3, count):
        ratio[k] = bare_exp(ratio[k]) * (2.5066282746310002 * INVERSE_FACTORIAL[k])  # sqrt(2 pi)
    for k in range(known, count):
        series.density[k] = ratio[k]
    apply_sines(series, angle, count)


cdef void find_limits(Series* series, double a, double sine) noexcept nogil:
    # For each number of groups, the log(r) up to which that many suffice.
    cdef double log_sine = log(sine), z, log_size
    cdef double log_last[SERIES_GROUPS]
    # The error of an asymptotic series lacks the factor sin(angle) that its terms have.
    cdef double margin = LOG_TRUNCATION + (log_sine if a > 1.0 else 0.0)
    cdef int group, k
    for group in range(SERIES_GROUPS):
        log_last[group] = LOG_FACTORIAL[GROUP * group + GROUP - 1]
    for group in range(SERIES_GROUPS):
        k = GROUP * (group + 1)
        z = 1.0 + k * a
        log_size = (z - 0.5) * bare_log(z) - z + 1.0 - log_last[group]  # Stirling's formula
        series.limit[group] = (margin - log_size) / (k - 1) if log_size < 450.0 else -INFINITY
    series.log_factor, series.has_limits = log_sine - 1.1447298858494002, True  # log(pi)
    series.factor = sine / PI


cdef inline double polynomial(const double* c, int count, double r, double* size) noexcept nogil:
    # Horner's rule in r**8, as eight independent chains. `size` gets the sum of absolute terms.
    cdef double[GROUP] total, absolute
    cdef double square = r * r, fourth = square * square, eighth = fourth * fourth
    cdef Py_ssize_t j
    for j in range(GROUP):
        total[j] = absolute[j] = 0.0
    while count:
        count -= GROUP
        for j in range(GROUP):
            total[j] = total[j] * eighth + (c + count)[j]
            absolute[j] = absolute[j] * eighth + fabs((c + count)[j])
    for j in range(4):
        total[j] += fourth * total[j + 4]
        absolute[j] += fourth * absolute[j + 4]
    size[0] = (absolute[0] + r * absolute[1]) + square * (absolute[2] + r * absolute[3])
    return (total[0] + r * total[1]) + square * (total[2] + r * total[3])


cdef bint sum_series(
    Side* side, bint tail, double log_r, bint with_masses, Masses* masses
) noexcept nogil:
    # Returns False if the series does not reach full accuracy at this r.
    cdef Series* series = &side.tail if tail else &side.origin
    cdef double a = side.alpha if tail else 1.0 / side.alpha
    cdef double angle = side.gap if tail else side.other_length
    cdef double r, density, size, mass, rest
    cdef int group = 0, count
    if not (angle > 0.0 and log_r < (LARGEST_LOG_R if a < 1.0 else 0.0)):
        return False
    if not series.has_limits:
        find_limits(series, a, sin_either(angle, side.span if tail else side.length))
    while not log_r <= series.limit[group]:
        group += 1
        if group == SERIES_GROUPS:
            return False
    count = GROUP * (group + 1)
    if count > series.count:
        extend(series, a, angle, count)
    r = bare_exp(log_r) if log_r > -700.0 else 0.0
    density = polynomial(series.density, count, r, &size)
    if not size < CANCELLATION * density:
        return False
    masses.density = masses.inner = masses.outer = log_r + series.log_factor + bare_log(density)
    if not with_masses:
        return True
    mass = polynomial(series.mass, count, r, &size)
    density = r * series.factor / (a if tail else 1.0)
    rest = side.length / PI - density * mass
    if not density * size < CANCELLATION * rest:
        return False
    mass, rest = log_r + series.log_factor + bare_log(mass / a if tail else mass), log(rest)
    masses.outer, masses.inner = mass if tail else rest, rest if tail else mass
    return True


cdef double log_origin_density(const Side* side) noexcept nogil:
    return (
        log_factorial(1.0 / side.alpha) - side.log_hypot / side.alpha
        + log(sin_either(side.length, side.other_length) / PI)
    )


cdef bint by_first_term(const Side* side, double ell, Masses* masses) noexcept nogil:
    # This close to the origin, the second term is below rounding error, however small alpha is.
    cdef double log_mass
    if side.other_length > 0.0 and 0.0 < -40.0 - ell > 2.0 / side.alpha * log(3.0 / side.alpha):
        log_mass = log_origin_density(side) + side.log_hypot + ell
        masses[0] = Masses(log_mass, log(side.length / PI), log_mass)
        return True
    return False


cdef inline double tail_log_r(const Side* side, double ell) noexcept nogil:
    return -side.alpha * ell - side.excess * side.log_hypot


cdef bint by_series(Side* side, double ell, bint with_masses, Masses* masses) noexcept nogil:
    # Sets the masses and returns True, if the point needs no integral. Unless `with_masses`, only
    # the density is meaningful.
    cdef double log_r = tail_log_r(side, ell)
    if side.length == 0.0:
        masses[0] = Masses(-INFINITY, -INFINITY, -INFINITY)
        return True
    return (
        sum_series(side, False, -log_r / side.alpha, with_masses, masses)
        or sum_series(side, True, log_r, with_masses, masses)
        or by_first_term(side, ell, masses)
    )


cdef bint by_pinned_series(Side* side, double ell, Masses* masses) noexcept nogil:
    # `by_series` with fewer terms. The stream of method="inverse" depends on every bit of it.
    cdef double log_r = tail_log_r(side, ell), r, log_first, margin, mass = 0.0, density = 0.0
    cdef Series* series = &side.pinned_tail
    cdef int k
    if side.length == 0.0:
        masses[0] = Masses(-INFINITY, -INFINITY, -INFINITY)
        return True
    if not (log_r < 0.0 and side.gap > 0.0):
        return by_first_term(side, ell, masses)
    if series.count == 0:
        for k in range(PINNED_TERMS):
            series.density[k] = log_gamma1p((k + 1) * side.alpha) - LOG_FACTORIAL[k]
        for k in range(PINNED_TERMS):
            series.density[k] = exp(series.density[k])
        apply_sines(series, side.gap, PINNED_TERMS)
        margin = log(1e-15 / PINNED_TERMS)
        if side.excess > 0.0:
            margin += log(sin_either(side.gap, side.span))
        margin += (log_factorial(side.alpha) - LOG_FACTORIAL[0]) - (
            log_factorial(PINNED_TERMS * side.alpha) - LOG_FACTORIAL[PINNED_TERMS - 1]
        )
        series.limit[0] = min(margin / (PINNED_TERMS - 1), 0.0)
    if not log_r <= series.limit[0]:
        return by_first_term(side, ell, masses)
    r, log_first = exp(log_r), log_r + log(sin_either(side.gap, side.span) / PI)
    for k in reversed(range(PINNED_TERMS)):
        density, mass = density * r + series.density[k], mass * r + series.mass[k]
    masses.outer, masses.density = log_first + log(mass / side.alpha), log_first + log(density)
    masses.inner = log(side.length / PI - exp(masses.outer))
    return True
