"""Keeping the data inside a stable law that has a light or empty side."""

from libc.math cimport INFINITY, copysign, fabs

from ..fitting.model cimport LOC, LOG_SCALE, SECOND_SHAPE, SHAPE, Estimate, is_free
from ..fitting.sample cimport Sample, reach
from ..stable.law cimport Law, make_law
from ..stable.quantiles cimport stable_quantile
from ..vector.elementary cimport exp, log
from ..vector.floats cimport EPSILON
from .stable_likelihood cimport StableLikelihood, suits_s0

cdef double JUST_INSIDE = 0.99  # A skewness that gives the light side a faint heavy tail.
cdef double WIDEST_GAUSSIAN = 340.0  # The log of a distance whose square is near overflow.
cdef double NEARLY_GAUSSIAN = 1.99  # An alpha that gives the normal law a faint heavy tail.
# Steps in log(scale) start short, to stay near the estimate. They grow, so that this many of them
# span the logarithms from 1 to the largest double.
cdef double FIRST_WIDENING = 0.1, WIDENING_GROWTH = 0.001
cdef int MAX_WIDENINGS = 1100
cdef double ALPHA_GROWTH = 1.05  # A like short step, for when the scale cannot help.


cdef double edge_of(Sample sample, double side) noexcept nogil:
    # The value that the support must reach, for a law whose heavy tail has the sign `side`.
    cdef double edge = INFINITY
    cdef Py_ssize_t i
    if sample.exact.count:
        edge = side * sample.exact.x[0 if side > 0.0 else sample.exact.count - 1]
    for i in range(sample.censored.count):
        edge = min(edge, sample.censored.high[i] if side > 0.0 else -sample.censored.low[i])
    return side * edge


cdef void place_edge(StableLikelihood model, Estimate* point, double edge) noexcept nogil:
    # Place the law so that, if beta were +-1, the outermost value of its light side would be
    # expected at `edge`.
    cdef double* parameter = point.parameter
    cdef double side = copysign(1.0, parameter[SECOND_SHAPE]), distance
    cdef double share = 1.0 / (model.observations + 1.0)
    cdef Law law
    make_law(&law, parameter[SHAPE], 1.0)
    point.centred = suits_s0(parameter[SHAPE])
    distance = stable_quantile(&law, share, 1.0 - share, point.centred) * exp(parameter[LOG_SCALE])
    parameter[LOC] = edge - side * (distance + EPSILON * fabs(edge) + 1e-300)


cdef bint reaches_edge(StableLikelihood model, Estimate* point, double least) noexcept nogil:
    # Whether the light side has a log probability above `least` beyond its outermost value.
    cdef double side = point.parameter[SECOND_SHAPE], edge, logit
    if fabs(side) < 1.0:
        return True
    edge, model.centred = edge_of(model.sample, side), point.centred
    model.fill_values(point.parameter, &edge, 1, NULL, &logit)
    return side * logit > least


cdef bint move_inside(StableLikelihood model, Estimate* point, double least) noexcept nogil:
    # Change free parameters until `reaches_edge` holds. Returns whether the support has the data.
    cdef double* parameter = point.parameter
    cdef double side = parameter[SECOND_SHAPE], edge = edge_of(model.sample, side)
    cdef int tries
    if reaches_edge(model, point, least):
        return True
    if not is_free(model, LOC):
        model.convert(point, model.user_centred)
    if is_free(model, SECOND_SHAPE):
        parameter[SECOND_SHAPE] *= JUST_INSIDE
        return True
    if is_free(model, LOC):
        place_edge(model, point, edge)
        return True
    for tries in range(MAX_WIDENINGS):
        # A larger scale helps, unless the fixed location is the end of the support.
        if is_free(model, LOG_SCALE) and (point.centred or parameter[SHAPE] >= 1.0):
            parameter[LOG_SCALE] += FIRST_WIDENING + WIDENING_GROWTH * tries
        elif is_free(model, LOG_SCALE) and side * (edge - parameter[LOC]) > 0.0:
            parameter[LOG_SCALE] -= FIRST_WIDENING + WIDENING_GROWTH * tries
        elif is_free(model, SHAPE) and parameter[SHAPE] < 2.0:
            parameter[SHAPE] = min(ALPHA_GROWTH * parameter[SHAPE], 2.0)
        else:
            break
        if reaches_edge(model, point, least):
            return True
    return reaches_edge(model, point, -INFINITY)


cdef bint widen_gaussian(StableLikelihood model, Estimate* point) noexcept nogil:
    # At alpha = 2 the log density of a far outlier overflows. Returns whether that is avoided.
    cdef double* parameter = point.parameter
    cdef double log_reach = log(reach(&model.sample.filled, parameter[LOC]))
    if parameter[SHAPE] < 2.0 or log_reach - parameter[LOG_SCALE] < WIDEST_GAUSSIAN:
        return True
    if is_free(model, SHAPE):
        parameter[SHAPE] = NEARLY_GAUSSIAN
    elif is_free(model, LOG_SCALE):
        parameter[LOG_SCALE] = log_reach - 0.5 * log(2.0 * model.observations)
    return is_free(model, SHAPE) or is_free(model, LOG_SCALE)
