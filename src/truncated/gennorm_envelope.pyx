"""The generalized Gaussian law on any interval, by rejection from an envelope.

For every beta, the density of log(abs(x)) is log-concave. With d the distance from its highest
point on the interval, its logarithm is d - energy * expm1(beta d). The envelope is flat until that
has fallen by about 1, and follows the chord from there: at least one candidate in ten is accepted.
Nothing here needs the interval's mass, so it may be as narrow or as far out as it likes.
"""

from libc.math cimport INFINITY, NAN, copysign, fabs, sqrt
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport MAX_REJECTIONS, STUCK, bitgen_t, uniform
from ..gennorm.units cimport STD, log_unit
from ..sampling.kernel cimport Chunk
from ..sampling.rejection cimport settle
from ..vector.elementary cimport bare_log, exp, expm1, log, log1p
from ..vector.floats cimport BLOCK, LARGEST, SIGN_BIT, clamp, flip, narrow_to_floats

cdef enum:
    SHAPE, LOW, HIGH, CENTRE, SPREAD


cdef double LOG_ENERGY_CAP = 640.0  # above exp(this), the envelope's terms would overflow

cdef struct Wing:
    # The envelope on one side of the anchor: towards loc (inward) or away from it (outward).
    double limit  # of abs(d)
    double flat  # how far the flat part goes
    double drop  # the log density there
    double area  # of the exponential part

cdef struct Envelope:
    double beta
    double energy  # the standardised abs(x)**beta at the anchor
    double peak  # the log height of the flat part
    Wing inward, outward
    # The anchor is the point where d is 0.
    double loc, log_distance
    double anchor, distance  # the anchor and anchor - loc if it is a bound; otherwise NaN
    uint64_t fixed_sign, random_sign
    double low, high  # a candidate outside these is rejected, as one of the wrong sign may be
    double floor, ceiling  # the result is clamped to these, against rounding errors


cdef inline double log_density(const Envelope* e, double d) noexcept nogil:
    return d - e.energy * expm1(e.beta * d)


cdef void fit_wing(const Envelope* e, Wing* wing, double sign, double bend) noexcept nogil:
    # `bend` is about where the curvature alone has lowered the log density by 1.
    cdef double slope = sign * (e.beta * e.energy - 1.0)
    wing.flat = min(bend / e.beta, 1.0 / slope if slope > 0.0 else INFINITY, wing.limit)
    wing.drop, wing.area = -1.0, 0.0
    if wing.flat < wing.limit:
        wing.drop = log_density(e, sign * wing.flat)
        wing.area = exp(wing.drop) * wing.flat / -wing.drop


cdef void place_anchor(Envelope* e, double low, double high, double log_scale) noexcept nogil:
    cdef bint negative = high <= e.loc, both = low < e.loc < high
    cdef double near_bound = high if negative else low, far_bound = low if negative else high
    cdef double near = 0.0 if both else min(fabs(near_bound - e.loc), LARGEST)
    cdef double far = max(e.loc - low, high - e.loc)
    cdef double span = log1p((high - low) / near)
    if span == INFINITY:
        span = log(far) - log(near)
    cdef double log_mode = log_scale - log(e.beta) / e.beta
    e.fixed_sign, e.random_sign = SIGN_BIT if negative else 0, SIGN_BIT if both else 0
    e.low, e.high = low if both else -INFINITY, high if both else INFINITY
    e.anchor = e.distance = NAN
    e.inward.limit = e.outward.limit = e.peak = 0.0
    # A narrow interval is measured from its bound even if the mode lies inside.
    if log(near) >= log_mode or span * max(e.beta, 1.0) < 1e-3:
        e.anchor, e.log_distance, e.outward.limit = near_bound, log(near), span
        e.distance = -near if negative else near
    elif log(far) <= log_mode:
        e.log_distance, e.inward.limit = log(far), span
        if not both:
            e.anchor, e.distance = far_bound, far_bound - e.loc
    else:
        e.log_distance = log_mode
        e.inward.limit, e.outward.limit = log_mode - log(near), log(far) - log_mode
    cdef double log_energy = e.beta * (e.log_distance - log_mode)
    cdef double surplus = log_energy - LOG_ENERGY_CAP
    e.energy = exp(min(log_energy, LOG_ENERGY_CAP)) / e.beta
    if surplus > 0.0:
        # So far out, the law is exponential from its near bound, and d is inversely proportional
        # to the energy. The capped energy stretches d by exp(surplus), which the distance undoes.
        e.distance = copysign(exp(log(near) - surplus), e.distance)
        e.outward.limit = exp(log(high - low) - log(near) + surplus)
    if e.outward.limit and e.beta * e.energy < 1.0 and not e.inward.limit:
        e.peak = (1.0 - e.beta * e.energy) * span if span < 1e-3 else 0.0


