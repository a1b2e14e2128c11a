"""Draws from a stable law on any interval, in a time that does not depend on its mass.

The origin splits the interval into a part on each side. A part is measured by its inner or its
outer masses, whichever are smaller, and in logarithms. A value then comes from inversion, unless
the part is so narrow that its two masses cancel. There the density is nearly flat, which suits
rejection. zolotarev.pxd defines ell and the masses.
"""

from libc.math cimport INFINITY, NAN, fabs, isinf, isnan
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport MAX_REJECTIONS, NO_MEMORY, STUCK, bitgen_t, uniform
from ..numerics.lazy_table cimport LazyTable
from ..sampling.rejection cimport open_places
from ..stable.law cimport Law, ell_at, from_origin, make_law, masses_at, position
from ..stable.quantiles cimport EllRoot, solve_together
from ..stable.zolotarev cimport Masses, Side
from ..vector.elementary cimport exp, expm1, log, log1p
from ..vector.floats cimport BLOCK, EPSILON, PI, SMALLEST_NORMAL
from .stable_quantile_table cimport look_up_quantiles

# A part is narrow if it holds less than this share of the mass that it is measured by.
cdef double NARROW_SHARE = 1e-3
# Across such a part, the log density leaves the range of those at its ends by far less than this.
cdef double NARROW_BULGE = 1e-4
# The solver of quantiles.pyx serves logs of masses down to these. Next to the origin, its bracket
# underflows for far smaller ones. In a tail, the least mass of a draw must be a normal number.
cdef double LEAST_LOG_INNER_MASS = -200.0, LEAST_LOG_OUTER_MASS = -650.0
# Only a light tail goes below this one. There the log of the mass is a multiple of exp(power * ell)
# to six digits, and a difference of two such logs would have no more.
cdef double STEEP_LOG_MASS = -1e7

cdef enum:
    NEWTON_STEPS = 30

cdef struct Truncation:
    double alpha, beta
    bint centred
    double unit  # 1 or 2; the next four, and the values until they are confined, are divided by it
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
    double log_floor, log_ceiling  # if it is narrow, bounds on the density of ell

cdef struct Inversion:
    Truncation truncation
    Law law
    Part part[2]  # right, left
    double left_share  # NaN if both bounds round to the origin
    LazyTable* table  # of the law's quantiles, or NULL if they are solved for
    double demand  # a piece is built once the values that wanted it have added up to 1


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
    part.log_floor = min(near.masses.density, far.masses.density) - NARROW_BULGE
    part.log_ceiling = max(near.masses.density, far.masses.density) + NARROW_BULGE
    if part.log_mass < STEEP_LOG_MASS:
        change = part.log_mass * max(expm1(part.side.power * part.span), SMALLEST_NORMAL)
    else:
        change = (far.masses.outer if part.outer else near.masses.inner) - part.log_mass
    part.share = max(-expm1(change), 0.0)
    return part.log_mass + log(part.share) if part.share else -INFINITY


cdef double value_of(const Truncation* t, const Part* part, double ell) noexcept nogil:
    cdef double z = position(part.side, ell, t.centred)
    if isinf(z):  # The scale may bring it back into range.
        return t.loc + part.sign * exp(ell + part.side.log_hypot + log(t.scale))
    return t.loc + t.scale * (part.sign * z)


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


cdef int draw_from_narrow_part(
    bitgen_t* bits, const Truncation* t, Part* part, Py_ssize_t n, double* out
) noexcept nogil:
    # Nearly every candidate lies under the floor, and is accepted without a density.
    cdef uint64_t words[2 * BLOCK]
    cdef uint64_t* pair
    cdef double step, height, floor = exp(part.log_floor - part.log_ceiling)
    cdef Py_ssize_t i
    fill_words(bits, words, 2 * n)
    for i in range(n):
        pair = words + 2 * i
        for _ in range(MAX_REJECTIONS):
            step, height = part.span * uniform(pair[0]), uniform(pair[1])
            if height <= floor or (
                part.log_ceiling + log(height)
                <= masses_at(part.side, part.anchor.ell + step).density
            ):
                break
            fill_words(bits, pair, 2)
        else:
            return STUCK
        out[i] = value_near_anchor(t, part, step)
    return 0


