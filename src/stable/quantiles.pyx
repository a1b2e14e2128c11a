"""Quantiles of a stable law: one by one, in blocks, and as the nodes of a table.

`pinned` selects the arithmetic on which the stream of method="inverse" depends.
"""

from libc.math cimport INFINITY, NAN, fabs, isfinite

from ..gamma.complete cimport log_gamma1p
from ..numerics.mass_keys cimport LEFT_KEY_FACTOR, mass_key
from ..numerics.piecewise cimport NODES, Samples
from ..vector.elementary cimport exp, log, sin_either
from ..vector.floats cimport BLOCK, EPSILON, PI
from .law cimport (
    make_law, mass_from_origin, masses_at, masses_at_points, pinned_masses_at, position,
)
from .zolotarev cimport Masses, Side, height_at

cdef enum:
    MAX_STEPS = 100  # a root that needs more steps gives NaN

cdef struct Search:
    # Newton's method for the ell that has a given outer or inner mass, on the log of that mass.
    EllRoot root
    bint outer
    double log_mass, low, high, previous_miss


cdef double ell_where(const Side* side, bint decayed, double angle, double g) noexcept nogil:
    # The ell at which the exponent equals g at the given angle. The angle is measured from the end
    # where the integrand is near 1. The integrand is exp(-g) if `decayed`, and else 1 - exp(-g).
    cdef double near = max(angle, 1e-200), far = side.length - angle
    cdef double height = height_at(side, near, far) if decayed else height_at(side, far, near)
    return (log(g) - height) / side.power


cdef bint start_search(
    const Side* side, double mass, bint outer, double guess, Search* search
) noexcept nogil:
    # The mass is at most half of the side's, and `guess` may be NaN. Returns whether the root is
    # known already.
    cdef bint decayed = outer == (side.excess > 0.0)
    cdef double angle = PI * mass, log_r, one, other
    cdef double exponent = log(2.0 * side.length) - log(angle)
    search.root, search.outer = EllRoot(guess, NAN), outer
    search.log_mass, search.previous_miss = log(mass), 0.0
    if outer and side.gap > 0.0 and mass < 1e-17:
        log_r = search.log_mass - log_gamma1p(side.alpha)
        log_r -= log(sin_either(side.gap, side.span) / PI / side.alpha)
        if log_r < -80.0:  # The first term of the tail series is exact to rounding.
            search.root.ell = -(log_r + side.excess * side.log_hypot) / side.alpha
            search.root.rate = -1.0 / side.alpha
            return True
    # The integrand is monotone and at most 1. So the mass bounds it from above at one angle and
    # from below at another, and these bounds bracket ell.
    one = ell_where(side, decayed, 1.5 * angle, 0.4 if decayed else 1.1)
    other = ell_where(side, decayed, 0.5 * angle, exponent if decayed else exp(-exponent))
    search.low, search.high = min(one, other), max(one, other)
    if not search.low < guess < search.high:
        exponent = max(0.7, exponent - 2.5) if decayed and side.light else 0.7
        search.root.ell = ell_where(side, decayed, angle, exponent)
    return False


cdef bint step_search(Search* search, Masses masses, bint pinned) noexcept nogil:
    # Takes one step, given the masses at the present ell. Returns whether it was the last.
    cdef EllRoot* root = &search.root
    cdef double miss = masses.outer if search.outer else masses.inner
    cdef double previous_rate = root.rate, bend = 0.0
    root.rate = exp(miss - masses.density) * (-1.0 if search.outer else 1.0)
    miss = search.log_mass - miss
    if (miss > 0.0) == search.outer:
        search.high = root.ell
    else:
        search.low = root.ell
    # The change in the rate since the last step gives the second derivative, which saves a step.
    if search.previous_miss and not pinned:
        bend = 0.5 * miss * (root.rate - previous_rate) / (search.previous_miss - miss)
        bend = bend if fabs(bend) < 0.3 * fabs(root.rate) else 0.0
    root.ell += miss * (root.rate + bend)
    if bend and fabs(miss * miss * search.previous_miss) < 1e-14:
        return True
    if fabs(miss) < 2e-7 or fabs(miss * root.rate) < 2.0 * EPSILON * fabs(root.ell):
        return True
    # Where a Gaussian bulk meets a power tail, Newton's method can swing for ever.
    if (
        not search.low < root.ell < search.high
        or search.previous_miss and miss / search.previous_miss < -0.25
    ):
        root.ell = 0.5 * (search.low + search.high)
    search.previous_miss = miss
    return False


