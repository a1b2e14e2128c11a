"""Fits the envelope from which tail.pyx draws."""

from ..numerics.golden cimport minimize
from ..vector.elementary cimport exp, expm1, log, log1p, pow
from .tail cimport Tail


cdef double decay_at(const void* context, double log_distance) noexcept nogil:
    # The decay at which the envelope meets the density at start * (1 + distance).
    cdef const Tail* tail = <const Tail*>context
    cdef double distance = exp(log_distance)
    cdef double fall = tail.energy * expm1(tail.beta * log1p(distance))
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
    tail.beta, tail.start, tail.energy = beta, start, pow(start, beta)
    if beta >= 1.0:  # By Lemma 2, the tangent of the log density is an envelope.
        tail.rate, tail.decay = beta * tail.energy / start, 0.0
    else:
        # Find the rate whose envelope has the least area. Above exp(highest), the envelope touches
        # the density only at `start`, and its area grows with the rate.
        highest = log((1.0 - beta) / start)
        minimize(fit_decay, tail, highest - 100.0, highest, 14, &best)
        fit_decay(tail, best)
