"""A stable law on an interval, by rejection from the whole law where that pays.

No mass is computed: the sampler watches how many candidates fall inside, and hands the places that
are still open to stable_inversion.pyx once too few do. Either way a value has the truncated law,
and the decision depends only on which candidates were accepted.
"""

from libc.math cimport INFINITY, copysign, fabs

from ..bits.words cimport NO_MEMORY, STUCK
from ..numerics.lazy_table cimport new_lazy_table
from ..sampling.kernel cimport LONG_CHUNK, Chunk, Extreme, Recipe
from ..sampling.sampler cimport BROKEN_RULE
from ..stable.angles cimport drift_rate, tangent_of
from ..stable_draws.cms cimport S0
from ..vector.elementary cimport exp, log
from ..vector.floats cimport BLOCK, LARGEST, SMALLEST, clamp, narrow_to_floats
from .sieve cimport keep_between
from .stable_inversion cimport Inversion, Truncation, invert_on_interval, prepare_inversion

cdef enum:
    # Setting an inversion up costs about as much as this many candidates, when they are drawn for
    # one interval, or for many at a time.
    CANDIDATES_PER_SET_UP = 256
    CANDIDATES_PER_SINGLE_INVERSION = 512
    QUANTILE_TABLE_FROM = 128  # values
    ALL_PIECES_FROM = 1500  # values in a chunk; with fewer, a piece waits for more of them

# Rough times in nanoseconds: of a candidate from a ziggurat and from the transform, of a quantile
# from the table and from the solver, and of the pieces that a draw from a tail needs.
cdef double TABLE_CANDIDATE_TIME = 4.0, CMS_CANDIDATE_TIME = 14.0
cdef double LOOK_UP_TIME = 16.0, SOLVING_TIME = 700.0, PIECES_TIME = 90000.0

# Above this alpha, no mass that a draw could meet lies beyond the range of a double.
cdef double LEAST_ALPHA_IN_RANGE = 0.1
# In scales. These leave a bound room to move, and a step within the interval all its digits.
cdef double FARTHEST_BOUND = 1e300, NARROWEST_INTERVAL = 1e-280
# In S0, standard values next to the origin are this coarse, beside their size.
cdef double NARROWEST_AT_ORIGIN = 1e-13
cdef double HALVED_FROM = 1e290  # a smaller loc is lost in the rounding of the largest doubles


cdef void plan_inversion(Recipe* recipe, Py_ssize_t count, bint from_cms) noexcept nogil:
    # For a draw of `count` values from one interval.
    cdef double time = SOLVING_TIME
    if count >= QUANTILE_TABLE_FROM:
        recipe.scratch_size = sizeof(Inversion) // sizeof(double) + 1
        time = LOOK_UP_TIME + PIECES_TIME / count
    time /= CMS_CANDIDATE_TIME if from_cms else TABLE_CANDIDATE_TIME
    recipe.worst_odds = <Py_ssize_t>time + 1


cdef inline Truncation truncation_at(
    const double** parameter, Py_ssize_t i, int parameterization
) noexcept nogil:
    # The parameters are alpha, beta, low, high, loc and scale.
    cdef Truncation t
    cdef double drift = 0.0
    t.alpha, t.beta, t.centred = parameter[0][i], parameter[1][i], parameterization == S0
    # Far from 0, the work is done in halves, so that no distance from loc overflows.
    t.unit = 2.0 if fabs(parameter[4][i]) > HALVED_FROM else 1.0
    t.low, t.high = parameter[2][i] / t.unit, parameter[3][i] / t.unit
    t.loc, t.scale = parameter[4][i] / t.unit, parameter[5][i] / t.unit
    if t.scale == 0.0:  # Every candidate will do.
        t.least, t.most = -INFINITY, INFINITY
        return t
    if t.alpha == 1.0 and not t.centred:
        drift, t.centred = drift_rate(t.alpha, t.beta) * log(parameter[5][i]), True
    t.least, t.most = (t.low - t.loc) / t.scale - drift, (t.high - t.loc) / t.scale - drift
    t.loc += drift * t.scale
    return t


cdef bint is_beyond_doubles(const Truncation* t) noexcept nogil:
    if t.least > FARTHEST_BOUND or t.most < -FARTHEST_BOUND or not fabs(t.unit * t.loc) <= LARGEST:
        return True
    cdef bint overflowed = t.least == -INFINITY < t.low or t.most == INFINITY > t.high
    if overflowed and t.alpha < LEAST_ALPHA_IN_RANGE:
        return True
    return t.high - t.low < NARROWEST_INTERVAL * t.scale


cdef bint is_lost_at_origin(const Truncation* t) noexcept nogil:
    cdef double blur = NARROWEST_AT_ORIGIN * fabs(t.least)
    if not (t.centred and t.most - t.least < blur):
        return False
    cdef double origin = t.beta * copysign(tangent_of(t.alpha), t.alpha - 1.0)
    return fabs(t.least - origin) < blur


cdef int check_stable_interval(const double** parameter, Py_ssize_t n, int kind) noexcept nogil:
    cdef Truncation t
    cdef double reach
    cdef Py_ssize_t i
    for i in range(n):
        t = truncation_at(parameter, i, kind)
        if parameter[2][i] >= parameter[3][i]:
            return BROKEN_RULE
        if t.scale == 0.0:
            if not t.low <= t.loc <= t.high:
                return BROKEN_RULE - 3
            continue
        if t.alpha < 1.0 and fabs(t.beta) == 1.0:  # the law lies on one side of the origin
            reach = t.most if t.beta > 0.0 else -t.least
            if reach <= (-tangent_of(t.alpha) if t.centred else 0.0):
                return BROKEN_RULE - 1
        if is_beyond_doubles(&t):
            return BROKEN_RULE - 2
        if is_lost_at_origin(&t):
            return BROKEN_RULE - 4
    return 0


