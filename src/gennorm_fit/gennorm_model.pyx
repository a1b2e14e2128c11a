"""gennorm and halfgennorm as models to fit. Throughout, a = 1 / beta."""

from libc.math cimport INFINITY, NAN, isfinite, isnan, nextafter, sqrt
from libc.string cimport memcpy, memset

from ..fit_search.climb cimport NEGLIGIBLE, climb
from ..fit_search.condensed cimport TERMS, CondensedModel, Slopes
from ..fit_search.search cimport (
    CHANCE_MARGIN, SummitSearch, ascend, begin_search, end_search, try_peaks, try_start,
)
from ..fit_search.simplex cimport run_simplex
from ..fit_search.survey cimport GRID_ROWS, SurveyGrid, filled_grid
from ..fitting.distances cimport FIXED_TREE, MOVING_TREE
from ..fitting.model cimport (
    CERTAIN, CONSTANT, FOUND, LOC, LOG_SCALE, NO_MAXIMUM, NOT_FINITE, OUTSIDE_SUPPORT, PARAMETERS,
    SECOND_SHAPE, SHAPE, Estimate, Model, free_bits, invert, is_free,
)
from ..fitting.powers cimport AbsoluteMoments, Extremes, absolute_sums, extremes, standard_powers
from ..fitting.sample cimport (
    MANY_TIES, Intervals, Values, count_below, count_up_to, heaviest, quantile, reach, weight_at,
)
from ..gamma.complete cimport log_gamma1p
from ..gamma.ratios cimport Tails, smaller_tails, tail_values
from ..vector.elementary cimport exp, log, sin
from ..vector.floats cimport BLOCK, LN2, PI, SMALLEST, clamp
from .location cimport (
    HIGHEST_BETA, LEAST_FIXED_BETA, LOWEST_BETA, Problem, gathered_skew, mode_despite_outliers,
    scale_terms,
)
from .peaks cimport highest_peak
from .polygamma cimport Polygamma, polygamma


cdef inline double shape_of(const double* parameter) noexcept nogil:
    # A fixed shape may lie outside the bounds of the search.
    return clamp(parameter[SHAPE], LEAST_FIXED_BETA, HIGHEST_BETA)


cdef inline double xi_of(const double* parameter) noexcept nogil:
    # The skewness of the two-piece law. The other laws leave its place at 0.
    return parameter[SECOND_SHAPE] or 1.0


cdef void fill_powers(
    const double* parameter, const double* x, Py_ssize_t n, double* logs, double* powers
) noexcept nogil:
    # log(z) and z**beta, where z is the distance from loc in the scale of its side.
    cdef double distances[BLOCK]
    cdef double xi = xi_of(parameter), loc = parameter[LOC]
    cdef Py_ssize_t i
    for i in range(n):
        distances[i] = (loc - x[i]) * xi if x[i] < loc else (x[i] - loc) / xi
    standard_powers(distances, n, parameter[LOG_SCALE], shape_of(parameter), logs, powers)


# The ratio E(X**2) / E(abs(X))**2 is 4/3 * exp(excess(a)). The inverse is tabulated against the
# square root of the excess, in which it is smooth from the uniform law to beyond LOWEST_BETA.
cdef enum:
    RATIO_NODES = 1024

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


