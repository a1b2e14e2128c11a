"""The base class of every function of shape parameters and one argument."""

from libc.math cimport INFINITY, fabs, isfinite

from ..numerics.piecewise cimport NODES
from ..vector.floats cimport EPSILON


cdef class Curve(Tabulable):
    """One function of a standard law, evaluated a block of points at a time.

    A subclass must define ``evaluate``. It never sees loc or scale, which the loop applies. To be
    served from tables, it also sets ``piece_cost`` and defines ``can_tabulate``.
    """

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        # The value at each point. It must not depend on the other points of the block.
        pass

    cdef bint drift_rates(self, const Points* points, double* rate) noexcept nogil:
        # A law whose location moves by rate * scale * log(scale) gives each point's rate here,
        # and returns True.
        return False

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return False

    cdef void to_keys(self, const Points* points, double* key) noexcept nogil:
        # The variable in which the table is piecewise polynomial. The points share one shape.
        # A key of NaN sends its point to `evaluate`.
        cdef Py_ssize_t i
        for i in range(points.count):
            key[i] = points.x[i]

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        # Turn tabulated values into results, in place. NaN must stay NaN.
        pass

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        self.sample_at(shape, samples.key, samples)

    cdef void sample_at(
        self, const double* shape, const double* x, Samples* samples
    ) noexcept nogil:
        # Fill the nodes of a piece from `evaluate`, where `x` holds the argument of each key.
        cdef double shapes[MAX_SHAPES][NODES]
        cdef double value[NODES]
        cdef double size, allowance = INFINITY
        cdef Points points
        cdef Py_ssize_t j, k
        for k in range(self.shapes):
            points.shape[k] = shapes[k]
            for j in range(NODES):
                shapes[k][j] = shape[k]
        points.count, points.same_shape, points.x = NODES, True, x
        self.evaluate(&points, value)
        samples.base = value[0]
        for j in range(NODES):
            samples.rise[j] = value[j] - value[0]
        # The tolerance allows for a few rounding errors in the value and in the argument.
        for j in range(1, NODES):
            size = 2.0 * fabs(value[j]) + fabs((value[j] - value[j - 1]) / (x[j] - x[j - 1]) * x[j])
            if isfinite(size):
                allowance = min(allowance, size)
        # Next to the subnormal range a polynomial loses digits, so such a piece is refused.
        samples.tolerance = -1.0 if 0.0 < allowance < 1e-280 else 2.0 * EPSILON * allowance
