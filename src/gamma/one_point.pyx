"""The incomplete gamma functions and their inverses at a single point.

Each result has exactly the bits that the block code of ratios.pyx and inverse.pyx gives. Where a
vector loop computes both sides of a choice, this code branches and computes one. It has no vector
loops, but is built per level because AVX saves register copies and selects without branching.
"""

from libc.math cimport NAN, fabs, isnan

from ..vector.elementary cimport bare_exp, bare_log, exp, log, log1p, log_extended
from ..vector.extended cimport Extended, extended, scaled
from .complete cimport (
    LARGE_SHAPE, deviance_argument, far_deviance, four_factors, is_near_mean, log_gamma_by_stirling,
    near_deviance, reciprocal_gamma1p_minus_one, reduced_reciprocal_gamma,
)
from .ratio_formulas cimport (
    EDGE, FRACTION, LARGE_SERIES, SERIES, SMALL_X_UPPER, UNIFORM, WHOLE_SERIES, WHOLE_SUM,
    Prefactor, Quotient, Ratio, add_four_terms, edge_ratio, estimate_of_rest, four_pinned_steps,
    four_short_steps, fraction_ratio, large_prefactor, pinned_depth, regime_of, series_ratio,
    series_unit, short_depth, short_result, small_prefactor, small_x_group, small_x_limit,
    small_x_ratio, uniform_eta, uniform_leading_term, uniform_ratio,
)
from .root_formulas cimport (
    MAX_STEPS, Root, Step, best_guess, boost_of, central_guess, edge_root, far_guess, has_root,
    is_far, key_of, logarithmic_step, needs_steps, small_root_serves_upper, taylor_step,
)

cdef double RECIPROCAL_FACTORIAL[16]


cdef void fill_reciprocal_factorials() noexcept nogil:
    cdef double factorial = 1.0
    cdef int k
    for k in range(16):
        RECIPROCAL_FACTORIAL[k] = 1.0 / factorial
        factorial *= k + 1


fill_reciprocal_factorials()


cdef double extreme_exponential(double x) noexcept nogil:
    # A call keeps this rare case out of the inlined code.
    return exp(x)


cdef inline double exponential(double x) noexcept nogil:
    # exp(x), without the steps that guard against overflow and underflow unless they are needed.
    return bare_exp(x) if fabs(x) < 700.0 else extreme_exponential(x)


cdef inline double reciprocal_gamma(double a) noexcept nogil:
    # reciprocal_gamma1p(a), without the factors that are 1.
    if a <= 0.5:
        return reduced_reciprocal_gamma(a)
    cdef double product = four_factors(a)
    if a > 4.5:
        product *= four_factors(a - 4.0)
    if a > 8.5:
        product *= four_factors(a - 8.0) * four_factors(a - 12.0)
    return reduced_reciprocal_gamma(a) / product


cdef double log_gamma(double a) noexcept nogil:
    # log_gamma1p(a)
    if a <= 1.5:
        return -log1p(reciprocal_gamma1p_minus_one(a))
    if a < LARGE_SHAPE:
        return -bare_log(reciprocal_gamma(a))
    return log_gamma_by_stirling(a, bare_log(a))


cdef Extended deviance_at(double a, double x) noexcept nogil:
    # deviance(a, x, x - a)
    cdef double s = deviance_argument(a, x, x - a)
    return extended(near_deviance(a, x - a, s), 0.0) if is_near_mean(s) else far_deviance(a, x)


cdef inline Extended log_power(double a, double x, const double* power) noexcept nogil:
    cdef Extended logarithm = log_extended(power[0] if power else x)
    return logarithm if power else scaled(logarithm, a)


cdef inline double whole_power(double x, int n) noexcept nogil:
    # x**n for n < 16, by squaring.
    cdef double x2 = x * x, x4 = x2 * x2
    return ((x if n & 1 else 1.0) * (x2 if n & 2 else 1.0)) * (
        (x4 if n & 4 else 1.0) * (x4 * x4 if n & 8 else 1.0)
    )


