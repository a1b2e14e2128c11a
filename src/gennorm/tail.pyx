# build: per level
"""Fit the envelope of the tail sampler, and draw a block of tail values. See tail.pxd."""

from libc.stdint cimport uint64_t

from ..bits.words cimport MAX_REJECTIONS, STUCK, fill_words, uniform
from ..numerics.golden cimport minimize
from ..sampling.rejection cimport settle
from ..vector.elementary cimport exp, log, log1p, pow
from ..vector.floats cimport BLOCK, padded


cdef double decay_at(const void* context, double log_distance) noexcept nogil:
    # The decay at which the envelope meets the density at start * (1 + distance).
    cdef const Tail* tail = <const Tail*>context
    cdef double distance = exp(log_distance)
    cdef double fall = tail.level * expm1(tail.beta * log1p(distance))
    return fall / log1p(tail.rate * tail.start * distance)


cdef double fit_decay(const void* context, double log_rate) noexcept nogil:
    # Set the rate, and the largest decay that keeps the envelope above the density, which is
    # condition (14). Return -1 / area, which is least where the envelope's area is least.
    cdef Tail* tail = <Tail*>context
    cdef double touch
    tail.rate = exp(log_rate)
    # decay_at is unimodal, because the ratio of its two derivatives is.
    tail.decay = minimize(decay_at, tail, -30.0, 200.0, 40, &touch) * (1.0 - 1e-9)
    return -tail.rate * (tail.decay - 1.0)


cdef void make_tail(Tail* tail, double beta, double start) noexcept nogil:
    cdef double highest, best
    tail.beta, tail.start, tail.level = beta, start, pow(start, beta)
    if beta >= 1.0:  # By Lemma 2, the tangent of the log density is an envelope.
        tail.rate, tail.decay = beta * tail.level / start, 0.0
    else:
        # Find the rate whose envelope has the least area. Above exp(highest), the envelope touches
        # the density only at `start`, and its area grows with the rate.
        highest = log((1.0 - beta) / start)
        minimize(fit_decay, tail, highest - 100.0, highest, 14, &best)
        fit_decay(tail, best)


cdef int draw_tails(
    const Tail* tail, bitgen_t* bits, Py_ssize_t* place, Py_ssize_t count, double* out
) noexcept nogil:
    # Write a tail value to out[place[i]] for each i < count <= BLOCK. This overwrites `place`.
    # Returns 0 or STUCK.
    cdef uint64_t words[2 * BLOCK]
    cdef double x[BLOCK]
    cdef Tail own = tail[0]
    cdef Py_ssize_t i, n
    for _ in range(MAX_REJECTIONS):
        if not count:
            return 0
        n = padded(count)
        fill_words(bits, words, 2 * n)
        if own.beta >= 1.0:
            for i in range(n):
                x[i] = exponential_candidate(&own, uniform(words[i]), uniform(words[n + i]))
        else:
            for i in range(n):
                x[i] = power_candidate(&own, uniform(words[i]), uniform(words[n + i]))
        count = settle(x, count, place, out)
    return STUCK
