"""The two-piece generalized Gaussian law as a model to fit, with the shapes beta and xi.

Dividing the distances right of loc by xi, and multiplying those left of it, gives the distances of
the symmetric law. The left side holds the share 1 / (1 + xi**2) of the mass.
"""

cimport cython
from libc.math cimport INFINITY, NAN, fabs, sqrt
from libc.stdlib cimport free

from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport exp, log
from ..vector.floats cimport BLOCK, LN2, clamp
from .gennorm_model cimport Gennorm, shape_of
from .location cimport OUTLYING, Cusps
from .model cimport FOUND, LOC, LOG_SCALE, PARAMETERS, SECOND_SHAPE, SHAPE, Estimate, is_free
from .powers cimport AbsoluteMoments, absolute_sums
from .sample cimport (
    Values, count_below, count_up_to, quantile, reach, resized, weight_at, weight_between,
)
from .sides cimport HIGHEST_XI, Problem, Skew, find_modes, gathered_skew, scale_terms


cdef void symmetrise(
    const double* parameter, const double* x, Py_ssize_t n, double* symmetric, double* y
) noexcept nogil:
    # Fill the parameters of the symmetric law about 0, and the values that correspond to x.
    cdef double xi = parameter[SECOND_SHAPE], loc = parameter[LOC]
    cdef Py_ssize_t i
    for i in range(PARAMETERS):
        symmetric[i] = 0.0 if i == LOC else parameter[i]
    for i in range(n):
        y[i] = (x[i] - loc) * xi if x[i] < loc else (x[i] - loc) / xi


cdef void pull_in_outliers(
    const Values* values, double centre, double radius, double beta, Values* near
) noexcept nogil:
    # Copy the values, with one value at the radius in place of those beyond it on each side. Its
    # weight gives the sum of abs(x - loc)**beta the same slope in loc, for a loc near the centre.
    cdef double x, weight
    cdef Py_ssize_t i
    near.count, near.total = 0, 0.0
    for i in range(values.count):
        x, weight = clamp(values.x[i], centre - radius, centre + radius), weight_at(values, i)
        if x != values.x[i]:
            weight *= exp((beta - 1.0) * (log(fabs(values.x[i] - centre)) - log(radius)))
        if not near.count or x != near.x[near.count - 1]:
            near.x[near.count], near.weight[near.count] = x, 0.0
            near.count += 1
        near.weight[near.count - 1] += weight
        near.total += weight


cdef inline void set_entry(double* matrix, int i, int j, double value) noexcept nogil:
    matrix[PARAMETERS * i + j] = matrix[PARAMETERS * j + i] = value