cdef double[GRID_ROWS] ROW_BETAS = [0.08, 0.15, 0.25, 0.4, 0.6, 0.9, 1.3, 2.0, 3.2, 5.5, 10.0]
cdef double NO_SECOND_SHAPE = 0.0
cdef SurveyGrid[2] GENNORM_GRIDS  # Of the whole law and of the half law.
cdef double FLAT_TOP = 4.0  # From this shape up, the uniform law may be better than a summit.
cdef double ASTRAY = 10.0  # In log(distance), beyond the range of the data: no maximum is so far.
cdef double FULL_BIN = 50.0  # Between bins of so many values, the survey tells which is the best.
cdef double WIDE_GAP = 0.25  # In interquartile ranges. Chance leaves no such gap beside a peak.
cdef double SMOOTH_TIP = 1.5  # From this shape up, the scores of loc have no spike at the mode.
cdef double HIDDEN_EDGE = 10.0  # With so many values censored at the edge, its error is normal.
cdef double MOST_LOG_ENERGY = 600.0  # Of the farthest value, so that sums of energies stay finite.
cdef double NEAR_COLLAPSE = 1.01 * LOWEST_BETA  # A climb may stall just short of that bound.
cdef double SHARP_EDGE = 100.0  # From this shape up, a value just beyond the scale is ruled out.
cdef double COVERING = 1e-9  # In log(scale). It keeps the farthest value inside a uniform law.
cdef double SMOOTH_BIN = 0.01  # It keeps a bin's error in the whole log-likelihood near 1e-5.
cdef double LOST_LOG_ENERGY = -40.0  # Below it, the top of a law is flat up to rounding.
cdef double UNSEEN_ROUNDING = 0.5  # What narrow bins may change in the whole log-likelihood.
cdef double EDGE_ROOM = 0.1  # In interquartile ranges. A left-censored value needs room below it.


