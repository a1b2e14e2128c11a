"""Distribution functions of gennorm and halfgennorm, as ufuncs of (beta, x, loc, scale).

With a = 1 / beta, the energy abs(X)**beta has the gamma law of shape a. So the probabilities are
incomplete gamma ratios of the energy, and the quantiles are powers of their inverses.
"""

from libc.math cimport INFINITY, NAN, copysign, fabs

from ..gamma.complete cimport log_gamma1p, log_gamma1p_extended
from ..gamma.inverse cimport LOG_TINY_ROOT, Roots, find_roots
from ..gamma.quantile cimport GammaQuantile, powers_of_roots
from ..gamma.ratios cimport Tails, smaller_tails, tail_values
from ..gamma.signed cimport signed_ratios
from ..numerics.mass_keys cimport mass_key
from ..ufunc.base cimport (
    AS_DENSITY, AS_LOG_DENSITY, AS_PROBABILITY, AS_QUANTILE, CDF, PDF, PPF, SF, Curve, Points,
    Quantity, TailCurve, from_signed_tails, is_log_probability, is_upper,
)
from ..vector.arrays cimport raise_simply
from ..vector.elementary cimport exp_extended, exp_in_two, log1p, log_extended, log_of_power
from ..vector.extended cimport Extended, add, divide, exact_sum, extended, negated, scaled
from ..vector.floats cimport BLOCK, LN2, SMALLEST_NORMAL
from .units cimport bounded_shape

# Below this shape, the two terms of the log density are so large that the density needs their
# rounding errors too.
cdef double SPIKY_BELOW = 0.2


cdef void raise_points(
    const Points* points, double lowest, double* size, double* energy, double* rest
) noexcept nogil:
    # `size` gets abs(x), or 0 below the support, and `energy` gets size**beta. Unless it is NULL,
    # `rest` gets the rounding error of the energy.
    cdef double high[BLOCK]
    cdef double low[BLOCK]
    cdef const double* beta = points.shape[0]
    cdef Extended exponent, power
    cdef Py_ssize_t i, n = points.count
    for i in range(n):
        size[i] = 0.0 if points.x[i] < lowest else fabs(points.x[i])
    if points.same_shape and not rest and raise_simply(size, beta[0], energy, n):
        return
    for i in range(n):
        exponent = log_of_power(size[i], bounded_shape(beta[i]))
        high[i], low[i] = exponent.hi, exponent.lo
    if rest:
        for i in range(n):
            power = exp_in_two(extended(high[i], low[i]))
            energy[i], rest[i] = power.hi, power.lo
    else:
        for i in range(n):
            energy[i] = exp_extended(extended(high[i], low[i]))


cdef Extended remote_energy(double beta, Extended log_size) noexcept nogil:
    # exp(log_size)**beta
    cdef Extended exponent = scaled(log_size, bounded_shape(beta))
    return exp_in_two(extended(exponent.hi, exponent.lo if fabs(exponent.hi) < 750.0 else 0.0))


cdef Extended log_half_width(double beta) noexcept nogil:
    # log(Gamma(1 + 1 / beta)), which is minus the log density of halfgennorm at 0.
    beta = bounded_shape(beta)
    if beta < SPIKY_BELOW:
        return log_gamma1p_extended(divide(extended(1.0, 0.0), extended(beta, 0.0)))
    return extended(log_gamma1p(1.0 / beta), 0.0)


cdef void lost_in_rounding(
    const Points* points, const double* constant, double halving, const double* energy, double* rest
) noexcept nogil:
    # Turn `rest` from the rounding error of the energy into that of the log density, which is
    # constant - energy. It becomes 0 where the shape is not spiky, or no scale can keep the density
    # from underflowing.
    cdef double lack[BLOCK]
    cdef const double* beta = points.shape[0]
    cdef Extended term
    cdef Py_ssize_t i, n = points.count, distinct = 1 if points.same_shape else n
    for i in range(distinct):
        term = log_gamma1p_extended(divide(extended(1.0, 0.0), extended(beta[i], 0.0)))
        lack[i] = -((term.hi + constant[i]) + halving) - term.lo
    for i in range(distinct, n):
        lack[i] = lack[0]
    for i in range(n):
        term = exact_sum(constant[i], -energy[i])
        term.lo += lack[i] - rest[i]
        rest[i] = term.lo if (beta[i] < SPIKY_BELOW) & (term.hi > -1500.0) else 0.0


