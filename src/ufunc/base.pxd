from ..numerics.piecewise cimport Samples, Tabulable

cdef enum:
    MAX_SHAPES = 2

cdef enum Quantity:
    PDF, LOGPDF, CDF, SF, LOGCDF, LOGSF, PPF, ISF

cdef struct Points:
    Py_ssize_t count  # at most BLOCK
    const double* shape[MAX_SHAPES]  # `count` values of each shape parameter
    bint same_shape  # all the points have the shape of the first
    const double* x  # the argument of the standard law, or a probability


cdef class Curve(Tabulable):
    cdef int shapes  # how many shape parameters it has
    cdef Quantity quantity
    cdef double piece_cost  # of one piece of a table, in direct evaluations; 0 if no table pays

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil
    cdef bint drift_rates(self, const Points* points, double* rate) noexcept nogil
    cdef bint can_tabulate(self, const double* shape) noexcept nogil
    cdef void to_keys(self, const Points* points, double* key) noexcept nogil
    cdef void from_table(self, const Points* points, double* out) noexcept nogil
    cdef void sample_at(self, const double* shape, const double* x, Samples* samples) noexcept nogil