cdef class Gennorm(CondensedModel):
    """The generalized Gaussian law, or with `half` the law of its absolute value."""

    cdef bint half
    cdef SurveyGrid* grid
    cdef double fullest  # Where no value is exact, how many observations the fullest bin holds.

    def __init__(self, bint half):
        self.half, self.has_cusp, self.difference = half, True, 1e-7
        self.shapes, self.has_unsorted_estimate = 1, True
        self.lower[SHAPE], self.upper[SHAPE] = LOWEST_BETA, HIGHEST_BETA
        self.grid = filled_grid(self, &GENNORM_GRIDS[half], ROW_BETAS, &NO_SECOND_SHAPE, 1)

    cdef int prepare(self) except -1 nogil:
        cdef const Intervals* censored = &self.sample.censored
        cdef const Values* filled = &self.sample.filled
        cdef double edge
        cdef Py_ssize_t i
        CondensedModel.prepare(self)
        # A free edge leaves every interval room for a difference quotient.
        cdef double room = is_free(self, LOC) * self.sample.spread / max(self.observations, 1e5)
        if not self.sample.exact.count:
            self.fullest = weight_at(filled, heaviest(filled)) * self.sample.frequency
        if self.half:  # The density falls, so nothing is gained by a loc below all that was seen.
            self.upper[LOC] = self.sample.exact.x[0] if self.sample.exact.count else INFINITY
            self.lower[LOC] = self.upper[LOC] if is_free(self, LOC) else -INFINITY
            for i in range(censored.count):
                edge = max(nextafter(censored.high[i] - room, -INFINITY), censored.low[i])
                self.upper[LOC] = min(self.upper[LOC], edge)
                self.lower[LOC] = min(self.lower[LOC], censored.low[i])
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
            if beta * log_scale < (-MOST_LOG_ENERGY if beta < HIGHEST_BETA else 20.0):
                log_scale = max(log(beta), 0.0) / beta
            estimate.parameter[LOG_SCALE] = log_scale + log_farthest
        elif is_free(self, SHAPE):
            log_farthest -= self.fixed[LOG_SCALE]
            if beta * log_farthest > MOST_LOG_ENERGY:
                estimate.parameter[SHAPE] = MOST_LOG_ENERGY / log_farthest

    cdef double farthest(self, const double* parameter) noexcept nogil:
        # The least scale of a uniform law about loc that covers the values.
        cdef const Values* values = &self.sample.filled
        cdef double xi = xi_of(parameter), loc = parameter[LOC]
        return max((loc - values.x[0]) * xi, (values.x[values.count - 1] - loc) / xi)

    cdef int estimate_quickly(self, Estimate* estimate) except -1 nogil:
        cdef const Values* values = &self.sample.filled
        cdef double loc = self.fixed[LOC]
        if is_free(self, LOC):
            loc = values.x[0] if self.half else quantile(values, 0.5)
            if self.sample.censored.count and loc > self.upper[LOC]:
                loc -= EDGE_ROOM * self.sample.spread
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
        cdef SummitSearch search
        if not self.sample.censored.count:
            return self.maximise_as_exact(estimate, &self.ordinary)
        estimate.centred = False
        begin_search(self, &search, estimate[0])
        if not (self.sample.step and self.ascend_from_exact(&search, estimate[0])):
            try_peaks(self, &search, self.grid, self.fixed[LOC])
            # The quick estimate suffers from the censoring, but the survey is coarse in xi.
            if search.verdict == NO_MAXIMUM or self.shapes == 2:
                try_start(self, &search, estimate[0])
        search.verdict = end_search(self, &search)
        estimate[0] = search.best
        return search.verdict

    cdef int ascend_from_exact(self, SummitSearch* search, Estimate point) except -1 nogil:
        # Narrow bins count as exact values, whose search finds the best cusp much faster than hops
        # do. Returns whether they are so narrow, and a climb from there has reached a summit.
        cdef Estimate unused
        cdef double exact
        if self.half or not is_free(self, LOC) or self.fullest >= FULL_BIN:
            return False
        if self.maximise_as_exact(&point, &unused) != FOUND or self.is_on_bound(point.parameter):
            return False
        # Ties can bury a sharp maximum of the bins in the slope to a collapse.
        if self.fullest >= MANY_TIES and not self.is_spiky(&point):
            return False
        exact = point.likelihood + log(self.sample.step)
        self.settle(&point)
        if not fabs(point.likelihood - exact) * self.observations < UNSEEN_ROUNDING:
            return False
        if not self.is_spiky(&point):
            return ascend(self, search, &point, free_bits(self))
        # Among cusps loc gains what it can, but a climb may never come to rest while it moves.
        climb(self, &point, free_bits(self))
        return ascend(self, search, &point, free_bits(self) & ~(1 << LOC))

    cdef int maximise_as_exact(self, Estimate* estimate, Estimate* ordinary) except -1 nogil:
        cdef const Values* values = &self.sample.filled
        cdef double fixed[<int>PARAMETERS]
        cdef double beta, loc = estimate.parameter[LOC]
        cdef int verdict = FOUND
        memcpy(fixed, self.fixed, sizeof(fixed))
        if self.half:  # The density falls, so loc is as high as it can be.
            fixed[LOC] = loc
        self.distances.summarise(values, MOVING_TREE if isnan(fixed[LOC]) else FIXED_TREE)
        if reach(values, loc) > 0.0:
            verdict = highest_peak(self.distances, fixed, loc, estimate, ordinary)
            ordinary.likelihood -= 0.0 if self.half else LN2
        beta, loc = estimate.parameter[SHAPE], estimate.parameter[LOC]
        if isnan(fixed[LOC]) and (beta < 1.0 or beta == 1.0 and self.shapes == 2):
            loc = mode_despite_outliers(self.distances, beta, log(xi_of(estimate.parameter)), loc)
            estimate.parameter[LOC] = loc
        estimate.likelihood = self.exact_likelihood(estimate.parameter)
        return verdict

    cdef double peak_width(self, const Estimate* point) noexcept nogil:
        return 0.25 * exp(self.log_width(point.parameter))

    cdef bint is_spiky(self, const Estimate* point) noexcept nogil:
        # Each bin is a maximum too.
        return not self.half and is_free(self, LOC) and point.parameter[SHAPE] <= 1.0 and (
            self.sample.exact.count > 0 or self.fullest < FULL_BIN
        )

    cdef int find_slopes(self, const Estimate* point, int free, Slopes* slopes) except -1 nogil:
        # Among cusps, only hops move loc. Where censoring leaves a gap, the likelihood is smooth.
        cdef const Values* values = &self.sample.exact
        cdef double loc = point.parameter[LOC], gap = WIDE_GAP * self.sample.spread
        cdef Py_ssize_t i = count_below(values, loc)
        if self.is_spiky(point) and i < values.count:
            if values.x[i] == loc or i and values.x[i] - values.x[i - 1] < gap:
                free &= ~(1 << LOC)
        self.differentiate(point, free, False, 0.0, slopes)
        if loc == (self.upper[LOC] if slopes.gradient[LOC] > 0.0 else self.lower[LOC]):
            free &= ~(1 << LOC)
        return free

    cdef int adapt_start(self, Estimate point, Estimate* starts) except -1 nogil:
        # A light tail must reach the farthest value, or that would outweigh all the others.
        cdef double* parameter = point.parameter
        parameter[LOC] = clamp(parameter[LOC], self.lower[LOC], self.upper[LOC])
        if is_free(self, LOG_SCALE) and shape_of(parameter) > 2.0:
            parameter[LOG_SCALE] = max(
                parameter[LOG_SCALE],
                log(self.farthest(parameter)) - log(self.observations) / shape_of(parameter),
            )
        starts[0] = point
        return 1

    cdef bint has_run_away(self, const Estimate* point) noexcept nogil:
        # Besides a collapse, censoring may let the law leave the data behind or spread for ever.
        cdef const double* parameter = &point.parameter[0]
        cdef double extent = log(reach(&self.sample.filled, self.sample.filled.x[0]))
        if is_free(self, LOC) and log(reach(&self.sample.filled, parameter[LOC])) > extent + ASTRAY:
            return True
        return is_free(self, LOG_SCALE) and (
            is_free(self, SHAPE) and parameter[SHAPE] < NEAR_COLLAPSE
            or parameter[LOG_SCALE] + self.log_width(parameter) > extent + 2.0 * ASTRAY
            or point.likelihood > CERTAIN and not self.sample.exact.count
        )

    cdef int finish_climb(self, Estimate* point, int free, int verdict) except -1 nogil:
        cdef Estimate uniform = point[0]
        cdef double span = reach(&self.sample.filled, self.sample.filled.x[0])
        cdef double step = self.sample.step
        cdef int uniform_verdict
        if not free >> SHAPE & 1 or point.parameter[SHAPE] < 2.0:
            return verdict
        # A uniform law must at least span the gap between the outermost bins.
        if step and point.likelihood > log(step / max(span - step, step)) + NEGLIGIBLE:
            return verdict
        uniform.parameter[SHAPE] = HIGHEST_BETA
        if is_free(self, LOG_SCALE):
            uniform.parameter[LOG_SCALE] = log(self.farthest(uniform.parameter)) + COVERING
        self.evaluate(&uniform)
        if point.parameter[SHAPE] < FLAT_TOP:
            if (point.likelihood - uniform.likelihood) * self.observations > CHANCE_MARGIN:
                return verdict
        uniform_verdict = run_simplex(self, &uniform, free & ~(1 << SHAPE))
        # A climb towards the uniform law stalls on the way. If the two are as good, it was that.
        if (point.likelihood - uniform.likelihood) * self.observations < NEGLIGIBLE:
            point[0], verdict = uniform, uniform_verdict
        return verdict

    cdef double likelihood(self, const double* parameter) except? -1.0 nogil:
        if self.sample.censored.count:
            return CondensedModel.likelihood(self, parameter)
        return self.exact_likelihood(parameter)

    cdef double exact_likelihood(self, const double* parameter) except? -1.0 nogil:
        cdef double result, beta = shape_of(parameter), log_xi = log(xi_of(parameter))
        cdef Problem problem = Problem(parameter[LOC], parameter[LOG_SCALE], log_xi, NAN)
        self.distances.gather(problem.loc, beta, False)
        result = scale_terms(&problem, beta, gathered_skew(self.distances, &problem, beta).log_mean)
        return result + self.log_peak(parameter) if result == result else -INFINITY

    cdef double log_peak(self, const double* parameter) noexcept nogil:
        # The log density at loc, for a scale of 1.
        cdef double xi = xi_of(parameter)
        return -log_gamma1p(1.0 / shape_of(parameter)) - (0.0 if self.half else log(xi + 1.0 / xi))

    cdef int log_densities(
        self, const double* parameter, const double* x, Py_ssize_t n, double* out
    ) except -1 nogil:
        cdef double logs[BLOCK]
        cdef double peak = self.log_peak(parameter) - parameter[LOG_SCALE]
        cdef Py_ssize_t i
        fill_powers(parameter, x, n, logs, out)
        for i in range(n):
            out[i] = -INFINITY if self.half and x[i] < parameter[LOC] else peak - out[i]
        return self.sample.spend(n)

    cdef int log_masses(self, const double* parameter, Intervals bins, double* out) except -1 nogil:
        # A bin of width h has the mass h * (f + h**2 * f'' / 24), if the density f is smooth over
        # it. Only the bins at the cusp, at an edge or on a steep slope need the costly tails.
        cdef double[TERMS] middles, logs, low, high
        cdef Py_ssize_t[TERMS] places
        cdef Intervals others = Intervals(&low[0], &high[0], NULL, 0)
        cdef double beta = shape_of(parameter), loc = parameter[LOC]
        cdef double width, ratio, fall, bend, repeats, peak
        cdef bint is_smooth
        cdef Py_ssize_t i
        if not self.sample.step:
            return CondensedModel.log_masses(self, parameter, bins, out)
        for i in range(bins.count):
            middles[i] = 0.5 * (bins.low[i] + bins.high[i])
        fill_powers(parameter, middles, bins.count, logs, out)
        peak = self.log_peak(parameter) - parameter[LOG_SCALE]
        for i in range(bins.count):
            width = bins.high[i] - bins.low[i]
            ratio = width / fabs(middles[i] - loc)
            fall = beta * out[i] * ratio  # Of the log density, across the bin.
            out[i] = peak - out[i] + log(width) + fall * (fall - (beta - 1.0) * ratio) / 24.0
            # The next term of the series is about fall * bend**3 / 1000.
            bend = fall + max(beta, 2.0) * ratio
            repeats = max(bins.weight[i] * self.observations / self.sample.filled.total, 1.0)
            is_smooth = bend < 1.0 and repeats * fall * bend * bend * bend < SMOOTH_BIN
            is_smooth |= ratio < 1.0 and beta * (logs[i] + ratio) < LOST_LOG_ENERGY
            if not is_smooth or self.half and middles[i] < loc:
                low[others.count], high[others.count] = bins.low[i], bins.high[i]
                places[others.count], others.count = i, others.count + 1
        if others.count:
            CondensedModel.log_masses(self, parameter, others, logs)
        for i in range(others.count):
            out[places[i]] = logs[i]
        return self.sample.spend(bins.count)

    cdef int log_tails(
        self, const double* parameter, const double* x, Py_ssize_t n, double* below, double* above
    ) except -1 nogil:
        # A share Q(a, z**beta) of the mass of a side lies beyond the distance z.
        cdef double[BLOCK] a, z, powers
        cdef double far, beta = shape_of(parameter), loc = parameter[LOC], xi = xi_of(parameter)
        cdef double[2] mass = [1.0 / (1.0 + xi * xi), 1.0 / (1.0 + 1.0 / (xi * xi))]
        cdef double[2] log_mass = [log(mass[0]), log(mass[1])]
        cdef Tails tails
        cdef Py_ssize_t i
        fill_powers(parameter, x, n, z, powers)
        for i in range(n):
            a[i], z[i] = 1.0 / beta, exp(z[i]) if beta > 1.0 and x[i] != loc else 0.0
        smaller_tails(a, powers, z if beta > 1.0 else NULL, n, &tails)
        tail_values(&tails, n, True, True, above)
        tail_values(&tails, n, not self.half, self.half, below)  # Q, or for the half law log(P).
        for i in range(n):
            if not self.half:
                far = above[i] + log_mass[x[i] >= loc]
                above[i] = below[i] = log(1.0 - mass[x[i] >= loc] * below[i])
                (below if x[i] < loc else above)[i] = far
            elif x[i] <= loc:
                below[i], above[i] = -INFINITY, 0.0
        return self.sample.spend(8 * n)

    cdef int covariance(
        self, const double* parameter, const bint* used, double* matrix
    ) except -1 nogil:
        cdef double loc_step = 0.0, error = 0.5 / sqrt(self.observations)  # In the median's rank.
        cdef Estimate point
        cdef Slopes slopes
        if not self.sample.censored.count:
            self.information(parameter, matrix)
            return invert(matrix, used)
        # The values next to a cusp have huge scores, which say nothing of the error of loc. So the
        # score is taken over three standard errors of the median, much as in location_information.
        if parameter[SHAPE] < SMOOTH_TIP and not self.half:
            loc_step = 3.0 * exp(parameter[LOG_SCALE] - self.log_peak(parameter)) * error
        memcpy(point.parameter, parameter, sizeof(point.parameter))
        point.centred = False
        self.settle(&point)
        self.differentiate(&point, free_bits(self), False, loc_step, &slopes)
        memcpy(matrix, slopes.matrix, sizeof(slopes.matrix))
        return invert(matrix, used)

    cdef int information(self, const double* parameter, double* matrix) except -1 nogil:
        # With T = abs(z)**beta, which has the law Gamma(a), the score of log(scale) is
        # beta * T - 1, and that of beta is a constant less a * T * log(T).
        cdef double beta = shape_of(parameter), a = 1.0 / beta
        cdef Polygamma psi = polygamma(1.0 + a)
        memset(matrix, 0, PARAMETERS * PARAMETERS * sizeof(double))
        matrix[SHAPE] = a * a * a * (
            psi.digamma * (psi.digamma + 2.0) + (1.0 + a) * psi.trigamma
        )
        matrix[LOG_SCALE] = matrix[PARAMETERS * LOG_SCALE] = -a * (1.0 + psi.digamma)
        matrix[(PARAMETERS + 1) * LOG_SCALE] = beta
        if a < 2.0:
            matrix[(PARAMETERS + 1) * LOC] = location_information(beta, self.sample.size())
        return 0

    cdef bint is_regular(self, const double* parameter, int which) noexcept nogil:
        # At an edge of the support, or at a cusp with beta <= 1/2, the information about loc is
        # infinite. Its estimate then converges so fast that the others do not feel its error.
        # That does not hold where censoring hides the cusp, or many values at the edge.
        cdef const Values* exact = &self.sample.exact
        cdef const Intervals* censored = &self.sample.censored
        cdef double hidden = 0.0
        cdef Py_ssize_t i
        if parameter[SHAPE] >= HIGHEST_BETA:
            return False
        if which != LOC or not self.half and parameter[SHAPE] > 0.5:
            return True
        if not self.half:
            return count_up_to(exact, parameter[LOC]) == count_below(exact, parameter[LOC])
        for i in range(censored.count):
            hidden += censored.weight[i] * (not exact.count or censored.high[i] <= exact.x[0])
        return hidden * self.sample.frequency >= HIDDEN_EDGE

    cdef double log_width(self, const double* parameter) noexcept nogil:
        cdef double a = 1.0 / shape_of(parameter), xi = xi_of(parameter)
        return a * log(0.3 + a) + log(0.5 * (xi + 1.0 / xi))

    cdef double collapse_point(self) noexcept nogil:
        return self.upper[LOC] if self.half and is_free(self, LOC) else Model.collapse_point(self)

    cdef void finish(self, double* parameter) noexcept nogil:
        # A value on the very edge of the support has a cdf of 0, which tests of fit take for an
        # impossible value. The edge moves down by too little to change the likelihood.
        cdef double gap, edge = parameter[LOC]
        if self.half and is_free(self, LOC):
            gap = parameter[LOG_SCALE] * exp(max(-36.0 / min(parameter[SHAPE], 1.0), -690.0))
            parameter[LOC] = min(edge - gap, nextafter(edge, -INFINITY))
        if parameter[SHAPE] > SHARP_EDGE and is_free(self, LOG_SCALE):
            # A nearly uniform law must still cover the data, after that step and after rounding.
            parameter[LOG_SCALE] += (edge - parameter[LOC]) + 2.0 * SMALLEST