cdef class GennormDensity(Curve):
    """The log density, ``-log(Gamma(1 + a)) - energy``, less log(2) if it has two sides."""

    cdef bint half

    def __init__(self, Quantity quantity, bint half):
        self.quantity, self.half, self.shapes = quantity, half, 1
        self.scaling = AS_DENSITY if quantity == PDF else AS_LOG_DENSITY

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        self.evaluate_in_two(points, out, NULL)

    cdef bint evaluate_in_two(self, const Points* points, double* out, double* low) noexcept nogil:
        cdef double[BLOCK] constant, size
        cdef const double* beta = points.shape[0]
        cdef const double* x = points.x
        cdef double lowest = 0.0 if self.half else -INFINITY, halving = 0.0 if self.half else LN2
        cdef Py_ssize_t i, n = points.count, distinct = 1 if points.same_shape else n
        cdef bint spiky = False
        for i in range(distinct):
            constant[i] = -log_gamma1p(1.0 / bounded_shape(beta[i])) - halving
            constant[i] = constant[i] if beta[i] > 0.0 else NAN
        for i in range(distinct, n):
            constant[i] = constant[0]
        if low and self.quantity == PDF:
            for i in range(distinct):
                spiky |= beta[i] < SPIKY_BELOW
        raise_points(points, lowest, size, out, low if spiky else NULL)
        if spiky:
            lost_in_rounding(points, constant, halving, out, low)
        for i in range(n):
            out[i] = constant[i] - (INFINITY if x[i] < lowest else out[i])
        return spiky

    cdef bint evaluate_remote(
        self, const Points* point, Extended log_size, Extended* value
    ) noexcept nogil:
        cdef double beta = point.shape[0][0]
        if not beta > 0.0:
            return False
        cdef Extended energy = remote_energy(beta, log_size)
        if self.half and point.x[0] < 0.0 or energy.hi == INFINITY:
            value[0] = extended(-INFINITY, 0.0)
        else:
            energy = add(energy, extended(0.0 if self.half else LN2, 0.0))
            value[0] = negated(add(energy, log_half_width(beta)))
            value.lo = value.lo if value.hi > -1500.0 else 0.0
        return True


cdef void find_tails(const Points* points, bint half, Tails* tails) noexcept nogil:
    # The smaller of the chances that abs(X) is below and above abs(x).
    cdef double[BLOCK] a, size, energy
    cdef Py_ssize_t i
    for i in range(points.count):
        a[i] = 1.0 / bounded_shape(points.shape[0][i]) if points.shape[0][i] > 0.0 else NAN
    raise_points(points, 0.0 if half else -INFINITY, size, energy, NULL)
    smaller_tails(a, energy, size, points.count, tails)


cdef void find_remote_tail(double beta, Extended log_size, Tails* tails) noexcept nogil:
    # The same for one point, where abs(x) = exp(log_size).
    cdef double a = 1.0 / bounded_shape(beta), energy = remote_energy(beta, log_size).hi
    if energy < SMALLEST_NORMAL:  # P is then size / Gamma(1 + a)
        log_size = add(log_size, negated(log_half_width(beta)))
        tails.exponent[0], tails.factor[0], tails.upper[0] = log_size.hi, 1.0 + log_size.lo, 0.0
    else:
        smaller_tails(&a, &energy, NULL, 1, tails)


cdef class GennormProbability(TailCurve):
    """The cdf, the sf or a logarithm of them."""

    cdef bint half

    def __init__(self, Quantity quantity, bint half):
        self.quantity, self.half, self.shapes = quantity, half, 1
        self.scaling, self.min_depth, self.piece_cost = AS_PROBABILITY, 0, 32.0

    cdef void from_tails(
        self, const Points* points, const Tails* tails, double* out
    ) noexcept nogil:
        cdef double[BLOCK] beyond, log_beyond
        cdef const double* x = points.x
        cdef bint upper = is_upper(self.quantity), logarithm = is_log_probability(self.quantity)
        cdef double side = 1.0 if upper else -1.0
        cdef Py_ssize_t i, n = points.count
        if self.half:
            tail_values(tails, n, upper, logarithm, out)
            return
        tail_values(tails, n, True, False, beyond)
        if logarithm:
            tail_values(tails, n, True, True, log_beyond)
            for i in range(n):
                out[i] = log_beyond[i] - LN2 if side * x[i] > 0.0 else log1p(-0.5 * beyond[i])
        else:
            for i in range(n):
                out[i] = 0.5 * beyond[i] if side * x[i] > 0.0 else 1.0 - 0.5 * beyond[i]

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef Tails tails
        find_tails(points, self.half, &tails)
        self.from_tails(points, &tails, out)

    cdef bint evaluate_remote(
        self, const Points* point, Extended log_size, Extended* value
    ) noexcept nogil:
        cdef double beta = point.shape[0][0]
        cdef Tails tails
        if not beta > 0.0 or self.half and point.x[0] < 0.0:
            return False
        find_remote_tail(beta, log_size, &tails)
        self.from_tails(point, &tails, &value.hi)
        value.lo = 0.0
        return True

    cdef void signed_tails(self, const Points* points, double* out) noexcept nogil:
        cdef double side = 1.0 if self.quantity == SF else -1.0
        cdef Tails tails
        cdef Py_ssize_t i
        find_tails(points, self.half, &tails)
        if self.half:
            signed_ratios(&tails, points.count, self.quantity == SF, out)
            return
        tail_values(&tails, points.count, True, False, out)
        for i in range(points.count):
            out[i] = copysign(0.5 * out[i], side * points.x[i])

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        if self.quantity in (CDF, SF):
            from_signed_tails(out, points.count)

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return 1e-3 <= shape[0] <= 1e6


