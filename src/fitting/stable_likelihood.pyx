"""The stable likelihood and its scores, on data that are condensed to a few hundred nodes.

No one location suits all laws. That of S0 is continuous at alpha = 1, while the narrow peak of a
small alpha stays at the origin, which is the location of S1. A `Point` says which one it holds.
"""

from libc.math cimport INFINITY, NAN, copysign, fabs, sqrt
from libc.stdlib cimport free
from libc.string cimport memcmp, memset

from ..numerics.two_point cimport TwoPoints, two_point_rule
from ..stable.angles cimport tangent_of
from ..stable.density_bounds cimport symmetric_peak_width
from ..stable.law cimport Law, make_law, values_at
from ..vector.elementary cimport atan2, exp, log1p
from ..vector.floats cimport BLOCK, EPSILON, HALF_PI, LN2, clamp
from .model cimport FOUND, LOC, LOG_SCALE, PARAMETERS, SECOND_SHAPE, SHAPE, Model, is_free
from .sample cimport Values, count_below, resized, weight_at

cdef struct Point:
    double parameter[<int>PARAMETERS]
    double likelihood
    bint centred  # Whether the location is that of S0. Otherwise it is the origin, as in S1.

cdef struct Slopes:
    # The mean of the scores and of their outer products. The location is in units of the scale.
    double gradient[<int>PARAMETERS]
    double matrix[<int>PARAMETERS * <int>PARAMETERS]


cdef inline bint suits_s0(double alpha) noexcept nogil:
    # Whether the search uses the location of S0 for this alpha.
    return alpha >= 0.6


cdef Py_ssize_t DENSITY_WORK = 100  # The cost of one density, for Sample.spend.


cdef double tangent(double alpha) noexcept nogil:
    # tan(pi alpha / 2)
    return copysign(tangent_of(alpha), 1.0 - alpha)


cdef double alpha_with_tangent(double value) noexcept nogil:
    cdef double alpha = atan2(min(fabs(value), 1e300), 1.0) / HALF_PI
    return alpha if value > 0.0 else 2.0 - alpha


cdef double peak_width(const Point* point) noexcept nogil:
    # The finest detail of the log density, at scale 1.
    cdef double alpha = point.parameter[SHAPE]
    return 0.3 * alpha if point.centred else max(symmetric_peak_width(alpha), 1e-290)


cdef double resolution_at(const Values* values, double centre, double width) noexcept nogil:
    # Detail that is finer than the distance to the third value on a side is lost on the data.
    cdef Py_ssize_t i = count_below(values, centre)
    cdef double left = centre - values.x[i - 3] if i >= 3 else INFINITY
    return max(width, min(left, values.x[i + 2] - centre if i + 2 < values.count else INFINITY))


cdef double moved_shape(double value, double low, double high) noexcept nogil:
    # The far end of a difference quotient. It leads away from the nearer bound, next to which the
    # likelihood may vary like the logarithm of the distance.
    cdef double step = clamp(1e-3 * min(value - low, high - value), 1e-7, 1e-6)
    return value + (step if value - low < high - value else -step)


cdef void add_scores(Slopes* slopes, const double* score, double weight) noexcept nogil:
    # `score` points into the first of four rows of length BLOCK.
    cdef int j, k
    for j in range(PARAMETERS):
        slopes.gradient[j] += weight * score[BLOCK * j]
        for k in range(PARAMETERS):
            slopes.matrix[PARAMETERS * j + k] += weight * score[BLOCK * j] * score[BLOCK * k]


