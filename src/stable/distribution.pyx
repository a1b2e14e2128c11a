"""Distribution functions of the stable law, as ufuncs of (alpha, beta, x, loc, scale).

The origin is the point 0 of S1, at which Zolotarev's integral changes sides. `centred` means S0.
"""

cimport cython
from libc.math cimport INFINITY, NAN, copysign, fabs, isfinite

from ..numerics.piecewise cimport NODES, Samples
from ..ufunc.base cimport (
    AS_DENSITY, AS_LOG_DENSITY, AS_PROBABILITY, AS_QUANTILE, CDF, LOGCDF, LOGPDF, PDF, PPF, SF,
    Curve, Points, Quantity, is_log_probability,
)
from ..vector.elementary cimport exp, log, log1p
from ..vector.extended cimport Extended, extended
from ..vector.floats cimport BLOCK
from .angles cimport drift_rate
from .law cimport Law, Value, is_stable, make_law, value_at, values_at
from .quantiles cimport quantile_key, quantile_nodes, quantiles_at, stable_quantile
from .remote cimport remote_log_quantile, remote_value

cdef enum:
    POINTS_TO_SHARE = 8  # so many points of one law are cheaper together than one by one


@cython.internal
cdef class StableCurve(Curve):
    cdef bint centred

    cdef inline bint is_centred(self, double alpha) noexcept nogil:
        # At alpha = 1, the standard laws of S0 and S1 are the same.
        return self.centred or alpha == 1.0

    cdef double at_point(self, Law* law, double x, bint centred) noexcept nogil:
        return NAN

    cdef void at_points(
        self, Law* law, const double* x, Py_ssize_t n, bint centred, double* out
    ) noexcept nogil:
        # The same for n <= BLOCK points, which share their work.
        pass

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef const double* alpha = points.shape[0]
        cdef const double* beta = points.shape[1]
        cdef Law law
        cdef bint valid, centred
        cdef Py_ssize_t i, start, end = 0
        while end < points.count:  # one run of equal shapes at a time
            start, end = end, end + 1
            while end < points.count and alpha[end] == alpha[start] and beta[end] == beta[start]:
                end += 1
            valid, centred = is_stable(alpha[start], beta[start]), self.is_centred(alpha[start])
            if valid:
                make_law(&law, alpha[start], beta[start])
            if valid and end - start >= POINTS_TO_SHARE and not points.pointwise:
                self.at_points(&law, points.x + start, end - start, centred, out + start)
            else:
                for i in range(start, end):
                    out[i] = self.at_point(&law, points.x[i], centred) if valid else NAN
        self.from_table(points, out)

    cdef bint can_tabulate(self, const double* shape) noexcept nogil:
        return is_stable(shape[0], shape[1])

    cdef bint drift_rates(self, const Points* points, double* rate) noexcept nogil:
        cdef Py_ssize_t i
        if self.centred or points.same_shape and points.shape[0][0] != 1.0:
            return False
        for i in range(points.count):
            rate[i] = drift_rate(points.shape[0][i], points.shape[1][i])
        return True


cdef inline bint keyed_from_origin(double alpha) noexcept nogil:
    # Below alpha = 0.8 the density has fine structure at the origin, so the key is the distance
    # from it, and the pieces shrink towards it. Above, no point needs ever smaller pieces. The key
    # is then the S0 value moved away from zero by 1, so one octave on each side spans the centre.
    return alpha < 0.8