cdef EllRoot solve(Side* side, double mass, bint outer, double guess, bint pinned) noexcept nogil:
    cdef Search search
    cdef Masses masses
    cdef double ell
    if start_search(side, mass, outer, guess, &search):
        return search.root
    for _ in range(MAX_STEPS):
        ell = search.root.ell
        masses = pinned_masses_at(side, ell) if pinned else masses_at(side, ell)
        if step_search(&search, masses, pinned):
            return search.root
    return EllRoot(NAN, NAN)


cdef void solve_together(
    Side* side, const double* mass, const bint* outer, Py_ssize_t n, EllRoot* roots
) noexcept nogil:
    # For n <= BLOCK. All searches step at once, so that they can share their integrals.
    cdef Search searches[BLOCK]
    cdef Masses masses[BLOCK]
    cdef double ell[BLOCK]
    cdef int index[BLOCK]
    cdef int i, k, count = 0, remaining
    for i in range(n):
        if start_search(side, mass[i], outer[i], NAN, searches + i):
            roots[i] = searches[i].root
        else:
            roots[i], index[count] = EllRoot(NAN, NAN), i
            count += 1
    for _ in range(MAX_STEPS):
        if count == 0:
            break
        for k in range(count):
            ell[k] = searches[index[k]].root.ell
        masses_at_points(side, ell, count, True, masses)
        remaining = 0
        for k in range(count):
            i = index[k]
            if step_search(searches + i, masses[k], False):
                roots[i] = searches[i].root
            else:
                index[remaining] = i
                remaining += 1
        count = remaining


cdef double stable_quantile(Law* law, double lower, double upper, bint centred) noexcept nogil:
    # The x with P(X < x) = lower and P(X > x) = upper.
    cdef double inner = mass_from_origin(law, lower, upper)
    cdef double outer = upper if inner > 0.0 else lower, sign = 1.0 if inner > 0.0 else -1.0
    cdef Side* side = &law.right if inner > 0.0 else &law.left
    if not (lower >= 0.0 and upper >= 0.0):
        return NAN
    if inner == 0.0:
        return 0.0 - law.shift.hi if centred else 0.0
    if outer == 0.0:
        return sign * INFINITY
    inner = fabs(inner)
    cdef EllRoot root = solve(side, min(inner, outer), outer < inner, NAN, False)
    return sign * position(side, root.ell, centred)


cdef void quantiles_on_side(
    Law* law, double sign, const double* lower, const double* upper, Py_ssize_t n, bint centred,
    double* out,
) noexcept nogil:
    # Serves those of n <= BLOCK quantiles that are strictly inside the side with this sign.
    cdef Side* side = &law.right if sign > 0.0 else &law.left
    cdef double mass[BLOCK]
    cdef bint is_outer[BLOCK]
    cdef int index[BLOCK]
    cdef EllRoot roots[BLOCK]
    cdef double inner, outer
    cdef int i, count = 0
    for i in range(n):
        inner = sign * mass_from_origin(law, lower[i], upper[i])
        outer = upper[i] if sign > 0.0 else lower[i]
        mass[count], is_outer[count], index[count] = min(inner, outer), outer < inner, i
        count += inner > 0.0 and lower[i] > 0.0 and upper[i] > 0.0
    solve_together(side, mass, is_outer, count, roots)
    for i in range(count):
        out[index[i]] = sign * position(side, roots[i].ell, centred)