cdef int draw_candidates(Chunk* chunk, double* z, Py_ssize_t n) noexcept nogil:
    # Standard values of the whole law. The chunk's `out` and `count` are left changed.
    cdef const Extreme* extreme
    cdef Py_ssize_t k
    chunk.out, chunk.count = z, n
    cdef int status = chunk.recipe.proposal(chunk)
    for k in range(chunk.extreme_count):  # One that underflows must stay on its side of 0.
        extreme = &chunk.extremes[k]
        z[extreme.index] += copysign(max(exp(extreme.log_size), SMALLEST), extreme.sign)
    chunk.extreme_count = 0
    return status


cdef inline void confine(const Truncation* t, bint single, double* x, Py_ssize_t n) noexcept nogil:
    # Against rounding errors, and the rounding to float32 that is to come.
    cdef double unit = t.unit, floor = unit * t.low, ceiling = unit * t.high
    cdef Py_ssize_t i
    if single:
        narrow_to_floats(&floor, &ceiling)
    if t.scale == 0.0:  # An infinite candidate has left a NaN.
        for i in range(n):
            x[i] = t.loc
    for i in range(n):
        x[i] = clamp(unit * x[i], floor, ceiling)


cdef int invert(Chunk* chunk, const Truncation* t, Py_ssize_t n, double* out) noexcept nogil:
    # A draw that has scratch keeps the set-up there, and a table of quantiles, for all its chunks.
    cdef Inversion own
    cdef Inversion* inversion = <Inversion*>chunk.scratch if chunk.recipe.scratch_size else &own
    if not chunk.own_table:
        prepare_inversion(inversion, t)
        if chunk.recipe.scratch_size:
            inversion.table = chunk.own_table = new_lazy_table()
            inversion.demand = n / <double>ALL_PIECES_FROM
            if not chunk.own_table:
                return NO_MEMORY
    return invert_on_interval(chunk.bits, inversion, n, out)


cdef int truncate_alike(Chunk* chunk, double* out, Py_ssize_t n) noexcept nogil:
    # Candidates are tested in standard units: in those of the result, one just outside the interval
    # could be rounded into it.
    cdef double z[LONG_CHUNK]
    cdef Truncation t = truncation_at(chunk.parameter, 0, chunk.recipe.parameterization)
    cdef double loc = t.loc, scale = t.scale
    cdef Py_ssize_t i, tries, done = 0, tried = 0
    cdef int status = 0
    while done < n and not chunk.own_table:
        if tried >= CANDIDATES_PER_SET_UP + chunk.recipe.worst_odds * done:
            break
        tries = min(n - done, chunk.recipe.proposal_count)
        status = draw_candidates(chunk, z, tries)
        if status:
            return status
        done += keep_between(z, tries, t.beta == 0.0, t.least, t.most, out + done)
        tried += tries
    if done < n:
        status = invert(chunk, &t, n - done, out + done)
    elif loc == 0.0 and scale == 1.0 and not chunk.single:
        return 0
    for i in range(done):
        out[i] = loc + scale * out[i]
    confine(&t, chunk.single, out, n)
    return status


cdef int truncate_each(Chunk* chunk, double* out, Py_ssize_t n) noexcept nogil:
    # For n <= BLOCK values, each with its own interval. The chunk's shapes are left changed.
    cdef Truncation t[BLOCK]
    cdef double[BLOCK] alpha, beta, z
    cdef Py_ssize_t place[BLOCK]
    cdef Py_ssize_t i, k, kept, waiting = n, fruitless = 0
    cdef int status
    for i in range(n):
        t[i], place[i] = truncation_at(chunk.parameter, i, chunk.recipe.parameterization), i
        alpha[i], beta[i] = t[i].alpha, t[i].beta
    chunk.parameter[0], chunk.parameter[1] = alpha, beta
    chunk.varies, chunk.period = chunk.recipe.proposal_varies, 0
    while waiting and fruitless < CANDIDATES_PER_SINGLE_INVERSION:
        status = draw_candidates(chunk, z, waiting)
        if status:
            return status
        kept = 0
        for k in range(waiting):
            i = place[k]
            out[i] = t[i].loc + t[i].scale * z[k]
            place[kept], alpha[kept], beta[kept] = i, alpha[k], beta[k]
            kept += (z[k] < t[i].least) | (z[k] > t[i].most)
        fruitless, waiting = 0 if kept < waiting else fruitless + waiting, kept
    for k in range(waiting):
        if invert(chunk, &t[place[k]], 1, out + place[k]):
            return STUCK
    for i in range(n):
        confine(&t[i], chunk.single, out + i, 1)
    return 0


cdef int fill_truncated_stable(Chunk* chunk) noexcept nogil:
    # The location and the scale are applied here, because a narrow interval far from loc would lose
    # its digits in standard units.
    cdef const double* alpha = chunk.parameter[0]
    cdef const double* beta = chunk.parameter[1]
    cdef double* out = chunk.out
    cdef Py_ssize_t n = chunk.count
    cdef bint varies = chunk.varies
    cdef int status = truncate_each(chunk, out, n) if varies else truncate_alike(chunk, out, n)
    chunk.parameter[0], chunk.parameter[1] = alpha, beta
    chunk.out, chunk.count, chunk.varies = out, n, varies
    return status
