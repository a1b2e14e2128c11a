"""What a law must supply to be fitted."""

from libc.math cimport INFINITY, NAN

from .sample cimport Sample, heaviest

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
    TIED_QUARTILES
    UNDETERMINED
    # No law is returned.
    NOT_FINITE
    CONSTANT
    OUTSIDE_SUPPORT
    SCALE_OUT_OF_RANGE

cdef struct Estimate:
    double parameter[<int>PARAMETERS]  # In the standard units of the sample.
    double likelihood  # The mean log-likelihood of an observation.
    bint centred  # For the stable law, whether the location is that of S0 and not that of S1.

cdef double CERTAIN = -1e-5  # A mean log probability above this has no maximum, only a limit of 0.


cdef inline bint is_free(Model model, int which) noexcept nogil:
    return model.fixed[which] != model.fixed[which]


cdef inline int free_bits(Model model) noexcept nogil:
    # Bit k is set if parameter k is free.
    cdef int k, bits = 0
    for k in range(PARAMETERS):
        bits |= is_free(model, k) << k
    return bits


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


cdef void rescale_error(double* covariance, int which, double factor) noexcept nogil:
    # Multiply one parameter's standard error, and keep the correlations.
    cdef int k
    for k in range(PARAMETERS):
        covariance[PARAMETERS * which + k] *= factor
        covariance[PARAMETERS * k + which] *= factor


cdef class Model:
    """A law as the fits see it. An instance serves one call of ``fit``, so it may keep buffers.

    The constructor sets `shapes`, and narrows the bounds `lower` and `upper` of the search. Before
    each sample, the batch loop loads `sample`, and sets `fixed`, which is NaN for a free parameter.
    All parameters are in the sample's standard units. Methods that return an int return a Verdict.
    """

    cdef readonly int shapes
    cdef readonly bint has_unsorted_estimate
    cdef double lower[<int>PARAMETERS]
    cdef double upper[<int>PARAMETERS]
    cdef double fixed[<int>PARAMETERS]
    cdef Sample sample
    cdef Estimate ordinary  # The best law off the bounds that `maximise` has climbed to.

    def __cinit__(self):
        self.sample = Sample()
        for k in range(PARAMETERS):
            self.lower[k], self.upper[k] = -INFINITY, INFINITY

    # A law overrides the next six methods, the third only if it sets has_unsorted_estimate.

    cdef int prepare(self) except -1 nogil:
        # Look at a new sample, and refuse it if the fixed parameters leave it outside the support.
        return FOUND

    cdef int estimate_quickly(self, Estimate* estimate) except -1 nogil:
        # Estimate the free parameters from sample.filled, and copy the fixed ones. The result
        # must have a finite likelihood, because it may stand in where there is no maximum.
        raise NotImplementedError

    cdef int estimate_unsorted(
        self, const double* x, Py_ssize_t count, Estimate* estimate
    ) except -1 nogil:
        # The same for a fixed location, straight from unchecked values in the user's units.
        raise NotImplementedError

    cdef int maximise(self, Estimate* estimate) except -1 nogil:
        # Replace the quick estimate by the highest maximum, with its likelihood. A law that has
        # shrunk onto a point is no maximum. Returns FOUND, UNCONVERGED, UNDETERMINED or NO_MAXIMUM.
        # Whatever the verdict, it also sets `ordinary`, whose likelihood comes in as -inf.
        raise NotImplementedError

    cdef double likelihood(self, const double* parameter) except? -1.0 nogil:
        # The mean log-likelihood of an observation, censored or not. It is never NaN.
        raise NotImplementedError

    cdef int covariance(
        self, const double* parameter, const bint* used, double* matrix
    ) except -1 nogil:
        # Fill the inverse of one observation's information about the used parameters, with loc in
        # units of the scale. Returns whether it exists.
        raise NotImplementedError

    # A law overrides the other methods where it knows better.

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
