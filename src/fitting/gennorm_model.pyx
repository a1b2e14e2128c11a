"""gennorm and halfgennorm as models to fit. Throughout, a = 1 / beta."""

from libc.math cimport INFINITY, NAN, isfinite, nextafter, sqrt

from ..gamma.complete cimport log_gamma1p
from ..gamma.ratios cimport Tails, smaller_tails, tail_values
from ..vector.elementary cimport exp, log, sin
from ..vector.floats cimport BLOCK, LN2, PI, SMALLEST, clamp
from .distances cimport Distances
from .location cimport Cusps, find_cusps
from .model cimport (
    CONSTANT, FOUND, LOC, LOG_SCALE, NO_MAXIMUM, NOT_FINITE, OUTSIDE_SUPPORT, PARAMETERS,
    SECOND_SHAPE, SHAPE, UNCONVERGED, Estimate, Model, free_bits, is_free,
)
from .peaks cimport highest_peak
from .polygamma cimport Polygamma, polygamma
from .powers cimport AbsoluteMoments, Extremes, absolute_sums, extremes, log_levels
from .sample cimport Values, count_below, quantile, reach
from .sides cimport HIGHEST_BETA, LOWEST_BETA
from .simplex cimport run_simplex


cdef inline double shape_of(const double* parameter) noexcept nogil:
    # A fixed shape may lie outside the bounds of the search.
    return clamp(parameter[SHAPE], 1e-290, HIGHEST_BETA)


# The ratio E(X**2) / E(abs(X))**2 is 4/3 * exp(excess(a)). The inverse is tabulated against the
# square root of the excess, in which it is smooth from the uniform law to beyond LOWEST_BETA.
cdef enum:
    RATIO_NODES = 1024
    NEARBY_CUSPS = 16

cdef double RATIO_STEP = 7.4 / RATIO_NODES
cdef double[RATIO_NODES] RATIO_TABLE


cdef void fill_ratio_table() noexcept nogil:
    cdef double excess, slope, a
    cdef int k
    RATIO_TABLE[0] = 0.0
    for k in range(1, RATIO_NODES):
        a = 2.0 * RATIO_TABLE[k - 1] - RATIO_TABLE[k - 2] if k > 1 else 0.78 * RATIO_STEP
        for _ in range(3):
            excess = log_gamma1p(a) + log_gamma1p(3.0 * a) - 2.0 * log_gamma1p(2.0 * a)
            slope = polygamma(1.0 + a).digamma + 3.0 * polygamma(1.0 + 3.0 * a).digamma
            slope -= 4.0 * polygamma(1.0 + 2.0 * a).digamma
            a -= (excess - (k * RATIO_STEP) * (k * RATIO_STEP)) / slope
        RATIO_TABLE[k] = a


fill_ratio_table()


cdef double shape_from_ratio(double ratio) noexcept nogil:
    # Cubic interpolation, good to about 1e-9 in a.
    cdef double excess = log(0.75 * ratio)
    cdef double t = min(sqrt(excess) / RATIO_STEP, RATIO_NODES - 3.0) if excess > 0.0 else 0.0
    cdef int k = max(<int>t - 1, 0)
    cdef const double* a = &RATIO_TABLE[k]
    t -= k
    t = (t - 1.0) * (t - 2.0) * (t * a[3] - (t - 3.0) * a[0]) / 6.0 + (
        0.5 * t * (t - 3.0) * ((t - 2.0) * a[1] - (t - 1.0) * a[2])
    )
    return clamp(1.0 / t, LOWEST_BETA, HIGHEST_BETA) if t > 0.0 else HIGHEST_BETA


