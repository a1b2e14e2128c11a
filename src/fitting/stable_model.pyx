"""The stable law as a model to fit: which starts to climb from, and which summit to return."""

cimport cython
from libc.math cimport INFINITY, NAN, copysign, fabs, sqrt
from libc.string cimport memcpy

from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport exp, log
from ..vector.floats cimport EPSILON, clamp
from .mcculloch cimport match_quantiles
from .model cimport (
    FOUND, LOC, LOG_SCALE, NO_MAXIMUM, OUTSIDE_SUPPORT, PARAMETERS, SECOND_SHAPE, SHAPE,
    UNCONVERGED, Estimate, free_bits, is_free,
)
from .sample cimport Values, heaviest, weight_at
from .simplex cimport run_simplex
from .stable_climb cimport are_peaked_alike, climb, constrain, dependent_of, is_collapsing
from .stable_covariance cimport fill_covariance
from .stable_likelihood cimport Point, StableLikelihood, peak_width, suits_s0
from .stable_starts cimport (
    RIVALS, densest_value, edge_of, match_logs, move_inside, place_edge, rival_origins,
    widen_gaussian,
)

cdef double LOWEST_ALPHA = 0.05  # Of a free alpha. A fixed one may be lower.

cdef enum:
    MAX_STARTS = 32
    MAX_HOPS = 6
    SMALL_SAMPLE = 64  # Up to this size, a few values can decide between distant summits.


cdef double values_in_peak(StableLikelihood model, const Point* point) noexcept nogil:
    # About how many values the tip of the peak holds. With few, the likelihood is rough in loc.
    if point.centred:
        return INFINITY
    return model.observations * exp(
        log(peak_width(point)) + log_gamma1p(1.0 / point.parameter[SHAPE])
    )


cdef bint are_close(const Point* first, const Point* second) noexcept nogil:
    # Whether climbs from two settled points can be expected to meet.
    cdef const double* a = &first.parameter[0]
    cdef const double* b = &second.parameter[0]
    return (
        first.centred == second.centred
        and fabs(a[SHAPE] - b[SHAPE]) < 0.2 * a[SHAPE]
        and fabs(a[SECOND_SHAPE] - b[SECOND_SHAPE]) < 0.4
        and (first.centred or (fabs(a[SECOND_SHAPE]) == 1.0) == (fabs(b[SECOND_SHAPE]) == 1.0))
        and fabs(a[LOC] - b[LOC]) <= 2.0 * peak_width(first) * exp(a[LOG_SCALE])
    )


cdef bint has_atom(StableLikelihood model) noexcept nogil:
    # Whether one value holds an eighth of the sample, and far more than any other. The likelihood
    # then rises without bound at ordinary shapes, and any summit beside that slope is an accident.
    cdef const Values* values = &model.sample.exact
    cdef Py_ssize_t i, most = heaviest(values)
    if not (values.count and values.weight and is_free(model, SHAPE) and is_free(model, LOG_SCALE)):
        return False
    if not is_free(model, LOC) and model.fixed[LOC] != values.x[most]:
        return False
    for i in range(values.count):
        if i != most and 4.0 * weight_at(values, i) >= values.weight[most]:
            return False
    return (
        8.0 * values.weight[most] > model.sample.filled.total
        and values.weight[most] * model.sample.frequency >= 3.0
    )