cdef Prefactor whole_prefactor(double a, double x) noexcept nogil:
    # x**a exp(-x) / a!, which needs no logarithm.
    return Prefactor(-x, whole_power(x, <int>a) * RECIPROCAL_FACTORIAL[<int>a])


cdef inline Ratio whole_sum(int a, double x) noexcept nogil:
    # DLMF 8.4.10: Q = exp(-x) * sum of x**k / k! over k < a.
    cdef double total = RECIPROCAL_FACTORIAL[a - 1]
    cdef int k
    for k in reversed(range(a - 1)):
        total = RECIPROCAL_FACTORIAL[k] + x * total
    return Ratio(-x, total, 1.0, whole_power(x, a) * RECIPROCAL_FACTORIAL[a - 1] / total)


cdef inline double sum_series(double a, double x, double unit) noexcept nogil:
    cdef double k = 0.0, term = 1.0, total = 1.0
    while add_four_terms(a, x, unit, k, &term, &total) < 0.0:
        k += 4.0
    return total


cdef inline Ratio lower_series(double a, double x, Prefactor prefactor) noexcept nogil:
    # With a literal 1, the compiler drops the multiplications by the unit.
    cdef double unit = series_unit(a)
    cdef double total = sum_series(a, x, 1.0) if unit == 1.0 else sum_series(a, x, unit)
    return series_ratio(a, prefactor, total)


cdef double pinned_fraction(double a, double x) noexcept nogil:
    cdef double inverse_x = 1.0 / x, depth = pinned_depth(a, inverse_x), rest = 0.0
    cdef double k = 4.0 * <int>(0.25 * depth + 1.0)
    while k > 0.0:
        rest = four_pinned_steps(a, x, inverse_x, k, depth, rest)
        k -= 4.0
    return x * rest


cdef inline double short_fraction(double a, double x) noexcept nogil:
    cdef double k = short_depth(a, x)
    cdef Quotient rest = estimate_of_rest(a, x, k)
    while k > 0.0:
        rest = four_short_steps(a, x, k, rest)
        k -= 4.0
    return short_result(x, rest)


cdef inline Ratio small_x_upper(
    double a, double x, const double* power, bint pinned
) noexcept nogil:
    cdef double logarithm = log_power(a, x, power).hi if pinned else a * log(x), total = 0.0
    # The groups are written out, so that their coefficients are constants.
    if x >= small_x_limit(4, pinned):
        total = small_x_group(a, x, 16.0, total)
    if x >= small_x_limit(3, pinned):
        total = small_x_group(a, x, 12.0, total)
    if x >= small_x_limit(2, pinned):
        total = small_x_group(a, x, 8.0, total)
    if x >= small_x_limit(1, pinned):
        total = small_x_group(a, x, 4.0, total)
    return small_x_ratio(a, logarithm, small_x_group(a, x, 0.0, total), bare_exp(-x))


cdef Ratio uniform_expansion(double a, double x) noexcept nogil:
    cdef Extended deviance = deviance_at(a, x)
    cdef double eta = uniform_eta(a, x, deviance.hi)
    return uniform_ratio(a, x, deviance, eta, uniform_leading_term(deviance.hi))


cdef inline Ratio solve_regime(
    Py_ssize_t regime, double a, double x, const double* power, bint pinned
) noexcept nogil:
    cdef Prefactor prefactor
    if regime == WHOLE_SUM:
        return whole_sum(<int>a, x)
    if regime == WHOLE_SERIES:
        return lower_series(a, x, whole_prefactor(a, x))
    if regime == SMALL_X_UPPER:
        return small_x_upper(a, x, power, pinned)
    if regime == UNIFORM:
        return uniform_expansion(a, x)
    if regime == EDGE:
        return edge_ratio(a, x)
    if regime == SERIES or regime == FRACTION:
        prefactor = small_prefactor(x, log_power(a, x, power), reciprocal_gamma(a))
    else:
        prefactor = large_prefactor(a, deviance_at(a, x))
    if regime == SERIES or regime == LARGE_SERIES:
        return lower_series(a, x, prefactor)
    cdef double first_rest = pinned_fraction(a, x) if pinned else short_fraction(a, x)
    return fraction_ratio(a, x, prefactor, first_rest)