cdef double location_information(double beta, double n) noexcept nogil:
    # The Fisher information about loc, beta**2 * Gamma(2 - a) / Gamma(a), for beta > 1/2.
    #
    # Below beta = 1, much of it comes from the very tip of the cusp, which n values cannot resolve.
    # It is therefore taken over a finite shift h, as 4 / h**2 times the integral of
    # (sqrt(f(x + h)) - sqrt(f(x)))**2, which is less by loss * h**(2 beta - 1) to leading order.
    # The shift is four standard errors, the width of a 95% interval.
    cdef double a = 1.0 / beta, log_constant = log_gamma1p(a), sine, loss, result
    cdef double fisher = beta / (2.0 - a) * exp(log_gamma1p(2.0 - a) - log_constant)
    cdef double of_median = exp(-2.0 * log_constant)  # The sample median's precision, over n.
    if beta >= 1.0:
        return fisher
    sine = sin(PI * (beta - 0.5))
    loss = exp(2.0 * log_gamma1p(beta) - log_gamma1p(2.0 * beta + 1.0) - log_constant)
    loss *= (1.0 + sine) / sine * min(10.0 * (1.0 - beta), 1.0)  # It fades out towards beta = 1.
    result = of_median
    for _ in range(12):
        result = fisher - loss * exp((beta - 0.5) * log(16.0 / (n * result)))
        result = max(result, 0.5 * of_median)  # In a small sample, the leading order overshoots.
    return result


