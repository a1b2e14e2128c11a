"""The loop over samples that every univariate law shares, with the verdict and the covariance."""

cimport cython
cimport numpy as cnp
from libc.math cimport INFINITY, NAN, isfinite, ldexp

from ..vector.elementary cimport exp, log
from ..vector.floats cimport LN2, clamp, nearest_integer
from .model cimport (
    CONSTANT, FOUND, LOC, LOG_SCALE, NO_MAXIMUM, NOT_FINITE, ON_BOUND, PARAMETERS,
    SCALE_OUT_OF_RANGE, SHAPE, TIED, TIED_QUARTILES, UNDETERMINED, Estimate, Model, is_free,
)
from .sample cimport (
    Intervals, Rounding, Sample, Values, count_below, count_up_to, is_much_repeated, quantile,
    weight_between,
)

cnp.import_array()

cdef struct Result:
    # The record that ggdfast._fitting.samples.RESULT describes.
    double parameter[<int>PARAMETERS]  # In the user's units, with the scale itself.
    double verdict
    double ties  # How many observations are tied at `tied_value`, for a verdict of ties.
    double tied_value
    double observations
    double is_quick  # If the verdict is TIED or NO_MAXIMUM, whether the quick estimate stands in.

cdef Rounding DOUBLE_ROUNDING = Rounding(2.0 ** -34, 2.0 ** -21)
cdef Rounding SINGLE_ROUNDING = Rounding(2.0 ** -22, 2.0 ** -20)
cdef double SAME_LIKELIHOOD = 1e-7  # Two evaluations of one law may differ by this in the mean.
# The estimate of a scale is lognormal. That widens its error above the first of these variances of
# its logarithm. From the second, no symmetric interval describes it.
cdef double NORMAL_VARIANCE = 0.04, HOPELESS_VARIANCE = 2.0


cdef inline double* data_of(cnp.ndarray array) noexcept:
    return NULL if array is None else <double*>cnp.PyArray_DATA(array)


cdef bint is_too_constant(Model model, double value) noexcept nogil:
    # One value tells nothing of the shape, and tells the scale only by its distance from loc.
    return is_free(model, SHAPE) or is_free(model, LOG_SCALE) and (
        is_free(model, LOC) or model.fixed[LOC] == value
    )


cdef void count_ties(Sample sample, double point, Result* result) noexcept nogil:
    cdef const Values* values = &sample.exact
    cdef Py_ssize_t first = count_below(values, point), stop = count_up_to(values, point)
    result.ties = weight_between(values, first, stop) * sample.frequency
    result.tied_value = ldexp(point, sample.exponent)


cdef int judge(Model model, Estimate* estimate, Result* result) except -1 nogil:
    # Search from the quick estimate, and decide what to return.
    cdef Estimate best = estimate[0]
    cdef int verdict
    model.ordinary.likelihood = -INFINITY
    verdict = model.maximise(&best)
    estimate.likelihood = model.likelihood(estimate.parameter)
    # Where the quick estimate beats every maximum, the likelihood rises towards a collapsed law.
    if not best.likelihood > max(estimate.likelihood - SAME_LIKELIHOOD, -INFINITY):
        verdict = NO_MAXIMUM
    if verdict == UNDETERMINED or verdict != NO_MAXIMUM and not model.is_on_bound(best.parameter):
        estimate[0] = best
        return verdict
    count_ties(model.sample, model.collapse_point(), result)
    # On a few much repeated values, a bound wins only because of the ties.
    if verdict != NO_MAXIMUM and not is_much_repeated(result.ties, model.sample.size()):
        estimate[0] = best
        return ON_BOUND
    # A result with a warning is used all the same, so the likelier of two laws stands in.
    if model.ordinary.likelihood > estimate.likelihood:
        estimate[0], result.is_quick = model.ordinary, False
    return TIED if result.ties >= 2.0 else NO_MAXIMUM


cdef int write_covariance(
    Model model, const Estimate* estimate, const Result* result, bint applies, double* out
) except -1 nogil:
    cdef double matrix[<int>PARAMETERS * <int>PARAMETERS]
    cdef bint used[<int>PARAMETERS]
    cdef double unit[<int>PARAMETERS]
    cdef double value, variance
    cdef int i, j
    if applies:
        for i in range(PARAMETERS):
            used[i] = is_free(model, i) and model.is_regular(estimate.parameter, i)
        applies = model.covariance(estimate.parameter, used, matrix)
    for i in range(PARAMETERS):
        unit[i] = result.parameter[LOG_SCALE] if i >= LOC else 1.0
        if applies and used[i] and i == LOG_SCALE:
            variance = matrix[(PARAMETERS + 1) * i] / result.observations
            variance = variance if variance < HOPELESS_VARIANCE else NAN
            # A variance v of the logarithm gives a relative variance of about v * exp(1.5 * v).
            unit[i] *= exp(0.75 * (clamp(variance, NORMAL_VARIANCE, INFINITY) - NORMAL_VARIANCE))
        for j in range(i + 1):
            value = NAN if is_free(model, i) and is_free(model, j) else 0.0
            if applies and used[i] and used[j]:
                value = matrix[PARAMETERS * i + j] / result.observations * unit[i] * unit[j]
            out[PARAMETERS * i + j] = out[PARAMETERS * j + i] = value
    return 0


