"""The incomplete gamma ratios P(a, x) and Q(a, x) for a block of unrelated arguments.

The points are sorted by regime, and each regime runs as vector loops over the formulas of
ratio_formulas.pyx. A regime with too few points to fill a vector goes to the scalar code, which
gives the same bits. So a result never depends on its neighbours in the block.
"""

from libc.math cimport fabs
from libc.stdint cimport uint64_t

from ..vector.elementary cimport bare_exp, exp, log, log1p, log_extended
from ..vector.extended cimport Extended, extended, scaled
from ..vector.floats cimport BLOCK, SIGN_BIT, as_bits, padded
from .complete cimport LARGE_SHAPE, deviance, reciprocal_gamma1p
from .one_point cimport incomplete_gamma, ratio_in_regime, whole_prefactor
from .ratio_formulas cimport (
    EDGE, FRACTION, LARGE_FRACTION, LARGE_SERIES, REGIMES, SMALL_X_GROUPS, SMALL_X_UPPER, UNIFORM,
    WHOLE_SERIES, WHOLE_SUM, Prefactor, Quotient, Ratio, add_four_terms, estimate_of_rest,
    four_pinned_steps, four_short_steps, fraction_ratio, large_prefactor, pinned_depth, regime_of,
    series_ratio, series_unit, short_depth, short_result, small_prefactor, small_x_group,
    small_x_limit, small_x_ratio, uniform_eta, uniform_leading_term, uniform_ratio,
)

cdef enum:
    GROUP = 16  # This many points iterate together, until the slowest has converged.
    FEW_IN_REGIME = 2  # Up to this many points of one regime are faster one by one.
    # Up to this many points are not worth sorting. Points of large shape mostly share one regime.
    FEW_POINTS = 6
    FEW_OF_LARGE_SHAPE = 2

cdef struct RegimeBatch:
    # The points of one regime. `tails` holds their prefactors until it holds their results.
    Py_ssize_t count
    double a[BLOCK]
    double x[BLOCK]
    double power[BLOCK]
    double log_power_low[BLOCK]
    Tails tails


cdef inline Ratio ratio_at(const Tails* tails, Py_ssize_t i) noexcept nogil:
    return Ratio(tails.exponent[i], tails.factor[i], tails.upper[i], tails.slope[i])


cdef inline void store_ratio(Tails* tails, Py_ssize_t i, Ratio ratio) noexcept nogil:
    tails.exponent[i], tails.factor[i] = ratio.exponent, ratio.factor
    tails.upper[i], tails.slope[i] = ratio.upper, ratio.slope


cdef inline void store_prefactor(
    RegimeBatch* batch, Py_ssize_t i, Prefactor prefactor
) noexcept nogil:
    batch.tails.exponent[i], batch.tails.factor[i] = prefactor.exponent, prefactor.factor


cdef inline Prefactor prefactor_at(const RegimeBatch* batch, Py_ssize_t i) noexcept nogil:
    return Prefactor(batch.tails.exponent[i], batch.tails.factor[i])


cdef void log_powers(RegimeBatch* batch, bint power_given) noexcept nogil:
    # Write a log(x) as a double-double, into `tails.exponent` and `log_power_low`.
    cdef Extended value
    cdef Py_ssize_t i
    if power_given:
        for i in range(batch.count):
            value = log_extended(batch.power[i])
            batch.tails.exponent[i], batch.log_power_low[i] = value.hi, value.lo
    else:
        for i in range(batch.count):
            value = scaled(log_extended(batch.x[i]), batch.a[i])
            batch.tails.exponent[i], batch.log_power_low[i] = value.hi, value.lo


cdef void small_prefactors(RegimeBatch* batch, bint power_given) noexcept nogil:
    cdef Extended log_power
    cdef double gamma
    cdef Py_ssize_t i
    log_powers(batch, power_given)
    for i in range(batch.count):
        log_power = extended(batch.tails.exponent[i], batch.log_power_low[i])
        gamma = reciprocal_gamma1p(batch.a[i])
        store_prefactor(batch, i, small_prefactor(batch.x[i], log_power, gamma))


cdef void large_prefactors(RegimeBatch* batch) noexcept nogil:
    cdef double a, x
    cdef Py_ssize_t i
    for i in range(batch.count):
        a, x = batch.a[i], batch.x[i]
        store_prefactor(batch, i, large_prefactor(a, deviance(a, x, x - a)))


