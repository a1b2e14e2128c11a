"""The Chambers-Mallows-Stuck transform (Weron, Theorem 3.1).

Weron's W is exponential, and his angle V is uniform on (-pi/2, pi/2). Here V is drawn as a sign
(`side`) and a distance v = pi/2 - abs(V) from the nearer end, so nothing cancels at +-pi/2.
angles.pxd defines span, gap, excess = alpha - 1, shift and hypot. With A = sin v,
B = sin(span - alpha v) and C = sin(span - excess v), his (3.8) reads

    X = hypot * B / A * E,    E = (hypot * C / (A W))**(-excess / alpha).

In S0 the shift is subtracted, and near alpha = 1 both terms diverge. There the result is
(hypot * B / A - shift) * E + shift * (E - 1), with the bracket expanded so that they cancel
exactly. Its limit at alpha = 1 is (3.9), with pi/2 inside the logarithm.
"""

from libc.math cimport copysign, fabs
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport uniform
from ..numerics.memo cimport recall
from ..numerics.strided cimport repeat_start
from ..sampling.given cimport Variates, take_variates
from ..sampling.kernel cimport LONG_CHUNK, Chunk, report_extreme
from ..stable.angles cimport (
    Angles, Arc, angles_from, drift_rate, excess_of, make_angles, make_arc, tangent_of,
)
from ..vector.elementary cimport bare_exp, bare_log, expm1, log, sin, sin_either
from ..vector.floats cimport BLOCK, EPSILON, HALF_PI, SMALLEST, as_bits, clamp, flip

cdef enum:
    ALPHA, BETA

cdef struct CmsTerms:
    double side[BLOCK]  # +1 or -1
    double turn[BLOCK]  # v / (pi/2)
    double factor[BLOCK]  # what multiplies E
    double base[BLOCK]  # W, then the base of E, then log E
    double power[BLOCK]
    double shift[BLOCK]

cdef struct Factors:
    double factor, base


cdef inline const Angles* angles_of(double alpha, double beta) noexcept nogil:
    # They take longer than a draw, so each thread keeps those of its last laws.
    cdef bint known
    cdef Angles* angles = <Angles*>recall(alpha, beta, &known)
    if not known:
        angles[0] = make_angles(alpha, beta)
    return angles


cdef inline bint is_near_one(double alpha, bint centred) noexcept nogil:
    return fabs(alpha - 1.0) <= (0.1 if centred else 0.0)


cdef inline Factors product_form(Angles law, double side, double turn, double w) noexcept nogil:
    cdef double v = HALF_PI * turn
    cdef double span = law.right.span if side > 0.0 else law.left.span
    cdef double gap = law.right.gap if side > 0.0 else law.left.gap
    cdef double factor = law.hypot / (sin(v) * w)
    cdef Factors result
    result.factor = side * (factor * w) * sin_either(span - law.alpha * v, gap + law.alpha * v)
    result.base = factor * sin_either(span - law.excess * v, gap + law.excess * v)
    return result


cdef inline Factors centred_form(Angles law, double side, double turn, double w) noexcept nogil:
    # The form for S0 near alpha = 1. Let c be the angle of C or its supplement, whichever is
    # smaller. Then B / A = +-cos c + sin c cot v, and hypot * cos c cancels against the shift.
    cdef double v = HALF_PI * turn
    cdef double span = law.right.span if side > 0.0 else law.left.span
    cdef double gap = law.right.gap if side > 0.0 else law.left.gap
    cdef bint outward = side * law.shift >= 0.0
    cdef double half = 0.5 * (gap + law.excess * v if outward else span - law.excess * v)
    cdef double sine = sin(half)
    cdef double rest = 1.0 / (law.hypot + fabs(law.shift)) - 2.0 * law.hypot * sine * sine
    cdef Factors result
    result.base = 2.0 * law.hypot * sine * sin(HALF_PI - half) / (sin(v) * w)
    rest = rest if outward else -rest
    result.factor = side * (result.base * w * sin(HALF_PI * (1.0 - turn)) + rest)
    return result


