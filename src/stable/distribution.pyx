# build: per level
"""Distribution functions of the stable law, as ufuncs of (alpha, beta, x, loc, scale)."""

from functools import partial

cimport cython
from libc.math cimport INFINITY, NAN, copysign, fabs, isfinite

from ..numerics.piecewise cimport NODES, Samples
from ..ufunc.curve cimport (
    CDF, LOGCDF, LOGPDF, LOGSF, PDF, PPF, SF, Curve, Points, Quantity, make_family, make_ufunc,
)
from ..vector.elementary cimport exp, log, log1p
from .angles cimport drift_rate
from .law cimport Law, Value, is_stable, make_law, value_at
from .quantiles cimport quantile, quantile_key, sample_quantiles


@cython.internal
cdef class StableCurve(Curve):
    cdef bint centred

    def __init__(self, Quantity quantity, bint centred):
        self.quantity, self.centred, self.shapes, self.piece_cost = quantity, centred, 2, 13.0

    cdef inline bint is_centred(self, double alpha) noexcept nogil:
        return self.centred or alpha == 1.0

    cdef double at_point(self, Law* law, double x, bint centred) noexcept nogil:
        return NAN

    cdef void evaluate(self, const Points* points, double* out) noexcept nogil:
        cdef double alpha = NAN, beta = NAN
        cdef Law law
        cdef Py_ssize_t i
        for i in range(points.count):
            if not is_stable(points.shape[0][i], points.shape[1][i]):
                out[i] = NAN
                continue
            if points.shape[0][i] != alpha or points.shape[1][i] != beta:
                alpha, beta = points.shape[0][i], points.shape[1][i]
                make_law(&law, alpha, beta)
            out[i] = self.at_point(&law, points.x[i], self.is_centred(alpha))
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


cdef inline bint keyed_from_pole(double alpha) noexcept nogil:
    # Below 0.8 the density has fine structure at the pole. Above, the key is the S0 value moved
    # away from zero by 1, since nothing there needs ever smaller pieces.
    return alpha < 0.8


@cython.internal
cdef class StableFunction(StableCurve):
    """The density or a probability. Tables hold the log density or the logit."""

    cdef double at_point(self, Law* law, double x, bint centred) noexcept nogil:
        cdef Value value = value_at(law, x, centred)
        return value.log_density if self.quantity <= LOGPDF else value.logit

    cdef void to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef double x, alpha = points.shape[0][0]
        cdef Law law
        cdef Py_ssize_t i
        cdef double sign = self.is_centred(alpha) - (not keyed_from_pole(alpha)), hi = 0.0, lo = 0.0
        cdef double gap = 0.0 if keyed_from_pole(alpha) else 1.0
        if sign:
            make_law(&law, alpha, points.shape[1][0])
            hi, lo = sign * law.shift.hi, sign * law.shift.lo
        for i in range(points.count):
            x = (points.x[i] + hi) + lo
            key[i] = x + copysign(gap, x)

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        cdef bint centred = not keyed_from_pole(shape[0])
        cdef double value, key
        cdef Law law
        cdef Py_ssize_t j
        make_law(&law, shape[0], shape[1])
        samples.tolerance = INFINITY
        for j in range(NODES):
            key = samples.key[j]
            value = self.at_point(&law, key - copysign(1.0, key) if centred else key, centred)
            if j == 0:
                samples.base = value
            samples.rise[j] = value - samples.base
            if isfinite(value):  # absolute while its exponential is in range, relative beyond
                samples.tolerance = min(samples.tolerance, 3e-11 * max(1.0, fabs(value) / 750.0))

    cdef void from_table(self, const Points* points, double* out) noexcept nogil:
        cdef double z, odds, sign = 1.0 if self.quantity in (CDF, LOGCDF) else -1.0
        cdef Py_ssize_t i
        if self.quantity == PDF:
            for i in range(points.count):
                out[i] = exp(out[i])
        elif self.quantity in (CDF, SF):
            for i in range(points.count):
                odds = exp(-fabs(out[i]))
                out[i] = (1.0 if sign * out[i] > 0.0 else odds) / (1.0 + odds)
        elif self.quantity in (LOGCDF, LOGSF):
            for i in range(points.count):
                z = sign * out[i]
                out[i] = (z if z < 0.0 else 0.0) - log1p(exp(-fabs(z)))


@cython.internal
cdef class StableQuantile(StableCurve):
    cdef double at_point(self, Law* law, double x, bint centred) noexcept nogil:
        if self.quantity == PPF:
            return quantile(law, x, 1.0 - x, centred)
        return quantile(law, 1.0 - x, x, centred)

    cdef void to_keys(self, const Points* points, double* key) noexcept nogil:
        cdef const double* p = points.x
        cdef Law law
        cdef Py_ssize_t i
        make_law(&law, points.shape[0][0], points.shape[1][0])
        for i in range(points.count):
            if self.quantity == PPF:
                key[i] = quantile_key(&law, p[i], 1.0 - p[i])
            else:
                key[i] = quantile_key(&law, 1.0 - p[i], p[i])

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        sample_quantiles(shape, self.is_centred(shape[0]), samples)


@cython.internal
cdef class Offset(Curve):
    def __init__(self):
        self.quantity, self.shapes = PDF, 2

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


# A ufunc of (alpha, beta, scale): a law's location in S0, less its location in S1.
offset = make_ufunc(Offset(), b"offset", b"", False)


def _make_curve(bint centred, Quantity quantity):
    return (StableFunction if quantity < PPF else StableQuantile)(quantity, centred)


by_parameterization = {
    "S0": make_family(partial(_make_curve, True)),
    "S1": make_family(partial(_make_curve, False)),
}
