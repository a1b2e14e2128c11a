"""Distribution functions of skew_gennorm, as ufuncs of (beta, xi, x, loc, scale).

Each side of the mode is a halfgennorm law. The left one has the width 1 / xi and the mass
1 / (1 + xi**2), and the right one has the width xi and the remaining mass. So x is divided by the
width of its side, and the quotient y goes to the code of gennorm.
"""

from libc.math cimport INFINITY, copysign, fabs, isfinite
from libc.stdint cimport uint64_t
from libc.string cimport memset

from ..gamma.ratios cimport Tails, tail_values
from ..gamma.signed cimport signed_ratios
from ..ufunc.base cimport (
    AS_PROBABILITY, CDF, LOGSF, PDF, PPF, SF, Curve, Points, Quantity, TailCurve, from_signed_tails,
    is_complement, is_log_probability, is_upper, precise_log, single_point,
)
from ..ufunc.loc_scale cimport too_large, too_small
from ..vector.elementary cimport exp, exp_extended, log_extended
from ..vector.extended cimport Extended, add, divide, exact_product, exact_sum, extended, negated
from ..vector.floats cimport BLOCK, LARGEST, SMALLEST_NORMAL, as_bits, clamp
from .functions cimport GennormDensity, GennormQuantile, find_remote_tail, find_tails
from .skewness cimport checked_xi


cdef extern from *:
    # Probabilities are multiplied by LIFT, so that the mass of a side keeps its digits even if it
    # is as small as a subnormal probability.
    const double LIFT "0x1p200"
    const double ROOT_OF_LIFT "0x1p100"

cdef struct Split:
    # How the mode divides the probabilities that a ppf or an isf is given. All are lifted.
    Extended at_mode
    double per_first, per_second  # One over the masses of the sides, in the order of rising p.


cdef inline double side_width(double xi, bint left) noexcept nogil:
    return 1.0 / xi if left else xi


cdef inline double side_mass(double xi, bint left) noexcept nogil:
    return side_width(xi, left) / (xi + 1.0 / xi)


cdef bint symmetrise(
    const Points* points, bint checked, double* y, Points* symmetric
) noexcept nogil:
    # Fill `symmetric` with the points of gennorm, for which `y` has room. If `checked`, returns
    # whether some y may be remote.
    cdef const double* x = points.x
    cdef const double* xi = points.shape[1]
    cdef double left = checked_xi(xi[0]), right = 1.0 / left
    cdef uint64_t suspect = 0
    cdef Py_ssize_t i, n = points.count
    if points.same_shape:
        for i in range(n):
            y[i] = x[i] * (left if x[i] < 0.0 else right)
    else:
        for i in range(n):
            y[i] = x[i] * side_width(checked_xi(xi[i]), x[i] >= 0.0)
    if checked:
        for i in range(n):
            suspect |= too_large(y[i]) | too_small(1.0 if x[i] == 0.0 else y[i])
    symmetric[0] = points[0]
    symmetric.x = y
    return suspect >> 63


cdef inline bint all_finite(const double* y, Py_ssize_t n) noexcept nogil:
    cdef uint64_t bits = 0
    cdef Py_ssize_t i
    for i in range(n):
        bits |= as_bits(y[i] - y[i])
    return not bits


cdef inline bint is_remote(double x, double y) noexcept nogil:
    return (fabs(y) < SMALLEST_NORMAL or fabs(y) > LARGEST) and x != 0.0 and isfinite(x)


cdef Extended log_quotient(Extended log_size, double xi, bint left) noexcept nogil:
    # log(abs(y)), given log(abs(x)).
    cdef Extended log_xi = precise_log(xi)
    return add(log_size, log_xi if left else negated(log_xi))


cdef inline bint is_valid(const Points* points, Py_ssize_t i) noexcept nogil:
    return points.shape[0][i] > 0.0 and checked_xi(points.shape[1][i]) > 0.0


cdef inline Extended lowered(Extended value, Extended amount) noexcept nogil:
    # value - amount. The low part is dropped where no scale can keep the density from underflowing.
    cdef Extended total = exact_sum(value.hi, -amount.hi)
    return extended(total.hi, total.lo + (value.lo - amount.lo) if total.hi > -1500.0 else 0.0)


