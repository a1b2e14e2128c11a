"""The increment of a stable subordinator, tilted or not.

With the weight L = time * tilt**alpha, an untilted value x is accepted with probability
exp(-tilt x), which happens once in exp(L) tries. For a greater weight, tilted.pyx takes over.
"""

from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport MAX_REJECTIONS, STUCK, bitgen_t, uniform
from ..sampling.kernel cimport Chunk
from ..stable.angles cimport LEAST_ALPHA
from ..vector.elementary cimport bare_exp, bare_log, exp, log
from ..vector.floats cimport BLOCK, clamp
from .kanter cimport draw_kanter
from .tilted cimport propose_tilted

cdef enum:
    INDEX, TIME, TILT

cdef double HEAVY_WEIGHT = 1.5  # where both methods take about the same time
cdef double LOG_MOST_WEIGHT = 180.0  # above it, the spread is far below a rounding error

cdef struct Laws:
    # What the methods need to know of a block of laws.
    double alpha[BLOCK]
    double first[BLOCK]  # the time if the tilt is light, and otherwise the weight
    double second[BLOCK]  # the log of the time, or of the mean
    double tilt[BLOCK]

cdef struct Pool:
    # The values that wait for one of the two methods. New ones take the room of those that were
    # accepted, so that the vector loops stay long.
    bint heavy
    Py_ssize_t count
    Py_ssize_t place[BLOCK]
    Laws laws


cdef void draw_untilted(
    bitgen_t* bits, const double* alpha, const double* time, const double* log_time, Py_ssize_t n,
    double* ratio, double* half,
) noexcept nogil:
    # A value is time * half * ratio * half. Either half of the power is in range if the result is.
    cdef Py_ssize_t i
    draw_kanter(bits, alpha, n, ratio, half)
    for i in range(n):
        half[i] = (0.5 - 0.5 * alpha[i]) / alpha[i] * (half[i] + log_time[i])
        half[i] = bare_exp(clamp(half[i], -707.0, 707.0))


cdef inline void copy_law(
    Laws* target, Py_ssize_t index, const Laws* source, Py_ssize_t i
) noexcept nogil:
    target.alpha[index], target.first[index] = source.alpha[i], source.first[i]
    target.second[index], target.tilt[index] = source.second[i], source.tilt[i]


cdef int propose_positive(
    bitgen_t* bits, const Pool* pool, Py_ssize_t n, double* x, double* margin
) noexcept nogil:
    # A candidate passes if its margin is not negative.
    cdef uint64_t words[BLOCK]
    cdef const Laws* laws = &pool.laws
    cdef double half
    cdef Py_ssize_t i
    cdef int status
    if pool.heavy:
        status = propose_tilted(bits, laws.alpha, laws.first, n, x, margin)
        if status:
            return status
        for i in range(n):
            x[i] = exp(x[i] + laws.second[i])
    else:
        draw_untilted(bits, laws.alpha, laws.first, laws.second, n, x, margin)
        for i in range(n):  # tilt * x may be small although x overflows
            half = margin[i]
            margin[i] = -(((laws.tilt[i] * half) * laws.first[i]) * x[i]) * half
            x[i] = ((laws.first[i] * half) * x[i]) * half
    fill_words(bits, words, n)
    for i in range(n):
        margin[i] -= bare_log(uniform(words[i]))
    return 0


cdef int drain(Chunk* chunk, Pool* pool, Py_ssize_t most) noexcept nogil:
    # Draw until at most `most` values wait.
    cdef double[BLOCK] x, margin
    cdef Py_ssize_t i, n, kept, count
    cdef int status
    for _ in range(MAX_REJECTIONS):
        count = pool.count
        if count <= most:
            return 0
        n = (count + 7) & ~7  # the spare lanes of the last vector give further tries
        for i in range(count, n):
            copy_law(&pool.laws, i, &pool.laws, i - count)
        status = propose_positive(chunk.bits, pool, n, x, margin)
        if status:
            return status
        for i in reversed(range(count, n)):
            if margin[i] >= 0.0:
                x[i - count], margin[i - count] = x[i], margin[i]
        kept = 0
        for i in range(count):
            chunk.out[pool.place[i]] = x[i]
            pool.place[kept] = pool.place[i]
            if chunk.varies:
                copy_law(&pool.laws, kept, &pool.laws, i)
            kept += not margin[i] >= 0.0
        pool.count = kept
    return STUCK


