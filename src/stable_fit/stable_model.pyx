"""The stable law as a model to fit: its quick estimate, and what it adds to the search."""

cimport cython
from libc.math cimport INFINITY, NAN, copysign, fabs, sqrt
from libc.string cimport memcpy

from ..fit_search.climb cimport climb
from ..fit_search.condensed cimport Slopes
from ..fit_search.search cimport (
    SummitSearch, ascend, begin_search, end_search, try_peaks, try_start,
)
from ..fit_search.survey cimport GRID_ROWS, SurveyGrid, filled_grid
from ..fitting.model cimport (
    CERTAIN, FOUND, LOC, LOG_SCALE, NO_MAXIMUM, OUTSIDE_SUPPORT, PARAMETERS, SECOND_SHAPE, SHAPE,
    Estimate, free_bits, is_free, rescale_error,
)
from ..fitting.sample cimport Values, count_below, heaviest, is_much_repeated, reach, weight_at
from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport exp, log
from ..vector.floats cimport EPSILON, clamp
from .mcculloch cimport match_quantiles
from .stable_likelihood cimport StableLikelihood, suits_s0
from .stable_ridge cimport (
    HIGHEST_ORIGIN_ALPHA, NEAR_ONE, constrain, dependent_of, fill_covariance, ridge_slopes,
)
from .stable_support cimport edge_of, move_inside, place_edge, widen_gaussian

cdef double LOWEST_ALPHA = 0.05  # Of a free alpha. A fixed one may be lower.
cdef double ATOM_RATIO = 4.0  # Rounding seldom makes one value so much commoner than the next.
cdef double COLLAPSED = 1e-3  # Of the gap to the next value: a peak this narrow holds only one.
cdef double SMOOTH_PEAK = 30.0  # With this many values in its tip, a peak has one maximum in loc.
cdef double LOPSIDED = 0.8  # Beyond this skewness, the origin lies well below the peak beside it.
# A start keeps off the bounds, where one value in a light tail could outweigh the others.
cdef double LOWEST_START = 1.1 * LOWEST_ALPHA, HIGHEST_START = 1.9, MOST_SKEWED_START = 0.95
cdef double GAUSSIAN_SKEW = 0.3  # At alpha = 2, the quantiles tell only the sign of beta.
cdef double QUICK_ERROR = 1.7  # Of McCulloch's alpha near 1, times the root of the sample's size.
cdef double PLAUSIBLE_ERRORS = 6.0  # A law so many of those errors away is not worth a climb.
cdef double FAINT_SKEW = 0.01  # For a start whose alpha must move its location. At 0, it could not.
cdef double CLEAR_OF_BOUND = 2.0  # In standard errors. Nearer, an estimate is far from normal.
cdef double LOST_PEAK = 100.0  # A rounding error of so many widths moves a peak off its value.
# Log probabilities beyond the outermost value of a light side.
cdef double LIKELY_EDGE = -30.0  # For a start. Below it, that value would outweigh all the others.
cdef double POSSIBLE_EDGE = -1e100  # For the quick estimate, whose likelihood need only be finite.
# If censoring hides more of one tail, a free beta has no normal error. Below alpha = 1, the shape
# of the peak tells beta until half of a side is hidden as well.
cdef double MOST_HIDDEN_OF_SAMPLE = 0.15, MOST_HIDDEN_OF_SIDE = 0.5

cdef double[GRID_ROWS] ROW_ALPHAS = [0.07, 0.13, 0.2, 0.3, 0.43, 0.58, 0.8, 1.05, 1.3, 1.6, 1.95]
cdef double[5] COLUMN_SKEWS = [-0.98, -0.6, 0.0, 0.6, 0.98]
cdef SurveyGrid STABLE_GRID


cdef double values_in_peak(StableLikelihood model, const Estimate* point) noexcept nogil:
    # About how many values the tip of the peak holds. With few, the likelihood is rough in loc.
    if point.centred:
        return INFINITY
    cdef double log_height = log_gamma1p(1.0 / point.parameter[SHAPE])
    return model.observations * exp(log(model.peak_width(point)) + log_height)


