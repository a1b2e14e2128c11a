"""Zolotarev's integrals (Weron, Proposition 2.1) for the density and both masses at once.

They integrate exp(-g), 1 - exp(-g) and g exp(-g) over the angle gamma, from gamma_0 to pi/2. The
exponent g is x**(alpha / (alpha - 1)) * U_alpha(gamma, gamma_0) of (2.11), with x rescaled from S1
to Weron's form (2.5). Its logarithm y, which we call the height, is monotone in the angle:

    y = power * (ell + log(A / B)) + log(hypot * C / A)

    v = pi/2 - gamma      A = sin(v) = cos(gamma)
    w = gamma - gamma_0   B = sin(alpha w)          C = sin(alpha w + v) = cos(gamma - alpha w)

The point enters only through `offset`, which is power * ell. The variable of integration is the
logit u of the angle's place in its range, signed so that y rises with u. In u, the power laws at
both ends become straight lines. Gauss-Legendre panels are added outwards from where g is 1.

The stream of method="inverse" depends on every bit that `integrate` gives with `pinned` set.
"""

from libc.math cimport INFINITY, NAN, copysign, fabs, sqrt

from ..numerics.legendre cimport gauss_legendre, legendre
from ..vector.elementary cimport (
    bare_exp, bare_log, exp, expm1, log, log1p, log_reduced, reduce_log, sin, sin_either,
)
from ..vector.floats cimport HALF_PI, PI, clamp
from .gumbel cimport gumbel_rule

cdef enum:
    GAUSS_POINTS = 23
    POINTS = GAUSS_POINTS + 1  # the last is the far end of the panel, and has no weight
    MAX_PANELS = 400  # an integral that needs more gives NaN
    MAX_ROOT_STEPS = 100

cdef double FURTHEST = 550.0  # up to this abs(u), no product of angles underflows
cdef double STEEP = 400.0  # above this dy/du, the peak is too narrow to resolve in the angle
cdef double NEGLIGIBLE = 1e-13
cdef double TOP = 3.6  # the height above which exp(-g) is usually negligible
cdef double TOLERANCE = 4e-11  # for `error_of`, which overestimates
cdef double CAUTIOUS_TOLERANCE = 2e-12
cdef double NODE[POINTS]
cdef double WEIGHT[POINTS]
cdef double NULL_RULE[2][POINTS]  # weights that give the two highest Legendre coefficients
cdef double GUMBEL_NODE[4]
cdef double GUMBEL_WEIGHT[4]


cdef void make_rules() noexcept:
    cdef double lower
    cdef Py_ssize_t j
    gauss_legendre(GAUSS_POINTS, NODE, WEIGHT)
    NODE[GAUSS_POINTS] = 1.0
    for j in range(GAUSS_POINTS):
        NULL_RULE[0][j] = 45.0 * WEIGHT[j] * legendre(GAUSS_POINTS - 1, 2.0 * NODE[j] - 1.0, &lower)
        NULL_RULE[1][j] = 43.0 * WEIGHT[j] * lower
    gumbel_rule(GUMBEL_NODE, GUMBEL_WEIGHT)


make_rules()

cdef struct Sines:
    double v, aw  # the angles of A and B
    double supplement  # of the angle of C, which is aw + v
    double a, b, c


cdef inline Place place_at(const Side* side, double u) noexcept nogil:
    cdef double odds = bare_exp(u)
    cdef double high = side.length / (1.0 + odds)
    return Place(odds * high, high)


cdef inline double angle_rate(const Side* side, Place place) noexcept nogil:
    # The derivative of the angle in u.
    return place.low * (place.high / side.length)


cdef inline Sines sines_at(const Side* side, Place place) noexcept nogil:
    # Each supplement is a sum of positive terms, so each sine has full relative accuracy.
    cdef bint above_one = side.excess > 0.0
    cdef double w = place.high if above_one else place.low
    cdef Sines s
    s.v, s.aw = place.low if above_one else place.high, side.alpha * w
    s.supplement = (side.gap if above_one else side.other_length) + fabs(side.excess) * place.low
    s.a = sin_either(s.v, side.other_length + w)
    s.b = sin_either(s.aw, side.gap + side.alpha * s.v)
    s.c = sin_either(s.aw + s.v, s.supplement)
    return s


cdef inline double plain_height(const Side* side, Sines s) noexcept nogil:
    return side.power * bare_log(s.a / s.b) + bare_log(side.hypot * (s.c / s.a))