cdef inline void store(CmsTerms* terms, Py_ssize_t i, Factors factors, Angles law) noexcept nogil:
    terms.factor[i], terms.base[i] = factors.factor, factors.base
    terms.power[i], terms.shift[i] = -law.excess / law.alpha, law.shift


cdef void factor_alike(CmsTerms* terms, Py_ssize_t n, Angles law, bint near_one) noexcept nogil:
    cdef Py_ssize_t i
    if near_one:
        for i in range(n):
            store(terms, i, centred_form(law, terms.side[i], terms.turn[i], terms.base[i]), law)
    else:
        for i in range(n):
            store(terms, i, product_form(law, terms.side[i], terms.turn[i], terms.base[i]), law)


cdef void factor_each(
    CmsTerms* terms, Py_ssize_t n, const double* alpha, const double* beta, bint centred
) noexcept nogil:
    # For a law per value. Only the arc on the side that was drawn is computed, and its fields
    # go in separate arrays, because loops over an array of structs do not vectorise.
    cdef double[BLOCK] tangent, span, gap
    cdef Angles law
    cdef Arc arc
    cdef Factors product, other
    cdef Py_ssize_t i
    for i in range(n):
        tangent[i] = tangent_of(alpha[i])
    for i in range(n):
        arc = make_arc(excess_of(alpha[i]), tangent[i], terms.side[i] * beta[i])
        span[i], gap[i] = arc.span, arc.gap
    for i in range(n):
        arc.span, arc.gap = span[i], gap[i]
        law = angles_from(alpha[i], beta[i], tangent[i], arc, arc)
        product = product_form(law, terms.side[i], terms.turn[i], terms.base[i])
        other = centred_form(law, terms.side[i], terms.turn[i], terms.base[i])
        product.factor = other.factor if is_near_one(alpha[i], centred) else product.factor
        product.base = other.base if is_near_one(alpha[i], centred) else product.base
        store(terms, i, product, law)


cdef inline void report_if_extreme(
    Chunk* chunk, Py_ssize_t i, double factor, double log_e, double shift
) noexcept nogil:
    # E alone may leave the range of a double.
    if fabs(log_e) > 600.0:
        chunk.out[i] = -shift
        report_extreme(chunk, i, factor, log_e + log(fabs(factor)))


cdef int fill_one(Chunk* chunk, const Angles* law, bint centred) noexcept nogil:
    # The steps of `fill_cms` for one value of the product form, in registers.
    cdef uint64_t first = chunk.bits.next_uint64(chunk.bits.state)
    cdef double w = -bare_log(uniform(chunk.bits.next_uint64(chunk.bits.state)))
    cdef double side = flip(1.0, first << 63), v = HALF_PI * uniform(first)
    cdef const Arc* arc = &law.right + (first & 1)  # the left arc follows the right one
    cdef double factor = law.hypot / (sin(v) * w)
    cdef double base = factor * sin_either(arc.span - law.excess * v, arc.gap + law.excess * v)
    cdef double log_e = (-law.excess / law.alpha) * bare_log(base), shift = centred * law.shift
    factor = side * (factor * w) * sin_either(arc.span - law.alpha * v, arc.gap + law.alpha * v)
    chunk.out[0] = factor * bare_exp(clamp(log_e, -600.0, 600.0))
    if centred:
        chunk.out[0] -= shift
    report_if_extreme(chunk, 0, factor, log_e, shift)
    return 0


cdef int fill_cms(Chunk* chunk) noexcept nogil:
    # Takes the parameters alpha and beta.
    cdef bint centred = chunk.recipe.parameterization == S0
    cdef uint64_t words[2 * BLOCK]
    cdef CmsTerms terms
    cdef double alpha = chunk.parameter[ALPHA][0], beta = chunk.parameter[BETA][0]
    cdef Py_ssize_t i, n = chunk.count
    if n == 1 and not (chunk.varies or is_near_one(alpha, centred)):
        return fill_one(chunk, angles_of(alpha, beta), centred)
    fill_words(chunk.bits, words, 2 * n)
    for i in range(n):
        terms.side[i], terms.turn[i] = flip(1.0, words[2 * i] << 63), uniform(words[2 * i])
        terms.base[i] = -bare_log(uniform(words[2 * i + 1]))
    apply_formula(chunk, &terms)
    return 0


