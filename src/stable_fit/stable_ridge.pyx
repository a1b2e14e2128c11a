"""The ridge of the stable likelihood when the fixed location is not the one that a point holds.

The ridge is thin and curved. Along it, the peak of the law stays on the data. To follow it, a climb
moves the point's own location, and solves the constraint for another parameter, the dependent.
"""

from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from ..fit_search.condensed cimport Slopes
from ..fitting.model cimport (
    LOC, LOG_SCALE, PARAMETERS, SECOND_SHAPE, SHAPE, Estimate, invert, is_free,
)
from ..vector.elementary cimport exp, log
from ..vector.floats cimport clamp
from .stable_likelihood cimport StableLikelihood, alpha_with_tangent, tangent

cdef enum:
    UNCONSTRAINED = -1

cdef double HIGHEST_ORIGIN_ALPHA = 0.9  # Nearer to 1, the bulk of a law runs away from its origin.
cdef double NEAR_ONE = 0.2  # Within this of alpha = 1, the two locations move apart quickly.
cdef double ROOMY_SKEW = 0.5  # Nearer to a bound, a dependent beta would soon run out of room.


cdef int dependent_of(StableLikelihood model, const Estimate* point, int free) noexcept nogil:
    # `free` has a bit for each free parameter. LOC means that there is no ridge worth following.
    cdef double alpha = point.parameter[SHAPE], size = fabs(point.parameter[SECOND_SHAPE])
    cdef bint free_alpha = free >> SHAPE & 1, free_beta = free >> SECOND_SHAPE & 1
    if is_free(model, LOC) or point.centred == model.user_centred or not (size or free_beta):
        return UNCONSTRAINED
    if point.centred:
        if alpha == 1.0 or fabs(alpha - 1.0) > NEAR_ONE:
            return LOC
        if free_alpha:
            return SECOND_SHAPE if free_beta and fabs(model.shift(point.parameter)) < 1.0 else SHAPE
    if free_beta and size <= ROOMY_SKEW:
        return SECOND_SHAPE
    if free >> LOG_SCALE & 1:
        return LOG_SCALE
    if free_alpha and alpha > model.lower[SHAPE]:
        return SHAPE
    return SECOND_SHAPE if free_beta and size < 1.0 else LOC


cdef void constrain(StableLikelihood model, Estimate* point, int dependent) noexcept nogil:
    # Solve for the dependent parameter. Where its bounds forbid that, the location gives way.
    cdef double* parameter = point.parameter
    cdef double sign = 2 * point.centred - 1, value = 0.0, high = INFINITY
    cdef double gap = sign * (parameter[LOC] - model.fixed[LOC])
    if dependent == UNCONSTRAINED:
        return
    if dependent == SHAPE:
        value = alpha_with_tangent(gap * exp(-parameter[LOG_SCALE]) / parameter[SECOND_SHAPE])
        high = INFINITY if point.centred else HIGHEST_ORIGIN_ALPHA
    elif dependent == SECOND_SHAPE:
        value = gap * exp(-parameter[LOG_SCALE]) / tangent(parameter[SHAPE])
    elif dependent == LOG_SCALE:
        value = log(gap / model.shift(parameter))
    if dependent != LOC and fabs(value) < INFINITY:
        high = min(high, model.upper[dependent])
        parameter[dependent] = clamp(value, model.lower[dependent], high)
        if parameter[dependent] == value and not point.centred:
            return  # Rounding must not move the origin off a value.
    parameter[LOC] = model.fixed[LOC] + sign * model.shift(parameter) * exp(parameter[LOG_SCALE])


cdef void dependence(
    StableLikelihood model, const Estimate* point, int dependent, double* rate
) noexcept nogil:
    # The derivatives of the dependent parameter in the others.
    cdef double own
    cdef int k
    model.shift_slopes(point.parameter, rate)
    rate[LOC] = -1.0 if point.centred else 1.0
    own = rate[dependent]
    for k in range(PARAMETERS):
        rate[k] = 0.0 if k == dependent else -rate[k] / own


cdef int ridge_slopes(
    StableLikelihood model, const Estimate* point, int free, int dependent, bint for_step,
    Slopes* slopes,
) except -1 nogil:
    # Fill the slopes in the parameters that move by themselves, and return the bits of those.
    cdef double rate[<int>PARAMETERS]
    cdef int j, k, wanted = free if dependent == UNCONSTRAINED else free | 1 << LOC
    cdef bint with_curvature = for_step and not point.centred and wanted >> LOC & 1
    if point.parameter[SHAPE] == 2.0:  # beta has no effect.
        wanted &= ~(1 << SECOND_SHAPE)
    model.differentiate(point, wanted, with_curvature, 0.0, slopes)
    if dependent == UNCONSTRAINED:
        return wanted
    dependence(model, point, dependent, rate)
    for j in range(PARAMETERS):
        slopes.gradient[j] += rate[j] * slopes.gradient[dependent]
        for k in range(PARAMETERS):
            slopes.matrix[PARAMETERS * j + k] += rate[j] * slopes.matrix[PARAMETERS * dependent + k]
    for j in range(PARAMETERS):
        for k in range(PARAMETERS):
            slopes.matrix[PARAMETERS * j + k] += rate[k] * slopes.matrix[PARAMETERS * j + dependent]
    return wanted & ~(1 << dependent)


cdef int fill_covariance(
    StableLikelihood model, const double* parameter, const bint* used, double* matrix
) except -1 nogil:
    # The information is inverted in the coordinates of the climb, where it is well conditioned.
    # One row and column then change, to give the user's parameters.
    cdef Estimate point
    cdef Slopes slopes
    cdef double rate[<int>PARAMETERS]
    cdef bint moves[<int>PARAMETERS]
    cdef double value
    cdef int j, k, moving, changed, free = is_free(model, LOC) << LOC
    for k in range(PARAMETERS):
        free |= used[k] << k
    memcpy(point.parameter, parameter, sizeof(point.parameter))
    point.centred = model.user_centred
    model.settle(&point)
    changed = dependent_of(model, &point, free)
    moving = ridge_slopes(model, &point, free, changed, False, &slopes)
    for k in range(PARAMETERS):
        moves[k] = moving >> k & 1
    for k in range(PARAMETERS * PARAMETERS):
        matrix[k] = slopes.matrix[k] if moves[k // PARAMETERS] and moves[k % PARAMETERS] else 0.0
    if not invert(matrix, moves):
        return False
    if changed != UNCONSTRAINED:
        dependence(model, &point, changed, rate)
    elif point.centred != model.user_centred:
        dependence(model, &point, LOC, rate)
        for k in range(PARAMETERS):
            rate[k] = 1.0 if k == LOC else -rate[k]
        changed = LOC
    else:
        return True
    for j in range(PARAMETERS):
        value = 0.0
        for k in range(PARAMETERS):
            value += rate[k] * matrix[PARAMETERS * k + j]
        matrix[PARAMETERS * changed + j] = value
    for j in range(PARAMETERS):
        value = 0.0
        for k in range(PARAMETERS):
            value += rate[k] * matrix[PARAMETERS * j + k]
        matrix[PARAMETERS * j + changed] = value
    return True
