# build: per level
"""The increment of a stable subordinator, tilted or not.

With the weight L = time * tilt**alpha, an untilted value x is accepted with probability
exp(-tilt x), which happens once in exp(L) tries. For a greater weight, tilted.pyx takes over.
"""

from libc.stdint cimport uint64_t

from ..bits.words cimport MAX_REJECTIONS, STUCK, bitgen_t, fill_words, uniform
from ..sampling.sampler cimport Chunk, Sampler
from ..vector.elementary cimport exp, exp_normal, log, log_normal, pow, sin
from ..vector.floats cimport BLOCK, HALF_PI, clamp, padded
from .angles cimport LEAST_ALPHA
from .kanter cimport draw_kanter
from .tilted cimport propose_tilted

cdef enum:
    ALPHA, TIME, TILT

cdef double HEAVY_WEIGHT = 1.5  # where both methods take about the same time
cdef double LOG_MOST_WEIGHT = 180.0  # above it, the spread is far below a rounding error

cdef struct Waiting:
    # The values of a chunk that one of the two methods still has to draw.
    Py_ssize_t count
    Py_ssize_t place[BLOCK]
    double alpha[BLOCK]
    double first[BLOCK]  # the time if the tilt is light, and otherwise the weight
    double second[BLOCK]  # the log of the time, or of the mean
    double tilt[BLOCK]


cdef void draw_untilted(
    bitgen_t* bits, const double* alpha, const double* time, const double* log_time, Py_ssize_t n,
    double* out,
) noexcept nogil:
    # The power is taken in two halves, either of which is in range if the result is.
    cdef double half[BLOCK]
    cdef Py_ssize_t i
    draw_kanter(bits, alpha, n, out, half)
    for i in range(n):
        half[i] = (0.5 - 0.5 * alpha[i]) / alpha[i] * (half[i] + log_time[i])
        half[i] = exp_normal(clamp(half[i], -707.0, 707.0))
        out[i] = ((time[i] * half[i]) * out[i]) * half[i]


cdef inline void keep(Waiting* waiting, Py_ssize_t index, Py_ssize_t source) noexcept nogil:
    waiting.place[index], waiting.alpha[index] = waiting.place[source], waiting.alpha[source]
    waiting.first[index], waiting.second[index] = waiting.first[source], waiting.second[source]
    waiting.tilt[index] = waiting.tilt[source]


cdef int draw_waiting(Chunk* chunk, Waiting* waiting, bint heavy) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef double[BLOCK] x, log_acceptance
    cdef Py_ssize_t i, n, kept
    cdef int status
    for _ in range(MAX_REJECTIONS):
        if not waiting.count:
            return 0
        n = padded(waiting.count)
        for i in range(waiting.count, n):
            keep(waiting, i, 0)
        if heavy:
            status = propose_tilted(chunk.bits, waiting.alpha, waiting.first, n, x, log_acceptance)
            if status:
                return status
            for i in range(n):
                x[i] = exp(x[i] + waiting.second[i])
        else:
            draw_untilted(chunk.bits, waiting.alpha, waiting.first, waiting.second, n, x)
            for i in range(n):
                log_acceptance[i] = -waiting.tilt[i] * x[i] if waiting.tilt[i] else 0.0
        fill_words(chunk.bits, words, n)
        for i in range(n):
            log_acceptance[i] -= log_normal(uniform(words[i]))
        kept = 0
        for i in range(waiting.count):
            chunk.out[waiting.place[i]] = x[i]
            if chunk.varies:
                keep(waiting, kept, i)
            else:
                waiting.place[kept] = waiting.place[i]
            kept += not log_acceptance[i] >= 0.0
        waiting.count = kept
    return STUCK


def one_sided_scale(double alpha, double time):
    """The scale in S1, with beta = 1, of the untilted law."""
    return pow(time * sin(HALF_PI * (1.0 - alpha)), 1.0 / alpha)


cdef class PositiveStable(Sampler):
    """Takes the parameters alpha, time and tilt."""

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef double[BLOCK] alpha, time, log_time, log_tilt, weight, log_mean
        cdef Waiting by_weight[2]
        cdef Waiting* waiting
        cdef const double* tilt = chunk.parameter[TILT]
        cdef Py_ssize_t i, k, n = chunk.count, distinct = n if chunk.varies else 1
        cdef bint tilted = False, heavy
        for i in range(distinct):
            alpha[i] = max(chunk.parameter[ALPHA][i], LEAST_ALPHA)
            time[i] = chunk.parameter[TIME][i]
            log_time[i] = log(time[i]) if time[i] else 0.0
        for i in range(distinct):
            tilted |= tilt[i] > 0.0
        if not tilted:
            for i in range(distinct, n):
                alpha[i], time[i], log_time[i] = alpha[0], time[0], log_time[0]
            draw_untilted(chunk.bits, alpha, time, log_time, n, chunk.out)
            return 0
        for i in range(distinct):
            log_tilt[i] = log(tilt[i])
        for i in range(distinct):
            weight[i] = exp(min(log_time[i] + alpha[i] * log_tilt[i], LOG_MOST_WEIGHT))
        for i in range(distinct):
            log_mean[i] = log_normal(alpha[i]) + log_time[i] + (alpha[i] - 1.0) * log_tilt[i]
        by_weight[0].count = by_weight[1].count = 0
        for k in range(n):
            i = k if chunk.varies else 0
            heavy = weight[i] >= HEAVY_WEIGHT and alpha[i] < 1.0 and time[i] > 0.0
            waiting = &by_weight[heavy]
            waiting.place[waiting.count], waiting.alpha[waiting.count] = k, alpha[i]
            waiting.first[waiting.count] = weight[i] if heavy else time[i]
            waiting.second[waiting.count] = log_mean[i] if heavy else log_time[i]
            waiting.tilt[waiting.count] = tilt[i] if alpha[i] < 1.0 else 0.0  # a constant stays so
            waiting.count += 1
        return draw_waiting(chunk, &by_weight[0], False) or draw_waiting(chunk, &by_weight[1], True)
