"""The base class of every function of shape parameters and one argument."""

from libc.math cimport INFINITY, copysign, fabs, isfinite

from ..numerics.piecewise cimport NODES
from ..vector.elementary cimport exp_extended, log_extended
from ..vector.extended cimport add, extended, negated
from ..vector.floats cimport EPSILON, LN2


cdef class Curve(Tabulable):
    """One function of a standard law, evaluated a block of points at a time.

    A subclass must define ``evaluate``. It never sees loc or scale, which the loop applies as
    ``scaling`` says. For tables, it also sets ``piece_cost`` and defines ``can_tabulate``.

    A curve for a density gives its logarithm. The loop takes the exponential, because only it knows
    whether the scale brings the result into range.
    """

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        # The value at each point. Unless they are `pointwise`, points may share work.
        pass

    cdef bint evaluate_in_two(self, const Points* points, double* out, double* low) noexcept nogil:
        # A density may also put the rounding errors of `out` in `low`, and return True.
        self.evaluate(points, out)
        return False

    cdef bint evaluate_remote(
        self, const Points* point, Extended log_size, Extended* value
    ) noexcept nogil:
        # The value at one argument that is not a normal double. It has the sign of point.x[0] and
        # the size exp(log_size). Returns False if the value at the rounded argument should stand.
        return False

    cdef double invert_remote(self, const Points* point, Extended* log_size) noexcept nogil:
        # For one quantile that came out infinite, zero or subnormal: sets the log of its size and
        # returns its sign. Returns 0 if the rounded quantile should stand.
        return 0.0

    cdef bint drift_rates(self, const Points* points, double* rate) noexcept nogil:
        # A law whose location moves by rate * scale * log(scale) gives each point's rate here,
        # and returns True.
        return False

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return False

    cdef const double* to_keys(self, const Points* points, double* key) noexcept nogil:
        # The variable in which the table is piecewise polynomial. The points share one shape.
        # A key of NaN sends its point to `evaluate`. Returns the keys, for which `key` has room.
        return points.x

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        # Turn tabulated values into results, in place. NaN must stay NaN.
        pass

    cdef void node_values(self, const Points* points, double* value) noexcept nogil:
        # What the table holds at the nodes of one piece.
        self.evaluate(points, value)

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        self.sample_at(shape, samples.key, samples)

    cdef void sample_at(
        self, const double* shape, const double* x, Samples* samples
    ) noexcept nogil:
        # Fill the nodes of a piece from `node_values`, where `x` holds the argument of each key.
        cdef double shapes[MAX_SHAPES][NODES]
        cdef double value[NODES]
        cdef double size, allowance = INFINITY
        cdef Points points
        cdef Py_ssize_t j, k
        for k in range(self.shapes):
            points.shape[k] = shapes[k]
            for j in range(NODES):
                shapes[k][j] = shape[k]
        points.count, points.same_shape, points.pointwise, points.x = NODES, True, False, x
        self.node_values(&points, value)
        samples.base = value[0]
        for j in range(NODES):
            samples.rise[j] = value[j] - value[0]
        # The tolerance allows for a few rounding errors in the value and in the argument.
        for j in range(1, NODES):
            size = 2.0 * fabs(value[j]) + fabs((value[j] - value[j - 1]) / (x[j] - x[j - 1]) * x[j])
            if isfinite(size):
                allowance = min(allowance, size)
        # Next to the subnormal range a polynomial loses digits, so such a piece is refused.
        samples.tolerance = 2.0 * EPSILON * allowance
        for j in range(NODES):
            if allowance < 1e-280 and value[j] != 0.0:
                samples.tolerance = -1.0


cdef class TailCurve(Curve):
    """A probability or its logarithm, whose table keeps the range and order of the values.

    A polynomial's error would carry a probability that is next to 1 past 1, so the table holds
    minus its complement instead. For CDF and SF, ``from_table`` must call ``from_signed_tails``.
    """

    cdef void signed_tails(self, const Points* points, double* out) noexcept nogil:
        # Each probability p as p itself, or as -(1 - p) if it is about 1/2 or more.
        pass

    cdef void node_values(self, const Points* points, double* value) noexcept nogil:
        cdef bint near_one = True, rounds_to_one = True
        cdef Py_ssize_t j
        if is_log_probability(self.quantity):  # next to 0, it has the digits of the smaller tail
            self.evaluate(points, value)
            return
        self.signed_tails(points, value)
        for j in range(NODES):
            near_one &= is_complement(value[j])
            rounds_to_one &= value[j] > -0.125 * EPSILON
        # A piece must hold one tail throughout. Where every value rounds to 1, the constant 1
        # spares the many narrow pieces that a steep tail would need.
        if not near_one or rounds_to_one:
            from_signed_tails(value, NODES)


cdef Points single_point(Curve curve, const Points* points, Py_ssize_t i) noexcept nogil:
    cdef Points point
    cdef int k
    for k in range(curve.shapes):
        point.shape[k] = points.shape[k] + i
    point.count, point.same_shape, point.pointwise, point.x = 1, True, True, points.x + i
    return point


cdef Extended precise_log(double x) noexcept nogil:
    # For scalar code, which need not inline it each time.
    return log_extended(x)


cdef bint remote_function(
    Curve curve, const Points* points, Py_ssize_t i, double x, double loc, double scale,
    Extended* value,
) noexcept nogil:
    # The standard law's value at (x - loc) / scale, for finite numbers whose ratio is out of range.
    cdef Points point = single_point(curve, points, i)
    cdef double sign = copysign(1.0, x - loc)
    cdef Extended log_size, log_scale = precise_log(scale)
    if isfinite(x - loc):
        log_size = precise_log(fabs(x - loc))
    else:
        log_size = add(precise_log(fabs(0.5 * x - 0.5 * loc)), extended(LN2, 0.0))
    point.x = &sign
    return curve.evaluate_remote(&point, add(log_size, negated(log_scale)), value)


cdef void remote_quantile(
    Curve curve, const Points* points, Py_ssize_t i, double loc, double scale, double* result
) noexcept nogil:
    # Correct the result for a standard quantile that is out of range; loc and scale are finite.
    cdef Points point = single_point(curve, points, i)
    cdef Extended log_size
    cdef double sign = curve.invert_remote(&point, &log_size), factor
    if not sign or not fabs(log_size.hi) < 1500.0:
        return
    log_size = add(log_size, precise_log(scale))
    # Next to overflow, work in halves, since loc may bring the result back into range.
    factor = 2.0 if log_size.hi > 700.0 else 1.0
    log_size = add(log_size, extended(-LN2 if factor == 2.0 else 0.0, 0.0))
    result[0] = factor * (sign * exp_extended(log_size) + loc / factor)