cdef int transform_cms(Chunk* chunk) noexcept nogil:
    # Like `fill_cms`, from SciPy's variates: a uniform U, for which V = pi U - pi/2, and W.
    cdef Variates given = take_variates(chunk)
    cdef CmsTerms terms
    cdef double u
    cdef Py_ssize_t i
    for i in range(chunk.count):
        # NumPy may draw a 0 for either, which stands for a number below the least that it draws.
        u = max(given.first[i], 0.25 * EPSILON)
        terms.side[i], terms.turn[i] = copysign(1.0, u - 0.5), 2.0 * min(u, 1.0 - u)
        terms.base[i] = max(given.second[i], 0.001 * EPSILON)
    apply_formula(chunk, &terms)
    return 0


cdef void apply_formula(Chunk* chunk, CmsTerms* terms) noexcept nogil:
    # From the side, the turn and W to the values.
    cdef bint centred = chunk.recipe.parameterization == S0
    cdef const double* alpha = chunk.parameter[ALPHA]
    cdef const double* beta = chunk.parameter[BETA]
    cdef bint near_one = is_near_one(alpha[0], centred)
    cdef Py_ssize_t i, n = chunk.count
    if chunk.varies:
        factor_each(terms, n, alpha, beta, centred)
    else:
        factor_alike(terms, n, angles_of(alpha[0], beta[0])[0], near_one)
    for i in range(n):
        terms.base[i] = terms.power[i] * bare_log(terms.base[i])
    combine(chunk, terms, near_one)


cdef void combine(Chunk* chunk, const CmsTerms* terms, bint near_one) noexcept nogil:
    # factor * E, with the term that moves it to S0. `terms.base` holds log(E).
    cdef const double* alpha = chunk.parameter[ALPHA]
    cdef double* x = chunk.out
    cdef double change, centred = chunk.recipe.parameterization == S0
    cdef uint64_t extreme = 0
    cdef Py_ssize_t i, n = chunk.count
    for i in range(n):
        x[i] = terms.factor[i] * bare_exp(clamp(terms.base[i], -600.0, 600.0))
        extreme |= as_bits(600.0 - fabs(terms.base[i]))
    if chunk.varies:
        for i in range(n):
            change = expm1(terms.base[i])
            change = change if is_near_one(alpha[i], centred != 0.0) else -centred
            x[i] += terms.shift[i] * change
    elif near_one:
        for i in range(n):
            x[i] += terms.shift[i] * expm1(terms.base[i])
    elif centred:
        for i in range(n):
            x[i] -= terms.shift[i]
    if extreme >> 63:
        for i in range(n):
            report_if_extreme(chunk, i, terms.factor[i], terms.base[i], centred * terms.shift[i])


cdef int add_drift(Chunk* chunk) noexcept nogil:
    # A stage for S1, where at alpha = 1 scaling moves the location too.
    cdef const double* alpha = chunk.parameter[ALPHA]
    cdef const double* beta = chunk.parameter[BETA]
    cdef double[LONG_CHUNK] drift
    cdef double* x = chunk.out
    cdef Py_ssize_t i, n = chunk.count, distinct = n if chunk.placement_varies else 1
    cdef double rate = drift_rate(alpha[0], beta[0])
    for i in range(distinct):
        drift[i] = log(max(chunk.scale[i], SMALLEST))
    repeat_start(drift, sizeof(double), distinct, n)
    for i in range(n):
        x[i] += drift[i] * (drift_rate(alpha[i], beta[i]) if chunk.varies else rate)
    return 0