cdef inline double careful_height(const Side* side, Sines s) noexcept nogil:
    # Near alpha = 1 the power is huge and A / B close to 1, so A - B is computed as a
    # product of sines, which does not cancel.
    cdef double inverse = 1.0 / s.b
    cdef double change = 2.0 * sin(0.5 * s.supplement) * sin(0.5 * (s.v - s.aw)) * inverse
    cdef double ratio = 1.0 + change if fabs(change) < 0.5 else s.a * inverse
    cdef double correction = (change - (ratio - 1.0)) / ratio if fabs(change) < 0.5 else 0.0
    return (
        side.power * log_reduced(reduce_log(ratio), correction)
        + bare_log(side.hypot * (s.c / s.a))
    )


cdef inline bint needs_care(const Side* side) noexcept nogil:
    return fabs(side.excess) < 0.05


cdef double height_at(const Side* side, double from_low, double from_high) noexcept nogil:
    # The height y at ell = 0, for an angle at these distances from the ends of its range.
    cdef Sines s = sines_at(side, Place(from_low, from_high))
    return careful_height(side, s) if needs_care(side) else plain_height(side, s)


cdef void find_heights(const Side* side, double offset, Nodes* nodes, Py_ssize_t n) noexcept nogil:
    # For the first n nodes, where n is a multiple of 8.
    cdef double[MAX_NODES] v, aw, supplement, a, b, c
    cdef Sines s
    cdef Place place
    cdef Py_ssize_t j
    n &= ~7
    for j in range(n):
        place = place_at(side, nodes.u[j])
        nodes.low[j], nodes.high[j] = place.low, place.high
    for j in range(n):
        s = sines_at(side, Place(nodes.low[j], nodes.high[j]))
        v[j], aw[j], supplement[j], a[j], b[j], c[j] = s.v, s.aw, s.supplement, s.a, s.b, s.c
    if needs_care(side):
        for j in range(n):
            s = Sines(v[j], aw[j], supplement[j], a[j], b[j], c[j])
            nodes.y[j] = offset + careful_height(side, s)
    else:
        for j in range(n):
            nodes.y[j] = offset + plain_height(side, Sines(0.0, 0.0, 0.0, a[j], b[j], c[j]))


cdef Probe probe(const Side* side, double offset, double u) noexcept nogil:
    cdef Probe result
    result.place = place_at(side, u)
    cdef Sines s = sines_at(side, result.place)
    cdef double weight = angle_rate(side, result.place)
    cdef double over_a = weight / s.a, over_b = weight / s.b
    result.y = offset + (careful_height(side, s) if needs_care(side) else plain_height(side, s))
    result.slope = (
        fabs(side.power) * over_a * (s.c / s.b)
        - copysign(1.0, side.excess) * (
            sin(HALF_PI - s.v) * over_a - side.alpha * sin(HALF_PI - s.aw) * over_b
            + side.excess * sin(s.supplement - HALF_PI) * (weight / s.c)
        )
    )
    return result


cdef double solve_for_height(
    const Side* side, double offset, double target, double slack, Probe* found
) noexcept nogil:
    # Returns a u at which y is within `slack` of the target, or the end of the range if y never
    # gets there. It is Newton's method, kept inside a bracket.
    cdef double u = 0.0, low = -FURTHEST, high = FURTHEST, boost = 1.0, miss, step
    for _ in range(MAX_ROOT_STEPS):
        found[0] = probe(side, offset, u)
        miss = target - found.y
        step = fabs(miss) / max(found.slope, 1e-300)
        if fabs(miss) < slack or high - low < 1e-9 or found.slope > STEEP and step < 1e-4:
            break
        if miss > 0.0:
            low = u
        else:
            high = u
        if step > 1.0:  # Damp a long step, since y may be flat here and exponential further on.
            step = min(boost * log1p(min(step, 1e10)), step)
            boost *= 1.5
        u += copysign(step, miss)
        u = u if low < u < high else 0.5 * (low + high)
    return u


cdef struct Sums:
    double decayed, rest  # the integrals of exp(-g) and 1 - exp(-g)
    double density


cdef Sums steep_sums(const Side* side, double offset, double u, Probe root) noexcept nogil:
    # For a narrow peak, integrate over y instead. The angle is then a nearly linear function of y,
    # and the weight exp(y - exp(y)) is a Gumbel density, which has its own Gauss rule.
    cdef Sums sums = Sums(0.0, 0.0, 0.0)
    cdef Probe node
    cdef double at, step
    cdef Py_ssize_t k
    for k in range(3):
        at, node = u, root
        for _ in range(8):
            step = (GUMBEL_NODE[k] - node.y) / node.slope
            if fabs(step) < 1e-13:
                break
            at += step
            node = probe(side, offset, at)
        sums.decayed += GUMBEL_WEIGHT[k] * node.place.low
        sums.rest += GUMBEL_WEIGHT[k] * node.place.high
        sums.density += GUMBEL_WEIGHT[k] * angle_rate(side, node.place) / node.slope
    return sums


