# build: per level
"""The incomplete gamma ratios P(a, x) and Q(a, x) for a block of unrelated arguments.

Arguments are sorted by regime, and each regime runs as vector loops. A result never depends on
its neighbours in the block.
"""

from libc.math cimport INFINITY, NAN, copysign, fabs, sqrt
from libc.stdint cimport uint64_t

from ..vector.elementary cimport exp, expm1, log, log1p, log_extended
from ..vector.extended cimport Extended, add, extended, scaled
from ..vector.floats cimport BITS_OF_ONE, BLOCK, LARGEST, LN2, PI, SMALLEST, TWO_52, as_bits, padded
from .approximations cimport temme_sum
from .complete cimport (
    LARGE_SHAPE, deviance, erfcx, reciprocal_gamma1p, reciprocal_gamma1p_minus_one, stirling_factor,
)

cdef enum Regime:
    EDGE
    SMALL_X_UPPER
    SERIES
    FRACTION
    LARGE_SERIES
    LARGE_FRACTION
    UNIFORM
    REGIMES

cdef enum:
    GROUP = 16  # arguments that iterate together, until the slowest has converged

cdef struct Batch:
    Py_ssize_t count
    double a[BLOCK]
    double x[BLOCK]
    double power[BLOCK]
    double log_power_low[BLOCK]
    Tails tails


cdef inline Py_ssize_t regime_of(double a, double x, const double* power) noexcept nogil:
    if not (0.0 < a <= LARGEST and x <= LARGEST and (x > 0.0 or power and power[0] > 0.0)):
        return EDGE
    if a >= LARGE_SHAPE:  # abs(eta) <= 1 between these bounds
        return UNIFORM - 2 * (x < 0.31 * a) - (x > 2.35 * a)
    # For small x, P is about x**a. The bits of a double are its logarithm within 0.06.
    cdef double rough_log = <double>(<long long>(as_bits(x) - BITS_OF_ONE)) * (LN2 / TWO_52)
    cdef bint heavy = power[0] > 0.6 if power else a * rough_log > -0.52
    cdef bint upper = ((x < 0.5) & heavy) | ((x >= 0.5) & (a < x + 0.25))
    return SERIES - (upper & (x <= 1.25)) + ((x > 1.25) & (x > a))


cdef void edges(Batch* batch) noexcept nogil:
    cdef Py_ssize_t i
    cdef double a, x
    for i in range(batch.count):
        a, x = batch.a[i], batch.x[i]
        batch.tails.factor[i] = 1.0
        batch.tails.slope[i] = NAN
        batch.tails.upper[i] = x > a
        batch.tails.exponent[i] = -INFINITY if a >= 0.0 and x >= 0.0 and a != x else NAN


cdef void log_power(Batch* batch, bint given) noexcept nogil:
    # a log(x), into exponent and log_power_low
    cdef Extended value
    cdef Py_ssize_t i
    if given:
        for i in range(batch.count):
            value = log_extended(batch.power[i])
            batch.tails.exponent[i], batch.log_power_low[i] = value.hi, value.lo
    else:
        for i in range(batch.count):
            value = scaled(log_extended(batch.x[i]), batch.a[i])
            batch.tails.exponent[i], batch.log_power_low[i] = value.hi, value.lo


cdef void small_prefactor(Batch* batch) noexcept nogil:
    # x**a exp(-x) / Gamma(1 + a), from log_power
    cdef Extended exponent
    cdef Py_ssize_t i
    for i in range(batch.count):
        exponent = extended(batch.tails.exponent[i], batch.log_power_low[i])
        exponent = add(exponent, extended(-batch.x[i], 0.0))
        exponent.lo = exponent.lo if exponent.hi > -1e4 else 0.0
        batch.tails.exponent[i] = exponent.hi
        batch.tails.factor[i] = reciprocal_gamma1p(batch.a[i]) * (1.0 + exponent.lo)


cdef void large_prefactor(Batch* batch) noexcept nogil:
    cdef Extended exponent
    cdef Py_ssize_t i
    for i in range(batch.count):
        exponent = deviance(batch.a[i], batch.x[i], batch.x[i] - batch.a[i])
        batch.tails.exponent[i] = -exponent.hi
        batch.tails.factor[i] = stirling_factor(batch.a[i]) * (1.0 - exponent.lo)


