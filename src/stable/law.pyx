"""A standard stable law at given points, by a series where one applies and else by an integral.

"The origin" is x = 0 in S1, where the two sides of the law meet. `centred` means that x is in S0.
"""

from libc.math cimport INFINITY, NAN, fabs, isnan

from ..vector.elementary cimport bare_log, exp, expm1, log, log1p
from ..vector.extended cimport Extended, add, divide, extended, multiply, negated, scaled
from ..vector.floats cimport HALF_PI, PI
from .angles cimport Angles, Arc, make_angles
from .panels cimport MAX_POINTS, integrate_together
from .series cimport by_pinned_series, by_series, log_origin_density
from .zolotarev cimport Masses, integrate


cdef Extended precise_shift(const Angles* angles, double beta) noexcept nogil:
    # Near alpha = 1 the shift is huge and x - shift cancels, so the shift needs two doubles. The
    # tangent comes from Lambert's continued fraction.
    cdef bint near_one = fabs(angles.excess) <= 0.5
    cdef Extended z = scaled(
        extended(HALF_PI, 6.123233995736766e-17),
        fabs(angles.excess) if near_one else min(angles.alpha, 2.0 - angles.alpha),
    )
    cdef Extended square = multiply(z, negated(z))
    cdef Extended top = extended(25.0, 0.0), bottom = extended(1.0, 0.0)
    cdef int k
    for k in range(23, 0, -2):
        top, bottom = add(scaled(top, k), multiply(square, bottom)), top
    bottom = multiply(z, bottom)
    z = divide(top, bottom) if near_one else divide(bottom, top)
    return add(scaled(z, beta if angles.excess < 0.0 else -beta), extended(0.0, 0.0))


cdef void make_side(
    Side* side, const Angles* angles, double shift, Arc arc, Arc other
) noexcept nogil:
    side.alpha, side.excess, side.shift = angles.alpha, angles.excess, shift
    side.hypot, side.log_hypot = angles.hypot, bare_log(angles.hypot)
    side.span, side.gap, side.power = arc.span, arc.gap, angles.alpha / angles.excess
    side.length, side.other_length = arc.span / angles.alpha, other.span / angles.alpha
    cdef double low_gap = side.gap if side.excess > 0.0 else side.other_length
    side.light = low_gap == 0.0
    side.shelf = not side.light and low_gap < 0.05 * fabs(side.excess)
    side.tail.count = side.origin.count = side.pinned_tail.count = 0
    side.tail.has_limits = side.origin.has_limits = False
    if side.light:
        side.least_height = log(angles.hypot * fabs(side.excess)) - side.power * (
            log1p(side.excess) if side.alpha > 0.5 else log(side.alpha)
        )


cdef void make_law(Law* law, double alpha, double beta) noexcept nogil:
    cdef Angles angles = make_angles(alpha, beta)
    law.shift = precise_shift(&angles, beta) if angles.shift else extended(0.0, 0.0)
    make_side(&law.right, &angles, law.shift.hi, angles.right, angles.left)
    make_side(&law.left, &angles, -law.shift.hi, angles.left, angles.right)
    law.log_thinning = log(alpha / angles.alpha) if alpha < angles.alpha else 0.0
    law.right_mass = law.right.length / (law.right.length + law.left.length)
    law.left_mass = law.left.length / (law.right.length + law.left.length)


cdef Masses masses_at(Side* side, double ell) noexcept nogil:
    cdef Masses masses
    return masses if by_series(side, ell, True, &masses) else integrate(side, ell, False)


cdef Masses pinned_masses_at(Side* side, double ell) noexcept nogil:
    # A slower `masses_at`. The stream of method="inverse" depends on every bit of it.
    cdef Masses masses
    return masses if by_pinned_series(side, ell, &masses) else integrate(side, ell, True)


