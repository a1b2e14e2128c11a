"""The two-piece generalized Gaussian law as a model to fit, with the shapes beta and xi.

Dividing the distances right of loc by xi, and multiplying those left of it, gives the distances of
the symmetric law. The left side holds the share 1 / (1 + xi**2) of the mass. The densities are
in gennorm_model.pyx, which treats the symmetric law as the case xi = 1.
"""

cimport cython
from libc.math cimport INFINITY, NAN, sqrt

from ..fit_search.climb cimport climb
from ..fit_search.search cimport TRUE_RISE
from ..fit_search.survey cimport GRID_COLUMNS, SurveyGrid, filled_grid
from ..fitting.distances cimport MOVING_TREE
from ..fitting.model cimport (
    FOUND, LOC, LOG_SCALE, NO_MAXIMUM, PARAMETERS, SECOND_SHAPE, SHAPE, Estimate, is_free,
    rescale_error,
)
from ..fitting.powers cimport AbsoluteMoments, absolute_sums
from ..fitting.sample cimport Values, count_below, count_up_to, quantile, reach, weight_between
from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport exp
from ..vector.floats cimport clamp
from .gennorm_model cimport ROW_BETAS, Gennorm, shape_of
from .location cimport HIGHEST_XI, Cusps, Problem, find_modes

cdef double[GRID_COLUMNS] COLUMN_XIS = [0.1, 0.33, 0.6, 1.0, 1.7, 3.0, 10.0]
cdef SurveyGrid SKEW_GRID
# With less of a side in view, intervals for the mode cover less than 92% of the time.
cdef double MOST_HIDDEN = 0.25  # The share of the side that is censored beyond the exact values.
cdef double LEAST_ROOM = 3.0  # The values on the side, in standard errors of the mode's rank.


cdef inline void set_entry(double* matrix, int i, int j, double value) noexcept nogil:
    matrix[PARAMETERS * i + j] = matrix[PARAMETERS * j + i] = value


@cython.final
cdef class SkewGennorm(Gennorm):
    def __init__(self):
        Gennorm.__init__(self, False)
        self.shapes, self.has_unsorted_estimate = 2, False
        self.lower[SECOND_SHAPE], self.upper[SECOND_SHAPE] = 1.0 / HIGHEST_XI, HIGHEST_XI
        self.grid = filled_grid(self, &SKEW_GRID, ROW_BETAS, COLUMN_XIS, GRID_COLUMNS)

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
        self.distances.summarise(values, MOVING_TREE)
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

    cdef int finish_climb(self, Estimate* point, int free, int verdict) except -1 nogil:
        # If the outermost bin hides the short side, a climb stalls on its way to the bound of xi.
        cdef const Values* values = &self.sample.filled
        cdef Py_ssize_t below = count_below(values, point.parameter[LOC])
        cdef Estimate lopsided = point[0]
        cdef double* parameter = lopsided.parameter
        if self.sample.step and free >> SECOND_SHAPE & 1 and not 1 < below < values.count - 1:
            parameter[SECOND_SHAPE] = HIGHEST_XI if below <= 1 else 1.0 / HIGHEST_XI
            if is_free(self, LOG_SCALE):
                parameter[LOG_SCALE] += self.log_width(point.parameter) - self.log_width(parameter)
            if climb(self, &lopsided, free & ~(1 << SECOND_SHAPE)) != NO_MAXIMUM:
                if (point.likelihood - lopsided.likelihood) * self.observations < TRUE_RISE:
                    point[0] = lopsided
        return Gennorm.finish_climb(self, point, free, verdict)

    cdef int covariance(
        self, const double* parameter, const bint* used, double* matrix
    ) except -1 nogil:
        # A free xi and loc trade off along a curve. The information describes that only while the
        # data reach well beyond the mode on both sides.
        cdef const Values* values = &self.sample.filled
        cdef Py_ssize_t k = count_below(values, parameter[LOC]), last = values.count - 1
        cdef double seen = min(weight_between(values, 1, k), weight_between(values, k, last))
        if not Gennorm.covariance(self, parameter, used, matrix):
            return False
        if not (is_free(self, LOC) and is_free(self, SECOND_SHAPE)):
            return True
        if self.sample.hides_tail(parameter[LOC], 0.0, MOST_HIDDEN):
            return False
        if not used[<int>LOC]:
            return True
        # The error of loc as a share of the sample, and the shorter side in units of that.
        cdef double variance = matrix[(PARAMETERS + 1) * LOC] / self.sample.size()
        cdef double room = seen / values.total / (sqrt(variance) * exp(self.log_peak(parameter)))
        # In simulations, the true error of loc is greater by about 1 / room.
        rescale_error(matrix, LOC, 1.0 + 1.0 / room)
        return room >= LEAST_ROOM

    cdef int information(self, const double* parameter, double* matrix) except -1 nogil:
        # The other entries are those of the symmetric law. With T = abs(z)**beta, the score of
        # log(xi) is sign(z) * beta * T less the mean of sign(z).
        cdef double beta = shape_of(parameter), xi = parameter[SECOND_SHAPE]
        cdef double mean_sign = (xi - 1.0 / xi) / (xi + 1.0 / xi)
        Gennorm.information(self, parameter, matrix)
        set_entry(matrix, SECOND_SHAPE, SHAPE, mean_sign * matrix[LOG_SCALE] / xi)
        set_entry(matrix, SECOND_SHAPE, SECOND_SHAPE, (1.0 + beta - mean_sign**2) / (xi * xi))
        set_entry(matrix, SECOND_SHAPE, LOG_SCALE, mean_sign * beta / xi)
        set_entry(
            matrix, SECOND_SHAPE, LOC,
            2.0 * beta * exp(-log_gamma1p(1.0 / beta)) / (1.0 + xi * xi),
        )
        return 0
