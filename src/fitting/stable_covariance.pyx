"""The covariance of a stable fit.

The information is inverted in the coordinates of the climb, where it is well conditioned. One row
and column then change, to give the user's parameters.
"""

from libc.string cimport memcpy

from .model cimport LOC, PARAMETERS, invert, is_free
from .stable_climb cimport UNCONSTRAINED, dependence, dependent_of, find_slopes
from .stable_likelihood cimport Point, Slopes, StableLikelihood


cdef int fill_covariance(
    StableLikelihood model, const double* parameter, const bint* used, double* matrix
) except -1 nogil:
    cdef Point point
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
    moving = find_slopes(model, &point, free, changed, False, &slopes)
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