cdef void solve_for_gaps(
    const Truncation* t, Part* part, const double* given, Py_ssize_t n, double* out
) noexcept nogil:
    # Where `out` is NaN, put the value that has the given mass.
    cdef double mass[BLOCK]
    cdef bint outer[BLOCK]
    cdef EllRoot roots[BLOCK]
    cdef Py_ssize_t place[BLOCK]
    cdef double whole = part.side.length / PI
    cdef Py_ssize_t k, count = open_places(out, n, place)
    for k in range(count):
        mass[k], outer[k] = given[place[k]], part.outer
        if mass[k] > 0.5 * whole:  # the solver takes the smaller of the two masses
            mass[k], outer[k] = max(whole - mass[k], 0.25 * EPSILON * whole), not part.outer
    solve_together(part.side, mass, outer, count, roots)
    for k in range(count):
        out[place[k]] = value_of(t, part, roots[k].ell)


cdef int draw_from_part(
    bitgen_t* bits, Inversion* inversion, Part* part, Py_ssize_t n, double* out
) noexcept nogil:
    cdef const Truncation* t = &inversion.truncation
    cdef uint64_t words[BLOCK]
    cdef double mass[BLOCK]
    cdef double[3] law = [t.alpha, t.beta, t.centred]
    cdef Py_ssize_t i
    if not n:
        return 0
    if part.share < NARROW_SHARE and part.log_mass >= STEEP_LOG_MASS:
        return draw_from_narrow_part(bits, t, part, n, out)
    fill_words(bits, words, n)
    if part.log_mass < (LEAST_LOG_OUTER_MASS if part.outer else LEAST_LOG_INNER_MASS):
        for i in range(n):
            out[i] = step_in_far_tail(part, log1p(-part.share * uniform(words[i])))
            out[i] = value_near_anchor(t, part, out[i])
        return 0
    cdef double at_anchor = exp(part.log_mass), share = part.share, loc = t.loc, scale = t.scale
    for i in range(n):
        mass[i], out[i] = at_anchor * (1.0 - share * uniform(words[i])), NAN
    if inversion.table:
        if look_up_quantiles(
            inversion.table, inversion.demand, law, part.side, part.sign, part.outer, mass, n, out
        ):
            return NO_MEMORY
        for i in range(n):
            out[i] = loc + scale * out[i]
    solve_for_gaps(t, part, mass, n, out)
    return 0


cdef void prepare_inversion(Inversion* inversion, const Truncation* t) noexcept nogil:
    inversion.truncation, inversion.table = t[0], NULL
    make_law(&inversion.law, t.alpha, t.beta)
    cdef double log_right = measure_part(&inversion.law, t, 1.0, &inversion.part[0])
    cdef double log_left = measure_part(&inversion.law, t, -1.0, &inversion.part[1])
    if isnan(log_left) != isnan(log_right):
        inversion.left_share = 1.0 if isnan(log_right) else 0.0
    elif log_left == log_right == -INFINITY:
        inversion.left_share = 0.0
    else:
        inversion.left_share = 1.0 / (1.0 + exp(log_right - log_left))


cdef int draw_from_both_parts(
    bitgen_t* bits, Inversion* inversion, Py_ssize_t n, double* out
) noexcept nogil:
    cdef uint64_t is_left[BLOCK]
    cdef double values[BLOCK]
    cdef Py_ssize_t i, right = 0, left = 0
    fill_words(bits, is_left, n)
    for i in range(n):
        is_left[i] = uniform(is_left[i]) < inversion.left_share
        left += is_left[i]
    cdef int status = draw_from_part(bits, inversion, &inversion.part[0], n - left, values)
    status = status or draw_from_part(bits, inversion, &inversion.part[1], left, values + n - left)
    left = n - left  # From here on, these two say where the next value of each side lies.
    for i in range(n):
        out[i] = values[left if is_left[i] else right]
        left, right = left + is_left[i], right + 1 - is_left[i]
    return status


cdef int invert_on_interval(
    bitgen_t* bits, Inversion* inversion, Py_ssize_t n, double* out
) noexcept nogil:
    # Rounding errors may put a value just outside the interval.
    cdef const Truncation* t = &inversion.truncation
    cdef double left_share = inversion.left_share
    cdef Py_ssize_t i, count
    cdef int status = 0
    if isnan(left_share):
        for i in range(n):
            out[i] = t.high if t.beta > 0.0 else t.low
        return 0
    while n and not status:
        count = min(n, <Py_ssize_t>BLOCK)
        if 0.0 < left_share < 1.0:
            status = draw_from_both_parts(bits, inversion, count, out)
        else:
            status = draw_from_part(bits, inversion, &inversion.part[<int>left_share], count, out)
        out, n = out + count, n - count
    return status