cdef class StableLikelihood(Model):
    cdef bint user_centred  # Whether the user's parameterization is S0.
    cdef bint centred  # How the methods of Model read a location. It is the user's between fits.
    cdef double observations
    cdef Values nodes  # The condensed values, in rising order.
    cdef double* logs  # Their log densities at the point `logged`.
    cdef Point logged
    cdef Py_ssize_t capacity
    cdef double centre, resolution  # Where the nodes are closest, and the detail that they show.

    def __dealloc__(self):
        free(self.nodes.x)
        free(self.nodes.weight)
        free(self.logs)

    cdef int prepare(self) except -1 nogil:
        self.centred, self.centre = self.user_centred, NAN
        self.observations = clamp(
            self.sample.filled.total * self.sample.frequency, self.sample.filled.count, 1e7
        )
        return FOUND

    cdef double shift(self, const double* parameter) noexcept nogil:
        # The location of S0 less that of S1, over the scale. At alpha = 1 it depends on the unit.
        if parameter[SHAPE] != 1.0:
            return parameter[SECOND_SHAPE] * tangent(parameter[SHAPE])
        return (
            parameter[SECOND_SHAPE] * (parameter[LOG_SCALE] + self.sample.exponent * LN2) / HALF_PI
        )

    cdef void shift_slopes(self, const double* parameter, double* slopes) noexcept nogil:
        # The derivatives of the difference between the two locations, over the scale.
        cdef double beta = parameter[SECOND_SHAPE], t = tangent(parameter[SHAPE])
        slopes[SHAPE], slopes[SECOND_SHAPE] = HALF_PI * beta * (1.0 + t * t), t
        slopes[LOC], slopes[LOG_SCALE] = 0.0, self.shift(parameter)
        if parameter[SHAPE] == 1.0:
            slopes[SHAPE] = 0.0
            slopes[SECOND_SHAPE] = (parameter[LOG_SCALE] + self.sample.exponent * LN2) / HALF_PI
            slopes[LOG_SCALE] += beta / HALF_PI

    cdef void convert(self, Point* point, bint centred) noexcept nogil:
        cdef double* parameter = point.parameter
        if centred == point.centred:
            return
        point.centred = centred
        if centred == self.user_centred and not is_free(self, LOC):
            parameter[LOC] = self.fixed[LOC]
        else:
            parameter[LOC] += (2 * centred - 1) * self.shift(parameter) * exp(parameter[LOG_SCALE])

    cdef int standard_values(
        self, const double* parameter, const double* z, Py_ssize_t n, double* logs, double* logit
    ) except -1 nogil:
        cdef Law law
        make_law(&law, parameter[SHAPE], parameter[SECOND_SHAPE])
        values_at(&law, z, n, self.centred or parameter[SHAPE] == 1.0, logs, logit)
        return self.sample.spend(DENSITY_WORK * n)

    cdef void standardise(
        self, const double* parameter, const double* x, Py_ssize_t n, double* z
    ) noexcept nogil:
        # At alpha = 1 the result is in S0, whatever the location.
        cdef double inverse = exp(-parameter[LOG_SCALE]), drift = 0.0
        cdef Py_ssize_t i
        if parameter[SHAPE] == 1.0 and not self.centred:
            drift = self.shift(parameter)
        for i in range(n):
            z[i] = (x[i] - parameter[LOC]) * inverse - drift
            if fabs(z[i]) > 1e305 and fabs(x[i]) < INFINITY:
                z[i] = copysign(1e305, z[i])

    cdef int log_densities(
        self, const double* parameter, const double* x, Py_ssize_t n, double* out
    ) except -1 nogil:
        cdef double z[BLOCK]
        cdef Py_ssize_t i
        self.standardise(parameter, x, n, z)
        self.standard_values(parameter, z, n, out, NULL)
        for i in range(n):
            out[i] -= parameter[LOG_SCALE]
        return 0

    cdef int log_tails(
        self, const double* parameter, const double* x, Py_ssize_t n, double* below, double* above
    ) except -1 nogil:
        cdef double[BLOCK] z, logit
        cdef double larger
        cdef Py_ssize_t i
        self.standardise(parameter, x, n, z)
        self.standard_values(parameter, z, n, NULL, logit)
        for i in range(n):
            larger = -log1p(exp(-fabs(logit[i])))
            below[i], above[i] = larger + min(logit[i], 0.0), larger - max(logit[i], 0.0)
        return 0

    cdef double exact_likelihood(self, const double* parameter) except? -1.0 nogil:
        cdef double result = 0.0
        cdef Py_ssize_t i, n, start = 0
        while start < self.nodes.count:
            n = min(self.nodes.count - start, <Py_ssize_t>BLOCK)
            self.log_densities(parameter, self.nodes.x + start, n, self.logs + start)
            start += n
        for i in range(self.nodes.count):
            result += self.nodes.weight[i] * self.logs[i]
        self.logged.centred = -1
        return result

    cdef int add_node(self, double x, double weight) except -1 nogil:
        cdef size_t size = (2 * self.capacity + 512) * sizeof(double)
        if self.nodes.count == self.capacity:
            self.nodes.x = <double*>resized(self.nodes.x, size)
            self.nodes.weight = <double*>resized(self.nodes.weight, size)
            self.logs = <double*>resized(self.logs, size)
            self.capacity = size // sizeof(double)
        self.nodes.x[self.nodes.count], self.nodes.weight[self.nodes.count] = x, weight
        self.nodes.count += 1
        return 0

    cdef int condense(self, double centre, double width, double ratio) except -1 nogil:
        # Replace each group of neighbours by its two-point Gauss rule, which has the same first
        # four moments. A group spans `ratio` times its distance from a peak of the given width.
        # Groups also shrink towards the ends of the data, where a light tail bends sharply.
        cdef const Values* values = &self.sample.exact
        cdef const double* x = values.x
        cdef double span, inverse, t, term, total, mean, second, third, end
        cdef TwoPoints rule
        cdef Py_ssize_t i, stop, first = 0
        self.nodes.count, self.logged.centred = 0, -1
        self.centre, self.resolution = centre, resolution_at(values, centre, width)
        while first < values.count:
            span = max(ratio * (fabs(x[first] - centre) + width), 1e-300)
            stop = first + 1 + min(first, values.count - 1 - first) // 2
            if stop - first < 3 or not x[first + 2] - x[first] <= span:
                self.add_node(x[first], weight_at(values, first))
                first += 1
                continue
            stop = max(min(stop, count_below(values, x[first] + span)), first + 3)
            end = x[stop - 1]
            span = end - x[first]
            inverse, total, mean, second, third = 1.0 / max(span, 1e-300), 0.0, 0.0, 0.0, 0.0
            for i in range(first, stop):
                t, term = (x[i] - x[first]) * inverse, weight_at(values, i)
                total += term
                mean += term * t
                second += term * t * t
                third += term * t * t * t
            mean /= total
            second = second / total - mean * mean
            third = third / total - mean * (3.0 * second + mean * mean)
            if second > 1e-10 * mean * mean + 1e-100:
                rule = two_point_rule(second, 0.5 * third / second)
                if rule.far < rule.near:  # The nodes must rise.
                    rule = TwoPoints(rule.far, rule.near, rule.far_share, rule.near_share)
                t = clamp(x[first] + span * (mean + rule.near), x[first], end)
                self.add_node(t, total * rule.near_share)
                t = clamp(x[first] + span * (mean + rule.far), x[first], end)
                self.add_node(t, total * rule.far_share)
            else:
                self.add_node(x[first] + span * mean, total)
            first = stop
        return self.sample.spend(values.count)

    cdef int evaluate(self, Point* point) except -1 nogil:
        self.centred = point.centred
        point.likelihood = self.likelihood(point.parameter)
        self.logged = point[0]
        return 0

    cdef int settle(self, Point* point) except -1 nogil:
        # Give the point the location that suits it, nodes that resolve its peak, and a likelihood.
        cdef double centre, width, ratio = 0.2
        self.convert(point, suits_s0(point.parameter[SHAPE]))
        centre, width = point.parameter[LOC], peak_width(point) * exp(point.parameter[LOG_SCALE])
        if not (
            fabs(centre - self.centre) <= 0.5 * self.resolution
            and resolution_at(&self.sample.exact, centre, width) >= 0.5 * self.resolution
        ):
            # The rules shift the estimate by about ratio**4, which must shrink with its error.
            if point.parameter[SHAPE] > 0.3 and self.observations > 1000.0:
                ratio *= sqrt(sqrt(sqrt(1000.0 / self.observations)))
            elif point.parameter[SHAPE] < 0.2:  # Such a law is nearly a power at every distance.
                ratio = 0.35
            self.condense(centre, width, ratio)
        if self.logged.centred != point.centred or memcmp(
            self.logged.parameter, point.parameter, sizeof(point.parameter)
        ):
            return self.evaluate(point)
        point.likelihood = self.logged.likelihood
        return 0

    cdef int differentiate(
        self, const Point* point, int wanted, bint with_curvature, Slopes* slopes
    ) except -1 nogil:
        # For a point that has just been settled, and the parameters whose bits are set in `wanted`.
        # The outer product misses the curvature of a narrow peak that has a value on its tip.
        # `with_curvature` adds that, for the steps of a search.
        cdef double score[<int>PARAMETERS][BLOCK]
        cdef double[BLOCK] z, step, moved_z, ahead, behind
        cdef const double* parameter = &point.parameter[0]
        cdef const double* logs
        cdef double width = peak_width(point), scale = exp(parameter[LOG_SCALE])
        cdef double log_scale = parameter[LOG_SCALE], total = self.sample.filled.total
        cdef double slope, bend, weight
        cdef double change[<int>PARAMETERS]
        cdef Point moved[<int>PARAMETERS]
        cdef Py_ssize_t i, k, n, start = 0
        memset(slopes, 0, sizeof(Slopes))
        memset(score, 0, sizeof(score))
        self.centred = point.centred
        for k in range(PARAMETERS):
            moved[k] = point[0]
        moved[SHAPE].parameter[SHAPE] = moved_shape(parameter[SHAPE], 0.0, 2.0)
        moved[SECOND_SHAPE].parameter[SECOND_SHAPE] = moved_shape(parameter[SECOND_SHAPE], -1, 1)
        moved[LOC].parameter[LOC] += max(1e-6 * width * scale, 4.0 * EPSILON * fabs(parameter[LOC]))
        moved[LOG_SCALE].parameter[LOG_SCALE] += 1e-6
        for k in range(PARAMETERS):
            change[k] = (moved[k].parameter[k] - parameter[k]) / (scale if k == LOC else 1.0)
        if parameter[SHAPE] == 2.0:
            wanted &= ~(1 << SECOND_SHAPE)
        while start < self.nodes.count:
            n, logs = min(self.nodes.count - start, <Py_ssize_t>BLOCK), self.logs + start
            self.standardise(parameter, self.nodes.x + start, n, z)
            for k in range(LOC):
                if wanted >> k & 1:
                    self.standard_values(moved[k].parameter, z, n, ahead, NULL)
                    for i in range(n):
                        score[k][i] = (ahead[i] - log_scale - logs[i]) / change[k]
            if wanted >> LOC:  # One derivative in z serves both the location and the scale.
                for i in range(n):
                    step[i] = copysign(1e-5 if with_curvature else 1e-6, z[i])
                    step[i] *= fabs(z[i]) + width
                    moved_z[i] = z[i] + step[i]
                self.standard_values(parameter, moved_z, n, ahead, NULL)
                if with_curvature:
                    for i in range(n):
                        moved_z[i] = z[i] - step[i]
                    self.standard_values(parameter, moved_z, n, behind, NULL)
                for i in range(n):
                    slope = (ahead[i] - log_scale - logs[i]) / step[i]
                    if with_curvature:
                        bend = (slope - (logs[i] + log_scale - behind[i]) / step[i]) / step[i]
                        slope -= 0.5 * bend * step[i]
                        weight = self.nodes.weight[start + i] / total
                        slopes.matrix[(PARAMETERS + 1) * LOC] += weight * max(
                            -bend - slope * slope, 0.0
                        )
                    score[LOC][i] = -slope if wanted >> LOC & 1 else 0.0
                    score[LOG_SCALE][i] = -1.0 - z[i] * slope
            for i in range(n):
                add_scores(slopes, &score[0][i], self.nodes.weight[start + i] / total)
            start += n
        start = 0
        while start < self.sample.censored.count:
            n = min(self.sample.censored.count - start, <Py_ssize_t>BLOCK)
            self.log_masses(parameter, start, n, behind)
            for k in range(PARAMETERS):
                if wanted >> k & 1:
                    self.log_masses(moved[k].parameter, start, n, ahead)
                    for i in range(n):
                        score[k][i] = (ahead[i] - behind[i]) / change[k]
            for i in range(n):
                add_scores(slopes, &score[0][i], self.sample.censored.weight[start + i] / total)
            start += n
        return 0
