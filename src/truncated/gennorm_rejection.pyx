"""The generalized Gaussian law on an interval, by rejection from the whole law where that pays.

No mass is computed: the sampler watches how many candidates fall inside, and hands the places that
are still open to the envelope of gennorm_envelope.pyx once too few do. Either way an accepted value
has the truncated law, and the decision depends only on which candidates were accepted.
"""

from libc.math cimport NAN, fabs, isnan

from ..gennorm.units cimport unit_for
from ..gennorm_draws.band_kernel cimport draw_banded, draw_banded_each
from ..gennorm_draws.band_table cimport LOWEST_BANDED_BETA
from ..sampling.kernel cimport Chunk
from ..vector.floats cimport BLOCK, clamp, narrow_to_floats
from .gennorm_envelope cimport CENTRE, HIGH, LOW, SHAPE, SPREAD, draw_under_envelope
from .sieve cimport keep_between

cdef enum:
    FIRST_TRIES = 16
    # Candidates are worth trying while one in so many is accepted. An envelope that has to be set
    # up for each value costs more than one that serves a whole chunk.
    WORST_ODDS_ALIKE = 8
    WORST_ODDS_EACH = 32

cdef struct Interval:
    double low, high  # in standard units; NaN if the banded ziggurat cannot serve
    double loc, scale  # SciPy's scale
    double floor, ceiling  # the result is clamped to these, against rounding errors


cdef inline Interval interval_at(const Chunk* chunk, Py_ssize_t i, double unit) noexcept nogil:
    # Candidates are tested in standard units: in those of the result, one just outside the
    # interval could be rounded into it. With a moderate scale, only a bound out of reach overflows.
    cdef double loc = chunk.parameter[CENTRE][i], scale = chunk.parameter[SPREAD][i] * unit
    cdef double floor = chunk.parameter[LOW][i], ceiling = chunk.parameter[HIGH][i]
    cdef bint served = chunk.parameter[SHAPE][i] >= LOWEST_BANDED_BETA and 1e-250 < scale < 1e250
    cdef double inverse = 1.0 / scale if served else NAN
    cdef Interval interval = Interval(
        (floor - loc) * inverse, (ceiling - loc) * inverse, loc, scale, floor, ceiling
    )
    if chunk.single:
        narrow_to_floats(&interval.floor, &interval.ceiling)
    return interval


cdef inline double in_result_units(Interval interval, double z) noexcept nogil:
    return clamp(interval.loc + interval.scale * z, interval.floor, interval.ceiling)


cdef int draw_alike(Chunk* chunk, int kind) noexcept nogil:
    cdef double z[TRUNCATED_CHUNK]
    cdef double beta = chunk.parameter[SHAPE][0]
    cdef double* out = chunk.out
    cdef Interval interval = interval_at(chunk, 0, unit_for(beta, kind))
    cdef Py_ssize_t i, tries, done = 0, tried = 0, n = chunk.count
    cdef int status
    while done < n and interval.low < interval.high:
        tries = min(n - done, FIRST_TRIES + WORST_ODDS_ALIKE * done - tried)
        if tries <= 0:
            break
        status = draw_banded(chunk.bits, beta, z, tries)
        if status:
            return status
        done += keep_between(z, tries, True, interval.low, interval.high, out + done)
        tried += tries
    for i in range(done):
        out[i] = in_result_units(interval, out[i])
    return draw_under_envelope(chunk, 0, kind, n - done, out + done) if done < n else 0


cdef int draw_each(Chunk* chunk, Py_ssize_t start, int kind) noexcept nogil:
    # At most BLOCK values from `start`, each with its own interval.
    cdef Interval interval[BLOCK]
    cdef double[BLOCK] beta, z
    cdef Py_ssize_t place[BLOCK]
    cdef const double* given = chunk.parameter[SHAPE] + start
    cdef double* out = chunk.out + start
    cdef double unit = 1.0
    cdef Py_ssize_t i, k, kept, waiting = 0, tried = 0, accepted = 0
    cdef Py_ssize_t n = min(chunk.count - start, <Py_ssize_t>BLOCK)
    cdef int status
    cdef bint inside
    for i in range(n):
        unit = unit if i and given[i] == given[i - 1] else unit_for(given[i], kind)
        interval[i], out[i] = interval_at(chunk, start + i, unit), NAN
        place[waiting], beta[waiting] = i, given[i]
        waiting += interval[i].low < interval[i].high
    while waiting and tried < FIRST_TRIES + WORST_ODDS_EACH * accepted:
        status = draw_banded_each(chunk.bits, beta, z, waiting, 0)
        if status:
            return status
        kept = 0
        for k in range(waiting):
            i = place[k]
            z[k] = fabs(z[k]) if interval[i].low >= 0.0 else z[k]
            z[k] = -fabs(z[k]) if interval[i].high <= 0.0 else z[k]
            inside = (interval[i].low <= z[k]) & (z[k] <= interval[i].high)
            out[i] = in_result_units(interval[i], z[k]) if inside else NAN
            place[kept], beta[kept] = i, beta[k]
            kept += not inside
        # The intervals that stay open are the less likely ones, so only the last round counts.
        tried, accepted = (waiting if kept < waiting else tried + waiting), waiting - kept
        waiting = kept
    for i in range(n):
        if isnan(out[i]):
            status = draw_under_envelope(chunk, start + i, kind, 1, out + i)
            if status:
                return status
    return 0


cdef int fill_truncated_gennorm(Chunk* chunk) noexcept nogil:
    # Takes the parameters beta, low, high, loc and scale. The last two are applied here, because a
    # narrow interval far from loc would lose its digits in standard units.
    cdef Py_ssize_t start = 0
    cdef int status = 0
    if not chunk.varies:
        return draw_alike(chunk, chunk.recipe.parameterization)
    while start < chunk.count and not status:
        status = draw_each(chunk, start, chunk.recipe.parameterization)
        start += BLOCK
    return status