cdef void lower_series(Batch* batch, Py_ssize_t start, Py_ssize_t n) noexcept nogil:
    # DLMF 8.7.1: P = prefactor * sum of x**k / ((a + 1) ... (a + k)), four terms to a division.
    # Here x / (a + k) is below 1 and falls, and at most 52 terms count.
    cdef double term[GROUP]
    cdef double total[GROUP]
    cdef double unit[GROUP]
    cdef const double* a = batch.a + start
    cdef const double* x = batch.x + start
    cdef double k = 0.0, y, b1, b2, b3, b4, share
    cdef uint64_t unfinished = 1ULL << 63
    cdef Py_ssize_t i
    for i in range(n):
        term[i] = total[i] = 1.0
        unit[i] = 1.0 if a[i] < 1e50 else 1.0 / a[i]  # keeps the products in range
    while unfinished >> 63:
        unfinished = 0
        for i in range(n):
            y = x[i] * unit[i]
            b1, b2 = (a[i] + (k + 1.0)) * unit[i], (a[i] + (k + 2.0)) * unit[i]
            b3, b4 = (a[i] + (k + 3.0)) * unit[i], (a[i] + (k + 4.0)) * unit[i]
            share = term[i] * (y / ((b1 * b2) * (b3 * b4)))
            total[i] += share * (b2 * (b3 * b4) + y * (b3 * b4 + y * (b4 + y)))
            term[i] = share * (y * y * y)
            unfinished |= as_bits(5e-17 * total[i] - term[i])
        k += 4.0
    for i in range(n):
        batch.tails.factor[start + i] *= total[i]
        batch.tails.slope[start + i] = a[i] / total[i]
        batch.tails.upper[start + i] = 0.0


cdef void upper_fraction(Batch* batch, Py_ssize_t start, Py_ssize_t n) noexcept nogil:
    # The even part of Legendre's fraction, DLMF 8.9.2, backwards, four levels to a division:
    # Q = a * prefactor / (x + 1 - a - 1 (1 - a) / (x + 3 - a - 2 (2 - a) / ...))
    cdef double rest[GROUP]
    cdef double depth[GROUP]
    cdef double unit[GROUP]
    cdef const double* a = batch.a + start
    cdef const double* x = batch.x + start
    cdef double k, deepest = 0.0, top, bottom, gap, r
    cdef Py_ssize_t i, _level
    for i in range(n):
        unit[i] = 1.0 / x[i]
        depth[i] = 8.0 + (100.0 + 10.0 * min(a[i], 24.0)) * unit[i]  # checked against mpmath
        depth[i] = depth[i] if a[i] < LARGE_SHAPE else depth[i] + 2.0
        rest[i] = 0.0
    for i in range(n):
        deepest = max(deepest, depth[i])
    k = 4.0 * <int>(0.25 * deepest + 1.0)
    while k > 0.0:
        for i in range(n):
            top, bottom, gap, r = rest[i], 1.0, x[i] - a[i], unit[i]
            for _level in range(4):
                top, bottom = (
                    ((k - _level) * r) * ((k - _level - a[i]) * r) * bottom,
                    (gap + (2.0 * (k - _level) + 1.0)) * r * bottom - top,
                )
            rest[i] = top / bottom if k - 4.0 < depth[i] else 0.0
        k -= 4.0
    for i in range(n):
        r = (x[i] - a[i] + 1.0) - x[i] * rest[i]
        batch.tails.factor[start + i] = max(batch.tails.factor[start + i] * a[i] / r, SMALLEST)
        batch.tails.slope[start + i] = r
        batch.tails.upper[start + i] = 1.0


cdef void small_x_upper(Batch* batch) noexcept nogil:
    # DLMF 8.7.3: Q = 1 - x**a / Gamma(1 + a) * (1 + a * sum of (-x)**k / (k! (a + k)), k >= 1)
    cdef double total[BLOCK]
    cdef double a, x, k, b1, b2, b3, b4, top, power, gamma, leading, q, inverse
    cdef Py_ssize_t i, group
    for i in range(batch.count):
        total[i] = 0.0
    for group in reversed(range(5)):  # 20 terms, by Horner's rule, four to a division
        k = 4.0 * group
        inverse = 1.0 / ((k + 1.0) * (k + 2.0) * (k + 3.0) * (k + 4.0))
        for i in range(batch.count):
            a, x = batch.a[i], batch.x[i]
            b1, b2, b3, b4 = a + (k + 1.0), a + (k + 2.0), a + (k + 3.0), a + (k + 4.0)
            top = (
                (k + 3.0) * (k + 4.0) * (x * b1 - (k + 2.0) * b2) * (b3 * b4)
                + x * x * (x * b3 - (k + 4.0) * b4) * (b1 * b2)
            )
            total[i] = inverse * x * (top / ((b1 * b2) * (b3 * b4)) + x * x * x * total[i])
    for i in range(batch.count):
        power = expm1(batch.tails.exponent[i])
        gamma = reciprocal_gamma1p_minus_one(batch.a[i])
        leading = power + gamma + power * gamma
        q = -leading - (1.0 + leading) * batch.a[i] * total[i]
        batch.tails.factor[i] = max(q, SMALLEST)
        batch.tails.exponent[i] = 0.0
        batch.tails.slope[i] = batch.a[i] * (1.0 + leading) * exp(-batch.x[i]) / q
        batch.tails.upper[i] = 1.0


