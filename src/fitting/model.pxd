from .sample cimport Sample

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


cdef class Model:
    cdef readonly int shapes
    cdef readonly bint has_unsorted_estimate
    cdef double lower[<int>PARAMETERS]
    cdef double upper[<int>PARAMETERS]
    cdef double fixed[<int>PARAMETERS]
    cdef Sample sample

    cdef int prepare(self) except -1 nogil
    cdef int estimate_quickly(self, Estimate* estimate) except -1 nogil
    cdef int estimate_unsorted(
        self, const double* x, Py_ssize_t count, Estimate* estimate
    ) except -1 nogil
    cdef int maximise(self, Estimate* estimate) except -1 nogil
    cdef int log_densities(
        self, const double* parameter, const double* x, Py_ssize_t n, double* out
    ) except -1 nogil
    cdef int log_tails(
        self, const double* parameter, const double* x, Py_ssize_t n, double* below, double* above
    ) except -1 nogil

    cdef double exact_likelihood(self, const double* parameter) except? -1.0 nogil
    cdef int information(self, const double* parameter, double* matrix) except -1 nogil
    cdef int covariance(
        self, const double* parameter, const bint* used, double* matrix
    ) except -1 nogil
    cdef bint is_regular(self, const double* parameter, int which) noexcept nogil
    cdef bint is_on_bound(self, const double* parameter) noexcept nogil
    cdef double log_width(self, const double* parameter) noexcept nogil
    cdef double collapse_point(self) noexcept nogil
    cdef void finish(self, double* parameter) noexcept nogil

    cdef int log_masses(
        self, const double* parameter, Py_ssize_t first, Py_ssize_t n, double* out
    ) except -1 nogil
    cdef double likelihood(self, const double* parameter) except? -1.0 nogil


cdef bint invert(double* matrix, const bint* used) noexcept nogil


cdef inline bint is_free(Model model, int which) noexcept nogil:
    return model.fixed[which] != model.fixed[which]


cdef inline int free_bits(Model model) noexcept nogil:
    # Bit k is set if parameter k is free.
    cdef int k, bits = 0
    for k in range(PARAMETERS):
        bits |= is_free(model, k) << k
    return bits