cdef void lower_series_group(RegimeBatch* batch, Py_ssize_t start, Py_ssize_t n) noexcept nogil:
    # A point that has converged goes on with its group, but its further terms round away.
    cdef double[GROUP] term, total, unit
    cdef const double* a = batch.a + start
    cdef const double* x = batch.x + start
    cdef double k = 0.0
    cdef uint64_t unfinished = SIGN_BIT
    cdef Ratio ratio
    cdef Py_ssize_t i
    for i in range(n):
        term[i] = total[i] = 1.0
        unit[i] = series_unit(a[i])
    while unfinished & SIGN_BIT:
        unfinished = 0
        for i in range(n):
            unfinished |= as_bits(add_four_terms(a[i], x[i], unit[i], k, &term[i], &total[i]))
        k += 4.0
    for i in range(n):
        ratio = series_ratio(a[i], prefactor_at(batch, start + i), total[i])
        store_ratio(&batch.tails, start + i, ratio)


cdef void pinned_fractions(
    const double* a, const double* x, Py_ssize_t n, double* first_rest
) noexcept nogil:
    cdef double[GROUP] rest, depth, inverse_x
    cdef double k, deepest = 0.0
    cdef Py_ssize_t i
    for i in range(n):
        inverse_x[i] = 1.0 / x[i]
        depth[i], rest[i] = pinned_depth(a[i], inverse_x[i]), 0.0
    for i in range(n):
        deepest = max(deepest, depth[i])
    k = 4.0 * <int>(0.25 * deepest + 1.0)
    while k > 0.0:
        for i in range(n):
            rest[i] = four_pinned_steps(a[i], x[i], inverse_x[i], k, depth[i], rest[i])
        k -= 4.0
    for i in range(n):
        first_rest[i] = x[i] * rest[i]


cdef void short_fractions(
    const double* a, const double* x, Py_ssize_t n, double* first_rest
) noexcept nogil:
    # A point keeps its estimate until the group has come up to that point's own depth.
    cdef double[GROUP] top, bottom, depth
    cdef double k = 0.0
    cdef Quotient rest
    cdef Py_ssize_t i
    for i in range(n):
        depth[i] = short_depth(a[i], x[i])
        rest = estimate_of_rest(a[i], x[i], depth[i])
        top[i], bottom[i] = rest.top, rest.bottom
    for i in range(n):
        k = max(k, depth[i])
    while k > 0.0:
        for i in range(n):
            rest = four_short_steps(a[i], x[i], k, Quotient(top[i], bottom[i]))
            top[i] = rest.top if k <= depth[i] else top[i]
            bottom[i] = rest.bottom if k <= depth[i] else 1.0
        k -= 4.0
    for i in range(n):
        first_rest[i] = short_result(x[i], Quotient(top[i], bottom[i]))


cdef void upper_fraction(
    RegimeBatch* batch, Py_ssize_t start, Py_ssize_t n, bint pinned
) noexcept nogil:
    cdef double first_rest[GROUP]
    cdef const double* a = batch.a + start
    cdef const double* x = batch.x + start
    cdef Ratio ratio
    cdef Py_ssize_t i
    if pinned:
        pinned_fractions(a, x, n, first_rest)
    else:
        short_fractions(a, x, n, first_rest)
    for i in range(n):
        ratio = fraction_ratio(a[i], x[i], prefactor_at(batch, start + i), first_rest[i])
        store_ratio(&batch.tails, start + i, ratio)


cdef void small_x_uppers(RegimeBatch* batch, bint power_given, bint pinned) noexcept nogil:
    cdef double total[BLOCK]
    cdef double limit, value
    cdef Ratio ratio
    cdef Py_ssize_t i
    cdef int group
    if pinned:
        log_powers(batch, power_given)
    else:  # Here abs(a log(x)) < 1, so a plain logarithm is precise enough.
        for i in range(batch.count):
            batch.tails.exponent[i] = batch.a[i] * log(batch.x[i])
    for i in range(batch.count):
        total[i] = 0.0
    for group in reversed(range(<int>SMALL_X_GROUPS)):
        limit = small_x_limit(group, pinned)
        for i in range(batch.count):
            value = small_x_group(batch.a[i], batch.x[i], 4.0 * group, total[i])
            total[i] = value if batch.x[i] >= limit else 0.0
    for i in range(batch.count):
        value = bare_exp(-batch.x[i])
        ratio = small_x_ratio(batch.a[i], batch.tails.exponent[i], total[i], value)
        store_ratio(&batch.tails, i, ratio)


cdef void uniform_expansions(RegimeBatch* batch) noexcept nogil:
    cdef double[BLOCK] high, low, eta, leading
    cdef Extended exponent
    cdef Ratio ratio
    cdef double a, x
    cdef Py_ssize_t i
    for i in range(batch.count):
        a, x = batch.a[i], batch.x[i]
        exponent = deviance(a, x, x - a)
        high[i], low[i] = exponent.hi, exponent.lo
        eta[i], leading[i] = uniform_eta(a, x, exponent.hi), uniform_leading_term(exponent.hi)
    for i in range(batch.count):
        exponent = extended(high[i], low[i])
        ratio = uniform_ratio(batch.a[i], batch.x[i], exponent, eta[i], leading[i])
        store_ratio(&batch.tails, i, ratio)


