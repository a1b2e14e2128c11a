"""The polar and the rejecting polar method (Kalke and Richter, Algorithms 1, 2, 7 and 8).

Values come in pairs, each a random radius times a random point on the p-circle, the curve
abs(u1)**p + abs(u2)**p = 1. For an odd count, the second value of the last pair is dropped.

In the paper's symbols, `beta` is p, `whole` is k = floor(2 / p), `part` is p-tilde = 2 / p - k, and
`v1` and `v2` are v_1 and v_2. Our density is exp(-abs(x)**beta) rather than exp(-abs(x)**p / p),
so the radius is gamma**(1 / p) without the paper's factor p.
"""

from libc.math cimport copysign, fabs, sqrt
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport MAX_REJECTIONS, STUCK, bitgen_t, uniform
from ..gamma.variates cimport draw_gammas
from ..sampling.kernel cimport Chunk
from ..vector.arrays cimport raise_roughly
from ..vector.elementary cimport bare_exp, bare_log, octant_angle, sin
from ..vector.floats cimport BLOCK, HALF_PI, flip

cdef enum:
    FACTORS_PER_LOG = 16  # A product of this many uniform numbers cannot underflow.

cdef struct PolarPoints:
    double v1[BLOCK]
    double v2[BLOCK]
    double total[BLOCK]  # abs(v1)**power1 + abs(v2)**power2


cdef int draw_under(
    const Contour* curve, bitgen_t* bits, Py_ssize_t n, PolarPoints* out
) noexcept nogil:
    # Draw n uniform points inside the curve, by rejection from the square (-1, 1)**2.
    cdef uint64_t words[2 * BLOCK]
    cdef double other[BLOCK]
    cdef PolarPoints trial
    cdef double u1, u2, diagonal = 1.0 if curve.folded else 2.0
    cdef Py_ssize_t i, tries, done = 0
    for _ in range(MAX_REJECTIONS):
        if done == n:
            return 0
        tries = min((<Py_ssize_t>((n - done) / curve.acceptance) + 4) & ~3, <Py_ssize_t>BLOCK)
        fill_words(bits, words, 2 * tries)
        for i in range(tries):
            u1, u2 = uniform(words[i]), uniform(words[tries + i])
            trial.v1[i] = flip(1.0 - u1 if u1 + u2 > diagonal else u1, words[i] << 63)
            trial.v2[i] = flip(1.0 - u2 if u1 + u2 > diagonal else u2, words[tries + i] << 63)
        raise_roughly(trial.v1, curve.power1, trial.total, tries)
        raise_roughly(trial.v2, curve.power2, other, tries)
        for i in range(tries):
            u1 = trial.total[i] + other[i]
            out.v1[done], out.v2[done], out.total[done] = trial.v1[i], trial.v2[i], u1
            done += u1 <= 1.0
            if done == n:
                break
    return STUCK


cdef void add_exponentials(bitgen_t* bits, int terms, Py_ssize_t n, double* total) noexcept nogil:
    # Add `terms` standard exponential variates to each total, as minus the logarithm of a product
    # of uniform numbers.
    cdef uint64_t words[BLOCK]
    cdef double product[BLOCK]
    cdef Py_ssize_t i
    while terms > 0:
        for i in range(n):
            product[i] = 1.0
        for _ in range(min(terms, <int>FACTORS_PER_LOG)):
            fill_words(bits, words, n)
            for i in range(n):
                product[i] *= uniform(words[i])
        for i in range(n):
            total[i] -= bare_log(product[i])
        terms -= FACTORS_PER_LOG


cdef int draw_gamma(
    const Contour* johnk, double shape, bitgen_t* bits, Py_ssize_t n, double* gamma, double* factor
) noexcept nogil:
    # Step 1 of Algorithm 7. A gamma variate is the sum of `whole` exponential variates, plus one
    # more times a beta variate from Johnk's method. For a shape below 1 the beta variate may
    # underflow, so the result is left in two parts, as gamma * factor**(1 / shape).
    cdef PolarPoints points
    cdef int whole = <int>shape
    cdef Py_ssize_t i
    for i in range(n):
        gamma[i] = 0.0
    if shape != whole:
        if draw_under(johnk, bits, n, &points) == STUCK:
            return STUCK
        add_exponentials(bits, 1, n, gamma)
        if whole:
            raise_roughly(points.v1, johnk.power1, factor, n)
            for i in range(n):
                gamma[i] *= factor[i] / points.total[i]
        else:
            for i in range(n):
                gamma[i], factor[i] = gamma[i] / points.total[i], fabs(points.v1[i])
    add_exponentials(bits, whole, n, gamma)
    return 0