cdef void quantiles_at(
    Law* law, const double* lower, const double* upper, Py_ssize_t n, bint centred, double* out
) noexcept nogil:
    # `stable_quantile` for any number of points, many times faster. `out` must not overlap the
    # inputs. The last digits of a result depend on the other points.
    cdef Py_ssize_t i, count, start = 0
    while start < n:
        count = min(n - start, <Py_ssize_t>BLOCK)
        quantiles_on_side(law, 1.0, lower + start, upper + start, count, centred, out + start)
        quantiles_on_side(law, -1.0, lower + start, upper + start, count, centred, out + start)
        start += count
    for i in range(n):
        if not (lower[i] > 0.0 and upper[i] > 0.0 and mass_from_origin(law, lower[i], upper[i])):
            out[i] = stable_quantile(law, lower[i], upper[i], centred)


cdef double quantile_key(const Law* law, double lower, double upper) noexcept nogil:
    # The argument by which a table of quantiles is indexed; see numerics/mass_keys.pxd.
    cdef double inner = mass_from_origin(law, lower, upper)
    cdef double outer = upper if inner > 0.0 else lower
    cdef double mass = law.right_mass if inner > 0.0 else law.left_mass
    if not min(fabs(inner), outer) > 1e-300:
        return NAN
    return mass_key(fabs(inner) / mass, outer / mass) * (1.0 if inner > 0.0 else LEFT_KEY_FACTOR)


cdef void solve_in_turn(Side* side, const double* mass, bint outer, EllRoot* roots) noexcept nogil:
    # The nodes of a piece, each from a guess that the ones before it give.
    cdef double step = 0.0, bend = 0.0, log_mass = 0.0, guess = NAN
    cdef Py_ssize_t j
    for j in range(NODES):
        step, log_mass = log(mass[j]) - log_mass, log(mass[j])
        if j:  # Extrapolate from the last two roots along a parabola.
            guess = roots[j - 1].ell + step * (roots[j - 1].rate + 0.5 * bend * step)
        roots[j] = solve(side, mass[j], outer, guess, True)
        bend = (roots[j].rate - roots[j - 1].rate) / step if j and step else 0.0


cdef void sample_piece(Law* law, bint centred, bint together, Samples* samples) noexcept nogil:
    cdef bint left = fabs(samples.key[0]) > 1.0
    cdef Side* side = &law.left if left else &law.right
    cdef double x, unit = law.left_mass if left else law.right_mass
    cdef double mass[NODES]
    cdef bint outer[NODES]
    cdef EllRoot roots[NODES]
    cdef Py_ssize_t j
    for j in range(NODES):
        mass[j] = unit * (fabs(samples.key[j]) / (LEFT_KEY_FACTOR if left else 1.0))
        outer[j] = samples.key[0] < 0.0
    if together:
        solve_together(side, mass, outer, NODES, roots)
    else:
        solve_in_turn(side, mass, outer[0], roots)
    samples.tolerance = INFINITY
    for j in range(NODES):
        x = position(side, roots[j].ell, centred) * (-1.0 if left else 1.0)
        if j == 0:
            samples.base = x
        samples.rise[j] = x - samples.base
        if isfinite(x):  # Where x passes zero, it can only be as accurate as the probability.
            x = max(fabs(x), 0.01 * fabs(side.hypot * exp(roots[j].ell) * roots[j].rate))
            samples.tolerance = min(samples.tolerance, 2e-11 * x if x > 1e-280 else -1.0)


cdef void quantile_nodes(Law* law, bint centred, Samples* samples) noexcept nogil:
    # The nodes of one piece of a table of quantiles, which is indexed by `quantile_key`.
    sample_piece(law, centred, True, samples)


cdef void sample_quantiles(const double* shape, bint centred, Samples* samples) noexcept nogil:
    # A slower `quantile_nodes`. The stream of method="inverse" depends on every bit of it.
    cdef Law law
    make_law(&law, shape[0], shape[1])
    sample_piece(&law, centred, False, samples)