cdef struct March:
    bint cautious  # whether to take narrower panels and a safer estimate of their error
    double offset
    double least  # the minimum of g, or 0; exp(-g) is multiplied by exp(least) against underflow
    bint complement  # integrate 1 - exp(-g) in place of exp(-g)
    double mass, mass_scale, density  # the sums so far; the mass is later added to mass_scale

cdef struct Panel:
    double mass, density, mass_error, density_error
    Probe end


cdef inline double cautious_error_of(const double* f, double* integral) noexcept nogil:
    # A more cautious `error_of`, with the power 3/2 in place of the square.
    cdef double total = 0.0, last = 0.0, second = 0.0
    cdef Py_ssize_t j
    for j in range(GAUSS_POINTS):
        total += WEIGHT[j] * f[j]
        last += NULL_RULE[0][j] * f[j]
        second += NULL_RULE[1][j] * f[j]
    integral[0] = total
    last = fabs(last) + fabs(second)
    return last * sqrt(min(last / total, 1.0)) if total > 0.0 else 0.0


cdef inline double dot(const double* weight, const double* f) noexcept nogil:
    cdef double part[8]
    cdef Py_ssize_t j
    for j in range(8):
        part[j] = weight[j] * f[j] + weight[j + 8] * f[j + 8] + weight[j + 16] * f[j + 16]
    for j in range(4):
        part[j] += part[j + 4]
    return (part[0] + part[2]) + (part[1] + part[3])


cdef inline double error_of(const double* f, double* integral) noexcept nogil:
    # Stores the integral of f and returns an estimate of its error. A Gauss rule's relative error
    # is well below the square of the highest Legendre coefficient.
    cdef double last = fabs(dot(NULL_RULE[0], f)) + fabs(dot(NULL_RULE[1], f))
    integral[0] = dot(WEIGHT, f)
    return last * min(last / integral[0], 1.0) if integral[0] > 0.0 else 0.0


cdef Panel sum_panel(const Side* side, const March* march, double u, double width) noexcept nogil:
    cdef Nodes nodes
    cdef const double* low = nodes.low
    cdef const double* high = nodes.high
    cdef const double* y = nodes.y
    cdef double mass[POINTS]
    cdef double density[POINTS]
    cdef double weight, decay, size = fabs(width) / side.length
    cdef Panel panel
    cdef Py_ssize_t j
    for j in range(POINTS):
        nodes.u[j] = u + width * NODE[j]
    find_heights(side, march.offset, &nodes, POINTS)
    for j in range(POINTS):
        density[j] = bare_exp(clamp(y[j], -600.0, 20.0))
    if march.complement:
        for j in range(POINTS):
            weight, decay = low[j] * (high[j] * size), expm1(-density[j])
            mass[j], density[j] = -weight * decay, weight * density[j] * (1.0 + decay)
    else:
        for j in range(POINTS):
            mass[j] = low[j] * (high[j] * size) * bare_exp(max(march.least - density[j], -400.0))
            density[j] *= mass[j]
    if march.cautious:
        panel.mass_error = cautious_error_of(mass, &panel.mass)
        panel.density_error = cautious_error_of(density, &panel.density)
    else:
        panel.mass_error = error_of(mass, &panel.mass)
        panel.density_error = error_of(density, &panel.density)
    j = GAUSS_POINTS
    panel.end.place, panel.end.y = Place(low[j], high[j]), y[j]
    panel.end.slope = (y[j] - y[j - 2]) / (width * (1.0 - NODE[j - 2]))
    return panel


cdef double cautious_width(
    const March* march, Probe at, double travelled, bint upward
) noexcept nogil:
    # A guess at the next width. The integrand must not fall too far within a panel, and its
    # singularities at Im(u) = pi limit the width too.
    cdef double g = bare_exp(clamp(at.y, -600.0, 20.0)), room
    if upward:
        room = log1p(32.0 / g)
    else:
        room = 9.0 - 2.0 * at.y if march.complement else 30.0
    room /= max(at.slope, 1e-300)
    return min(1.5 * log1p(room / 1.5) if upward else room, min(5.0 + travelled, 20.0))