cdef void solve(
    RegimeBatch* batch, Py_ssize_t regime, bint power_given, bint pinned
) noexcept nogil:
    cdef Py_ssize_t i, n, start = 0
    if regime == UNIFORM:
        uniform_expansions(batch)
        return
    if regime == SMALL_X_UPPER:
        small_x_uppers(batch, power_given, pinned)
        return
    if regime == WHOLE_SERIES:
        for i in range(batch.count):
            store_prefactor(batch, i, whole_prefactor(batch.a[i], batch.x[i]))
    elif regime == LARGE_SERIES or regime == LARGE_FRACTION:
        large_prefactors(batch)
    else:
        small_prefactors(batch, power_given)
    while start < batch.count:
        n = min(batch.count - start, <Py_ssize_t>GROUP)
        if regime == FRACTION or regime == LARGE_FRACTION:
            upper_fraction(batch, start, n, pinned)
        else:
            lower_series_group(batch, start, n)
        start += GROUP


cdef void solve_by_regime(
    const double* a, const double* x, const double* power, Py_ssize_t n, bint pinned, Tails* tails
) noexcept nogil:
    # For n <= BLOCK. `power` must be NULL unless `pinned` is set.
    cdef unsigned short members[<int>REGIMES][BLOCK]
    cdef Py_ssize_t counts[<int>REGIMES]
    cdef RegimeBatch batch
    cdef Py_ssize_t i, j, regime, count
    for regime in range(<int>REGIMES):
        counts[regime] = 0
    for i in range(n):
        regime = regime_of(a[i], x[i], power + i if power else NULL, pinned)
        members[regime][counts[regime]] = i
        counts[regime] += 1
    for regime in range(<int>REGIMES):
        count = counts[regime]
        if not count:
            continue
        if count <= FEW_IN_REGIME or regime == EDGE or regime == WHOLE_SUM:
            for j in range(count):
                i = members[regime][j]
                store_ratio(
                    tails, i,
                    ratio_in_regime(regime, a[i], x[i], power + i if power else NULL, pinned),
                )
            continue
        batch.count = padded(count)
        for j in range(batch.count):  # The last point is repeated to fill the last vector.
            i = members[regime][min(j, count - 1)]
            batch.a[j], batch.x[j] = a[i], x[i]
            if power:
                batch.power[j] = power[i]
        solve(&batch, regime, power != NULL, pinned)
        for j in range(count):
            store_ratio(tails, members[regime][j], ratio_at(&batch.tails, j))


cdef void smaller_tails(
    const double* a, const double* x, const double* power, Py_ssize_t n, Tails* tails
) noexcept nogil:
    # The smaller ratios of n <= BLOCK points, in the pinned arithmetic. `power` is NULL or holds
    # x**a, which may be exact where x has underflowed.
    cdef Py_ssize_t regime
    if n == 1:
        regime = regime_of(a[0], x[0], power, True)
        store_ratio(tails, 0, ratio_in_regime(regime, a[0], x[0], power, True))
    else:
        solve_by_regime(a, x, power, n, True, tails)


cdef void tail_values(
    const Tails* tails, Py_ssize_t n, bint upper, bint logarithm, double* out
) noexcept nogil:
    # Turn the smaller ratios into Q if `upper` and otherwise P, or into its logarithm.
    cdef double value, side = upper
    cdef Py_ssize_t i
    if logarithm:
        for i in range(n):
            value = log1p(-tails.factor[i] * exp(tails.exponent[i])) + 0.0  # -0 becomes 0.
            out[i] = tails.exponent[i] + log(tails.factor[i]) if tails.upper[i] == side else value
    else:
        for i in range(n):
            value = fabs(tails.factor[i]) * exp(tails.exponent[i])
            out[i] = value if tails.upper[i] == side else 1.0 - value


cdef double log_upper_ratio(double a, double x) noexcept nogil:
    # log(Q(a, x)) in the pinned arithmetic.
    cdef Tails tails
    cdef double value
    smaller_tails(&a, &x, NULL, 1, &tails)
    tail_values(&tails, 1, True, True, &value)
    return value


cdef void incomplete_gammas(
    const double* a, const double* x, Py_ssize_t n, bint upper, bint logarithm, double* out
) noexcept nogil:
    # Q if `upper` and otherwise P, or its logarithm, for n <= BLOCK points with any values.
    cdef Tails tails
    cdef Py_ssize_t i
    if n <= FEW_OF_LARGE_SHAPE or n <= FEW_POINTS and a[0] < LARGE_SHAPE:
        for i in range(n):
            out[i] = incomplete_gamma(a[i], x[i], upper, logarithm)
    else:
        solve_by_regime(a, x, NULL, n, False, &tails)
        tail_values(&tails, n, upper, logarithm, out)
