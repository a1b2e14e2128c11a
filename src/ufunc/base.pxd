from libc.math cimport copysign

from ..numerics.piecewise cimport Samples, Tabulable
from ..vector.extended cimport Extended

cdef enum:
    MAX_SHAPES = 2

cdef enum Quantity:
    PDF, LOGPDF, CDF, SF, LOGCDF, LOGSF, PPF, ISF

cdef enum Scaling:
    # How loc and scale act on a curve. With z = (x - loc) / scale, its result is:
    UNLOCATED  # f(x); it takes neither
    AS_DENSITY  # exp(f(z)) / scale
    AS_LOG_DENSITY  # f(z) - log(scale)
    AS_PROBABILITY  # f(z)
    AS_QUANTILE  # loc + scale * f(x)

cdef struct Points:
    Py_ssize_t count  # at most BLOCK
    const double* shape[MAX_SHAPES]  # `count` values of each shape parameter
    bint same_shape  # all the points have the shape of the first
    bint pointwise  # no value may depend on the other points, even in its last digits
    const double* x  # the argument of the standard law, or a probability


cdef class Curve(Tabulable):
    cdef int shapes  # how many shape parameters it has
    cdef Quantity quantity  # which one it is, for a class that serves several
    cdef Scaling scaling
    cdef double piece_cost  # of one piece of a table, in direct evaluations; 0 if no table pays

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil
    cdef bint evaluate_in_two(self, const Points* points, double* out, double* low) noexcept nogil
    cdef bint evaluate_remote(
        self, const Points* point, Extended log_size, Extended* value
    ) noexcept nogil
    cdef double invert_remote(self, const Points* point, Extended* log_size) noexcept nogil
    cdef bint drift_rates(self, const Points* points, double* rate) noexcept nogil
    cdef bint can_tabulate(self, const double* shape) noexcept nogil
    cdef const double* to_keys(self, const Points* points, double* key) noexcept nogil
    cdef void from_table(self, const Points* points, double* out) noexcept nogil
    cdef void node_values(self, const Points* points, double* value) noexcept nogil
    cdef void sample_at(self, const double* shape, const double* x, Samples* samples) noexcept nogil


cdef class TailCurve(Curve):
    cdef void signed_tails(self, const Points* points, double* out) noexcept nogil


cdef inline bint is_upper(Quantity quantity) noexcept nogil:
    return quantity in (SF, LOGSF)


cdef inline bint is_log_probability(Quantity quantity) noexcept nogil:
    return quantity in (LOGCDF, LOGSF)


cdef inline bint is_complement(double tail) noexcept nogil:
    return copysign(1.0, tail) < 0.0


cdef inline void from_signed_tails(double* value, Py_ssize_t n) noexcept nogil:
    # For the `from_table` of a TailCurve. It is inline so that it is compiled for each SIMD level.
    cdef Py_ssize_t i
    for i in range(n):
        value[i] += 1.0 if is_complement(value[i]) else 0.0


cdef Points single_point(Curve curve, const Points* points, Py_ssize_t i) noexcept nogil
cdef Extended precise_log(double x) noexcept nogil
cdef bint remote_function(
    Curve curve, const Points* points, Py_ssize_t i, double x, double loc, double scale,
    Extended* value,
) noexcept nogil
cdef void remote_quantile(
    Curve curve, const Points* points, Py_ssize_t i, double loc, double scale, double* result
) noexcept nogil