cdef class GennormQuantile(GammaQuantile):
    """The ppf or the isf. The table holds abs(x), so both sides of gennorm share it."""

    cdef bint half

    def __init__(self, Quantity quantity, bint half):
        GammaQuantile.__init__(self, quantity)
        self.half, self.scaling = half, AS_QUANTILE

    cdef double gamma_shape(self, double shape) noexcept nogil:
        return 1.0 / shape

    cdef double root_power(self, double shape) noexcept nogil:
        return 1.0 / shape

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return 0.01 <= shape[0] <= 1e15

    cdef void shares(self, const Points* points, double* inner, double* outer) noexcept nogil:
        # The chances that abs(X) is below and above the size of the quantile. Whichever is at most
        # 1/2 is exact.
        cdef const double* p = points.x
        cdef Py_ssize_t i
        if not self.half:
            for i in range(points.count):
                inner[i], outer[i] = fabs(2.0 * p[i] - 1.0), 2.0 * min(p[i], 1.0 - p[i])
        elif self.quantity == PPF:
            for i in range(points.count):
                inner[i], outer[i] = p[i], 1.0 - p[i]
        else:
            for i in range(points.count):
                inner[i], outer[i] = 1.0 - p[i], p[i]

    cdef const double* to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef double inner[BLOCK]
        cdef double outer[BLOCK]
        cdef Py_ssize_t i
        self.shares(points, inner, outer)
        for i in range(points.count):
            key[i] = mass_key(inner[i], outer[i]) if min(inner[i], outer[i]) > 0.0 else NAN
        return key

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        cdef double side = 1.0 if self.quantity == PPF else -1.0
        cdef Py_ssize_t i
        if not self.half:
            for i in range(points.count):
                out[i] = -out[i] if side * (points.x[i] - 0.5) < 0.0 else out[i]

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef double a[BLOCK]
        cdef double inner[BLOCK]
        cdef double outer[BLOCK]
        cdef double key[BLOCK]
        cdef const double* beta = points.shape[0]
        cdef Py_ssize_t i, n = points.count
        self.shares(points, inner, outer)
        for i in range(n):
            a[i] = 1.0 / bounded_shape(beta[i]) if beta[i] > 0.0 else 1.0
            key[i] = inner[i] if inner[i] < outer[i] else -outer[i]
            key[i] = key[i] if min(inner[i], outer[i]) > 0.0 else 1e-30
        powers_of_roots(a, a, key, n, out)
        for i in range(n):
            out[i] = 0.0 if inner[i] == 0.0 else out[i]
            out[i] = (1.0 if beta[i] == INFINITY else INFINITY) if outer[i] == 0.0 else out[i]
            out[i] = out[i] if (beta[i] > 0.0) & (min(inner[i], outer[i]) >= 0.0) else NAN
        self.from_table(points, out)

    cdef double invert_remote(self, const Points* point, Extended* log_size) noexcept nogil:
        cdef double inner, outer, sign = 1.0, beta = point.shape[0][0]
        cdef Roots roots
        self.shares(point, &inner, &outer)
        if not min(inner, outer) > 0.0:
            return 0.0
        cdef double a = 1.0 / bounded_shape(beta), key = inner if inner < outer else -outer
        find_roots(&a, &key, 1, &roots)
        cdef bint tiny = roots.small_log[0] < LOG_TINY_ROOT  # size = P * Gamma(1 + a)
        log_size[0] = log_extended(inner if tiny else roots.x[0])
        log_size[0] = add(log_size[0], log_half_width(beta)) if tiny else scaled(log_size[0], a)
        self.from_table(point, &sign)
        return sign
