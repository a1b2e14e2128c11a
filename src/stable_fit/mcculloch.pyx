"""McCulloch, "Simple consistent estimators of stable distribution parameters" (1986).

Two ratios of the quantiles at 5, 25, 50, 75 and 95% give the shapes. The paper interpolates in
tables; here Newton's method matches the law's own quantiles. In place of the paper's nu_alpha and
nu_beta it matches log(nu_alpha) and 2 * atanh(nu_beta), which are nearer to linear.
"""

from libc.math cimport INFINITY, copysign, fabs

from ..fitting.model cimport (
    FOUND, LOC, LOG_SCALE, SECOND_SHAPE, SHAPE, TIED_QUARTILES, Estimate, Model, is_free,
)
from ..fitting.sample cimport Values, quantile
from ..stable.law cimport Law, make_law
from ..stable.quantiles cimport quantiles_at
from ..vector.elementary cimport exp, log
from ..vector.floats cimport clamp
from .stable_likelihood cimport suits_s0

cdef struct Summary:
    double median
    double spread  # The interquartile range.
    double tails  # log(nu_alpha)
    double skew  # 2 * atanh(nu_beta)

cdef int MATCHING_STEPS = 40
cdef double SHORT_STEP = 0.02  # After a shorter one, the old derivatives will do.
cdef double MATCHED = 1e-6  # A step that is far below the error of the estimate.
cdef double ON_EDGE = 1e-9  # A shape this near to its bound has missed it by rounding.
cdef double FINENESS = 1e5  # One over the step of a difference, which must dwarf quantiles' errors.
# The ratios are only roughly linear, so steps are limited: in beta, and in shares of 1 / alpha.
cdef double LONGEST_SKEW_STEP = 0.7, LONGEST_FALL = 0.4
# Floors that keep the step in beta finite near alpha = 2: a share of the plain slope, and a number.
cdef double LEAST_SLOPE_SHARE = 0.2, LEAST_SLOPE = 1e-6
cdef double MOST_FIRST_SKEW = 0.8  # The linear guess is poor near the bounds of beta.
cdef double BEYOND_LOGS = 1e3  # Above the log of any double. It keeps log(0) finite.


cdef double probability(int k) noexcept nogil:
    return 0.05 if k == 0 else 0.95 if k == 4 else 0.25 * k


cdef Summary summary_of(const double* q) noexcept nogil:
    cdef double skew = clamp(log(q[4] - q[2]), -BEYOND_LOGS, BEYOND_LOGS)
    skew -= clamp(log(q[2] - q[0]), -BEYOND_LOGS, BEYOND_LOGS)
    return Summary(q[2], q[3] - q[1], log(q[4] - q[0]) - log(q[3] - q[1]), skew)


cdef Summary law_summary(double alpha, double beta) noexcept nogil:
    # In S0, except for a small alpha, whose quantiles crowd around the origin.
    cdef double[5] lower, upper, q
    cdef Law law
    cdef int k
    for k in range(5):
        lower[k], upper[k] = probability(k), probability(4 - k)
    make_law(&law, alpha, beta)
    quantiles_at(&law, lower, upper, 5, suits_s0(alpha), q)
    return summary_of(q)


cdef Summary sample_summary(const Values* values) noexcept nogil:
    cdef double q[5]
    cdef int k
    for k in range(5):
        q[k] = quantile(values, probability(k))
    return summary_of(q)