cdef class SkewDensity(Curve):
    """The log density of gennorm at y, less the logarithm of the mean width of the sides."""

    cdef Curve symmetric

    def __init__(self, Quantity quantity):
        self.quantity, self.shapes, self.symmetric = quantity, 2, GennormDensity(quantity, False)
        self.scaling = self.symmetric.scaling

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef double low[BLOCK]
        self.evaluate_in_two(points, out, low)

    cdef bint evaluate_in_two(self, const Points* points, double* out, double* low) noexcept nogil:
        cdef double[BLOCK] y, log_width, log_width_low
        cdef const double* xi = points.shape[1]
        cdef Points symmetric, point
        cdef Extended value, remote_value
        cdef Py_ssize_t i, n = points.count, distinct = 1 if points.same_shape else n
        # An underflow of y matters only below beta = 0.1, and an overflow only below beta = 1.
        cdef double beta = points.shape[0][0] if points.same_shape else 0.0
        cdef bint remote = symmetrise(points, beta < 0.1, y, &symmetric)
        remote |= 0.1 <= beta < 1.0 and not all_finite(y, n)
        cdef bint has_low = self.symmetric.evaluate_in_two(&symmetric, out, low)
        for i in range(distinct):
            value = log_extended(0.5 * (xi[i] + 1.0 / xi[i]))
            log_width[i], log_width_low[i] = value.hi, value.lo
        # The rounding error of a large logarithm would show in the density.
        if self.quantity == PDF and (has_low or distinct > 1 or log_width[0] > 2.0):
            if not has_low:
                memset(low, 0, n * sizeof(double))
            has_low = True
            for i in range(distinct, n):
                log_width[i], log_width_low[i] = log_width[0], log_width_low[0]
            for i in range(n):
                value = lowered(extended(out[i], low[i]), extended(log_width[i], log_width_low[i]))
                out[i], low[i] = value.hi, value.lo
        elif points.same_shape:
            for i in range(n):
                out[i] -= log_width[0]
        else:
            for i in range(n):
                out[i] -= log_width[i]
        if remote:
            for i in range(n):
                if is_remote(points.x[i], y[i]):
                    point = single_point(self, points, i)
                    if self.evaluate_remote(&point, precise_log(fabs(points.x[i])), &remote_value):
                        out[i], low[i] = remote_value.hi, remote_value.lo
        return has_low

    cdef bint evaluate_remote(
        self, const Points* point, Extended log_size, Extended* value
    ) noexcept nogil:
        cdef double xi = point.shape[1][0]
        if not is_valid(point, 0):
            return False
        self.symmetric.evaluate_remote(point, log_quotient(log_size, xi, point.x[0] < 0.0), value)
        value[0] = lowered(value[0], precise_log(0.5 * (xi + 1.0 / xi)))
        return True


cdef inline double beyond(double ratio, double own, double other) noexcept nogil:
    # The mass beyond a point as a signed tail, given that of halfgennorm, the mass of the point's
    # own side and that of the other. Neither tail is ever found as a small difference.
    cdef double outer = own * (1.0 + ratio if is_complement(ratio) else ratio)
    cdef double inner = other + own * (-ratio if is_complement(ratio) else 1.0 - ratio)
    return -inner if outer > 0.5 else outer


cdef double log_mass(double xi, bint left) noexcept nogil:
    cdef double share = side_mass(xi, left)
    return precise_log(share).hi if share > 1e-300 else -2.0 * fabs(precise_log(xi).hi)


cdef void keep_tiny_tail(
    double xi, bint left, bint outer, Tails* tails, Py_ssize_t i
) noexcept nogil:
    # Turn a gamma ratio into the mass beyond the point if `outer`, and otherwise into the remaining
    # mass, where that underflows. What is too small for the factor goes into the exponent.
    cdef double log_other, log_ratio
    if outer and tails.upper[i]:
        tails.exponent[i] += log_mass(xi, left)
    elif outer:
        tails.factor[i] = 1.0 - tails.factor[i] * exp(tails.exponent[i])
        tails.exponent[i] = log_mass(xi, left)
    else:  # The point's own side then has all the mass, to rounding.
        log_other, log_ratio = log_mass(xi, not left), -INFINITY
        if tails.factor[i] > 0.0:
            log_ratio = tails.exponent[i] + precise_log(tails.factor[i]).hi
        tails.exponent[i] = max(log_other, log_ratio)
        tails.factor[i] = 1.0 + exp(-fabs(log_other - log_ratio))


