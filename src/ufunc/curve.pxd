from ..numerics.piecewise cimport Samples, Tabulable

cdef enum:
    MAX_SHAPES = 2

cdef enum Quantity:
    PDF, LOGPDF, CDF, SF, LOGCDF, LOGSF, PPF, ISF

cdef struct Points:
    Py_ssize_t count  # at most BLOCK
    const double* shape[MAX_SHAPES]
    bint same_shape
    const double* x


cdef class Curve(Tabulable):
    cdef int shapes
    cdef Quantity quantity
    cdef double piece_cost  # of one piece, in direct evaluations; 0 where no table pays

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil
    cdef bint can_tabulate(self, const double* shape) noexcept nogil
    cdef void to_keys(self, const Points* points, double* key) noexcept nogil
    cdef void from_table(self, const Points* points, double* out) noexcept nogil
    cdef void adjust_loc(
        self, const Points* points, const double* scale, double* loc
    ) noexcept nogil
    cdef void sample_at(self, const double* shape, const double* x, Samples* samples) noexcept nogil


cdef object make_ufunc(Curve curve, bytes name, bytes doc, bint located)
cdef dict make_family(make_curve)
