"""The likelihood of any law and its scores, from a few hundred nodes that stand for the exact
values, and from the censored observations. Rounded values are condensed in the same way, since the
log probability of a bin is smooth in its place. Each of their nodes then becomes a bin.
"""

from libc.math cimport INFINITY, NAN, copysign, fabs, isnan, sqrt
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

from ..fitting.distances cimport Distances, GaussRule
from ..fitting.model cimport FOUND, LOC, LOG_SCALE, PARAMETERS, SHAPE, Estimate, Model
from ..fitting.sample cimport Intervals, Values, count_below, resized, weight_at
from ..vector.elementary cimport exp, log
from ..vector.floats cimport BLOCK, EPSILON, clamp

cdef struct Slopes:
    # The mean of the scores and of their outer products. The location is in units of the scale.
    double gradient[<int>PARAMETERS]
    double matrix[<int>PARAMETERS * <int>PARAMETERS]

cdef enum:
    TERMS = BLOCK // 2  # So many terms are handled at once. An interval needs two places.
    NODE_TREE = 3000  # From so many values, a tree pays for itself in making the nodes.
    NODE_WORK = 10  # The cost of making a node, for Sample.spend.

# If the two tails of an interval differ by less than this share, their difference is too inexact
# for the scores, while the density hardly varies over the interval.
cdef double NARROW = 1e-4
cdef double GROUP_RATIO = 0.2  # Of a group's span to its distance, for up to 1,000 values.
cdef double POWER_SHAPE = 0.3  # Below it, a law is so near a power that this ratio suits any size.
cdef double FARTHEST_Z = 1e305  # Standard values stop here, so that a step cannot overflow.
cdef double BOUND_SHARE = 1e-3  # Of the distance to a bound, the most that a quotient should span.
cdef double CURVATURE_STEPS = 10.0  # A second difference loses more digits, so its step is longer.
# Beyond this, a tolerance would sink into the rounding of the mean likelihood.
cdef double MOST_OBSERVATIONS = 1e7


cdef double detail_at(const Values* values, double centre, double width) noexcept nogil:
    # Detail that is finer than the distance to the third value on a side is lost on the data.
    cdef Py_ssize_t i = count_below(values, centre)
    cdef double left = centre - values.x[i - 3] if i >= 3 else INFINITY
    return max(width, min(left, values.x[i + 2] - centre if i + 2 < values.count else INFINITY))


cdef double moved_shape(double value, double low, double high, double step) noexcept nogil:
    # The far end of a difference quotient. It leads away from the nearer bound, next to which the
    # likelihood may vary like the logarithm of the distance.
    step = clamp(BOUND_SHARE * min(value - low, high - value), 0.1 * step, step)
    return value + max(value, 1.0) * (step if value - low < high - value else -step)