@cython.final
cdef class Batch:
    """Fits one law to sample after sample.

    With `quick`, it gives the law's quick estimate. `single` says that the data were float32.
    A `resolution` above 0 is the step to which they were rounded.
    """

    cdef Model model
    cdef bint quick
    cdef Rounding rounding
    cdef double resolution
    cdef double* exact  # With censored data, the sorted values that are not censored.
    cdef Py_ssize_t exact_count
    cdef Intervals intervals
    cdef object kept_alive

    def __init__(self, Model model not None, bint quick, bint single, double resolution):
        self.model, self.quick, self.resolution = model, quick, resolution
        self.rounding = SINGLE_ROUNDING if single else DOUBLE_ROUNDING

    def censor(self, cnp.ndarray exact, cnp.ndarray low, cnp.ndarray high, cnp.ndarray counts):
        """Declare that the one row of the next `run` only stands in for these observations."""
        self.kept_alive = exact, low, high, counts
        self.exact, self.exact_count = data_of(exact), len(exact)
        self.intervals = Intervals(data_of(low), data_of(high), data_of(counts), len(counts))

    def run(
        self, cnp.ndarray rows, cnp.ndarray weights, bint ordered, cnp.ndarray fixed,
        cnp.ndarray results, cnp.ndarray covariances,
    ):
        """Fit each row. All arrays are C-contiguous, and all but `results` are float64.

        Rows are sorted, and they and their weights are overwritten. If `ordered` is false, they are
        left alone and go to the model's estimate for unsorted values. `fixed` has four parameters a
        row, with NaN for the free ones. `weights` and `covariances` may be None.
        """
        cdef Py_ssize_t row, count = cnp.PyArray_DIM(rows, 0), length = cnp.PyArray_DIM(rows, 1)
        cdef double* x = data_of(rows)
        cdef double* weight = data_of(weights)
        cdef const double* given = data_of(fixed)
        cdef Result* result = <Result*>data_of(results)
        cdef double* covariance = data_of(covariances)
        cdef Estimate estimate
        cdef int verdict, exponent
        with nogil:
            for row in range(count):
                if ordered:
                    verdict = self.fit(x, weight, length, given, &estimate, result)
                    exponent = self.model.sample.exponent
                else:
                    self.hold(given, 0)
                    result.observations = length
                    verdict, exponent = self.model.estimate_unsorted(x, length, &estimate), 0
                    self.model.sample.spend(length >> 2)
                verdict = self.report(verdict, &estimate, exponent, given, result)
                if covariance:
                    write_covariance(
                        self.model, &estimate, result, verdict == FOUND and not self.quick,
                        covariance + PARAMETERS * PARAMETERS * row,
                    )
                x, given, result = x + length, given + <int>PARAMETERS, result + 1
                weight = weight + length if weight else NULL

    cdef void hold(self, const double* given, int exponent) noexcept nogil:
        # Give the model its fixed parameters, in standard units.
        cdef int k
        for k in range(PARAMETERS):
            self.model.fixed[k] = given[k]
        if exponent:
            self.model.fixed[LOC] = ldexp(given[LOC], -exponent)
        if not is_free(self.model, LOG_SCALE):
            self.model.fixed[LOG_SCALE] = log(given[LOG_SCALE]) - exponent * LN2

    cdef int fit(
        self, double* x, double* weight, Py_ssize_t length, const double* given,
        Estimate* estimate, Result* result,
    ) except -1 nogil:
        cdef bint usable = self.model.sample.load(x, weight, length, given[LOC])
        cdef int verdict
        self.hold(given, self.model.sample.exponent)
        if not usable:
            return NOT_FINITE
        if self.intervals.count:
            self.model.sample.censor(self.exact, self.exact_count, self.intervals)
        elif self.resolution:
            self.model.sample.take_as_rounded(self.resolution)
        verdict = self.model.prepare()
        if is_free(self.model, SHAPE) and not self.quick:
            self.model.sample.join_near_ties(self.rounding, self.model.fixed[LOC])
        if self.model.sample.filled.count == 1 and is_too_constant(self.model, x[0]):
            return CONSTANT
        result.observations, result.is_quick = self.model.sample.size(), True
        if verdict == FOUND:
            verdict = self.model.estimate_quickly(estimate)
        if verdict == TIED_QUARTILES:
            count_ties(self.model.sample, quantile(&self.model.sample.filled, 0.5), result)
        if self.quick or verdict >= NOT_FINITE:
            return verdict
        return judge(self.model, estimate, result)

    cdef int report(
        self, int verdict, const Estimate* estimate, int exponent, const double* given,
        Result* result,
    ) noexcept nogil:
        # Return to the user's units, and complete the verdict.
        cdef double* parameter = result.parameter
        cdef double log_scale = clamp(estimate.parameter[LOG_SCALE], -1e4, 1e4), twos
        cdef int k
        if verdict == FOUND and self.model.is_on_bound(estimate.parameter):
            verdict = ON_BOUND
        if verdict < NOT_FINITE:
            for k in range(PARAMETERS):
                parameter[k] = estimate.parameter[k]
            if exponent:
                parameter[LOC] = ldexp(parameter[LOC], exponent)
            # The scale may fit in a double in the user's units alone.
            twos = nearest_integer(log_scale / LN2) if log_scale == log_scale else 0.0
            parameter[LOG_SCALE] = ldexp(exp(log_scale - twos * LN2), <int>twos + exponent)
            for k in range(PARAMETERS):
                parameter[k] = parameter[k] if is_free(self.model, k) else given[k]
            self.model.finish(parameter)
            if not (0.0 < parameter[LOG_SCALE] < INFINITY and isfinite(parameter[LOC])):
                verdict = SCALE_OUT_OF_RANGE
        if verdict >= NOT_FINITE:
            for k in range(PARAMETERS):
                parameter[k] = NAN
        result.verdict = verdict
        return verdict