cdef class StableFunction(StableCurve):
    """The density or a probability. Tables hold the log density or the logit."""

    cdef bint is_density

    def __init__(self, Quantity quantity, bint centred):
        self.quantity, self.centred, self.shapes, self.piece_cost = quantity, centred, 2, 13.0
        self.is_density, self.scaling = quantity in (PDF, LOGPDF), AS_PROBABILITY
        if self.is_density:
            self.scaling = AS_DENSITY if quantity == PDF else AS_LOG_DENSITY

    cdef double at_point(self, Law* law, double x, bint centred) noexcept nogil:
        cdef Value value = value_at(law, x, centred)
        return value.log_density if self.is_density else value.logit

    cdef void at_points(
        self, Law* law, const double* x, Py_ssize_t n, bint centred, double* out
    ) noexcept nogil:
        if self.is_density:
            values_at(law, x, n, centred, out, NULL)
        else:
            values_at(law, x, n, centred, NULL, out)

    cdef bint evaluate_remote(
        self, const Points* point, Extended log_size, Extended* value
    ) noexcept nogil:
        cdef double alpha = point.shape[0][0], beta = point.shape[1][0]
        cdef Law law
        if not is_stable(alpha, beta):
            return False
        make_law(&law, alpha, beta)
        if log_size.hi < 0.0 and self.is_centred(alpha) and law.shift.hi:
            return False  # the law is smooth at 0, which is not its origin
        cdef Value found = remote_value(&law, point.x[0], log_size.hi)
        value[0] = extended(found.log_density if self.is_density else found.logit, 0.0)
        self.from_table(point, &value.hi)
        return True

    cdef const double* to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef double x, alpha = points.shape[0][0]
        cdef Law law
        cdef Py_ssize_t i
        cdef double gap = 0.0 if keyed_from_origin(alpha) else 1.0
        cdef double sign = self.is_centred(alpha) - gap, hi = 0.0, lo = 0.0
        if sign:
            make_law(&law, alpha, points.shape[1][0])
            hi, lo = sign * law.shift.hi, sign * law.shift.lo
        for i in range(points.count):
            x = (points.x[i] + hi) + lo
            key[i] = x + copysign(gap, x)
        return key

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        cdef bint centred = not keyed_from_origin(shape[0])
        cdef double[NODES] x, value
        cdef double allowed
        cdef Law law
        cdef Py_ssize_t j
        make_law(&law, shape[0], shape[1])
        for j in range(NODES):
            x[j] = samples.key[j] - copysign(1.0, samples.key[j]) if centred else samples.key[j]
        self.at_points(&law, x, NODES, centred, value)
        samples.base, samples.tolerance = value[0], INFINITY
        for j in range(NODES):
            samples.rise[j] = value[j] - value[0]
            # The error is absolute while exp(value) is in range, and relative beyond.
            if isfinite(value[j]):
                allowed = 3e-11 * max(1.0, fabs(value[j]) / 750.0)
                samples.tolerance = min(samples.tolerance, allowed)

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        cdef double z, odds, sign = 1.0 if self.quantity in (CDF, LOGCDF) else -1.0
        cdef Py_ssize_t i
        if self.quantity in (CDF, SF):
            for i in range(points.count):
                odds = exp(-fabs(out[i]))
                out[i] = (1.0 if sign * out[i] > 0.0 else odds) / (1.0 + odds)
        elif is_log_probability(self.quantity):
            for i in range(points.count):
                z = sign * out[i]
                out[i] = (z if z < 0.0 else 0.0) - log1p(exp(-fabs(z)))


cdef class StableQuantile(StableCurve):
    def __init__(self, Quantity quantity, bint centred):
        self.quantity, self.centred, self.shapes, self.piece_cost = quantity, centred, 2, 16.0
        self.scaling = AS_QUANTILE

    cdef double at_point(self, Law* law, double x, bint centred) noexcept nogil:
        if self.quantity == PPF:
            return stable_quantile(law, x, 1.0 - x, centred)
        return stable_quantile(law, 1.0 - x, x, centred)

    cdef void at_points(
        self, Law* law, const double* x, Py_ssize_t n, bint centred, double* out
    ) noexcept nogil:
        cdef double rest[BLOCK]
        cdef Py_ssize_t i
        for i in range(n):
            rest[i] = 1.0 - x[i]
        if self.quantity == PPF:
            quantiles_at(law, x, rest, n, centred, out)
        else:
            quantiles_at(law, rest, x, n, centred, out)

    cdef double invert_remote(self, const Points* point, Extended* log_size) noexcept nogil:
        cdef double p = point.x[0], alpha = point.shape[0][0]
        cdef Law law
        make_law(&law, alpha, point.shape[1][0])
        log_size.lo = 0.0
        return remote_log_quantile(
            &law, p if self.quantity == PPF else 1.0 - p, 1.0 - p if self.quantity == PPF else p,
            self.is_centred(alpha), &log_size.hi,
        )

    cdef const double* to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef const double* p = points.x
        cdef Law law
        cdef Py_ssize_t i
        make_law(&law, points.shape[0][0], points.shape[1][0])
        for i in range(points.count):
            if self.quantity == PPF:
                key[i] = quantile_key(&law, p[i], 1.0 - p[i])
            else:
                key[i] = quantile_key(&law, 1.0 - p[i], p[i])
        return key

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        cdef Law law
        make_law(&law, shape[0], shape[1])
        quantile_nodes(&law, self.is_centred(shape[0]), samples)


cdef class Offset(Curve):
    """Of (alpha, beta, scale): a law's location in S0, less its location in S1."""

    def __init__(self):
        self.shapes = 2

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef double alpha, beta, scale, shift
        cdef Law law
        cdef Py_ssize_t i
        for i in range(points.count):
            alpha, beta, scale, out[i] = points.shape[0][i], points.shape[1][i], points.x[i], NAN
            if is_stable(alpha, beta) and scale > 0.0:
                make_law(&law, alpha, beta)
                shift = drift_rate(alpha, beta) * log(scale) if alpha == 1.0 else law.shift.hi
                out[i] = scale * shift