cdef class SkewProbability(TailCurve):
    """The cdf, the sf or a logarithm of them."""

    def __init__(self, Quantity quantity):
        self.quantity, self.shapes = quantity, 2
        self.scaling, self.min_depth, self.piece_cost = AS_PROBABILITY, 0, 32.0

    cdef void find_ratios(self, const Points* points, Tails* tails) noexcept nogil:
        # The smaller of the shares of a side's mass that lie nearer and further out than x.
        cdef double y[BLOCK]
        cdef Points symmetric
        cdef Extended log_size
        cdef Tails one
        cdef Py_ssize_t i
        cdef bint remote = symmetrise(points, True, y, &symmetric)
        find_tails(&symmetric, False, tails)
        if remote:
            for i in range(points.count):
                if is_remote(points.x[i], y[i]) and is_valid(points, i):
                    log_size = precise_log(fabs(points.x[i]))
                    log_size = log_quotient(log_size, points.shape[1][i], points.x[i] < 0.0)
                    find_remote_tail(points.shape[0][i], log_size, &one)
                    tails.exponent[i], tails.factor[i] = one.exponent[0], one.factor[0]
                    tails.upper[i] = one.upper[0]

    cdef void weigh(self, const Points* points, const Tails* tails, double* out) noexcept nogil:
        # The cdf or the sf as signed tails.
        cdef const double* xi = points.shape[1]
        cdef double side = 1.0 if is_upper(self.quantity) else -1.0, tail
        cdef bint left
        cdef Py_ssize_t i
        signed_ratios(tails, points.count, True, out)
        for i in range(points.count):
            left = points.x[i] < 0.0
            tail = beyond(out[i], side_mass(xi[i], left), side_mass(xi[i], not left))
            out[i] = tail * (-side if left else side)

    cdef void from_ratios(self, const Points* points, Tails* tails, double* out) noexcept nogil:
        cdef bint left
        cdef Py_ssize_t i
        self.weigh(points, tails, out)
        if not is_log_probability(self.quantity):
            from_signed_tails(out, points.count)
            return
        for i in range(points.count):
            if fabs(out[i]) < SMALLEST_NORMAL and not is_complement(out[i]):
                left = points.x[i] < 0.0
                keep_tiny_tail(points.shape[1][i], left, left != (self.quantity == LOGSF), tails, i)
            else:
                tails.exponent[i], tails.factor[i] = 0.0, fabs(out[i])
        for i in range(points.count):
            tails.upper[i] = 0.0 if is_complement(out[i]) else 1.0
        tail_values(tails, points.count, True, True, out)

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef Tails tails
        self.find_ratios(points, &tails)
        self.from_ratios(points, &tails, out)

    cdef bint evaluate_remote(
        self, const Points* point, Extended log_size, Extended* value
    ) noexcept nogil:
        cdef Tails tails
        if not is_valid(point, 0):
            return False
        log_size = log_quotient(log_size, point.shape[1][0], point.x[0] < 0.0)
        find_remote_tail(point.shape[0][0], log_size, &tails)
        self.from_ratios(point, &tails, &value.hi)
        value.lo = 0.0
        return True

    cdef void signed_tails(self, const Points* points, double* out) noexcept nogil:
        cdef Tails tails
        self.find_ratios(points, &tails)
        self.weigh(points, &tails, out)

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        if self.quantity in (CDF, SF):
            from_signed_tails(out, points.count)

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return 1e-3 <= shape[0] <= 1e6 and checked_xi(shape[1]) > 0.0