cdef Summary match_shapes(Model model, Summary goal, double* parameter) noexcept nogil:
    # Newton's method in 1 / alpha and beta, for those that are free. Returns the law's summary.
    cdef bint free_alpha = is_free(model, SHAPE), free_beta = is_free(model, SECOND_SHAPE)
    cdef double alpha = parameter[SHAPE], beta = parameter[SECOND_SHAPE], h, size = INFINITY
    cdef double tails_a = 1.0, skew_a = 0.0, tails_b = 0.0, skew_b = 1.0, step_a, step_b, slope
    cdef Summary here = law_summary(alpha, beta), there
    if not (free_alpha or free_beta):
        return here
    for _ in range(MATCHING_STEPS):
        if free_alpha and size > SHORT_STEP:
            there = law_summary(1.0 / (1.0 / alpha + 1.0 / FINENESS), beta)
            tails_a = FINENESS * (there.tails - here.tails)
            skew_a = FINENESS * (there.skew - here.skew)
        if free_beta and size > SHORT_STEP:
            h = copysign(1.0 / FINENESS, -beta)
            there = law_summary(alpha, beta + h)
            tails_b, skew_b = (there.tails - here.tails) / h, (there.skew - here.skew) / h
        step_a = (goal.tails - here.tails) / tails_a if free_alpha else 0.0
        step_b = 0.0
        if free_beta:
            # Eliminating alpha leaves one equation, whose slope vanishes at alpha = 2.
            step_b = goal.skew - here.skew - skew_a * max(step_a, 0.5 - 1.0 / alpha)
            slope = skew_b - skew_a * tails_b / tails_a
            step_b /= max(slope, LEAST_SLOPE_SHARE * skew_b, LEAST_SLOPE)
            step_b = clamp(step_b, -LONGEST_SKEW_STEP, LONGEST_SKEW_STEP)
            step_b = clamp(beta + step_b, -1.0, 1.0) - beta
        if free_alpha:
            step_a = clamp(step_a - tails_b * step_b / tails_a, -LONGEST_FALL / alpha, 1.0 / alpha)
            step_a = clamp(1.0 / (1.0 / alpha + step_a), model.lower[SHAPE], 2.0) - alpha
        size = fabs(step_a) / alpha + fabs(step_b)
        if not size > MATCHED:
            break
        alpha, beta = min(alpha + step_a, 2.0), clamp(beta + step_b, -1.0, 1.0)
        here = law_summary(alpha, beta)
    if free_alpha and alpha < model.lower[SHAPE] + ON_EDGE:
        alpha = model.lower[SHAPE]
    parameter[SHAPE] = 2.0 if free_alpha and alpha > 2.0 - ON_EDGE else alpha
    if free_beta and fabs(beta) > 1.0 - ON_EDGE:
        beta = copysign(1.0, beta)
    parameter[SECOND_SHAPE] = beta
    return here


cdef int match_quantiles(Model model, Estimate* point) noexcept nogil:
    # The estimate for the fixed shapes and scale, but with a free location. Returns a Verdict.
    cdef const Values* values = &model.sample.filled
    cdef Values distinct = Values(values.x, NULL, values.count, values.count)
    cdef double* parameter = point.parameter
    cdef Summary law, goal = sample_summary(values)
    cdef int verdict = FOUND
    if not goal.spread and values.count > 1:  # Each distinct value then counts once.
        goal, verdict = sample_summary(&distinct), TIED_QUARTILES
    if not goal.spread:  # There is one value, and so alpha is fixed.
        goal = Summary(goal.median, fabs(goal.median - model.fixed[LOC]), 0.0, 0.0)
    parameter[SHAPE], parameter[SECOND_SHAPE] = model.fixed[SHAPE], model.fixed[SECOND_SHAPE]
    if is_free(model, SHAPE):  # Newton's method starts from rough linear fits to the ratios.
        parameter[SHAPE] = clamp(1.0 / max(0.17 + 0.45 * goal.tails, 0.53), model.lower[SHAPE], 2.0)
    if is_free(model, SECOND_SHAPE):
        parameter[SECOND_SHAPE] = clamp(
            0.5 * goal.skew * parameter[SHAPE], -MOST_FIRST_SKEW, MOST_FIRST_SKEW
        )
    law = match_shapes(model, goal, parameter)
    if is_free(model, SECOND_SHAPE) and parameter[SHAPE] == 2.0:
        # The paper's convention, and the limit of the estimate as alpha rises to 2.
        parameter[SECOND_SHAPE] = (goal.skew > 0.0) - (goal.skew < 0.0)
    if not 0.0 < law.spread < INFINITY:  # A tiny fixed alpha has quartiles beyond any double.
        law.median, law.spread = 0.0, 1.0
    parameter[LOG_SCALE] = model.fixed[LOG_SCALE]
    if is_free(model, LOG_SCALE):
        parameter[LOG_SCALE] = log(goal.spread) - log(law.spread)
    parameter[LOC] = goal.median - law.median * exp(parameter[LOG_SCALE])
    point.centred = suits_s0(parameter[SHAPE])
    return verdict