cdef Ratio ratio_in_regime(
    Py_ssize_t regime, double a, double x, const double* power, bint pinned
) noexcept nogil:
    # `power` is NULL or points to x**a. It must be NULL unless `pinned` is set.
    return solve_regime(regime, a, x, power, pinned)


cdef inline double size_of(Ratio ratio) noexcept nogil:
    return ratio.factor if ratio.exponent == 0.0 else ratio.factor * exponential(ratio.exponent)


cdef double log_of(double exponent, double factor, bint complement) noexcept nogil:
    # The logarithm of factor * exp(exponent), or of 1 minus that.
    if not complement:
        return exponent + log(factor)
    return log1p(-factor * exponential(exponent)) + 0.0  # Adding 0 turns -0 into 0.


cdef inline double value_of(Ratio ratio, bint upper, bint logarithm) noexcept nogil:
    cdef bint complement = (ratio.upper > 0.0) != upper
    if logarithm:
        return log_of(ratio.exponent, ratio.factor, complement)
    cdef double size = fabs(size_of(ratio))
    return 1.0 - size if complement else size


cdef double incomplete_gamma(double a, double x, bint upper, bint logarithm) noexcept nogil:
    # Q(a, x) if `upper` and otherwise P(a, x), or its logarithm. This has its own inline copy of
    # the regimes, from which the compiler drops the slope and the pinned arithmetic.
    cdef Ratio ratio = solve_regime(regime_of(a, x, NULL, False), a, x, NULL, False)
    return value_of(ratio, upper, logarithm)


cdef Root first_guess(double a, double key, bint pinned) noexcept nogil:
    cdef double log_mass = log(fabs(key)), central = central_guess(a, key, log_mass), far = central
    if not pinned and key < 0.0 and 1.0 <= a < 1e40 and not is_far(a, central):
        return Root(central, 0.0)  # The small root is neither tiny nor the best guess.
    cdef double log_factorial = log_gamma(min(a, 1e300))
    cdef double small_log = ((log_mass if key > 0.0 else log1p(key)) + log_factorial) / a
    cdef double small = exponential(small_log)
    if key < 0.0 and is_far(a, central) and not small_root_serves_upper(a, small):
        far = far_guess(a, log(a) - log_factorial - log_mass, central)
    return Root(best_guess(a, key, small, central, far), small_log)


cdef Root find_root(double a, double key, bint pinned) noexcept nogil:
    # For finite a > 0 and 0 < abs(key) <= 1/2. Unless `pinned` is set, `small_log` is only good for
    # telling whether the root is tiny.
    cdef Root root = first_guess(a, key, pinned)
    cdef Ratio ratio
    cdef Step step
    if not needs_steps(a, root.small_log):
        return root
    a, key = boost_of(a) * a, boost_of(a) * key
    for _ in range(MAX_STEPS):
        ratio = ratio_in_regime(regime_of(a, root.x, NULL, pinned), a, root.x, NULL, pinned)
        if not pinned:
            step = taylor_step(a, key, root.x, ratio, size_of(ratio))
        if pinned or isnan(step.x):
            step = logarithmic_step(a, key, root.x, ratio)
        root.x = step.x
        if not step.doubt > 0.0:
            return root
    return Root(NAN, root.small_log)


cdef double incomplete_gamma_root(double a, double y, bint upper) noexcept nogil:
    # The x at which Q(a, x) = y if `upper`, and otherwise P(a, x) = y.
    return find_root(a, key_of(y, upper), False).x if has_root(a, y) else edge_root(a, y, upper)