cdef inline Split split_at_mode(double xi, double side) noexcept nogil:
    # The side is 1 for a ppf and -1 for an isf.
    # A quantile next to the mode has the digits of p - at_mode, so at_mode is a double-double.
    # The masses are as 1 to xi**2. Beyond the bounds on xi, the lesser one is below every p > 0.
    xi = clamp(xi, 1e-170, 1e170)
    cdef double unit = 1.0 / ROOT_OF_LIFT if xi > 1.0 else ROOT_OF_LIFT
    cdef Extended right = exact_product(xi * unit, xi * unit)
    cdef Extended total = add(extended(unit * unit, 0.0), right)
    cdef Extended lesser = divide(
        extended(1.0 if xi > 1.0 else right.hi * LIFT, 0.0 if xi > 1.0 else right.lo * LIFT), total
    )
    cdef Extended greater = add(extended(LIFT, 0.0), negated(lesser))
    cdef double order = side * (xi - 1.0)  # This is positive if the lesser mass comes first.
    cdef Split split
    split.at_mode.hi = lesser.hi if order > 0.0 else greater.hi
    split.at_mode.lo = lesser.lo if order > 0.0 else greater.lo
    split.per_first = 1.0 / split.at_mode.hi
    split.per_second = 1.0 / (greater.hi if order > 0.0 else lesser.hi)
    return split


cdef inline double past_mode(double p, Split split) noexcept nogil:
    return (p * LIFT - split.at_mode.hi) - split.at_mode.lo


cdef inline void share_out(double p, Split split, double* inner, double* outer) noexcept nogil:
    cdef double past = past_mode(p, split)
    cdef double per_mass = split.per_first if past < 0.0 else split.per_second
    inner[0] = fabs(past) * per_mass
    outer[0] = (p if past < 0.0 else 1.0 - p) * LIFT * per_mass


cdef inline double signed_width(double p, Split split, double xi, double side) noexcept nogil:
    cdef double direction = -side if past_mode(p, split) < 0.0 else side
    return -1.0 / xi if direction < 0.0 else xi


cdef class SkewQuantile(GennormQuantile):
    """The ppf or the isf. The table is that of gennorm: it holds abs(y), for both sides."""

    def __init__(self, Quantity quantity):
        GennormQuantile.__init__(self, quantity, False)
        self.shapes = 2

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return GennormQuantile.can_tabulate(self, shape) and checked_xi(shape[1]) > 0.0

    cdef void shares(self, const Points* points, double* inner, double* outer) noexcept nogil:
        cdef const double* p = points.x
        cdef const double* xi = points.shape[1]
        cdef double side = 1.0 if self.quantity == PPF else -1.0
        cdef Split split
        cdef Py_ssize_t i
        if points.same_shape:
            split = split_at_mode(checked_xi(xi[0]), side)
            for i in range(points.count):
                share_out(p[i], split, inner + i, outer + i)
        else:
            for i in range(points.count):
                share_out(p[i], split_at_mode(checked_xi(xi[i]), side), inner + i, outer + i)

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        cdef const double* p = points.x
        cdef const double* xi = points.shape[1]
        cdef double first, second, side = 1.0 if self.quantity == PPF else -1.0
        cdef Split split
        cdef Py_ssize_t i
        if points.same_shape:
            split = split_at_mode(xi[0], side)
            first = -side * side_width(xi[0], side > 0.0)
            second = side * side_width(xi[0], side < 0.0)
            for i in range(points.count):
                out[i] *= first if past_mode(p[i], split) < 0.0 else second
        else:
            for i in range(points.count):
                out[i] *= signed_width(p[i], split_at_mode(xi[i], side), xi[i], side)

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef Points point
        cdef Extended log_size
        cdef double sign
        cdef uint64_t suspect = 0
        cdef Py_ssize_t i
        GennormQuantile.evaluate(self, points, out)
        # The quantile may be in range although y is not. That is tiny only if p is.
        for i in range(points.count):
            suspect |= too_large(out[i]) | too_small(points.x[i])
        if suspect >> 63:
            for i in range(points.count):
                if fabs(out[i]) == INFINITY or points.x[i] < SMALLEST_NORMAL and out[i] == out[i]:
                    point = single_point(self, points, i)
                    sign = self.invert_remote(&point, &log_size)
                    if sign and fabs(log_size.hi) < 1500.0:
                        out[i] = sign * exp_extended(log_size)

    cdef double invert_remote(self, const Points* point, Extended* log_size) noexcept nogil:
        # In place of a sign, the base class gets the signed width from `from_table`.
        cdef double factor = GennormQuantile.invert_remote(self, point, log_size)
        if not factor:
            return 0.0
        log_size[0] = add(log_size[0], precise_log(fabs(factor)))
        return copysign(1.0, factor)
