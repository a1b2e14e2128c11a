"""Draws from a stable law on any interval, in a time that does not depend on its mass.

The origin splits the interval into a part on each side. A part is measured by its inner or its
outer masses, whichever are smaller, and in logarithms. A value then comes from inversion, unless
the part is so narrow that its two masses cancel. There the density is nearly flat, which suits
rejection. zolotarev.pxd defines ell and the masses.
"""

from libc.math cimport INFINITY, NAN, fabs

from ..bits.words cimport MAX_REJECTIONS, STUCK, bitgen_t, uniform
from ..vector.elementary cimport exp, expm1, log, log1p
from ..vector.floats cimport BLOCK, EPSILON, PI
from .law cimport Law, ell_at, from_origin, make_law, masses_at, position
from .quantiles cimport Root, solve_together
from .zolotarev cimport Masses, Side

# A part is narrow if it holds less than this share of the mass that it is measured by.
cdef double NARROW_SHARE = 1e-3
# Across such a part, the log density exceeds that at both ends by far less than this.
cdef double NARROW_BULGE = 1e-4
# The solver of quantiles.pyx serves logs of masses down to this one. Next to the origin, its
# bracket underflows for far smaller ones.
cdef double LEAST_PLAIN_LOG_MASS = -200.0
# Only a light tail goes below this one. There the log of the mass is a multiple of exp(power * ell)
# to six digits, and a difference of two such logs would have no more.
cdef double STEEP_LOG_MASS = -1e7

cdef enum:
    NEWTON_STEPS = 30

cdef struct Truncation:
    double alpha, beta
    bint centred
    double low, high, loc, scale  # in the units of the result; `loc` includes the drift
    double least, most  # the bounds in standard units

cdef struct End:
    double value  # in the units of the result
    double distance, ell  # from the origin, in standard units
    Masses masses

cdef struct Part:
    Side* side
    double sign
    bint outer  # whether it is measured by the outer masses
    End anchor  # the end where that mass is greater
    double log_mass, share  # the mass at the anchor, and the share of it that lies in the part
    double span  # the change of ell from the anchor to the other end
    double log_ceiling  # if it is narrow, a bound on the density of ell


cdef End end_at(
    Law* law, Side* side, double sign, double value, double z, bint centred
) noexcept nogil:
    # A bound on the other side is replaced by the origin.
    cdef double whole = log(side.length / PI)
    cdef End end
    end.value, end.distance = value, max(sign * from_origin(law, z, centred), 0.0)
    if end.distance == 0.0:
        end.ell, end.masses = -INFINITY, Masses(-INFINITY, whole, -INFINITY)
    elif end.distance == INFINITY:
        end.ell, end.masses = INFINITY, Masses(whole, -INFINITY, -INFINITY)
    else:
        end.ell = ell_at(law, z, centred)
        end.masses = masses_at(side, end.ell)
    return end


cdef double measure_part(Law* law, const Truncation* t, double sign, Part* part) noexcept nogil:
    # Returns the log of the mass on the side with this sign, or NaN if none of it lies there.
    part.side, part.sign = &law.right if sign > 0.0 else &law.left, sign
    if part.side.length == 0.0:
        return NAN
    cdef End low = end_at(law, part.side, sign, t.low, t.least, t.centred)
    cdef End high = end_at(law, part.side, sign, t.high, t.most, t.centred)
    cdef End near = low if sign > 0.0 else high, far = high if sign > 0.0 else low
    if far.distance == 0.0:
        return NAN
    # The difference of two ells loses the digits of a narrow interval.
    cdef double growth = (t.high - t.low) / t.scale / near.distance, change
    cdef double width = log1p(growth) if growth < 1.0 else far.ell - near.ell
    part.outer = near.masses.outer < far.masses.inner
    part.anchor, part.span = near if part.outer else far, width if part.outer else -width
    part.log_mass = min(near.masses.outer, far.masses.inner)
    part.log_ceiling = max(near.masses.density, far.masses.density) + NARROW_BULGE
    if part.log_mass < STEEP_LOG_MASS:
        change = part.log_mass * max(expm1(part.side.power * part.span), EPSILON * EPSILON)
    else:
        change = (far.masses.outer if part.outer else near.masses.inner) - part.log_mass
    part.share = max(-expm1(change), 0.0)
    return part.log_mass + log(part.share) if part.share else -INFINITY


cdef double value_of(const Truncation* t, const Part* part, double ell) noexcept nogil:
    return t.loc + t.scale * (part.sign * position(part.side, ell, t.centred))


