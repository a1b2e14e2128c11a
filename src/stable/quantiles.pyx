# build: per level
"""Quantiles of a stable law, one by one and as the nodes of a table."""

from libc.math cimport INFINITY, NAN, fabs, isfinite

from ..gamma.complete cimport log_gamma1p
from ..numerics.piecewise cimport NODES, Samples
from ..sampling.inversion cimport LEFT_KEY_FACTOR, mass_key
from ..vector.elementary cimport exp, log, sin_either
from ..vector.floats cimport EPSILON, PI
from .law cimport make_law, masses_at, position
from .zolotarev cimport Masses, Side, height_at

cdef enum:
    MAX_STEPS = 100  # a root that needs more steps gives NaN

cdef struct Root:
    double ell
    double rate  # d ell / d log(mass)


cdef double ell_where(const Side* side, bint decayed, double angle, double g) noexcept nogil:
    # The ell at which the exponent equals g at the given angle. The angle is measured from the end
    # where the integrand is near 1. The integrand is exp(-g) if `decayed`, and else 1 - exp(-g).
    cdef double near = max(angle, 1e-200), far = side.length - angle
    cdef double height = height_at(side, near, far) if decayed else height_at(side, far, near)
    return (log(g) - height) / side.power


cdef Root solve(Side* side, double mass, bint outer, double guess) noexcept nogil:
    # Finds the ell with this outer or inner mass, by Newton's method on the log of the mass. The
    # mass is at most half of the side's. `guess` may be NaN.
    cdef bint decayed = outer == (side.excess > 0.0)
    cdef double angle = PI * mass, log_mass = log(mass), log_r, one, other, miss, low, high
    cdef double level = log(2.0 * side.length) - log(angle)
    cdef double previous_miss = 0.0
    cdef Root root = Root(guess, NAN)
    cdef Masses masses
    if outer and side.gap > 0.0 and mass < 1e-17:
        log_r = log_mass - log_gamma1p(side.alpha)
        log_r -= log(sin_either(side.gap, side.span) / PI / side.alpha)
        if log_r < -80.0:  # The first term of the tail series is exact to rounding.
            return Root(-(log_r + side.excess * side.log_hypot) / side.alpha, -1.0 / side.alpha)
    # The integrand is monotone and at most 1. So the mass bounds it from above at one angle and
    # from below at another, and these bounds bracket ell.
    one = ell_where(side, decayed, 1.5 * angle, 0.4 if decayed else 1.1)
    other = ell_where(side, decayed, 0.5 * angle, level if decayed else exp(-level))
    low, high = min(one, other), max(one, other)
    if not low < root.ell < high:
        level = max(0.7, level - 2.5) if decayed and side.light else 0.7
        root.ell = ell_where(side, decayed, angle, level)
    for _ in range(MAX_STEPS):
        masses = masses_at(side, root.ell)
        miss = masses.outer if outer else masses.inner
        root.rate = exp(miss - masses.density) * (-1.0 if outer else 1.0)
        miss = log_mass - miss
        if (miss > 0.0) == outer:
            high = root.ell
        else:
            low = root.ell
        root.ell += miss * root.rate
        if fabs(miss) < 2e-7 or fabs(miss * root.rate) < 2.0 * EPSILON * fabs(root.ell):
            return root
        # Where a Gaussian bulk meets a power tail, Newton's method can swing for ever.
        if not low < root.ell < high or previous_miss and miss / previous_miss < -0.25:
            root.ell = 0.5 * (low + high)
        previous_miss = miss
    return Root(NAN, NAN)


cdef inline double mass_from_origin(const Law* law, double lower, double upper) noexcept nogil:
    # The signed mass between the origin and the point, from the smaller and more precise tail.
    return lower - law.left_mass if lower <= 0.5 else law.right_mass - upper


cdef double quantile(Law* law, double lower, double upper, bint centred) noexcept nogil:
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
    return sign * position(side, solve(side, min(inner, outer), outer < inner, NAN).ell, centred)


cdef double quantile_key(const Law* law, double lower, double upper) noexcept nogil:
    # The argument by which a table of quantiles is indexed; see sampling/inversion.pxd.
    cdef double inner = mass_from_origin(law, lower, upper)
    cdef double outer = upper if inner > 0.0 else lower
    cdef double mass = law.right_mass if inner > 0.0 else law.left_mass
    if not min(fabs(inner), outer) > 1e-300:
        return NAN
    return mass_key(fabs(inner) / mass, outer / mass) * (1.0 if inner > 0.0 else LEFT_KEY_FACTOR)


cdef void sample_quantiles(const double* shape, bint centred, Samples* samples) noexcept nogil:
    cdef Law law
    make_law(&law, shape[0], shape[1])
    cdef bint left = fabs(samples.key[0]) > 1.0
    cdef Side* side = &law.left if left else &law.right
    cdef double unit = law.left_mass if left else law.right_mass
    cdef double mass, x, step = 0.0, bend = 0.0, log_mass = 0.0, guess = NAN, previous_rate = 0.0
    cdef Root root
    cdef Py_ssize_t j
    samples.tolerance = INFINITY
    for j in range(NODES):
        mass = unit * (fabs(samples.key[j]) / (LEFT_KEY_FACTOR if left else 1.0))
        step, log_mass = log(mass) - log_mass, log(mass)
        if j:  # Extrapolate from the last two roots along a parabola.
            guess = root.ell + step * (root.rate + 0.5 * bend * step)
            previous_rate = root.rate
        root = solve(side, mass, samples.key[0] < 0.0, guess)
        bend = (root.rate - previous_rate) / step if j and step else 0.0
        x = position(side, root.ell, centred) * (-1.0 if left else 1.0)
        if j == 0:
            samples.base = x
        samples.rise[j] = x - samples.base
        if isfinite(x):  # Where x passes zero, it can only be as accurate as the probability.
            x = max(fabs(x), 0.01 * fabs(side.hypot * exp(root.ell) * root.rate))
            samples.tolerance = min(samples.tolerance, 2e-11 * x if x > 1e-280 else -1.0)
