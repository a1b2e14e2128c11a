from .model cimport PARAMETERS, Model
from .sample cimport Values

cdef struct Point:
    double parameter[<int>PARAMETERS]
    double likelihood
    bint centred  # Whether the location is that of S0. Otherwise it is the origin, as in S1.

cdef struct Slopes:
    # The mean of the scores and of their outer products. The location is in units of the scale.
    double gradient[<int>PARAMETERS]
    double matrix[<int>PARAMETERS * <int>PARAMETERS]


cdef class StableLikelihood(Model):
    cdef bint user_centred  # Whether the user's parameterization is S0.
    cdef bint centred  # How the methods of Model read a location. It is the user's between fits.
    cdef double observations
    cdef Values nodes  # The condensed values, in rising order.
    cdef double* logs  # Their log densities at the point `logged`.
    cdef Point logged
    cdef Py_ssize_t capacity
    cdef double centre, resolution  # Where the nodes are closest, and the detail that they show.

    cdef double shift(self, const double* parameter) noexcept nogil
    cdef void shift_slopes(self, const double* parameter, double* slopes) noexcept nogil
    cdef void convert(self, Point* point, bint centred) noexcept nogil
    cdef int standard_values(
        self, const double* parameter, const double* z, Py_ssize_t n, double* logs, double* logit
    ) except -1 nogil
    cdef void standardise(
        self, const double* parameter, const double* x, Py_ssize_t n, double* z
    ) noexcept nogil
    cdef int add_node(self, double x, double weight) except -1 nogil
    cdef int condense(self, double centre, double width, double ratio) except -1 nogil
    cdef int evaluate(self, Point* point) except -1 nogil
    cdef int settle(self, Point* point) except -1 nogil
    cdef int differentiate(
        self, const Point* point, int wanted, bint with_curvature, Slopes* slopes
    ) except -1 nogil


cdef inline bint suits_s0(double alpha) noexcept nogil:
    # Whether the search uses the location of S0 for this alpha.
    return alpha >= 0.6


cdef double tangent(double alpha) noexcept nogil
cdef double alpha_with_tangent(double value) noexcept nogil
cdef double peak_width(const Point* point) noexcept nogil