cdef double panel_width(
    const Side* side, const March* march, double u, Probe at, double travelled, bint upward
) noexcept nogil:
    # The width of the panel that starts at u. Most integrals take one panel up and two down.
    if march.cautious or march.least or at.slope < 0.3 or upward and travelled:
        return cautious_width(march, at, travelled, upward)
    cdef double width, fall
    cdef Probe end
    if not upward:
        width = min((7.0 - 3.0 * at.y) / at.slope, min(5.5 + 1.5 * travelled, 20.0))
        if width < 7.0:
            return width
        # The singularities at Im(u) = pi allow a wider panel only where the integrand has fallen.
        fall = log(march.density / angle_rate(side, at.place)) - at.y
        return min(width, 7.0 + 0.7 * fall) if fall > 0.0 else 7.0
    # Aim at the height where the rest becomes negligible, and correct the aim by a Newton step.
    width = (TOP - at.y) / at.slope
    if not 0.0 < width < 2.5:  # A wider panel could hide a bend in y from the estimate.
        return cautious_width(march, at, travelled, upward)
    end = probe(side, march.offset, u + width)
    if end.slope > 2.0 * at.slope:  # Most of the rise would crowd into the end of the panel.
        return 0.35 * width
    return clamp(width + (TOP - end.y) / max(end.slope, 1e-300), 0.3 * width, 1.5 * width)


cdef bint sweep(const Side* side, March* march, double start, Probe at, bint upward) noexcept nogil:
    # Add panels until all that can remain is negligible. Returns False if they run out.
    cdef double u = start, width = panel_width(side, march, start, at, 0.0, upward)
    cdef double g, left, tolerance
    cdef Panel panel
    # A large g has large rounding errors.
    tolerance = (CAUTIOUS_TOLERANCE if march.cautious else TOLERANCE) * (1.0 + 1e-4 * march.least)
    for _ in range(MAX_PANELS):
        panel = sum_panel(side, march, u, width if upward else -width)
        if (
            panel.mass_error > tolerance * (march.mass_scale + march.mass + panel.mass)
            or panel.density_error > tolerance * (march.density + panel.density)
        ):
            width *= 0.5
            continue
        march.mass += panel.mass
        march.density += panel.density
        u += width if upward else -width
        at = panel.end
        g = exp(min(at.y, 20.0))
        if upward:
            left = at.place.high * exp(march.least - g)
        else:
            left = at.place.low * (g if march.complement else 1.0)
        if fabs(u) > FURTHEST + 20.0 and (u > 0.0) == upward or (
            left <= NEGLIGIBLE * (march.mass_scale + march.mass)
            and left * (1.0 if march.complement else g) <= NEGLIGIBLE * march.density
        ):
            return True
        width = min(panel_width(side, march, u, at, fabs(u - start), upward), 4.0 * width)
    return False


cdef Sums marched_sums(
    const Side* side, double offset, double least, double u, Probe root, bint cautious
) noexcept nogil:
    # The root is where g is near 1. On each side, integrate whichever of exp(-g) and
    # 1 - exp(-g) decays there, and get the other by subtraction from the length.
    cdef March march = March(cautious, offset, least, False, 0.0, 0.0, 0.0)
    march.mass_scale = 0.0 if least else min(root.place.low, root.place.high)
    cdef bint finished = sweep(side, &march, u, root, True)
    cdef double above = march.mass
    march.complement, march.mass = not least, 0.0
    march.mass_scale = above if least else min(root.place.low + above, root.place.high)
    if not (finished and sweep(side, &march, u, root, False)):
        return Sums(NAN, NAN, NAN)
    if least:
        above += march.mass
        return Sums(above, side.length - above * exp(-least), march.density)
    above -= march.mass
    return Sums(root.place.low + above, root.place.high - above, march.density)


cdef Masses integrate(const Side* side, double ell, bint pinned) noexcept nogil:
    cdef double offset = side.power * ell, u
    cdef double log_least = offset + side.least_height if side.light else -INFINITY
    cdef double least = exp(log_least)
    cdef Probe root
    cdef Sums sums
    cdef Masses masses
    if least > 1e6:  # Laplace's method; its relative error in the logarithm is below 1e-11
        if least == INFINITY:
            sums = Sums(1.0, side.length, 1.0)
        else:
            u = sqrt(HALF_PI / side.alpha / least)
            sums = Sums(u, side.length, u * least)
    else:
        u = solve_for_height(side, offset, log1p(least), 0.25 / (1.0 + least), &root)
        least = least if least > 0.5 else 0.0
        if root.slope > STEEP:
            sums = steep_sums(side, offset, u, root)
        else:
            # The edge of a shelf is sharp, but may be too faint for `error_of` to see.
            sums = marched_sums(side, offset, least, u, root, pinned or side.shelf)
    masses.inner, masses.outer = log(sums.decayed / PI) - least, log(sums.rest / PI)
    if side.excess > 0.0:
        masses.inner, masses.outer = masses.outer, masses.inner
    masses.density = log(fabs(side.power) * sums.density / PI) - least
    return masses
