"""A stable law at points whose distance from the origin is given by its logarithm."""

from libc.math cimport NAN, fabs, isfinite

from ..vector.elementary cimport exp, log
from ..vector.floats cimport PI
from .law cimport Law, Value, logit_of, mass_from_origin, masses_at
from .zolotarev cimport Masses, Side

cdef enum:
    NEWTON_STEPS = 100


cdef Value remote_value(Law* law, double sign, double log_size) noexcept nogil:
    # `value_at` for the point sign * exp(log_size) of S1.
    cdef Side* side = &law.right if sign > 0.0 else &law.left
    cdef Masses masses = masses_at(side, log_size - side.log_hypot)
    cdef double logit = logit_of(masses.inner, masses.outer, log(side.other_length / PI))
    return Value(masses.density + law.log_thinning - log_size, sign * logit)


cdef double remote_log_quantile(
    Law* law, double lower, double upper, bint centred, double* log_size
) noexcept nogil:
    # As `Curve.invert_remote`, for the point with these masses below and above it. No scale brings
    # a size beyond exp(+-1500) into range, so Newton's method is confined between 700 and 1500.
    cdef double inner = mass_from_origin(law, lower, upper)
    cdef double outer = upper if inner > 0.0 else lower, sign = 1.0 if inner > 0.0 else -1.0
    cdef Side* side = &law.right if inner > 0.0 else &law.left
    if inner == 0.0 or outer == 0.0:
        return 0.0
    cdef bint by_outer = outer < fabs(inner)  # the smaller mass is the more precise
    cdef double target = log(min(outer, fabs(inner))), rising = -1.0 if by_outer else 1.0
    cdef double low = NAN, high = NAN, at = 700.0, mass, miss, step = 0.0
    cdef Masses masses
    cdef int k
    for k in range(NEWTON_STEPS):
        masses = masses_at(side, at - side.log_hypot)
        mass = masses.outer if by_outer else masses.inner
        miss = rising * (target - mass)  # positive if the quantile is further out
        if k == 0:  # has it overflowed or underflowed?
            low, high = (700.0, 1500.0) if miss > 0.0 else (-1500.0, -700.0)
            if miss <= 0.0 and centred and law.shift.hi:
                return 0.0  # in S0 it is next to 0, not to the origin
            at = high if miss > 0.0 else low
            continue
        if k == 1 and (miss > 0.0) == (at > 0.0):
            return 0.0
        low, high = (at, high) if miss > 0.0 else (low, at)
        step = miss * exp(mass - masses.density)
        if isfinite(step) and (fabs(step) < 1e-7 or fabs(miss) < 1e-14):
            log_size[0] = at + step
            return sign
        at = at + step if low < at + step < high else 0.5 * (low + high)
    return 0.0
