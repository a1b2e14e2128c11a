"""The incomplete gamma ratios as curves, with their tables."""

from libc.math cimport NAN

from ..numerics.piecewise cimport NODES, Samples
from ..ufunc.base cimport SF, Points, TailCurve, from_signed_tails, is_log_probability, is_upper
from .ratios cimport Tails, incomplete_gammas, smaller_tails
from .signed cimport signed_ratios


cdef inline double centre_of(double a) noexcept nogil:
    # For large a the law is narrow, so its table is in x - a, which is exact between a/2 and 2a.
    return a if a >= 200.0 else 0.0


cdef class GammaRatio(TailCurve):
    """P, Q or a logarithm of them."""

    def __init__(self, quantity):
        self.quantity = quantity
        self.shapes = 1
        self.min_depth = 1
        self.piece_cost = 32.0

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef bint upper = is_upper(self.quantity), logarithm = is_log_probability(self.quantity)
        incomplete_gammas(points.shape[0], points.x, points.count, upper, logarithm, out)

    cdef void signed_tails(self, const Points* points, double* out) noexcept nogil:
        cdef Tails tails
        smaller_tails(points.shape[0], points.x, NULL, points.count, &tails)
        signed_ratios(&tails, points.count, self.quantity == SF, out)

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        if not is_log_probability(self.quantity):
            from_signed_tails(out, points.count)

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return 0.0 < shape[0] <= 1e15

    cdef const double* to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef double centre = centre_of(points.shape[0][0])
        cdef Py_ssize_t i
        if not centre:
            return points.x
        for i in range(points.count):
            key[i] = points.x[i] - centre if points.x[i] > 0.5 * centre else NAN
        return key

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        cdef double x[NODES]
        cdef Py_ssize_t j
        for j in range(NODES):
            x[j] = centre_of(shape[0]) + samples.key[j]
        self.sample_at(shape, x, samples)
