"""The stable law's densities, for a point with either of its two locations.

No one location suits all laws. That of S0 is continuous at alpha = 1, while the narrow peak of a
small alpha stays at the origin, which is the location of S1. An `Estimate` says which one it holds.
"""

from libc.math cimport INFINITY, copysign, fabs

from ..fit_search.condensed cimport FARTHEST_Z, CondensedModel
from ..fitting.model cimport LOC, LOG_SCALE, SECOND_SHAPE, SHAPE, Estimate, is_free
from ..stable.angles cimport tangent_of
from ..stable.law cimport Law, make_law, values_at
from ..stable_draws.density_bounds cimport symmetric_peak_width
from ..vector.elementary cimport atan2, exp, log1p
from ..vector.floats cimport BLOCK, HALF_PI, LN2

cdef Py_ssize_t DENSITY_WORK = 100  # The cost of one density, for Sample.spend.
cdef double LEAST_S0_ALPHA = 0.6  # Below it, the peak is sharp, and stays near the origin.


cdef inline bint suits_s0(double alpha) noexcept nogil:
    # Whether the search uses the location of S0 for this alpha.
    return alpha >= LEAST_S0_ALPHA


cdef double tangent(double alpha) noexcept nogil:
    # tan(pi alpha / 2)
    return copysign(tangent_of(alpha), 1.0 - alpha)


cdef double alpha_with_tangent(double value) noexcept nogil:
    cdef double alpha = atan2(min(fabs(value), 1e300), 1.0) / HALF_PI
    return alpha if value > 0.0 else 2.0 - alpha


cdef class StableLikelihood(CondensedModel):
    cdef bint user_centred  # Whether the user's parameterization is S0. `centred` is, between fits.

    cdef int prepare(self) except -1 nogil:
        self.centred = self.user_centred
        return CondensedModel.prepare(self)

    cdef double peak_width(self, const Estimate* point) noexcept nogil:
        cdef double alpha = point.parameter[SHAPE]
        return 0.3 * alpha if point.centred else max(symmetric_peak_width(alpha), 1e-290)

    cdef double shift(self, const double* parameter) noexcept nogil:
        # The location of S0 less that of S1, over the scale. At alpha = 1 it depends on the unit.
        if parameter[SHAPE] != 1.0:
            return parameter[SECOND_SHAPE] * tangent(parameter[SHAPE])
        return (
            parameter[SECOND_SHAPE] * (parameter[LOG_SCALE] + self.sample.exponent * LN2) / HALF_PI
        )

    cdef void shift_slopes(self, const double* parameter, double* slopes) noexcept nogil:
        # The derivatives of the difference between the two locations, over the scale.
        cdef double beta = parameter[SECOND_SHAPE], t = tangent(parameter[SHAPE])
        slopes[SHAPE], slopes[SECOND_SHAPE] = HALF_PI * beta * (1.0 + t * t), t
        slopes[LOC], slopes[LOG_SCALE] = 0.0, self.shift(parameter)
        if parameter[SHAPE] == 1.0:
            slopes[SHAPE] = 0.0
            slopes[SECOND_SHAPE] = (parameter[LOG_SCALE] + self.sample.exponent * LN2) / HALF_PI
            slopes[LOG_SCALE] += beta / HALF_PI

    cdef void convert(self, Estimate* point, bint centred) noexcept nogil:
        cdef double* parameter = point.parameter
        if centred == point.centred:
            return
        point.centred = centred
        if centred == self.user_centred and not is_free(self, LOC):
            parameter[LOC] = self.fixed[LOC]
        else:
            parameter[LOC] += (2 * centred - 1) * self.shift(parameter) * exp(parameter[LOG_SCALE])

    cdef void choose_location(self, Estimate* point) noexcept nogil:
        self.convert(point, suits_s0(point.parameter[SHAPE]))

    cdef void fill_values(
        self, const double* parameter, const double* x, Py_ssize_t n, double* logs, double* logit
    ) noexcept nogil:
        # The standard law's log density and the logit of its cdf. Either may be NULL.
        cdef double z[BLOCK]
        cdef double inverse = exp(-parameter[LOG_SCALE]), drift = 0.0
        cdef Py_ssize_t i
        cdef Law law
        if parameter[SHAPE] == 1.0 and not self.centred:
            drift = self.shift(parameter)
        for i in range(n):
            z[i] = (x[i] - parameter[LOC]) * inverse - drift
            if fabs(z[i]) > FARTHEST_Z and fabs(x[i]) < INFINITY:
                z[i] = copysign(FARTHEST_Z, z[i])
        make_law(&law, parameter[SHAPE], parameter[SECOND_SHAPE])
        values_at(&law, z, n, self.centred or parameter[SHAPE] == 1.0, logs, logit)

    cdef int log_densities(
        self, const double* parameter, const double* x, Py_ssize_t n, double* out
    ) except -1 nogil:
        cdef Py_ssize_t i
        self.fill_values(parameter, x, n, out, NULL)
        for i in range(n):
            out[i] -= parameter[LOG_SCALE]
        return self.sample.spend(DENSITY_WORK * n)

    cdef int log_tails(
        self, const double* parameter, const double* x, Py_ssize_t n, double* below, double* above
    ) except -1 nogil:
        cdef double logit[BLOCK]
        cdef double larger
        cdef Py_ssize_t i
        self.fill_values(parameter, x, n, NULL, logit)
        for i in range(n):
            larger = -log1p(exp(-fabs(logit[i])))
            below[i], above[i] = larger + min(logit[i], 0.0), larger - max(logit[i], 0.0)
        return self.sample.spend(DENSITY_WORK * n)
