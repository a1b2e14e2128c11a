"""The one place where loc, scale and the drift of the location enter a function.

The standard value z = (x - loc) / scale can overflow or underflow although the result is an
ordinary number. Such a point is called remote. The vector loops only notice it; it is then
computed again from log(abs(z)), which is held in two doubles.
"""

from libc.math cimport INFINITY, fabs, isfinite, isnan
from libc.stdint cimport uint64_t

from ..vector.elementary cimport Reduced, log, reduce_exp, reduce_log_any
from ..vector.extended cimport Extended
from ..vector.floats cimport (
    BLOCK, LARGEST, SMALLEST_NORMAL, as_bits, clamp, nearest_integer, power_of_two,
)
from .base cimport (
    AS_DENSITY, AS_LOG_DENSITY, AS_QUANTILE, Curve, Points, remote_function, remote_quantile,
)

cdef struct Placement:
    # The units of a block of points. The caller sets the first three fields.
    const double* loc
    const double* scale  # positive or NaN
    bint same_units  # all the points have the loc and scale of the first
    const double* x  # the arguments as they were given
    bint drifts
    double drift[BLOCK]  # if `drifts`, how many scales the location moves
    double standard[BLOCK]
    bint remote  # some point may be remote


cdef inline uint64_t too_large(double x) noexcept nogil:
    # These two answer in the top bit, which lets a vector loop gather the answers cheaply.
    return as_bits(LARGEST) - as_bits(fabs(x))


cdef inline uint64_t too_small(double x) noexcept nogil:
    return as_bits(fabs(x)) - as_bits(SMALLEST_NORMAL)


cdef inline void standardise(Curve curve, Points* points, Placement* units) noexcept nogil:
    # Replace the arguments by those of the standard law.
    cdef const double* x = points.x
    cdef const double* loc = units.loc
    cdef const double* scale = units.scale
    cdef double* z = units.standard
    cdef uint64_t suspect = 0
    cdef Py_ssize_t i, n = points.count
    units.x, units.drifts = x, curve.drift_rates(points, units.drift)
    if units.drifts:
        for i in range(n):
            units.drift[i] *= log(min(scale[i], LARGEST))
    if curve.scaling == AS_QUANTILE:
        return
    for i in range(n):
        z[i] = (x[i] - loc[i]) / scale[i]
        suspect |= too_large(z[i]) | too_small(1.0 if x[i] == loc[i] else z[i])
    units.remote = suspect >> 63
    if units.remote:
        for i in range(n):
            if fabs(z[i]) == INFINITY:  # perhaps only the difference overflowed
                z[i] = 2.0 * ((0.5 * x[i] - 0.5 * loc[i]) / scale[i])
    if units.drifts:
        for i in range(n):
            z[i] -= units.drift[i]
    points.x = z


cdef inline double density_from_log(double high, double low, double scale) noexcept nogil:
    # exp(high + low) / scale. The powers of two of both are combined first, so that only the
    # result itself can leave the range of doubles.
    cdef Reduced top = reduce_exp(clamp(high, -1500.0, 1500.0), low)
    cdef Reduced bottom = reduce_log_any(scale)
    cdef double exponent = clamp(top.exponent - bottom.exponent, -1100.0, 1100.0)
    cdef double half = nearest_integer(0.5 * exponent)
    cdef double ratio = (1.0 + top.rest) / (1.0 + bottom.rest if scale <= LARGEST else scale)
    return ratio * power_of_two(half) * power_of_two(exponent - half)


cdef inline void restore_quantiles(
    Curve curve, const Points* points, const Placement* units, double* out
) noexcept nogil:
    cdef double z[BLOCK]
    cdef const double* loc = units.loc
    cdef const double* scale = units.scale
    cdef uint64_t suspect = 0
    cdef Py_ssize_t i, n = points.count
    if units.drifts:
        for i in range(n):
            out[i] += units.drift[i]
    for i in range(n):
        z[i] = out[i]
        out[i] = z[i] * scale[i] + loc[i]
        suspect |= too_large(out[i]) | too_small(z[i])
    if suspect >> 63:
        for i in range(n):
            if SMALLEST_NORMAL <= fabs(z[i]) <= LARGEST:
                if fabs(out[i]) == INFINITY:  # perhaps only the product overflowed
                    out[i] = 2.0 * (z[i] * (0.5 * scale[i]) + 0.5 * loc[i])
            elif not isnan(z[i]) and isfinite(loc[i]) and isfinite(scale[i]):
                if z[i] or not (units.drifts and units.drift[i]):
                    remote_quantile(curve, points, i, loc[i], scale[i], out + i)


cdef inline void restore_units(
    Curve curve, const Points* points, const Placement* units, double* out, double* low
) noexcept nogil:
    # Turn the values of the standard law into results. A log density is given as out + low.
    cdef const double* scale = units.scale
    cdef double x, loc, log_scale
    cdef Extended value
    cdef Py_ssize_t i, n = points.count
    if curve.scaling == AS_QUANTILE:
        restore_quantiles(curve, points, units, out)
        return
    if units.remote:
        for i in range(n):
            if not SMALLEST_NORMAL <= fabs(points.x[i]) <= LARGEST:
                x, loc = units.x[i], units.loc[i]
                if x != loc and isfinite(x) and isfinite(loc) and isfinite(scale[i]):
                    if points.x[i] or not (units.drifts and units.drift[i]):
                        if remote_function(curve, points, i, x, loc, scale[i], &value):
                            out[i], low[i] = value.hi, value.lo
    if curve.scaling == AS_DENSITY:
        for i in range(n):
            out[i] = density_from_log(out[i], low[i], scale[i])
    elif curve.scaling == AS_LOG_DENSITY and units.same_units:
        log_scale = log(scale[0])
        for i in range(n):
            out[i] -= log_scale
    elif curve.scaling == AS_LOG_DENSITY:
        for i in range(n):
            out[i] -= log(scale[i])
