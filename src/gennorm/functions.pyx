# build: per level
"""Distribution functions of gennorm and halfgennorm, as ufuncs of (beta, x, loc, scale)."""

from functools import partial

cimport cython
from libc.math cimport INFINITY, NAN, fabs

from ..gamma.complete cimport log_gamma1p, log_gamma1p_extended
from ..gamma.quantile cimport GammaQuantile, powers_of_roots
from ..gamma.ratios cimport Tails, smaller_tails, tail_values
from ..sampling.inversion cimport mass_key
from ..ufunc.curve cimport LOGCDF, LOGPDF, LOGSF, PDF, PPF, SF, Curve, Points, Quantity, make_family
from ..vector.arrays cimport raise_simply
from ..vector.elementary cimport exp, exp_extended, exp_in_two, log1p, log_of_power
from ..vector.extended cimport Extended, divide, exact_sum, extended
from ..vector.floats cimport BLOCK, LN2
from .units cimport bounded_shape

cdef double SPIKY_BELOW = 0.2


cdef void raise_points(
    const Points* points, double lowest, double* size, double* level, double* rest
) noexcept nogil:
    # abs(x), or 0 below the support; its power beta; and, unless `rest` is NULL, what that lacks.
    cdef double high[BLOCK]
    cdef double low[BLOCK]
    cdef const double* beta = points.shape[0]
    cdef Extended exponent, power
    cdef Py_ssize_t i, n = points.count
    for i in range(n):
        size[i] = 0.0 if points.x[i] < lowest else fabs(points.x[i])
    if points.same_shape and not rest and raise_simply(size, beta[0], level, n):
        return
    for i in range(n):
        exponent = log_of_power(size[i], bounded_shape(beta[i]))
        high[i], low[i] = exponent.hi, exponent.lo
    if rest:
        for i in range(n):
            power = exp_in_two(extended(high[i], low[i]))
            level[i], rest[i] = power.hi, power.lo
    else:
        for i in range(n):
            level[i] = exp_extended(extended(high[i], low[i]))


cdef void lost_in_rounding(
    const Points* points, const double* constant, double halving, const double* level, double* rest
) noexcept nogil:
    # At small beta both terms of the log density are large. There, turn what the level lacks into
    # what constant - level lacks; elsewhere, into 0.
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
        term = exact_sum(constant[i], -level[i])
        term.lo += lack[i] - rest[i]
        rest[i] = term.lo if (beta[i] < SPIKY_BELOW) & (term.hi > -750.0) else 0.0


@cython.internal
cdef class Density(Curve):
    cdef bint half

    def __init__(self, Quantity quantity, bint half):
        self.quantity, self.half, self.shapes = quantity, half, 1

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef double[BLOCK] constant, size, rest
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
        for i in range(distinct if self.quantity == PDF else 0):
            spiky |= beta[i] < SPIKY_BELOW
        raise_points(points, lowest, size, out, &rest[0] if spiky else NULL)
        if spiky:
            lost_in_rounding(points, constant, halving, out, rest)
        for i in range(n):
            out[i] = constant[i] - (INFINITY if x[i] < lowest else out[i])
        if spiky:
            for i in range(n):
                out[i] = exp_extended(extended(out[i], rest[i]))
        elif self.quantity == PDF:
            for i in range(n):
                out[i] = exp(out[i])


@cython.internal
cdef class Probability(Curve):
    cdef bint half

    def __init__(self, Quantity quantity, bint half):
        self.quantity, self.half, self.shapes = quantity, half, 1
        self.min_depth, self.piece_cost = 0, 32.0

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef double a[BLOCK]
        cdef double size[BLOCK]
        cdef double level[BLOCK]
        cdef Tails tails
        cdef const double* x = points.x
        cdef bint upper = self.quantity in (SF, LOGSF), logarithm = self.quantity >= LOGCDF
        cdef double lowest = 0.0 if self.half else -INFINITY, side = 1.0 if upper else -1.0
        cdef Py_ssize_t i, n = points.count
        for i in range(n):
            a[i] = 1.0 / bounded_shape(points.shape[0][i]) if points.shape[0][i] > 0.0 else NAN
        raise_points(points, lowest, size, level, NULL)
        smaller_tails(a, level, size, n, &tails)
        if self.half:
            tail_values(&tails, n, upper, logarithm, out)
            return
        tail_values(&tails, n, True, False, level)
        if logarithm:
            tail_values(&tails, n, True, True, size)
            for i in range(n):
                out[i] = size[i] - LN2 if side * x[i] > 0.0 else log1p(-0.5 * level[i])
        else:
            for i in range(n):
                out[i] = 0.5 * level[i] if side * x[i] > 0.0 else 1.0 - 0.5 * level[i]

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return 1e-3 <= shape[0] <= 1e6


@cython.internal
cdef class Quantile(GammaQuantile):
    cdef bint half

    def __init__(self, Quantity quantity, bint half):
        GammaQuantile.__init__(self, quantity)
        self.half = half

    cdef double gamma_shape(self, double shape) noexcept nogil:
        return 1.0 / shape

    cdef double root_power(self, double shape) noexcept nogil:
        return 1.0 / shape

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return 0.01 <= shape[0] <= 1e15

    cdef void shares(self, const Points* points, double* inner, double* outer) noexcept nogil:
        # The chances that abs(X) is smaller and larger. Whichever is at most 1/2 is exact.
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

    cdef void to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef double inner[BLOCK]
        cdef double outer[BLOCK]
        cdef Py_ssize_t i
        self.shares(points, inner, outer)
        for i in range(points.count):
            key[i] = mass_key(inner[i], outer[i]) if min(inner[i], outer[i]) > 0.0 else NAN

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        cdef double side = 1.0 if self.quantity == PPF else -1.0
        cdef Py_ssize_t i
        for i in range(0 if self.half else points.count):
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


def _make_curve(bint half, Quantity quantity):
    kind = Density if quantity <= LOGPDF else Probability if quantity < PPF else Quantile
    return kind(quantity, half)


gennorm = make_family(partial(_make_curve, False))
halfgennorm = make_family(partial(_make_curve, True))