cdef class Gennorm(Model):
    """The generalized Gaussian law, or with `half` the law of its absolute value."""

    cdef bint half
    cdef double log_halving
    cdef Distances distances

    def __init__(self, bint half):
        self.half, self.log_halving = half, 0.0 if half else LN2
        self.shapes, self.has_unsorted_estimate = 1, True
        self.lower[SHAPE], self.upper[SHAPE] = LOWEST_BETA, HIGHEST_BETA

    cdef int prepare(self) except -1 nogil:
        cdef double limit = self.sample.exact.x[0] if self.sample.exact.count else INFINITY
        cdef Py_ssize_t i
        if self.distances is None:
            with gil:
                self.distances = Distances(self.sample)
        if self.half:
            for i in range(self.sample.censored.count):
                limit = min(limit, nextafter(self.sample.censored.high[i], -INFINITY))
            self.upper[LOC] = limit
        return OUTSIDE_SUPPORT if self.fixed[LOC] > self.upper[LOC] else FOUND

    cdef int match_moments(
        self, const Values* values, double loc, double farthest, Estimate* estimate
    ) noexcept nogil:
        # The law with the first two absolute moments of the values about loc, in any order.
        cdef double unit = clamp(farthest, 1e-300, 1e300)
        cdef AbsoluteMoments sums = absolute_sums(
            values.x, values.weight, values.count, loc, 1.0 / unit
        )
        if not isfinite(sums.first):
            return NOT_FINITE
        estimate.parameter[SECOND_SHAPE], estimate.parameter[LOC] = 0.0, loc
        sums.first, sums.second = sums.first / values.total, sums.second / values.total
        self.match_sums(sums, unit, farthest, estimate)
        return FOUND

    cdef void match_sums(
        self, AbsoluteMoments means, double unit, double farthest, Estimate* estimate
    ) noexcept nogil:
        # Set beta and the scale from the first two absolute moments, which are in this unit.
        cdef double beta, a, log_scale, log_farthest = log(farthest)
        estimate.parameter[SHAPE] = self.fixed[SHAPE]
        estimate.parameter[LOG_SCALE] = self.fixed[LOG_SCALE]
        if is_free(self, SHAPE):
            estimate.parameter[SHAPE] = shape_from_ratio(means.second / means.first / means.first)
        beta = shape_of(estimate.parameter)
        a = 1.0 / beta
        if is_free(self, LOG_SCALE):
            # E(abs(X)) = scale * Gamma(2 a) / Gamma(a). This is in units of the farthest distance.
            log_scale = log(2.0 * means.first * (unit / farthest))
            log_scale += log_gamma1p(a) - log_gamma1p(2.0 * a)
            # The farthest value must not have a density of 0, even if beta is fixed at infinity.
            if beta * log_scale < (-600.0 if beta < HIGHEST_BETA else 20.0):
                log_scale = max(log(beta), 0.0) / beta
            estimate.parameter[LOG_SCALE] = log_scale + log_farthest
        elif is_free(self, SHAPE) and beta * (log_farthest - self.fixed[LOG_SCALE]) > 600.0:
            estimate.parameter[SHAPE] = 600.0 / (log_farthest - self.fixed[LOG_SCALE])

    cdef double farthest(self, const double* parameter) noexcept nogil:
        # The least scale of a uniform law about loc that covers the values.
        return reach(&self.sample.filled, parameter[LOC])

    cdef int estimate_quickly(self, Estimate* estimate) except -1 nogil:
        cdef const Values* values = &self.sample.filled
        cdef double loc = self.fixed[LOC]
        if is_free(self, LOC):
            loc = values.x[0] if self.half else quantile(values, 0.5)
            if self.sample.censored.count and loc > self.upper[LOC]:
                loc -= 0.1 * self.sample.spread  # A left-censored value needs room below it.
        return self.match_moments(values, loc, reach(values, loc), estimate)

    cdef int estimate_unsorted(
        self, const double* x, Py_ssize_t count, Estimate* estimate
    ) except -1 nogil:
        cdef Values values = Values(<double*>x, NULL, count, count)
        cdef Extremes ends = extremes(x, count)
        cdef double loc = self.fixed[LOC], farthest = max(ends.high - loc, loc - ends.low)
        if not isfinite(ends.high - ends.low):
            return NOT_FINITE
        if self.match_moments(&values, loc, farthest, estimate) != FOUND:
            return NOT_FINITE
        if ends.low == ends.high and (is_free(self, SHAPE) or farthest == 0.0):
            return CONSTANT
        return OUTSIDE_SUPPORT if self.half and ends.low < loc else FOUND

    cdef int maximise(self, Estimate* estimate) except -1 nogil:
        cdef double fixed[<int>PARAMETERS]
        cdef Estimate quick = estimate[0]
        cdef int k, verdict = FOUND
        for k in range(PARAMETERS):
            fixed[k] = self.fixed[k]
        if self.half:  # The density falls, so loc is as high as it can be.
            fixed[LOC] = quick.parameter[LOC]
        # A tree pays for itself sooner when the location moves.
        self.distances.summarise(&self.sample.filled, 200 if fixed[LOC] != fixed[LOC] else 1000)
        if reach(&self.sample.filled, quick.parameter[LOC]) > 0.0:
            verdict = highest_peak(self.distances, fixed, quick.parameter[LOC], estimate)
        if self.sample.censored.count:
            self.distances.summarise(&self.sample.exact, 200)
            return self.maximise_censored(&quick, estimate)
        estimate.likelihood = self.likelihood(estimate.parameter)
        return verdict

    cdef int maximise_censored(self, const Estimate* quick, Estimate* best) except -1 nogil:
        # Climb from the fit to the filled values, which `best` holds, and from a few other shapes.
        cdef double[4] shapes = [NAN, 0.5, 2.0, HIGHEST_BETA]
        cdef Estimate trial, filled = best[0]
        cdef int k, moving = free_bits(self), verdict = NO_MAXIMUM
        cdef bint converged
        best.likelihood = -INFINITY
        if not is_free(self, SHAPE):
            shapes[1] = self.fixed[SHAPE]
        for k in range(4 if is_free(self, SHAPE) else 2):
            trial = best[0] if k == 3 and verdict != NO_MAXIMUM else quick[0] if k else filled
            if k:
                trial.parameter[SHAPE] = shapes[k]
                self.make_neutral(trial.parameter, k == 3)
            converged = self.climb_censored(moving & ~(1 << SHAPE) if k == 3 else moving, &trial)
            # The uniform law wins a draw, because a climb towards it stalls on the way.
            if trial.likelihood > best.likelihood - (1e-7 if k == 3 else 0.0):
                if not self.has_run_away(trial.parameter):
                    best[0], verdict = trial, FOUND if converged else UNCONVERGED
        return verdict

    cdef void make_neutral(self, double* parameter, bint uniform) noexcept nogil:
        # Reset the free parameters of a start, but for beta. The filled values pile up at the
        # limits of censoring, and a fit to them may have been drawn to such a pile.
        cdef double log_farthest
        if is_free(self, SECOND_SHAPE) and not uniform:
            parameter[SECOND_SHAPE] = 1.0
        if is_free(self, LOC) and not self.half and not uniform:
            parameter[LOC] = quantile(&self.sample.filled, 0.5)
        if is_free(self, LOG_SCALE):
            log_farthest = log(self.farthest(parameter))
            parameter[LOG_SCALE] = max(
                log(self.sample.spread) - self.log_width(parameter),
                log_farthest - 20.0 / shape_of(parameter),
            )
            if uniform:
                parameter[LOG_SCALE] = log_farthest + 1e-9

    cdef bint has_run_away(self, const double* parameter) noexcept nogil:
        # Whether the law has collapsed, or has left the data behind, as censoring may let it.
        cdef double extent = log(reach(&self.sample.filled, self.sample.filled.x[0]))
        if is_free(self, LOC) and log(reach(&self.sample.filled, parameter[LOC])) > extent + 10.0:
            return True
        return is_free(self, LOG_SCALE) and (
            is_free(self, SHAPE) and parameter[SHAPE] < 1.01 * LOWEST_BETA
            or parameter[LOG_SCALE] + self.log_width(parameter) > extent + 20.0
            or self.likelihood(parameter) > -1e-9 and not self.sample.exact.count
        )

    cdef int climb_censored(self, int moving, Estimate* estimate) except -1 nogil:
        # Returns whether the climb converged. The simplex is rebuilt until it gains no more,
        # because it can stall at a cusp or at a bound.
        cdef double before
        cdef int turn, now = moving
        estimate.likelihood = self.likelihood(estimate.parameter)
        for turn in range(16):
            before = estimate.likelihood
            run_simplex(self, now, 0.02 if turn else 0.2, estimate)
            if self.has_run_away(estimate.parameter):
                return False
            now = moving
            if moving >> LOC & 1 and self.sample.exact.count and self.try_cusps(estimate):
                now = moving & ~(1 << LOC)
            elif not estimate.likelihood > before + 1e-9:
                return True
        return False

    cdef int try_cusps(self, Estimate* estimate) except -1 nogil:
        # Move loc to the best of the data points nearby, and of those that suit the exact values
        # best. Returns whether it has moved.
        cdef const Values* values = &self.sample.exact
        cdef Estimate trial = estimate[0]
        cdef double start = estimate.parameter[LOC], beta = shape_of(estimate.parameter)
        cdef Py_ssize_t i, at = count_below(values, start)
        cdef Cusps cusps
        cusps.count = 0
        if beta < 1.0 and values.count > 1 and not self.half:
            find_cusps(self.distances, beta, start, 1.0 / values.count, &cusps)
        if beta > 1.2 and not self.half:
            return False
        for i in range(-cusps.count, 2 * NEARBY_CUSPS):
            trial.parameter[LOC] = min(self.upper[LOC], cusps.loc[-1 - i] if i < 0 else values.x[
                min(max(at - NEARBY_CUSPS + i, 0), values.count - 1)
            ])
            trial.likelihood = self.likelihood(trial.parameter)
            if trial.likelihood > estimate.likelihood:
                estimate[0] = trial
            if self.half:
                break
        return estimate.parameter[LOC] != start

    cdef double exact_likelihood(self, const double* parameter) except? -1.0 nogil:
        cdef double beta = shape_of(parameter), level = -INFINITY, total = self.sample.exact.total
        if reach(&self.sample.exact, parameter[LOC]) > 0.0:
            self.distances.gather(parameter[LOC], beta, False)
            level = log(self.distances.total_power(beta) / total)
            level += beta * (log(self.distances.unit) - parameter[LOG_SCALE])
        # The value falls on, but stays finite, where the exponential would overflow.
        return -total * (
            log_gamma1p(1.0 / beta) + self.log_halving + parameter[LOG_SCALE]
            + exp(min(level, 600.0)) * max(level - 599.0, 1.0)
        )

    cdef int log_densities(
        self, const double* parameter, const double* x, Py_ssize_t n, double* out
    ) except -1 nogil:
        cdef double logs[BLOCK]
        cdef double beta = shape_of(parameter)
        cdef double peak = -log_gamma1p(1.0 / beta) - self.log_halving - parameter[LOG_SCALE]
        cdef Py_ssize_t i
        log_levels(x, n, parameter[LOC], parameter[LOG_SCALE], beta, logs, out)
        for i in range(n):
            out[i] = -INFINITY if self.half and x[i] < parameter[LOC] else peak - out[i]
        return self.sample.spend(n)

    cdef int log_tails(
        self, const double* parameter, const double* x, Py_ssize_t n, double* below, double* above
    ) except -1 nogil:
        # The mass beyond a distance z from loc is Q(a, z**beta), or half of it on each side.
        cdef double[BLOCK] a, z, level
        cdef double far, near, beta = shape_of(parameter), loc = parameter[LOC]
        cdef Tails tails
        cdef Py_ssize_t i
        log_levels(x, n, loc, parameter[LOG_SCALE], beta, z, level)
        for i in range(n):
            a[i], z[i] = 1.0 / beta, exp(z[i]) if beta > 1.0 and x[i] != loc else 0.0
        smaller_tails(a, level, z if beta > 1.0 else NULL, n, &tails)
        tail_values(&tails, n, True, True, above)
        if self.half:
            tail_values(&tails, n, False, True, below)
        for i in range(n):
            if not self.half:
                far = above[i] - LN2
                near = log(1.0 - exp(far)) if far > -40.0 else 0.0
                below[i], above[i] = (far, near) if x[i] < loc else (near, far)
            elif x[i] <= loc:
                below[i], above[i] = -INFINITY, 0.0
        return self.sample.spend(8 * n)

    cdef int information(self, const double* parameter, double* matrix) except -1 nogil:
        # With T = abs(z)**beta, which has the law Gamma(a), the score of log(scale) is
        # beta * T - 1, and that of beta is a constant less a * T * log(T).
        cdef double beta = shape_of(parameter), a = 1.0 / beta
        cdef Polygamma psi = polygamma(1.0 + a)
        cdef int k
        if self.sample.censored.count:
            return Model.information(self, parameter, matrix)
        for k in range(PARAMETERS * PARAMETERS):
            matrix[k] = 0.0
        matrix[SHAPE] = a * a * a * (
            psi.digamma * (psi.digamma + 2.0) + (1.0 + a) * psi.trigamma
        )
        matrix[LOG_SCALE] = matrix[PARAMETERS * LOG_SCALE] = -a * (1.0 + psi.digamma)
        matrix[(PARAMETERS + 1) * LOG_SCALE] = beta
        if a < 2.0:
            matrix[(PARAMETERS + 1) * LOC] = location_information(
                beta, self.sample.filled.total * self.sample.frequency
            )
        return 0

    cdef bint is_regular(self, const double* parameter, int which) noexcept nogil:
        # At an edge of the support, or at a cusp with beta <= 1/2, the information about loc is
        # infinite. Its estimate then converges so fast that the others do not feel its error.
        if parameter[SHAPE] >= HIGHEST_BETA:
            return False
        return which != LOC or not self.half and parameter[SHAPE] > 0.5

    cdef double log_width(self, const double* parameter) noexcept nogil:
        cdef double a = 1.0 / shape_of(parameter)
        return a * log(0.3 + a)

    cdef double collapse_point(self) noexcept nogil:
        return self.upper[LOC] if self.half and is_free(self, LOC) else Model.collapse_point(self)

    cdef void finish(self, double* parameter) noexcept nogil:
        # A value on the very edge of the support has a cdf of 0, which tests of fit take for an
        # impossible value. The edge moves down by too little to change the likelihood.
        cdef double gap, edge = parameter[LOC]
        if self.half and is_free(self, LOC):
            gap = parameter[LOG_SCALE] * exp(max(-36.0 / min(parameter[SHAPE], 1.0), -690.0))
            parameter[LOC] = min(edge - gap, nextafter(edge, -INFINITY))
        if parameter[SHAPE] > 100.0 and is_free(self, LOG_SCALE):
            # A nearly uniform law must still cover the data, after that step and after rounding.
            parameter[LOG_SCALE] += (edge - parameter[LOC]) + 2.0 * SMALLEST