cdef void make_envelope(
    Envelope* e, const Chunk* chunk, Py_ssize_t i, int kind
) noexcept nogil:
    cdef double beta = chunk.parameter[SHAPE][i], scale = chunk.parameter[SPREAD][i], reach
    e.floor, e.ceiling = chunk.parameter[LOW][i], chunk.parameter[HIGH][i]
    e.loc = chunk.parameter[CENTRE][i]
    e.beta = clamp(beta, 1e-20, 1e17)
    if beta == INFINITY:
        reach = scale * (sqrt(3.0) if kind == STD else 1.0)
        if e.loc - reach < e.ceiling and e.floor < e.loc + reach and e.loc < e.loc + reach:
            e.floor, e.ceiling = max(e.floor, e.loc - reach), min(e.ceiling, e.loc + reach)
    place_anchor(e, e.floor, e.ceiling, log(scale) + log_unit(e.beta, kind))
    reach = 1.0 / e.energy + sqrt(2.0 / e.energy)
    fit_wing(e, &e.outward, 1.0, log1p(reach))
    fit_wing(e, &e.inward, -1.0, reach)
    if chunk.single:
        narrow_to_floats(&e.floor, &e.ceiling)


cdef inline double candidate(const Envelope* e, uint64_t first, uint64_t second) noexcept nogil:
    # A value, or NaN if it is rejected.
    cdef double flat = e.inward.flat + e.outward.flat
    cdef double u = uniform(first) * (flat + e.inward.area + e.outward.area)
    cdef double beyond = u - flat
    cdef bint inward = beyond < e.inward.area
    cdef double share = (beyond if inward else beyond - e.inward.area) / (
        e.inward.area if inward else e.outward.area
    )
    cdef double drop = e.inward.drop if inward else e.outward.drop
    cdef double height = drop + bare_log(max(share, 1e-300))
    cdef double d = (-e.inward.flat if inward else e.outward.flat) * (height / drop)
    d = u - e.inward.flat if beyond <= 0.0 else d
    height = e.peak if beyond <= 0.0 else height
    cdef double x = e.loc + flip(
        exp(e.log_distance + d), e.fixed_sign | (e.random_sign & (first << 63))
    )
    # Next to a bound, the offset from it has more digits than the distance from loc.
    cdef double near_x = e.anchor + e.distance * expm1(d)
    x = near_x if (fabs(d) < 0.5) & (near_x == near_x) else x
    cdef bint accepted = (
        (height + bare_log(uniform(second)) <= log_density(e, d))
        & (-e.inward.limit <= d) & (d <= e.outward.limit) & (e.low <= x) & (x <= e.high)
    )
    return clamp(x, e.floor, e.ceiling) if accepted else NAN


cdef int draw_block_under(
    Envelope envelope, bitgen_t* bits, Py_ssize_t count, double* out
) noexcept nogil:
    cdef uint64_t words[2 * BLOCK]
    cdef double x[BLOCK]
    cdef Py_ssize_t place[BLOCK]
    cdef Py_ssize_t i
    for i in range(count):
        place[i] = i
    for _ in range(MAX_REJECTIONS):
        if not count:
            return 0
        fill_words(bits, words, 2 * count)
        for i in range(count):
            x[i] = candidate(&envelope, words[i], words[count + i])
        count = settle(x, count, place, out)
    return STUCK


cdef int draw_under_envelope(
    const Chunk* chunk, Py_ssize_t index, int kind, Py_ssize_t count, double* out
) noexcept nogil:
    # `count` values for the parameters at one index of the chunk.
    cdef Envelope envelope
    cdef Py_ssize_t i, run
    make_envelope(&envelope, chunk, index, kind)
    if chunk.parameter[SPREAD][index] == 0.0:
        for i in range(count):
            out[i] = clamp(envelope.loc, envelope.floor, envelope.ceiling)
        return 0
    while count:
        run = min(count, <Py_ssize_t>BLOCK)
        if draw_block_under(envelope, chunk.bits, run, out) == STUCK:
            return STUCK
        out += run
        count -= run
    return 0