cdef void masses_at_points(
    Side* side, const double* ell, Py_ssize_t n, bint with_masses, Masses* masses
) noexcept nogil:
    # For n <= MAX_POINTS. Unless `with_masses`, only the densities are meaningful. The points share
    # their nodes, so the last digits of a result depend on the other points.
    cdef int index[MAX_POINTS]
    cdef int i, count = 0
    for i in range(n):
        if not by_series(side, ell[i], with_masses, masses + i):
            index[count] = i
            count += 1
    integrate_together(side, ell, index, count, with_masses, masses)


cdef inline double log_density_of(const Law* law, double density, double ell) noexcept nogil:
    return density + law.log_thinning - ell - law.right.log_hypot


cdef Value value_at(Law* law, double x, bint centred) noexcept nogil:
    # The result depends on the law and x alone.
    cdef double distance = from_origin(law, x, centred), ell, logit
    cdef Side* side = &law.right if distance > 0.0 else &law.left
    if isnan(x):
        return Value(NAN, NAN)
    if fabs(x) == INFINITY:
        return Value(-INFINITY, x)
    if distance == 0.0:
        return Value(log_origin_density(side), log(law.left_mass) - log(law.right_mass))
    ell = ell_at(law, x, centred)
    cdef Masses masses = masses_at(side, ell)
    logit = logit_of(masses.inner, masses.outer, log(side.other_length / PI))
    return Value(log_density_of(law, masses.density, ell), logit if distance > 0.0 else -logit)


cdef void values_on_side(
    Law* law, double sign, const double* x, Py_ssize_t n, bint centred, double* log_density,
    double* logit,
) noexcept nogil:
    # Serves those of n <= MAX_POINTS points that are finite and on the side with this sign.
    cdef double[MAX_POINTS] chosen, ell
    cdef Masses masses[MAX_POINTS]
    cdef int index[MAX_POINTS]
    cdef Side* side = &law.right if sign > 0.0 else &law.left
    cdef double other
    cdef Py_ssize_t i, count = 0
    for i in range(n):
        index[count], chosen[count] = <int>i, x[i]
        count += (sign * from_origin(law, x[i], centred) > 0.0) & (fabs(x[i]) < INFINITY)
    if count == 0:
        return
    for i in range(count):
        ell[i] = ell_at(law, chosen[i], centred)
    masses_at_points(side, ell, count, logit != NULL, masses)
    if log_density:
        for i in range(count):
            log_density[index[i]] = log_density_of(law, masses[i].density, ell[i])
    if logit:
        other = log(side.other_length / PI)
        for i in range(count):
            chosen[i] = sign * logit_of(masses[i].inner, masses[i].outer, other)
        for i in range(count):
            logit[index[i]] = chosen[i]


cdef void values_at(
    Law* law, const double* x, Py_ssize_t n, bint centred, double* log_density, double* logit
) noexcept nogil:
    # `value_at` for any number of points, many times faster. Either output may be NULL, and neither
    # may overlap x. The last digits of a result depend on the other points.
    cdef Value value
    cdef Py_ssize_t i, count, start = 0
    while start < n:
        count = min(n - start, <Py_ssize_t>MAX_POINTS)
        for i in range(2):
            values_on_side(
                law, 1.0 - 2.0 * i, x + start, count, centred,
                log_density + start if log_density else NULL, logit + start if logit else NULL,
            )
        start += count
    for i in range(n):
        if from_origin(law, x[i], centred) == 0.0 or not fabs(x[i]) < INFINITY:
            value = value_at(law, x[i], centred)
            if log_density:
                log_density[i] = value.log_density
            if logit:
                logit[i] = value.logit


cdef double position(const Side* side, double ell, bint centred) noexcept nogil:
    # The x that has this ell, with the sign reversed on the left side.
    if centred and side.shift > 0.0 and fabs(ell) < 0.5:
        return side.hypot * expm1(ell) + 1.0 / (side.hypot + side.shift)
    return side.hypot * exp(ell) - (side.shift if centred else 0.0)