cdef class CondensedModel(Model):
    """A law as the search of search.pyx sees it. Each node or interval adds one term."""

    cdef bint centred  # Which location the methods of a stable law take. See Estimate.
    cdef bint has_cusp  # Whether the density has detail at every distance from loc.
    cdef double difference  # The relative step of a quotient: about the root of a term's error.
    cdef double observations  # Their number, as far as it should set tolerances.
    cdef Distances distances  # Its tree makes new nodes cheap, however many the values are.
    cdef Values nodes
    cdef double* logs  # The terms at the point `logged`: the nodes, and then the intervals.
    cdef Estimate logged
    cdef Py_ssize_t capacity
    cdef double centre, detail  # Where the nodes are closest, and the detail that they show.

    def __cinit__(self):
        self.distances = Distances(self.sample)

    def __dealloc__(self):
        free(self.nodes.x)
        free(self.nodes.weight)
        free(self.logs)

    # A law overrides the next seven methods.

    cdef int log_densities(
        self, const double* parameter, const double* x, Py_ssize_t n, double* out
    ) except -1 nogil:
        # For n <= BLOCK.
        raise NotImplementedError

    cdef int log_tails(
        self, const double* parameter, const double* x, Py_ssize_t n, double* below, double* above
    ) except -1 nogil:
        # The logarithms of the cdf and of the survival function, for n <= BLOCK. x may be infinite.
        raise NotImplementedError

    cdef double peak_width(self, const Estimate* point) noexcept nogil:
        # How far the peak reaches, at scale 1.
        return NAN

    cdef bint is_spiky(self, const Estimate* point) noexcept nogil:
        # Whether the peak is so sharp that each value near it gives a local maximum in loc.
        return False

    cdef bint has_run_away(self, const Estimate* point) noexcept nogil:
        # Whether a climb is on a slope that leads to no maximum, such as a collapse.
        return False

    cdef int find_slopes(self, const Estimate* point, int bits, Slopes* slopes) except -1 nogil:
        # Fill the slopes for a step from a settled point. `bits` marks the free parameters.
        # Returns the bits of those that the step may move.
        raise NotImplementedError

    cdef int adapt_start(self, Estimate point, Estimate* starts) except -1 nogil:
        # From a law that suits the data, make at most PARAMETERS + 1 starts that respect the fixed
        # location and the support. Returns their number.
        raise NotImplementedError

    # A law overrides the next five methods where it knows better.

    cdef void choose_location(self, Estimate* point) noexcept nogil:
        # For a law with two locations, give the point the one that suits its shapes.
        pass

    cdef void follow(self, const Estimate* point, int bits, Estimate* moved) noexcept nogil:
        # After a move from the point, adjust the parameters that depend on the others.
        pass

    cdef void move_peak(self, Estimate* point, double x) noexcept nogil:
        point.parameter[LOC] = x

    cdef int finish_climb(self, Estimate* point, int bits, int verdict) except -1 nogil:
        # Improve or correct a summit, and return its verdict.
        return verdict

    cdef int prepare(self) except -1 nogil:
        self.centre, self.nodes.count = NAN, 0
        self.observations = clamp(self.sample.size(), self.sample.filled.count, MOST_OBSERVATIONS)
        return FOUND

    # The rest is the same for every law.

    cdef int log_masses(
        self, const double* parameter, Intervals intervals, double* out
    ) except -1 nogil:
        # The log probabilities of at most TERMS intervals. Neighbouring bins share an end.
        cdef double[BLOCK] ends, below, above, ratios
        cdef const double* low = intervals.low
        cdef const double* high = intervals.high
        cdef Py_ssize_t[TERMS] last_end, narrow
        cdef Py_ssize_t i, k, count = 0, n = intervals.count
        cdef double larger, ratio
        cdef bint is_limit
        for i in range(n):
            is_limit = low[i] == -INFINITY and high[i] < INFINITY
            if not (is_limit or count and low[i] == ends[count - 1]):
                ends[count], count = low[i], count + 1
            if high[i] < INFINITY:
                ends[count], count = high[i], count + 1
            last_end[i] = count - 1
        self.log_tails(parameter, ends, count, below, above)
        count = 0
        for i in range(n):
            k, ratios[i] = last_end[i], -INFINITY
            if high[i] == INFINITY or low[i] == -INFINITY:
                out[i] = above[k] if high[i] == INFINITY else below[k]
                continue
            # The smaller tails lose less in the subtraction.
            out[i] = larger = min(below[k], above[k - 1])
            ratio = (below[k - 1] if larger == below[k] else above[k]) - larger
            if ratio < -NARROW:
                ratios[i] = ratio
            elif larger > -INFINITY:
                ends[count], narrow[count], count = 0.5 * (low[i] + high[i]), i, count + 1
        for i in range(n):
            ratios[i] = exp(ratios[i])
        for i in range(n):
            out[i] += log(1.0 - ratios[i])
        if count:
            self.log_densities(parameter, ends, count, below)
        for k in range(count):
            out[narrow[k]] = below[k] + log(high[narrow[k]] - low[narrow[k]])
        return 0

    cdef Py_ssize_t log_terms(
        self, const double* parameter, Py_ssize_t first, double* out
    ) except -1 nogil:
        # Fill up to TERMS terms of one kind from `first` on, and return their number.
        cdef Py_ssize_t n, count = self.nodes.count, k = first - count
        cdef Intervals rest = self.sample.censored
        if first < count:
            n = min(count - first, <Py_ssize_t>TERMS)
            self.log_densities(parameter, self.nodes.x + first, n, out)
        else:
            n = min(rest.count - k, <Py_ssize_t>TERMS)
            rest = Intervals(rest.low + k, rest.high + k, rest.weight + k, n)
            self.log_masses(parameter, rest, out)
        return n

    cdef double share_of(self, Py_ssize_t term) noexcept nogil:
        if term < self.nodes.count:
            return self.nodes.weight[term] / self.sample.filled.total
        return self.sample.censored.weight[term - self.nodes.count] / self.sample.filled.total

    cdef double likelihood(self, const double* parameter) except? -1.0 nogil:
        cdef double result = 0.0
        cdef Py_ssize_t i, done = 0
        self.logged.likelihood = NAN
        while done < self.nodes.count + self.sample.censored.count:
            done += self.log_terms(parameter, done, self.logs + done)
        for i in range(done):
            result += self.share_of(i) * self.logs[i]
        return result if result == result else -INFINITY

    cdef int condense(
        self, double centre, double width, double ratio, Py_ssize_t longest
    ) except -1 nogil:
        # Replace each group of neighbours by its two-point Gauss rule, which has the same first
        # four moments. A group spans `ratio` times its distance from a peak of the given width.
        # Groups also shrink towards the ends of the data, where a light tail bends sharply.
        # A bin meets the peak with its ends, so its distance is that of the nearer one.
        cdef const Values* values = &self.distances.values
        cdef const double* x = values.x
        cdef double span
        cdef GaussRule rule
        cdef Py_ssize_t k, stop, first = 0
        self.nodes.count, self.logged.likelihood = 0, NAN
        self.centre, self.detail = centre, detail_at(values, centre, width)
        self.reserve()
        while first < values.count:
            self.reserve()
            span = ratio * (fabs(fabs(x[first] - centre) - 0.5 * self.sample.step) + width)
            stop = first + min(1 + min(first, values.count - 1 - first) // 2, longest)
            if stop - first < 3 or not x[first + 2] - x[first] <= span:
                self.add_node(x[first], weight_at(values, first))
                first += 1
                continue
            stop = max(min(stop, count_below(values, x[first] + span)), first + 3)
            rule = self.distances.rule_of(first, stop)
            for k in range(2):
                self.add_node(x[first] + rule.offset[k], rule.weight[k])
            first = stop
        if self.sample.step:
            self.sample.bin(&self.nodes)
            self.nodes.count = 0
        return self.sample.spend(NODE_WORK * (self.nodes.count + self.sample.censored.count))

    cdef int reserve(self) except -1 nogil:
        # Make room for two more nodes.
        cdef Py_ssize_t needed = self.nodes.count + self.sample.censored.count + 2
        if needed > self.capacity:
            needed += self.nodes.count + BLOCK
            self.nodes.x = <double*>resized(self.nodes.x, needed * sizeof(double))
            self.nodes.weight = <double*>resized(self.nodes.weight, needed * sizeof(double))
            self.logs = <double*>resized(self.logs, needed * sizeof(double))
            self.capacity = needed
        return 0

    cdef void add_node(self, double x, double weight) noexcept nogil:
        self.nodes.x[self.nodes.count], self.nodes.weight[self.nodes.count] = x, weight
        self.nodes.count += weight > 0.0

    cdef int evaluate(self, Estimate* point) except -1 nogil:
        self.centred = point.centred
        point.likelihood = self.likelihood(point.parameter)
        self.logged = point[0]
        return 0

    cdef int settle(self, Estimate* point) except -1 nogil:
        # Give the point the location that suits it, nodes that resolve its peak, and a likelihood.
        cdef double centre, width = 0.0, ratio = GROUP_RATIO
        self.choose_location(point)
        centre = point.parameter[LOC]
        if not self.has_cusp:
            width = self.peak_width(point) * exp(point.parameter[LOG_SCALE])
        if not (
            fabs(centre - self.centre) <= 0.5 * self.detail
            and detail_at(&self.distances.values, centre, width) >= 0.5 * self.detail
        ):
            # The rules shift the estimate by about ratio**4, which must shrink with its error.
            if point.parameter[SHAPE] > POWER_SHAPE:
                ratio *= sqrt(sqrt(sqrt(min(1000.0 / self.observations, 1.0))))
            self.condense(centre, width, ratio, self.distances.values.count)
        if isnan(self.logged.likelihood) or self.logged.centred != point.centred or memcmp(
            self.logged.parameter, point.parameter, sizeof(point.parameter)
        ):
            return self.evaluate(point)
        point.likelihood = self.logged.likelihood
        return 0

    cdef int differentiate(
        self, const Estimate* point, int wanted, bint with_curvature, double loc_step,
        Slopes* slopes,
    ) except -1 nogil:
        # For a point that has just been settled, and the parameters whose bits are set in `wanted`.
        # A `loc_step` above 0 takes the score of loc over that distance on either side.
        cdef double score[<int>PARAMETERS][TERMS]
        cdef double behind[TERMS]
        cdef const double* parameter = &point.parameter[0]
        cdef double[<int>PARAMETERS] moved, ends
        cdef double change, share, scale = exp(parameter[LOG_SCALE]), loc = parameter[LOC]
        cdef Py_ssize_t i, j, k, n = 0, first = 0
        cdef bint is_done
        memset(slopes, 0, sizeof(Slopes))
        self.centred = point.centred
        for k in range(LOC):
            ends[k] = moved_shape(parameter[k], self.lower[k], self.upper[k], self.difference)
        change = self.difference * self.peak_width(point) * scale
        ends[LOC] = loc + max(change, 4.0 * EPSILON * fabs(loc))
        ends[LOG_SCALE] = parameter[LOG_SCALE] + self.difference
        while first < self.nodes.count + self.sample.censored.count:
            memset(score, 0, sizeof(score))
            is_done = first < self.nodes.count and wanted >> LOC and not loc_step
            if is_done:
                n = min(self.nodes.count - first, <Py_ssize_t>TERMS)
                self.fill_position_scores(point, first, n, with_curvature, &score[0][0], slopes)
            for k in range(LOC if is_done else PARAMETERS):
                if not wanted >> k & 1:
                    continue
                memcpy(moved, parameter, sizeof(moved))
                moved[k], change = ends[k], ends[k] - parameter[k]
                if k == LOC and loc_step:
                    moved[k] = loc - loc_step
                    self.log_terms(moved, first, behind)
                    moved[k], change = loc + loc_step, 2.0 * loc_step
                n = self.log_terms(moved, first, score[k])
                for i in range(n):
                    score[k][i] -= behind[i] if k == LOC and loc_step else self.logs[first + i]
                    score[k][i] *= (scale if k == LOC else 1.0) / change
            for i in range(n):
                share = self.share_of(first + i)
                for j in range(PARAMETERS):
                    slopes.gradient[j] += share * score[j][i]
                    for k in range(PARAMETERS):
                        slopes.matrix[PARAMETERS * j + k] += share * score[j][i] * score[k][i]
            first += n or TERMS
        return 0

    cdef int fill_position_scores(
        self, const Estimate* point, Py_ssize_t first, Py_ssize_t n, bint with_curvature,
        double* score, Slopes* slopes,
    ) except -1 nogil:
        # One derivative in the standard value z gives the scores of both loc and the scale, which
        # go to their rows of `score`. Their outer product misses the curvature of a narrow peak
        # that has a value on its tip. `with_curvature` adds that to the slopes.
        cdef double[TERMS] z, step, moved, ahead, behind
        cdef double standard[<int>PARAMETERS]
        cdef double loc = point.parameter[LOC], log_scale = point.parameter[LOG_SCALE]
        cdef double here, slope, bend, inverse = exp(-log_scale), width = self.peak_width(point)
        cdef double share = self.difference * (CURVATURE_STEPS if with_curvature else 1.0)
        cdef Py_ssize_t i
        for i in range(PARAMETERS):
            standard[i] = point.parameter[i] if i < LOC else 0.0
        for i in range(n):
            z[i] = clamp((self.nodes.x[first + i] - loc) * inverse, -FARTHEST_Z, FARTHEST_Z)
            step[i] = copysign(fabs(z[i]) + width, z[i]) * share
            moved[i] = z[i] + step[i]
        self.log_densities(standard, moved, n, ahead)
        if with_curvature:
            for i in range(n):
                moved[i] = z[i] - step[i]
            self.log_densities(standard, moved, n, behind)
        for i in range(n):
            here = self.logs[first + i] + log_scale
            slope = (ahead[i] - here) / step[i]
            if with_curvature:
                bend = (slope - (here - behind[i]) / step[i]) / step[i]
                slope -= 0.5 * bend * step[i]
                slopes.matrix[(PARAMETERS + 1) * LOC] += self.share_of(first + i) * max(
                    -bend - slope * slope, 0.0
                )
            score[TERMS * LOC + i], score[TERMS * LOG_SCALE + i] = -slope, -1.0 - z[i] * slope
        return 0