@cython.final
cdef class SkewGennorm(Gennorm):
    def __init__(self):
        Gennorm.__init__(self, False)
        self.shapes, self.has_unsorted_estimate = 2, False
        self.lower[SECOND_SHAPE], self.upper[SECOND_SHAPE] = 1.0 / HIGHEST_XI, HIGHEST_XI

    cdef int prepare(self) except -1 nogil:
        cdef int verdict = Gennorm.prepare(self)
        self.distances.apart = True
        return verdict

    cdef double first_mode(self) except? -1.0 nogil:
        # The location that gives the left side its share of the mass. For a free xi, that of the
        # best asymmetric Laplace law does so with xi**2 as the ratio of the sides' mean distances.
        cdef const Values* values = &self.sample.filled
        cdef double xi = self.fixed[SECOND_SHAPE]
        cdef Problem problem = Problem(NAN, NAN, NAN, INFINITY)
        cdef Cusps modes
        if xi == xi or values.count == 1:
            return quantile(values, clamp(1.0 / (1.0 + xi * xi), 1e-15, 1.0) if xi == xi else 0.5)
        self.distances.summarise(values, 200)
        find_modes(self.distances, &problem, 1.0, quantile(values, 0.5), 0.0, False, &modes)
        return modes.loc[0]

    cdef int estimate_quickly(self, Estimate* estimate) except -1 nogil:
        # As in BRISQUE, xi**2 is the ratio of the root mean squares of the two sides.
        cdef const Values* values = &self.sample.filled
        cdef double loc = self.first_mode() if is_free(self, LOC) else self.fixed[LOC]
        cdef double unit = clamp(reach(values, loc), 1e-300, 1e300)
        cdef double xi = self.fixed[SECOND_SHAPE]
        cdef Py_ssize_t below = count_below(values, loc), above = count_up_to(values, loc)
        cdef const double* upper_weight = NULL
        cdef AbsoluteMoments left, right, means
        if values.weight:
            upper_weight = values.weight + above
        left = absolute_sums(values.x, values.weight, below, loc, 1.0 / unit)
        right = absolute_sums(values.x + above, upper_weight, values.count - above, loc, 1.0 / unit)
        if xi != xi and left.second > 0.0 and right.second > 0.0:
            xi = right.second / weight_between(values, above, values.count)
            xi = sqrt(sqrt(xi / (left.second / weight_between(values, 0, below))))
            xi = clamp(xi, 1.0 / HIGHEST_XI, HIGHEST_XI)
        elif xi != xi:
            xi = HIGHEST_XI if right.second > 0.0 else 1.0 / HIGHEST_XI if below else 1.0
        estimate.parameter[SECOND_SHAPE], estimate.parameter[LOC] = xi, loc
        # These are the moments of the symmetric law with the same beta and scale.
        means.first = (left.first + right.first) * (xi + 1.0 / xi) / (xi * xi + 1.0 / (xi * xi))
        means.second = (left.second + right.second) / (xi * xi - 1.0 + 1.0 / (xi * xi))
        means.first, means.second = means.first / values.total, means.second / values.total
        self.match_sums(means, unit, self.farthest(estimate.parameter), estimate)
        return FOUND

    cdef int maximise(self, Estimate* estimate) except -1 nogil:
        cdef int verdict = Gennorm.maximise(self, estimate)
        if is_free(self, LOC) and not self.sample.censored.count and verdict == FOUND:
            if estimate.parameter[SHAPE] <= 1.0 and self.refine_mode(estimate.parameter):
                estimate.likelihood = self.likelihood(estimate.parameter)
        return verdict

    cdef int refine_mode(self, double* parameter) except -1 nogil:
        # A far outlier swamps the differences between cusps in rounding. So the search for loc is
        # repeated with the outliers pulled in. Returns whether there were any.
        cdef const Values* values = &self.sample.filled
        cdef double centre = quantile(values, 0.5), radius = OUTLYING * self.sample.spread
        cdef Problem problem = Problem(NAN, NAN, log(parameter[SECOND_SHAPE]), INFINITY)
        cdef Values near
        cdef Cusps modes
        if not fabs(parameter[LOC] - centre) < radius < reach(values, centre):
            return False
        near.x = <double*>resized(NULL, 2 * values.count * sizeof(double))
        near.weight = near.x + values.count
        try:
            pull_in_outliers(values, centre, radius, parameter[SHAPE], &near)
            self.distances.summarise(&near, 200)
            find_modes(self.distances, &problem, parameter[SHAPE], centre, 0.0, False, &modes)
            self.distances.summarise(values, 200)
        finally:
            free(near.x)
        if fabs(modes.loc[0] - centre) < 0.5 * radius:
            parameter[LOC] = modes.loc[0]
        return True

    cdef double farthest(self, const double* parameter) noexcept nogil:
        cdef const Values* values = &self.sample.filled
        cdef double xi = parameter[SECOND_SHAPE], loc = parameter[LOC]
        return max((loc - values.x[0]) * xi, (values.x[values.count - 1] - loc) / xi)

    cdef double exact_likelihood(self, const double* parameter) except? -1.0 nogil:
        cdef double beta = shape_of(parameter)
        cdef Problem problem = Problem(
            parameter[LOC], parameter[LOG_SCALE], log(parameter[SECOND_SHAPE]), NAN
        )
        cdef Skew skew
        self.distances.gather(problem.loc, beta, False)
        skew = gathered_skew(self.distances, &problem, beta)
        return self.sample.exact.total * (
            scale_terms(&problem, beta, skew.log_mean) - skew.log_stretch
            - log_gamma1p(1.0 / beta) - LN2
        )

    cdef int log_densities(
        self, const double* parameter, const double* x, Py_ssize_t n, double* out
    ) except -1 nogil:
        cdef double symmetric[<int>PARAMETERS]
        cdef double y[BLOCK]
        cdef double xi = parameter[SECOND_SHAPE], log_stretch = log(0.5 * (xi + 1.0 / xi))
        cdef Py_ssize_t i
        symmetrise(parameter, x, n, symmetric, y)
        Gennorm.log_densities(self, symmetric, y, n, out)
        for i in range(n):
            out[i] -= log_stretch
        return 0

    cdef int log_tails(
        self, const double* parameter, const double* x, Py_ssize_t n, double* below, double* above
    ) except -1 nogil:
        cdef double symmetric[<int>PARAMETERS]
        cdef double y[BLOCK]
        cdef double xi = parameter[SECOND_SHAPE]
        cdef double left = log(2.0 / (1.0 + xi * xi)), right = left + 2.0 * log(xi)
        cdef Py_ssize_t i
        symmetrise(parameter, x, n, symmetric, y)
        Gennorm.log_tails(self, symmetric, y, n, below, above)
        for i in range(n):
            if y[i] < 0.0:
                below[i] += left
                above[i] = log(1.0 - exp(below[i]))
            else:
                above[i] += right
                below[i] = log(1.0 - exp(above[i]))
        return 0

    cdef int information(self, const double* parameter, double* matrix) except -1 nogil:
        # The other entries are those of the symmetric law. With T = abs(z)**beta, the score of
        # log(xi) is sign(z) * beta * T - lean, where lean is the mean of sign(z).
        cdef double beta = shape_of(parameter), xi = parameter[SECOND_SHAPE]
        cdef double lean = (xi - 1.0 / xi) / (xi + 1.0 / xi)
        Gennorm.information(self, parameter, matrix)
        if not self.sample.censored.count:
            set_entry(matrix, SECOND_SHAPE, SHAPE, lean * matrix[LOG_SCALE] / xi)
            set_entry(matrix, SECOND_SHAPE, SECOND_SHAPE, (1.0 + beta - lean * lean) / (xi * xi))
            set_entry(matrix, SECOND_SHAPE, LOG_SCALE, lean * beta / xi)
            set_entry(
                matrix, SECOND_SHAPE, LOC,
                2.0 * beta * exp(-log_gamma1p(1.0 / beta)) / (1.0 + xi * xi),
            )
        return 0