cdef double value_near_anchor(const Truncation* t, const Part* part, double step) noexcept nogil:
    # For a change of ell. Going through standard units would round a small one away.
    if fabs(step) > 1.0:
        return value_of(t, part, part.anchor.ell + step)
    return part.anchor.value + t.scale * (part.sign * part.anchor.distance * expm1(step))


cdef double step_in_far_tail(Part* part, double fall) noexcept nogil:
    # The change of ell over which the log of the mass changes by `fall`, which is -37 at the least.
    # That is small beside the log itself, so the log is nearly linear in ell on the way.
    cdef Masses masses = part.anchor.masses
    cdef double mass, miss, step = 0.0
    if part.log_mass < STEEP_LOG_MASS:
        return log1p(fall / part.log_mass) / part.side.power
    for _ in range(NEWTON_STEPS):
        mass = masses.outer if part.outer else masses.inner
        miss = fall - (mass - part.log_mass)
        step += miss * exp(mass - masses.density) * (-1.0 if part.outer else 1.0)
        if fabs(miss) < 1e-5:  # the step leaves its square, over the log of the mass
            break
        masses = masses_at(part.side, part.anchor.ell + step)
    return step


cdef double draw_narrow_step(bitgen_t* bits, Part* part) noexcept nogil:
    # Returns NaN if every candidate is rejected.
    cdef double step, log_height
    for _ in range(MAX_REJECTIONS):
        step = part.span * uniform(bits.next_uint64(bits.state))
        log_height = part.log_ceiling + log(uniform(bits.next_uint64(bits.state)))
        if log_height <= masses_at(part.side, part.anchor.ell + step).density:
            return step
    return NAN


cdef void invert_together(
    const Truncation* t, Part* part, const double* fall, Py_ssize_t n, double* out
) noexcept nogil:
    cdef double mass[BLOCK]
    cdef bint outer[BLOCK]
    cdef Root roots[BLOCK]
    cdef double whole = part.side.length / PI
    cdef Py_ssize_t i
    for i in range(n):
        mass[i], outer[i] = exp(part.log_mass + fall[i]), part.outer
        if mass[i] > 0.5 * whole:  # the solver takes the smaller of the two masses
            mass[i], outer[i] = max(whole - mass[i], 0.25 * EPSILON * whole), not part.outer
    solve_together(part.side, mass, outer, n, roots)
    for i in range(n):
        out[i] = value_of(t, part, roots[i].ell)


cdef int draw_from_part(
    bitgen_t* bits, const Truncation* t, Part* part, Py_ssize_t n, double* out
) noexcept nogil:
    cdef double fall[BLOCK]
    cdef double step
    cdef Py_ssize_t i
    if n and part.share < NARROW_SHARE and part.log_mass >= STEEP_LOG_MASS:
        for i in range(n):
            step = draw_narrow_step(bits, part)
            if step != step:
                return STUCK
            out[i] = value_near_anchor(t, part, step)
        return 0
    for i in range(n):
        fall[i] = log1p(-part.share * uniform(bits.next_uint64(bits.state)))
    if n and part.log_mass >= LEAST_PLAIN_LOG_MASS:
        invert_together(t, part, fall, n, out)
        return 0
    for i in range(n):
        out[i] = value_near_anchor(t, part, step_in_far_tail(part, fall[i]))
    return 0


cdef int invert_on_interval(
    bitgen_t* bits, const Truncation* t, Py_ssize_t n, double* out
) noexcept nogil:
    # Rounding errors may put a value just outside the interval.
    cdef double values[2][BLOCK]
    cdef bint is_left[BLOCK]
    cdef Py_ssize_t taken[2]
    cdef Part part[2]
    cdef Law law
    cdef Py_ssize_t i, count, left
    make_law(&law, t.alpha, t.beta)
    cdef double log_right = measure_part(&law, t, 1.0, &part[0])
    cdef double log_left = measure_part(&law, t, -1.0, &part[1])
    cdef double left_share = log_left == log_left
    if log_left == log_left and log_right == log_right:
        left_share = 1.0 / (1.0 + exp(log_right - log_left))
    elif log_left != log_left and log_right != log_right:  # both bounds round to the origin
        for i in range(n):
            out[i] = t.high if t.beta > 0.0 else t.low
        return 0
    while n:
        count, left, taken[0], taken[1] = min(n, <Py_ssize_t>BLOCK), 0, 0, 0
        for i in range(count):
            is_left[i] = uniform(bits.next_uint64(bits.state)) < left_share
            left += is_left[i]
        for i in range(2):
            if draw_from_part(bits, t, &part[i], left if i else count - left, values[i]):
                return STUCK
        for i in range(count):
            out[i] = values[is_left[i]][taken[is_left[i]]]
            taken[is_left[i]] += 1
        out, n = out + count, n - count
    return 0