cdef bint has_atom(StableLikelihood model) noexcept nogil:
    # Whether one value is much repeated, and far more often than any other. The likelihood
    # then rises without bound at ordinary shapes, and no summit beside that slope is the highest.
    cdef const Values* values = &model.sample.exact
    cdef Py_ssize_t i, most = heaviest(values)
    if not (values.count and values.weight and is_free(model, SHAPE) and is_free(model, LOG_SCALE)):
        return False
    if not is_free(model, LOC) and model.fixed[LOC] != values.x[most]:
        return False
    for i in range(values.count):
        if i != most and ATOM_RATIO * weight_at(values, i) >= values.weight[most]:
            return False
    return is_much_repeated(values.weight[most] * model.sample.frequency, model.sample.size())


@cython.final
cdef class Stable(StableLikelihood):
    """`centred` says that the user's parameterization is S0."""

    cdef Estimate matched  # McCulloch's estimate, with a free location.

    def __init__(self, bint centred):
        self.shapes, self.user_centred, self.difference = 2, centred, 1e-6
        self.lower[SHAPE], self.upper[SHAPE] = LOWEST_ALPHA, 2.0
        self.lower[SECOND_SHAPE], self.upper[SECOND_SHAPE] = -1.0, 1.0
        filled_grid(self, &STABLE_GRID, ROW_ALPHAS, COLUMN_SKEWS, 5)

    cdef int estimate_quickly(self, Estimate* estimate) except -1 nogil:
        cdef Estimate point
        cdef int verdict = match_quantiles(self, &self.matched)
        self.sample.spend(10000)
        point = self.matched
        self.convert(&point, self.user_centred)
        if not is_free(self, LOC):
            point.parameter[LOC] = self.fixed[LOC]
        if not (widen_gaussian(self, &point) and move_inside(self, &point, POSSIBLE_EDGE)):
            return OUTSIDE_SUPPORT
        self.give_to_user(&point, estimate)
        return verdict

    cdef void give_to_user(self, Estimate* point, Estimate* estimate) noexcept nogil:
        # Rounding in the change of location must not leave a value outside the support.
        cdef double* parameter = point.parameter
        cdef double side = parameter[SECOND_SHAPE], shift, margin, room
        self.convert(point, self.user_centred)
        if self.user_centred and fabs(side) == 1.0 and parameter[SHAPE] < 1.0:
            shift = fabs(self.shift(parameter)) * exp(parameter[LOG_SCALE])
            margin = EPSILON * (fabs(parameter[LOC]) + (8.0 + fabs(parameter[LOG_SCALE])) * shift)
            room = side * (edge_of(self.sample, side) - parameter[LOC]) + shift
            if room < margin and is_free(self, LOC):
                parameter[LOC] -= side * (margin - room)
            elif room < margin and is_free(self, LOG_SCALE):
                parameter[LOG_SCALE] += 2.0 * (margin - room) / shift
            elif room < margin and is_free(self, SHAPE):
                parameter[SHAPE] *= 1.0 + (margin - room) / shift
        memcpy(estimate.parameter, parameter, sizeof(estimate.parameter))
        self.centred = self.user_centred

    cdef int adapt_start(self, Estimate point, Estimate* starts) except -1 nogil:
        # Each free parameter in turn may make up for a fixed location.
        cdef int k, count
        starts[0] = point
        if not is_free(self, LOC):
            starts[0].parameter[LOC], starts[0].centred = self.fixed[LOC], self.user_centred
        count = move_inside(self, starts, LIKELY_EDGE)
        if is_free(self, LOC) or self.fixed[SECOND_SHAPE] == 0.0:
            return count
        if point.centred == self.user_centred:
            if point.centred:
                return count
            point.parameter[LOC] += self.shift(point.parameter) * exp(point.parameter[LOG_SCALE])
            point.centred = True
        for k in range(PARAMETERS):
            if is_free(self, k) and point.parameter[SHAPE] != 1.0:
                starts[count] = point
                if k == SHAPE and is_free(self, SECOND_SHAPE) and not point.parameter[SECOND_SHAPE]:
                    starts[count].parameter[SECOND_SHAPE] = FAINT_SKEW
                constrain(self, starts + count, k)
                count += move_inside(self, starts + count, LIKELY_EDGE)
        return count

    cdef int find_slopes(self, const Estimate* point, int free, Slopes* slopes) except -1 nogil:
        return ridge_slopes(self, point, free, dependent_of(self, point, free), True, slopes)

    cdef void follow(self, const Estimate* point, int free, Estimate* moved) noexcept nogil:
        if not point.centred:
            moved.parameter[SHAPE] = min(moved.parameter[SHAPE], HIGHEST_ORIGIN_ALPHA)
        constrain(self, moved, dependent_of(self, point, free))

    cdef bint is_spiky(self, const Estimate* point) noexcept nogil:
        cdef bint origin_moves = is_free(self, LOC) or (
            self.user_centred and self.fixed[SECOND_SHAPE] != 0.0
        )
        # A lopsided law may also hold each outermost value in its bulk, or in a faint tail.
        cdef double in_tail = (1.0 - fabs(point.parameter[SECOND_SHAPE])) * self.observations
        if fabs(self.fixed[SECOND_SHAPE]) == 1.0 or point.centred or not origin_moves:
            return False
        return min(values_in_peak(self, point), 0.5 * in_tail) < SMOOTH_PEAK

    cdef void move_peak(self, Estimate* point, double x) noexcept nogil:
        cdef double most = 1.0 - 1.0 / self.observations  # This leaves room for values beyond x.
        if is_free(self, SECOND_SHAPE):
            point.parameter[SECOND_SHAPE] = clamp(point.parameter[SECOND_SHAPE], -most, most)
        point.parameter[LOC] = x
        if fabs(point.parameter[SECOND_SHAPE]) > LOPSIDED:
            place_edge(self, point, x)
        self.follow(point, free_bits(self), point)

    cdef bint has_run_away(self, const Estimate* point) noexcept nogil:
        # As the scale shrinks by a factor, the value under the peak gains its logarithm, and every
        # other value loses alpha times as much. If the gain is larger, nothing stops the shrinking.
        cdef const Values* values = &self.sample.exact
        cdef double loc = point.parameter[LOC], scale = exp(point.parameter[LOG_SCALE])
        cdef double gap = self.sample.spread
        cdef Py_ssize_t i = count_below(values, loc)
        if not (values.count and scale):
            return point.likelihood > CERTAIN
        if i == values.count or i and loc - values.x[i - 1] < values.x[i] - loc:
            i -= 1
        if not is_free(self, LOG_SCALE) or weight_at(values, i) < point.parameter[SHAPE] * (
            self.sample.filled.total - weight_at(values, i)
        ):
            return False
        if i:
            gap = min(gap, values.x[i] - values.x[i - 1])
        if i + 1 < values.count:
            gap = min(gap, values.x[i + 1] - values.x[i])
        return max(fabs(values.x[i] - loc), self.peak_width(point) * scale) < COLLAPSED * gap

    cdef int finish_climb(self, Estimate* point, int free, int verdict) except -1 nogil:
        # The location of S0 fixes the origin only up to rounding, so the user cannot be given a
        # narrower peak that sits on a value. Such a summit is judged with its peak off the value.
        cdef double* parameter = point.parameter
        cdef double scale = exp(parameter[LOG_SCALE]), shift = self.shift(parameter) * scale
        cdef double error = EPSILON * (fabs(parameter[LOC]) + 8.0 * fabs(shift))
        if self.user_centred and not point.centred and shift:
            if error > LOST_PEAK * self.peak_width(point) * scale:
                parameter[LOC] -= copysign(error, shift)
                if is_free(self, LOC):
                    climb(self, point, free & ~(1 << LOC))
                self.evaluate(point)
        return verdict

    cdef int try_special_shapes(self, SummitSearch* search) except -1 nogil:
        cdef Estimate point = self.matched, summit = search.best
        cdef double error = QUICK_ERROR / sqrt(self.observations)
        cdef int k, free = free_bits(self)
        # With the location of S1 fixed, alpha = 1 is a law apart from those next to it. It is tried
        # unless the quick estimate lies far outside that neighbourhood.
        if not (self.user_centred or is_free(self, LOC) or self.fixed[SECOND_SHAPE] == 0.0):
            if fabs(point.parameter[SHAPE] - 1.0) < NEAR_ONE / 2.0 + PLAUSIBLE_ERRORS * error:
                point.parameter[SHAPE], point.parameter[LOC] = 1.0, self.fixed[LOC]
                point.centred = False
                if move_inside(self, &point, LIKELY_EDGE) and point.parameter[SHAPE] == 1.0:
                    ascend(self, search, &point, free & ~(1 << SHAPE))
        # At alpha = 2 beta has no effect, yet its value decides whether a lower alpha would gain.
        if summit.parameter[SHAPE] == 2.0 and is_free(self, SECOND_SHAPE):
            for k in range(2):
                point = summit
                point.parameter[SECOND_SHAPE] = 2 * k - 1
                ascend(self, search, &point, free)
        return 0

    cdef int offer_gaussian(self) except -1 nogil:
        # Ties can leave the quantiles far worse than the normal law, which seldom collapses.
        cdef Estimate point = self.matched
        cdef double* parameter = point.parameter
        if not is_free(self, SHAPE):
            return 0
        parameter[SHAPE], point.centred = 2.0, True
        parameter[LOC] = parameter[LOC] if is_free(self, LOC) else self.fixed[LOC]
        if is_free(self, LOG_SCALE):
            parameter[LOG_SCALE] = log(reach(&self.sample.filled, parameter[LOC]))
        if climb(self, &point, free_bits(self) & ~(1 << SHAPE)) == FOUND:
            if point.likelihood > self.ordinary.likelihood:
                self.ordinary = point
        return 0

    cdef void give_summit(self, Estimate summit, Estimate* estimate) noexcept nogil:
        if summit.parameter[SHAPE] == 2.0 and is_free(self, SECOND_SHAPE):
            summit.parameter[SECOND_SHAPE] = 0.0
        self.give_to_user(&summit, estimate)

    cdef int maximise(self, Estimate* estimate) except -1 nogil:
        cdef Estimate start = self.matched
        cdef double most = GAUSSIAN_SKEW if start.parameter[SHAPE] == 2.0 else MOST_SKEWED_START
        cdef SummitSearch search
        if is_free(self, SHAPE):
            start.parameter[SHAPE] = clamp(start.parameter[SHAPE], LOWEST_START, HIGHEST_START)
        if is_free(self, SECOND_SHAPE):
            start.parameter[SECOND_SHAPE] = clamp(start.parameter[SECOND_SHAPE], -most, most)
        begin_search(self, &search, start)
        try_start(self, &search, start)
        try_peaks(self, &search, &STABLE_GRID, self.fixed[LOC])
        if not is_free(self, LOC) and self.fixed[SECOND_SHAPE] != 0.0:
            try_peaks(self, &search, &STABLE_GRID, NAN)  # A table may have the other location.
        if search.verdict != NO_MAXIMUM and is_free(self, SHAPE):
            self.try_special_shapes(&search)
        search.verdict = NO_MAXIMUM if has_atom(self) else end_search(self, &search)
        if search.verdict == NO_MAXIMUM or self.is_on_bound(search.best.parameter):
            self.offer_gaussian()
            self.settle(&search.best)  # The nodes must resolve its peak again.
        if self.ordinary.likelihood > -INFINITY:
            self.give_summit(self.ordinary, &self.ordinary)
        self.give_summit(search.best, estimate)
        estimate.likelihood = self.likelihood(estimate.parameter)
        return search.verdict

    cdef bint is_on_bound(self, const double* parameter) noexcept nogil:
        return is_free(self, SHAPE) and parameter[SHAPE] <= LOWEST_ALPHA

    cdef bint is_regular(self, const double* parameter, int which) noexcept nogil:
        cdef Estimate point
        if which == SHAPE:  # A free alpha is exactly 1 only as the law apart in S1.
            return parameter[SHAPE] < 2.0 and parameter[SHAPE] != 1.0
        if which == SECOND_SHAPE:
            return parameter[SHAPE] < 2.0 and fabs(parameter[SECOND_SHAPE]) < 1.0
        if which == LOG_SCALE or self.user_centred and self.fixed[SECOND_SHAPE] != 0.0:
            return True
        point.parameter[SHAPE], point.centred = parameter[SHAPE], suits_s0(parameter[SHAPE])
        return values_in_peak(self, &point) > SMOOTH_PEAK

    cdef int covariance(
        self, const double* parameter, const bint* used, double* matrix
    ) except -1 nogil:
        cdef double room, of_side = MOST_HIDDEN_OF_SIDE if parameter[SHAPE] < 1.0 else 0.0
        cdef int k
        if is_free(self, SECOND_SHAPE):
            if self.sample.hides_tail(parameter[LOC], MOST_HIDDEN_OF_SAMPLE, of_side):
                return False
        if not fill_covariance(self, parameter, used, matrix):
            return False
        for k in range(LOC):  # The bounds are alpha = 2 and beta = +-1.
            room = (self.upper[k] - fabs(parameter[k])) / CLEAR_OF_BOUND
            if used[k] and room < sqrt(matrix[(PARAMETERS + 1) * k] / self.sample.size()):
                rescale_error(matrix, k, NAN)
        return True