cdef int draw_direction_by_gammas(bitgen_t* bits, double a, Py_ssize_t n, double* v) noexcept nogil:
    # Draw one coordinate, which is a gennorm variate up to a constant factor. Two of them give a
    # direction in which abs(u1)**p has the law Beta(1/p, 1/p), as it has after rejection.
    cdef double shapes[BLOCK]
    cdef double log_ratio[BLOCK]
    cdef Py_ssize_t i
    for i in range(n):
        shapes[i] = a
    if draw_gammas(bits, shapes, n, log_ratio, v) == STUCK:
        return STUCK
    for i in range(n):
        v[i] *= bare_exp(max(a * log_ratio[i], -300.0))
    return 0


cdef void through_angle(PolarPoints* points, Py_ssize_t n) noexcept nogil:
    # Step 2 (iv) of Algorithm 7. The angle is measured from the nearest axis, which keeps its
    # relative accuracy there. The point becomes (cos, sin) divided by the larger of the two in
    # size, and `total` gets the size of the smaller coordinate.
    cdef double angle[BLOCK]
    cdef double v1, v2, tangent
    cdef Py_ssize_t i
    for i in range(n):
        v1, v2 = fabs(points.v1[i]), fabs(points.v2[i])
        angle[i] = octant_angle(min(v1, v2), max(v1, v2))
    for i in range(n):
        v1, v2 = points.v1[i], points.v2[i]
        points.total[i] = tangent = sin(angle[i]) / sin(HALF_PI - angle[i])
        points.v1[i] = copysign(tangent if fabs(v1) < fabs(v2) else 1.0, v1)
        points.v2[i] = copysign(1.0 if fabs(v1) < fabs(v2) else tangent, v2)


cdef void through_ratio(PolarPoints* points, Py_ssize_t n) noexcept nogil:
    # Divide the point by the size of its larger coordinate, so that its norm cannot underflow.
    # `total` gets the size of the smaller coordinate.
    cdef double larger
    cdef Py_ssize_t i
    for i in range(n):
        larger = max(fabs(points.v1[i]), fabs(points.v2[i]))
        points.v1[i] /= larger
        points.v2[i] /= larger
        points.total[i] = min(fabs(points.v1[i]), fabs(points.v2[i]))


cdef int draw_directions(
    const Polar* polar, bitgen_t* bits, Py_ssize_t n, PolarPoints* points
) noexcept nogil:
    cdef Py_ssize_t i
    if polar.beta >= 0.5:  # For smaller beta, rejection would accept less than a third.
        if draw_under(&polar.circle, bits, n, points) == STUCK:
            return STUCK
        if not polar.by_angle and polar.beta <= 16.0:  # The sum of powers cannot underflow.
            return 0
    elif (
        draw_direction_by_gammas(bits, 1.0 / polar.beta, n, points.v1) == STUCK
        or draw_direction_by_gammas(bits, 1.0 / polar.beta, n, points.v2) == STUCK
    ):
        return STUCK
    if polar.by_angle:
        through_angle(points, n)
    else:
        through_ratio(points, n)
    raise_roughly(points.total, polar.beta, points.total, n)
    for i in range(n):
        points.total[i] += 1.0
    return 0


cdef int fill_polar(Chunk* chunk) noexcept nogil:
    # For chunks of at most 2 * BLOCK values.
    cdef const Polar* polar = <const Polar*>chunk.table[0]
    cdef double radius[BLOCK]
    cdef double factor[BLOCK]
    cdef PolarPoints points
    cdef double* out = chunk.out
    cdef double shape = 2.0 / polar.beta
    cdef Py_ssize_t i, pairs = (chunk.count + 1) // 2
    if (
        draw_gamma(&polar.johnk, shape, chunk.bits, pairs, radius, factor) == STUCK
        or draw_directions(polar, chunk.bits, pairs, &points) == STUCK
    ):
        return STUCK
    # Divide the radius by the p-norm of the point. Both are still raised to the power beta.
    for i in range(pairs):
        radius[i] /= points.total[i]
    raise_roughly(radius, 1.0 / polar.beta, radius, pairs)
    if shape < 1.0:
        for i in range(pairs):
            radius[i] *= sqrt(factor[i])
    for i in range(chunk.count // 2):
        out[2 * i], out[2 * i + 1] = radius[i] * points.v1[i], radius[i] * points.v2[i]
    if chunk.count % 2:
        out[chunk.count - 1] = radius[pairs - 1] * points.v1[pairs - 1]
    return 0