@cython.final
cdef class Stable(StableLikelihood):
    """`centred` says that the user's parameterization is S0."""

    cdef int free  # A bit for each free parameter.
    cdef Point matched  # McCulloch's estimate, with a free location.
    cdef Point starts[MAX_STARTS]
    cdef int start_count
    cdef Point best
    cdef int verdict  # That of the climb to `best`.

    def __init__(self, bint centred):
        self.shapes, self.user_centred = 2, centred
        self.lower[SHAPE], self.upper[SHAPE] = LOWEST_ALPHA, 2.0
        self.lower[SECOND_SHAPE], self.upper[SECOND_SHAPE] = -1.0, 1.0

    cdef int estimate_quickly(self, Estimate* estimate) except -1 nogil:
        cdef Point point
        self.free = free_bits(self)
        match_quantiles(self, &self.matched)
        self.sample.spend(10000)
        point = self.matched
        self.convert(&point, self.user_centred)
        if not is_free(self, LOC):
            point.parameter[LOC] = self.fixed[LOC]
        if not (widen_gaussian(self, &point) and move_inside(self, &point, -1e100)):
            return OUTSIDE_SUPPORT
        self.give_to_user(&point, estimate)
        return FOUND

    cdef void give_to_user(self, Point* point, Estimate* estimate) noexcept nogil:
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

    cdef int add_start(self, Point point) except -1 nogil:
        if self.start_count < MAX_STARTS and move_inside(self, &point, -30.0):
            self.settle(&point)
            self.starts[self.start_count] = point
            self.start_count += 1
        return 0

    cdef int add_starts(self, Point point) except -1 nogil:
        # The point has a free location. Each free parameter in turn may make up for a fixed one.
        cdef Point start = point
        cdef int k
        if is_free(self, LOC):
            return self.add_start(point)
        start.parameter[LOC], start.centred = self.fixed[LOC], self.user_centred
        self.add_start(start)
        if self.user_centred and point.centred or self.fixed[SECOND_SHAPE] == 0.0:
            return 0
        if point.centred == self.user_centred:  # From the origin to the location of S0.
            point.parameter[LOC] += self.shift(point.parameter) * exp(point.parameter[LOG_SCALE])
            point.centred = True
        for k in range(PARAMETERS):
            if is_free(self, k) and point.parameter[SHAPE] != 1.0:
                start = point
                if k == SHAPE and is_free(self, SECOND_SHAPE) and not start.parameter[SECOND_SHAPE]:
                    start.parameter[SECOND_SHAPE] = 0.01
                constrain(self, &start, k)
                self.add_start(start)
        return 0

    cdef int add_peaked_starts(self, double origin) except -1 nogil:
        cdef Point point
        cdef double size
        if not match_logs(self, origin, &point):
            return 0
        size = fabs(point.parameter[SECOND_SHAPE])
        if size < 1.0:
            self.add_starts(point)
        if size == 1.0 or size > 0.5 and is_free(self, SECOND_SHAPE):
            point.parameter[SECOND_SHAPE] = copysign(1.0, point.parameter[SECOND_SHAPE])
            place_edge(self, &point, edge_of(self.sample, point.parameter[SECOND_SHAPE]))
            self.add_starts(point)
        return 0

    cdef int allow_for_rounding(self, Point* point, int free) except -1 nogil:
        # The location of S0 fixes the origin only up to rounding, so a peak that is narrower than
        # that cannot be held on a value. The summit must do without.
        cdef double* parameter = point.parameter
        cdef double scale = exp(parameter[LOG_SCALE]), shift = self.shift(parameter) * scale
        cdef double error = EPSILON * (fabs(parameter[LOC]) + 8.0 * fabs(shift))
        if not (shift and error > 100.0 * peak_width(point) * scale):
            return 0
        parameter[LOC] -= copysign(error, shift)
        if is_free(self, LOC):
            climb(self, point, free & ~(1 << LOC), NULL)
        return self.evaluate(point)

    cdef int ascend(self, Point* point, int free) except -1 nogil:
        # Climb from the point, and keep the summit if it is the best so far.
        cdef bint on_bound
        cdef bint has_best = self.verdict != NO_MAXIMUM
        cdef bint has_interior = has_best and not self.is_on_bound(self.best.parameter)
        cdef bint is_small = self.observations <= SMALL_SAMPLE
        cdef const Point* rival = &self.best if has_interior and not is_small else NULL
        cdef int verdict = climb(self, point, free, rival)
        if verdict != NO_MAXIMUM and self.user_centred and not point.centred:
            self.allow_for_rounding(point, free)
        if verdict == NO_MAXIMUM:
            return 0
        # In a small sample, a peak on one value can lift the bound above any true maximum.
        on_bound = self.is_on_bound(point.parameter)
        if is_small and has_best and on_bound == has_interior:
            if on_bound:
                return 0
        elif not point.likelihood > self.best.likelihood:
            return 0
        self.best, self.verdict = point[0], verdict
        return 0

    cdef int climb_from_starts(self) except -1 nogil:
        # The highest start comes first. One far below the best summit is not worth its climb.
        cdef double margin = 0.1 + 5.0 / self.observations
        cdef int i, j, done = 0
        cdef Point tried[2 * MAX_STARTS]
        cdef Point* starts = self.starts
        for i in range(self.start_count):
            for j in range(i + 1, self.start_count):
                if starts[j].likelihood > starts[i].likelihood:
                    starts[i], starts[j] = starts[j], starts[i]
            if starts[i].likelihood < self.best.likelihood - margin:
                break
            if are_peaked_alike(&starts[i], &self.best):  # Hops reach the summits of this kind.
                if (self.best.likelihood - starts[i].likelihood) * self.observations > 8.0:
                    continue
            for j in range(done):
                if are_close(&tried[j], &starts[i]):
                    break
            else:
                tried[done] = tried[done + 1] = starts[i]
                self.ascend(&tried[done + 1], self.free)
                done += 2
        return 0

    cdef int try_every_origin(self) except -1 nogil:
        # In a small sample, the shapes that suit one origin say little about another.
        cdef const Values* values = &self.sample.exact
        cdef Point point
        cdef Point leaders[RIVALS + 2]
        cdef Py_ssize_t i, k, found = 0
        if values.count > SMALL_SAMPLE or self.best.parameter[SHAPE] > 0.5:
            return 0
        for i in range(values.count):
            if values.x[i] == self.best.parameter[LOC] or not match_logs(self, values.x[i], &point):
                continue
            constrain(self, &point, dependent_of(self, &point, self.free))
            self.settle(&point)
            k = found
            while k and point.likelihood > leaders[k - 1].likelihood:
                leaders[k] = leaders[k - 1]
                k -= 1
            leaders[k], found = point, min(found + 1, RIVALS + 1)
        for k in range(found):
            if (self.best.likelihood - leaders[k].likelihood) * self.observations < 3.0:
                self.ascend(&leaders[k], self.free)
        return 0

    cdef int hop(self) except -1 nogil:
        # Move a narrow peak from value to value, for as long as that gains.
        cdef double origins[RIVALS + 1]
        cdef Point here, point
        cdef int k
        for _ in range(MAX_HOPS):
            here = self.best
            if values_in_peak(self, &here) > 30.0 or not self.sample.exact.count:
                break
            if fabs(here.parameter[SECOND_SHAPE]) == 1.0:
                break
            self.settle(&here)
            for k in range(rival_origins(self, &here, origins)):
                point = here
                point.parameter[LOC] = origins[k]
                constrain(self, &point, dependent_of(self, &point, self.free))
                self.ascend(&point, self.free)
            if (self.best.likelihood - here.likelihood) * self.observations < 0.01:
                break
        return 0

    cdef int try_edges(self) except -1 nogil:
        # A lopsided law can hold the outermost values of its light side in its bulk, or leave them
        # to a faint tail. Each choice has its own maximum.
        cdef const Values* values = &self.sample.exact
        cdef Point point, summit = self.best
        cdef double beta = summit.parameter[SECOND_SHAPE]
        cdef Py_ssize_t k
        if summit.parameter[SHAPE] > 1.3 or fabs(beta) < 0.7:
            return 0
        if (1.0 - fabs(beta)) * self.observations > 12.0:
            return 0
        for k in range(min(values.count - 1, 4)):
            point = summit
            if is_free(self, SECOND_SHAPE):
                point.parameter[SECOND_SHAPE] = copysign(1.0 - 2.0 * k / self.observations, beta)
            elif fabs(beta) == 1.0:
                break
            if fabs(beta) == 1.0 and not k:
                continue
            place_edge(self, &point, values.x[k if beta > 0.0 else values.count - 1 - k])
            if point.centred and not is_free(self, LOC):
                break
            constrain(self, &point, dependent_of(self, &point, self.free))
            self.evaluate(&point)
            if (self.best.likelihood - point.likelihood) * self.observations < 4.0:
                self.ascend(&point, self.free)
        return 0

    cdef int try_special_shapes(self) except -1 nogil:
        cdef Point point = self.matched, summit = self.best
        cdef int k
        if not is_free(self, SHAPE):
            return 0
        # With the location of S1 fixed, alpha = 1 is a law apart from those next to it.
        if not (self.user_centred or is_free(self, LOC) or self.fixed[SECOND_SHAPE] == 0.0):
            if fabs(point.parameter[SHAPE] - 1.0) < 0.1 + 10.0 / sqrt(self.observations):
                point.parameter[SHAPE], point.parameter[LOC] = 1.0, self.fixed[LOC]
                point.centred = False
                if move_inside(self, &point, -30.0) and point.parameter[SHAPE] == 1.0:
                    self.ascend(&point, self.free & ~(1 << SHAPE))
        # At alpha = 2 beta has no effect, yet its value decides whether a lower alpha would gain.
        if summit.parameter[SHAPE] == 2.0 and is_free(self, SECOND_SHAPE):
            for k in range(2):
                point = summit
                point.parameter[SECOND_SHAPE] = 2 * k - 1
                self.ascend(&point, self.free)
        return 0

    cdef int maximise(self, Estimate* estimate) except -1 nogil:
        cdef Point quick, point = self.matched
        cdef double first = NAN, second
        cdef bint origin_moves = is_free(self, LOC) or (
            self.user_centred and self.fixed[SECOND_SHAPE] != 0.0
        )
        if has_atom(self):
            return NO_MAXIMUM
        memcpy(quick.parameter, estimate.parameter, sizeof(quick.parameter))
        quick.centred = self.user_centred
        self.best, self.verdict, self.start_count = quick, NO_MAXIMUM, 0
        self.best.likelihood = -INFINITY
        # On a bound, one value in a light tail could outweigh all the others.
        if is_free(self, SHAPE):
            point.parameter[SHAPE] = clamp(point.parameter[SHAPE], 1.1 * LOWEST_ALPHA, 1.9)
        if is_free(self, SECOND_SHAPE):
            second = 0.3 if self.matched.parameter[SHAPE] == 2.0 else 0.95
            point.parameter[SECOND_SHAPE] = clamp(point.parameter[SECOND_SHAPE], -second, second)
        if not origin_moves:
            self.add_peaked_starts(self.fixed[LOC])
        elif self.sample.exact.count:
            first = densest_value(&self.sample.exact, 0.5)
            second = densest_value(&self.sample.exact, 0.08)
            self.add_peaked_starts(first)
            if second != first:
                self.add_peaked_starts(second)
        self.add_starts(point)
        self.climb_from_starts()
        if self.verdict != NO_MAXIMUM:
            if origin_moves:
                self.try_every_origin()
                self.try_edges()
                self.hop()
            self.try_special_shapes()
        point = quick
        self.convert(&point, suits_s0(point.parameter[SHAPE]))
        self.evaluate(&point)
        if point.likelihood > self.best.likelihood:
            self.ascend(&point, self.free)
        point = self.best
        self.settle(&point)
        if self.verdict == UNCONVERGED:
            self.finish_by_simplex(&point)
        if point.parameter[SHAPE] == 2.0 and is_free(self, SECOND_SHAPE):
            point.parameter[SECOND_SHAPE] = 0.0
        self.give_to_user(&point, estimate)
        estimate.likelihood = self.likelihood(estimate.parameter)
        return self.verdict

    cdef int finish_by_simplex(self, Point* point) except -1 nogil:
        # For a likelihood that is too rough for derivatives.
        cdef Estimate estimate
        cdef int moving = self.free
        if not is_free(self, LOC):
            self.convert(point, self.user_centred)
        if point.parameter[SHAPE] == 1.0:
            moving &= ~(1 << SHAPE)
        self.evaluate(point)
        memcpy(estimate.parameter, point.parameter, sizeof(point.parameter))
        estimate.likelihood = point.likelihood
        self.verdict = FOUND if run_simplex(self, moving, 0.01, &estimate) else UNCONVERGED
        memcpy(point.parameter, estimate.parameter, sizeof(point.parameter))
        self.settle(point)
        if is_collapsing(self, point):
            self.verdict = NO_MAXIMUM
        return 0

    cdef bint is_on_bound(self, const double* parameter) noexcept nogil:
        return is_free(self, SHAPE) and parameter[SHAPE] <= LOWEST_ALPHA

    cdef bint is_regular(self, const double* parameter, int which) noexcept nogil:
        cdef Point point
        if which == SHAPE:  # A free alpha is exactly 1 only as the law apart in S1.
            return parameter[SHAPE] < 2.0 and parameter[SHAPE] != 1.0
        if which == SECOND_SHAPE:
            return parameter[SHAPE] < 2.0 and fabs(parameter[SECOND_SHAPE]) < 1.0
        if which == LOG_SCALE or self.user_centred and self.fixed[SECOND_SHAPE] != 0.0:
            return True
        point.parameter[SHAPE], point.centred = parameter[SHAPE], suits_s0(parameter[SHAPE])
        return values_in_peak(self, &point) > 30.0

    cdef int covariance(
        self, const double* parameter, const bint* used, double* matrix
    ) except -1 nogil:
        return fill_covariance(self, parameter, used, matrix)
