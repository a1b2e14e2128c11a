"""What a law must supply to be fitted, and the likelihood and information that follow from it."""

from libc.math cimport INFINITY, NAN

from ..vector.elementary cimport exp, log
from ..vector.floats cimport BLOCK
from .sample cimport Sample, heaviest, weight_at

cdef enum:
    # The places of the parameters. A law with one shape leaves the second place fixed at 0.
    SHAPE, SECOND_SHAPE, LOC, LOG_SCALE, PARAMETERS

cpdef enum Verdict:
    FOUND
    # A law is returned, with a warning.
    ON_BOUND
    TIED
    NO_MAXIMUM
    UNCONVERGED
    # No law is returned.
    NOT_FINITE
    CONSTANT
    OUTSIDE_SUPPORT
    SCALE_OUT_OF_RANGE

cdef struct Estimate:
    double parameter[<int>PARAMETERS]  # In the standard units of the sample.
    double likelihood  # The mean log-likelihood of an observation.


cdef inline bint is_free(Model model, int which) noexcept nogil:
    return model.fixed[which] != model.fixed[which]


cdef inline int free_bits(Model model) noexcept nogil:
    # Bit k is set if parameter k is free.
    cdef int k, bits = 0
    for k in range(PARAMETERS):
        bits |= is_free(model, k) << k
    return bits


cdef double DIFFERENCE_STEP = 1e-5  # The relative step of the numerical scores.


cdef bint invert(double* matrix, const bint* used) noexcept nogil:
    # Invert the used rows and columns in place, by Gauss-Jordan elimination.
    # Returns whether they are positive definite.
    cdef double pivot, factor
    cdef int i, j, k
    for k in range(PARAMETERS):
        if not used[k]:
            continue
        pivot, matrix[PARAMETERS * k + k] = matrix[PARAMETERS * k + k], 1.0
        if not 0.0 < pivot < INFINITY:
            return False
        for j in range(PARAMETERS):
            matrix[PARAMETERS * k + j] /= pivot
        for i in range(PARAMETERS):
            if i != k and used[i]:
                factor, matrix[PARAMETERS * i + k] = matrix[PARAMETERS * i + k], 0.0
                for j in range(PARAMETERS):
                    matrix[PARAMETERS * i + j] -= factor * matrix[PARAMETERS * k + j]
    return True


