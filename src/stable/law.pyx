# build: per level
"""A standard stable law at one point, by a series where one applies and otherwise by an integral.

"The origin" is x = 0 in S1, where the two sides of the law meet. `centred` means that x is in S0.
"""

from libc.math cimport INFINITY, NAN, fabs, isnan

from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport exp, expm1, log, log1p, log_normal, sin, sin_either
from ..vector.extended cimport Extended, add, divide, extended, multiply, scaled
from ..vector.floats cimport HALF_PI, PI
from .angles cimport Angles, Arc, make_angles
from .zolotarev cimport SERIES_TERMS, integrate

cdef double[SERIES_TERMS + 1] LOG_FACTORIAL = [log_gamma1p(n) for n in range(SERIES_TERMS + 1)]


cdef Extended precise_shift(const Angles* angles, double beta) noexcept nogil:
    # Near alpha = 1 the shift is huge and x - shift cancels, so the shift needs two doubles. The
    # tangent comes from Lambert's continued fraction.
    cdef bint near_one = fabs(angles.excess) <= 0.5
    cdef Extended z = scaled(
        extended(HALF_PI, 6.123233995736766e-17),
        fabs(angles.excess) if near_one else min(angles.alpha, 2.0 - angles.alpha),
    )
    cdef Extended square = multiply(z, extended(-z.hi, -z.lo))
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
    side.hypot, side.log_hypot = angles.hypot, log_normal(angles.hypot)
    side.span, side.gap, side.power = arc.span, arc.gap, angles.alpha / angles.excess
    side.length, side.other_length = arc.span / angles.alpha, other.span / angles.alpha
    side.light = (side.gap if side.excess > 0.0 else side.other_length) == 0.0
    side.series_ready = False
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


cdef void prepare_series(Side* side) noexcept nogil:
    # Bergstrom's series: pi * sf is the sum of Gamma(k alpha) / k! * sin(k gap) * r**k, where
    # r = hypot / x**alpha. We store the coefficients of the density's series, which are alpha k
    # times those, divided by sin(gap). The series is used up to log(r) = series_limit.
    cdef double log_size[SERIES_TERMS]
    cdef double current = 1.0, previous = 0.0, margin = log(1e-15 / SERIES_TERMS)
    cdef double twice_cosine = 2.0 * sin(HALF_PI - side.gap)
    cdef int k
    for k in range(SERIES_TERMS):
        log_size[k] = log_gamma1p((k + 1) * side.alpha) - LOG_FACTORIAL[k + 1]
    for k in range(SERIES_TERMS):
        side.series[k] = exp(log_size[k])
    for k in range(SERIES_TERMS):
        side.series[k] *= current
        current, previous = twice_cosine * current - previous, current
    # Above alpha = 1 the series is only asymptotic, and its error lacks the factor sin(gap).
    if side.excess > 0.0:
        margin += log(sin_either(side.gap, side.span))
    margin += log_size[0] - log_size[SERIES_TERMS - 1]
    side.series_limit = min(margin / (SERIES_TERMS - 1), 0.0)
    side.series_ready = True


cdef Masses tail_series(const Side* side, double log_r) noexcept nogil:
    cdef double r = exp(log_r), mass = 0.0, density = 0.0
    cdef double log_first = log_r + log(sin_either(side.gap, side.span) / PI)
    cdef Masses masses
    cdef int k
    for k in reversed(range(SERIES_TERMS)):
        density = density * r + side.series[k]
        mass = mass * r + side.series[k] / (k + 1)
    masses.outer, masses.density = log_first + log(mass / side.alpha), log_first + log(density)
    masses.inner = log(side.length / PI - exp(masses.outer))
    return masses


cdef double log_origin_density(const Side* side) noexcept nogil:
    return (
        log_gamma1p(1.0 / side.alpha) - side.log_hypot / side.alpha
        + log(sin_either(side.length, side.other_length) / PI)
    )


cdef Masses masses_at(Side* side, double ell) noexcept nogil:
    cdef double log_r = -side.alpha * ell - side.excess * side.log_hypot, log_mass
    if side.length == 0.0:
        return Masses(-INFINITY, -INFINITY, -INFINITY)
    if log_r < 0.0 and side.gap > 0.0:
        if not side.series_ready:
            prepare_series(side)
        if log_r <= side.series_limit:
            return tail_series(side, log_r)
    # This close to the origin, the second term of the Taylor series is below rounding error.
    if side.other_length > 0.0 and 0.0 < -40.0 - ell > 2.0 / side.alpha * log(3.0 / side.alpha):
        log_mass = log_origin_density(side) + side.log_hypot + ell
        return Masses(log_mass, log(side.length / PI), log_mass)
    return integrate(side, ell)


cdef Value value_at(Law* law, double x, bint centred) noexcept nogil:
    cdef double from_origin = (x + law.shift.hi) + law.shift.lo if centred else x
    cdef double from_centre = x if centred else (x - law.shift.hi) - law.shift.lo
    cdef double sign = 1.0 if from_origin > 0.0 else -1.0, ell, near, other
    cdef Side* side = &law.right if from_origin > 0.0 else &law.left
    if isnan(x):
        return Value(NAN, NAN)
    if fabs(x) == INFINITY:
        return Value(-INFINITY, x)
    if from_origin == 0.0:
        return Value(log_origin_density(side), log(law.left_mass) - log(law.right_mass))
    ell = log(fabs(from_origin)) - side.log_hypot
    # Near alpha = 1 the bulk of the law has a tiny ell, which must keep its relative accuracy.
    if side.shift > 0.0 and fabs(ell) < 0.5:
        ell = log1p((sign * from_centre - 1.0 / (side.hypot + side.shift)) / side.hypot)
    cdef Masses masses = masses_at(side, ell)
    other = log(side.other_length / PI)
    near = max(masses.inner, other)
    if near > -INFINITY:
        near += log1p(exp(-fabs(masses.inner - other)))
    masses.density += law.log_thinning
    return Value(masses.density - ell - side.log_hypot, sign * (near - masses.outer))


cdef double position(const Side* side, double ell, bint centred) noexcept nogil:
    # The x that has this ell, with the sign reversed on the left side.
    if centred and side.shift > 0.0 and fabs(ell) < 0.5:
        return side.hypot * expm1(ell) + 1.0 / (side.hypot + side.shift)
    return side.hypot * exp(ell) - (side.shift if centred else 0.0)