cdef void read_laws(const Chunk* chunk, Py_ssize_t start, Py_ssize_t n, Laws* laws) noexcept nogil:
    # In the form for a light tilt. At alpha = 1 the law is a constant, which no tilt changes.
    cdef const double* alpha = chunk.parameter[INDEX] + start
    cdef const double* time = chunk.parameter[TIME] + start
    cdef const double* tilt = chunk.parameter[TILT] + start
    cdef Py_ssize_t i
    for i in range(n):
        laws.tilt[i] = tilt[i] if (alpha[i] < 1.0) & (time[i] > 0.0) else 0.0
    for i in range(n):
        # Below LEAST_ALPHA, a tilted law is a gamma law that depends on alpha * time alone.
        laws.alpha[i] = max(alpha[i], LEAST_ALPHA)
        laws.first[i] = time[i] * (alpha[i] / laws.alpha[i] if laws.tilt[i] else 1.0)
    for i in range(n):
        laws.second[i] = log(laws.first[i]) if laws.first[i] else 0.0


cdef void weigh_laws(Laws* laws, Py_ssize_t n, double* weight) noexcept nogil:
    # Rewrite those laws whose tilt is heavy.
    cdef double[BLOCK] log_tilt, log_mean
    cdef Py_ssize_t i
    for i in range(n):
        log_tilt[i] = log(laws.tilt[i])
    for i in range(n):
        weight[i] = exp(min(laws.second[i] + laws.alpha[i] * log_tilt[i], LOG_MOST_WEIGHT))
    for i in range(n):
        log_mean[i] = bare_log(laws.alpha[i]) + laws.second[i]
        log_mean[i] += (laws.alpha[i] - 1.0) * log_tilt[i]
    for i in range(n):
        laws.first[i] = weight[i] if weight[i] >= HEAVY_WEIGHT else laws.first[i]
        laws.second[i] = log_mean[i] if weight[i] >= HEAVY_WEIGHT else laws.second[i]


cdef void fill_untilted(Chunk* chunk) noexcept nogil:
    cdef double[BLOCK] ratio, half
    cdef Laws laws
    cdef Py_ssize_t i, n, start = 0
    while start < chunk.count:
        n = min(chunk.count - start, <Py_ssize_t>BLOCK)
        if chunk.varies:
            read_laws(chunk, start, n, &laws)
        elif not start:
            read_laws(chunk, 0, 1, &laws)
            for i in range(1, n):
                copy_law(&laws, i, &laws, 0)
        draw_untilted(chunk.bits, laws.alpha, laws.first, laws.second, n, ratio, half)
        for i in range(n):
            chunk.out[start + i] = ((laws.first[i] * half[i]) * ratio[i]) * half[i]
        start += n


cdef int fill_tilted(Chunk* chunk) noexcept nogil:
    cdef double weight[BLOCK]
    cdef Laws laws
    cdef Pool pools[2]
    cdef Pool* pool
    cdef Py_ssize_t i, k, n
    cdef int status
    pools[0].heavy, pools[0].count, pools[1].heavy, pools[1].count = False, 0, True, 0
    for k in range(chunk.count):
        i = k % BLOCK if chunk.varies else 0
        if not (i if chunk.varies else k):
            n = min(chunk.count - k, <Py_ssize_t>BLOCK) if chunk.varies else 1
            read_laws(chunk, k, n, &laws)
            weigh_laws(&laws, n, weight)
        pool = &pools[weight[i] >= HEAVY_WEIGHT]
        copy_law(&pool.laws, pool.count, &laws, i)
        pool.place[pool.count] = k
        pool.count += 1
        if pool.count == BLOCK:
            status = drain(chunk, pool, BLOCK - 1)
            if status:
                return status
    return drain(chunk, &pools[0], 0) or drain(chunk, &pools[1], 0)


cdef int fill_positive_stable(Chunk* chunk) noexcept nogil:
    # Takes the parameters alpha, time and tilt.
    cdef Py_ssize_t i
    for i in range(chunk.count if chunk.varies else 1):
        if chunk.parameter[TILT][i] > 0.0:
            return fill_tilted(chunk)
    fill_untilted(chunk)
    return 0