cdef void uniform_expansion(Batch* batch) noexcept nogil:
    # Temme, DLMF 8.12.3-8: Q = erfc(eta sqrt(a/2)) / 2 + exp(-a eta**2 / 2) S / sqrt(2 pi a)
    cdef Extended exponent
    cdef double eta[BLOCK]
    cdef double low[BLOCK]
    cdef double a, root, correction, value
    cdef Py_ssize_t i
    for i in range(batch.count):
        a = batch.a[i]
        exponent = deviance(a, batch.x[i], batch.x[i] - a)
        batch.tails.exponent[i], low[i] = -exponent.hi, exponent.lo
        batch.tails.factor[i] = 0.5 * erfcx(sqrt(exponent.hi))
        eta[i] = copysign(sqrt(2.0 * (exponent.hi / a)), batch.x[i] - a)
    for i in range(batch.count):
        a = batch.a[i]
        root = sqrt(a)
        correction = temme_sum(eta[i], 1.0 / a) / (sqrt(2.0 * PI) * root)
        value = batch.tails.factor[i] + (correction if batch.x[i] >= a else -correction)
        batch.tails.factor[i] = value * (1.0 - low[i])
        batch.tails.slope[i] = a * stirling_factor(a) / value
        batch.tails.upper[i] = 1.0 if batch.x[i] >= a else 0.0


cdef void solve(Batch* batch, Py_ssize_t regime, bint given) noexcept nogil:
    cdef Py_ssize_t start = 0
    if regime == EDGE:
        edges(batch)
    elif regime == UNIFORM:
        uniform_expansion(batch)
    elif regime == SMALL_X_UPPER:
        log_power(batch, given)
        small_x_upper(batch)
    else:
        if regime >= LARGE_SERIES:
            large_prefactor(batch)
        else:
            log_power(batch, given)
            small_prefactor(batch)
        while start < batch.count:
            if regime == SERIES or regime == LARGE_SERIES:
                lower_series(batch, start, min(batch.count - start, <Py_ssize_t>GROUP))
            else:
                upper_fraction(batch, start, min(batch.count - start, <Py_ssize_t>GROUP))
            start += GROUP


cdef void smaller_tails(
    const double* a, const double* x, const double* power, Py_ssize_t n, Tails* tails
) noexcept nogil:
    # For n <= BLOCK. `power` is NULL or holds x**a, which may be exact where x has underflowed.
    cdef unsigned short members[<int>REGIMES][BLOCK]
    cdef Py_ssize_t counts[<int>REGIMES]
    cdef Batch batch
    cdef Py_ssize_t i, j, regime
    for regime in range(<int>REGIMES):
        counts[regime] = 0
    for i in range(n):
        regime = regime_of(a[i], x[i], power + i if power else NULL)
        members[regime][counts[regime]] = i
        counts[regime] += 1
    for regime in range(<int>REGIMES):
        if not counts[regime]:
            continue
        batch.count = padded(counts[regime])
        for j in range(batch.count):
            i = members[regime][min(j, counts[regime] - 1)]
            batch.a[j], batch.x[j] = a[i], x[i]
            if power:
                batch.power[j] = power[i]
        solve(&batch, regime, power != NULL)
        for j in range(counts[regime]):
            i = members[regime][j]
            tails.exponent[i], tails.factor[i] = batch.tails.exponent[j], batch.tails.factor[j]
            tails.upper[i], tails.slope[i] = batch.tails.upper[j], batch.tails.slope[j]


cdef void tail_values(
    const Tails* tails, Py_ssize_t n, bint upper, bint logarithm, double* out
) noexcept nogil:
    cdef double value, side = upper
    cdef Py_ssize_t i
    if logarithm:
        for i in range(n):
            value = log1p(-tails.factor[i] * exp(tails.exponent[i])) + 0.0
            out[i] = tails.exponent[i] + log(tails.factor[i]) if tails.upper[i] == side else value
    else:
        for i in range(n):
            value = fabs(tails.factor[i]) * exp(tails.exponent[i])
            out[i] = value if tails.upper[i] == side else 1.0 - value


cdef double log_upper_ratio(double a, double x) noexcept nogil:
    # log Q(a, x) for one point
    cdef Tails tails
    cdef double value
    smaller_tails(&a, &x, NULL, 1, &tails)
    tail_values(&tails, 1, True, True, &value)
    return value