cdef class Model:
    """A law as the fits see it. An instance serves one call of ``fit``, so it may keep buffers.

    The constructor sets `shapes`, and narrows the bounds `lower` and `upper` of the search. Before
    each sample, the batch loop sets `sample`, and `fixed`, which is NaN for a free parameter.
    All parameters are in the sample's standard units. Methods that return an int return a Verdict.
    """

    cdef readonly int shapes
    cdef readonly bint has_unsorted_estimate
    cdef double lower[<int>PARAMETERS]
    cdef double upper[<int>PARAMETERS]
    cdef double fixed[<int>PARAMETERS]
    cdef Sample sample

    def __cinit__(self):
        for k in range(PARAMETERS):
            self.lower[k], self.upper[k] = -INFINITY, INFINITY

    # A law overrides the next six methods, the third only if it sets has_unsorted_estimate.

    cdef int prepare(self) except -1 nogil:
        # Look at a new sample, and refuse it if the fixed parameters leave it outside the support.
        return FOUND

    cdef int estimate_quickly(self, Estimate* estimate) except -1 nogil:
        # Estimate the free parameters from sample.filled, and copy the fixed ones. The result
        # must have a finite likelihood, because it stands in where there is no maximum.
        with gil:
            raise NotImplementedError

    cdef int estimate_unsorted(
        self, const double* x, Py_ssize_t count, Estimate* estimate
    ) except -1 nogil:
        # The same for a fixed location, straight from unchecked values in the user's units.
        with gil:
            raise NotImplementedError

    cdef int maximise(self, Estimate* estimate) except -1 nogil:
        # Replace the quick estimate by the highest maximum, with its likelihood. A law that has
        # shrunk onto a point is no maximum. Returns FOUND, UNCONVERGED or NO_MAXIMUM.
        with gil:
            raise NotImplementedError

    cdef int log_densities(
        self, const double* parameter, const double* x, Py_ssize_t n, double* out
    ) except -1 nogil:
        # For n <= BLOCK.
        with gil:
            raise NotImplementedError

    cdef int log_tails(
        self, const double* parameter, const double* x, Py_ssize_t n, double* below, double* above
    ) except -1 nogil:
        # The logarithms of the cdf and of the survival function, for n <= BLOCK. x may be infinite.
        with gil:
            raise NotImplementedError

    # A law overrides the next eight methods where it knows better.

    cdef double exact_likelihood(self, const double* parameter) except? -1.0 nogil:
        # The weighted sum of the log densities of the values that are not censored.
        cdef double logs[BLOCK]
        cdef double result = 0.0
        cdef Py_ssize_t i, n, start = 0
        while start < self.sample.exact.count:
            n = min(self.sample.exact.count - start, <Py_ssize_t>BLOCK)
            self.log_densities(parameter, self.sample.exact.x + start, n, logs)
            for i in range(n):
                result += weight_at(&self.sample.exact, start + i) * logs[i]
            start += n
        return result

    cdef int information(self, const double* parameter, double* matrix) except -1 nogil:
        # Fill the Fisher information of one observation about the shapes, loc / scale and
        # log(scale). This estimate is the mean outer product of the sample's scores.
        cdef double score[<int>PARAMETERS][BLOCK]
        cdef double weight
        cdef Py_ssize_t i, j, k, n, start = 0, exact = self.sample.exact.count
        cdef Py_ssize_t count = exact + self.sample.censored.count
        for k in range(PARAMETERS * PARAMETERS):
            matrix[k] = 0.0
        while start < count:
            n = min((exact if start < exact else count) - start, <Py_ssize_t>BLOCK)
            for k in range(PARAMETERS):
                fill_scores(self, parameter, k, start, n, score[k])
            for i in range(n):
                if start < exact:
                    weight = weight_at(&self.sample.exact, start + i)
                else:
                    weight = self.sample.censored.weight[start - exact + i]
                weight /= self.sample.filled.total
                for j in range(PARAMETERS):
                    for k in range(PARAMETERS):
                        matrix[PARAMETERS * j + k] += weight * score[j][i] * score[k][i]
            start += n
        return 0

    cdef int covariance(
        self, const double* parameter, const bint* used, double* matrix
    ) except -1 nogil:
        # Fill the inverse of the information about the used parameters. Returns whether it exists.
        self.information(parameter, matrix)
        return invert(matrix, used)

    cdef bint is_regular(self, const double* parameter, int which) noexcept nogil:
        # Whether the Fisher information describes the error of this parameter's estimate.
        return self.lower[which] < parameter[which] < self.upper[which]

    cdef bint is_on_bound(self, const double* parameter) noexcept nogil:
        # Whether a free shape has reached a bound that is not an ordinary law.
        cdef int k
        for k in range(self.shapes):
            if is_free(self, k) and not self.lower[k] < parameter[k] < self.upper[k]:
                return True
        return False

    cdef double log_width(self, const double* parameter) noexcept nogil:
        # The logarithm of the width of the bulk of the law at scale 1.
        return 0.0

    cdef double collapse_point(self) noexcept nogil:
        # Where a law would shrink to, if the likelihood has no maximum.
        if not is_free(self, LOC):
            return self.fixed[LOC]
        if not self.sample.exact.count:
            return NAN
        return self.sample.exact.x[heaviest(&self.sample.exact)]

    cdef void finish(self, double* parameter) noexcept nogil:
        # Adjust a result. Here it is in the user's units, with the scale in place of its logarithm.
        pass

    # The rest is the same for every law.

    cdef int log_masses(
        self, const double* parameter, Py_ssize_t first, Py_ssize_t n, double* out
    ) except -1 nogil:
        # The log probabilities of n <= BLOCK censored observations.
        cdef double[BLOCK] below_low, above_low, below_high, above_high
        cdef const double* low = self.sample.censored.low + first
        cdef const double* high = self.sample.censored.high + first
        cdef double larger, ratio, middle
        cdef Py_ssize_t i
        cdef bint has_low = False, has_high = False
        for i in range(n):
            has_low, has_high = has_low or low[i] > -INFINITY, has_high or high[i] < INFINITY
        if has_low:
            self.log_tails(parameter, low, n, below_low, above_low)
        if has_high:
            self.log_tails(parameter, high, n, below_high, above_high)
        for i in range(n):
            if high[i] == INFINITY or low[i] == -INFINITY:
                out[i] = above_low[i] if high[i] == INFINITY else below_high[i]
                continue
            # The smaller tails lose less in the subtraction.
            larger = min(below_high[i], above_low[i])
            ratio = (below_low[i] if larger == below_high[i] else above_high[i]) - larger
            if larger == -INFINITY:
                out[i] = larger
            elif ratio < -1e-6:
                out[i] = larger + log(1.0 - exp(ratio))
            else:  # The tails would cancel, and the density hardly varies over the interval.
                middle = 0.5 * (low[i] + high[i])
                self.log_densities(parameter, &middle, 1, out + i)
                out[i] += log(high[i] - low[i])
        return 0

    cdef double likelihood(self, const double* parameter) except? -1.0 nogil:
        # The mean log-likelihood of an observation, censored or not. It is never NaN.
        cdef double logs[BLOCK]
        cdef double result = self.exact_likelihood(parameter) if self.sample.exact.count else 0.0
        cdef Py_ssize_t i, n, start = 0
        while start < self.sample.censored.count:
            n = min(self.sample.censored.count - start, <Py_ssize_t>BLOCK)
            self.log_masses(parameter, start, n, logs)
            for i in range(n):
                result += self.sample.censored.weight[start + i] * logs[i]
            start += n
        return result / self.sample.filled.total if result == result else -INFINITY


cdef int fill_scores(
    Model model, const double* parameter, int which, Py_ssize_t start, Py_ssize_t n, double* out
) except -1 nogil:
    # Central differences in one parameter, for n observations. The censored follow the exact ones.
    cdef double logs[2][BLOCK]
    cdef double moved[<int>PARAMETERS]
    cdef double ends[2]
    cdef double step = DIFFERENCE_STEP, unit = 1.0
    cdef Py_ssize_t i, side
    if not (is_free(model, which) and model.is_regular(parameter, which)):
        for i in range(n):
            out[i] = 0.0
        return 0
    if which == SHAPE:
        step *= parameter[SHAPE]
    elif which == LOC:
        unit = exp(parameter[LOG_SCALE])
        step *= 10.0 * unit
    ends[0] = max(parameter[which] - step, model.lower[which])
    ends[1] = min(parameter[which] + step, model.upper[which])
    for side in range(2):
        for i in range(PARAMETERS):
            moved[i] = ends[side] if i == which else parameter[i]
        if start < model.sample.exact.count:
            model.log_densities(moved, model.sample.exact.x + start, n, logs[side])
        else:
            model.log_masses(moved, start - model.sample.exact.count, n, logs[side])
    for i in range(n):
        out[i] = (logs[1][i] - logs[0][i]) * (unit / (ends[1] - ends[0]))
    return 0
