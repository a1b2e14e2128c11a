"""Nelder and Mead's search, for likelihoods that are too rough or too costly to differentiate.

Its coordinates are the logarithm of the first shape, the second shape, the location, and the
logarithm of the law's width. The width, unlike the scale, hardly moves with the shape.
"""

from libc.math cimport INFINITY, fabs

from ..vector.elementary cimport exp, log
from ..vector.floats cimport clamp
from .model cimport LOC, LOG_SCALE, PARAMETERS, SHAPE, Estimate, Model

cdef struct Corner:
    double at[<int>PARAMETERS]
    Estimate estimate


cdef int evaluate_corner(Model model, int moving, Corner* corner) except -1 nogil:
    cdef double* parameter = corner.estimate.parameter
    cdef double value
    cdef int k
    for k in range(PARAMETERS):
        if moving >> k & 1:
            value = exp(corner.at[k]) if k == SHAPE else corner.at[k]
            value -= model.log_width(parameter) if k == LOG_SCALE else 0.0
            parameter[k] = clamp(value, model.lower[k], model.upper[k])
    corner.estimate.likelihood = model.likelihood(parameter)
    return 0


cdef void place_corner(
    const double* centre, const Corner* other, double share, Corner* corner
) noexcept nogil:
    cdef int k
    corner.estimate = other.estimate
    for k in range(PARAMETERS):
        corner.at[k] = centre[k] + share * (other.at[k] - centre[k])


cdef bint is_tiny(const Corner* corners, int last) noexcept nogil:
    cdef double tolerance
    cdef int i, k
    for k in range(PARAMETERS):
        tolerance = 1e-8 * (exp(corners[0].at[LOG_SCALE]) if k == LOC else 1.0)
        for i in range(1, last + 1):
            if fabs(corners[i].at[k] - corners[0].at[k]) > tolerance:
                return False
    return True


cdef int run_simplex(
    Model model, int moving, double size, Estimate* estimate
) except -1 nogil:
    # Improve the estimate in the parameters whose bits are set in `moving`, from a simplex of the
    # given relative size. Returns whether the search converged.
    cdef Corner corners[<int>PARAMETERS + 1]
    cdef Corner reflected, trial
    cdef double centre[<int>PARAMETERS]
    cdef double step, value, share
    cdef int i, j, k, last = 0
    corners[0].estimate = estimate[0]
    for k in range(PARAMETERS):
        corners[0].at[k] = estimate.parameter[k]
    corners[0].at[SHAPE] = log(estimate.parameter[SHAPE])
    corners[0].at[LOG_SCALE] += model.log_width(estimate.parameter)
    for k in range(PARAMETERS):
        if moving >> k & 1:
            last += 1
            step = size * (exp(corners[0].at[LOG_SCALE]) if k == LOC else 1.0)
            corners[last] = corners[0]
            corners[last].at[k] += step if estimate.parameter[k] + step < model.upper[k] else -step
            evaluate_corner(model, moving, &corners[last])
    for _ in range(400 * last + 1):
        for i in range(1, last + 1):  # Sort the corners, the best first.
            j = i
            while j and corners[j].estimate.likelihood > corners[j - 1].estimate.likelihood:
                corners[j], corners[j - 1] = corners[j - 1], corners[j]
                j -= 1
        estimate[0] = corners[0].estimate
        if estimate.likelihood == -INFINITY:
            return False
        if estimate.likelihood - corners[last].estimate.likelihood < 1e-12:
            return True
        if is_tiny(corners, last):  # At a cusp, the likelihoods of the corners may never agree.
            return True
        for k in range(PARAMETERS):
            centre[k] = 0.0
            for i in range(last):
                centre[k] += corners[i].at[k] / last
        place_corner(centre, &corners[last], -1.0, &reflected)
        evaluate_corner(model, moving, &reflected)
        value = reflected.estimate.likelihood
        if corners[last - 1].estimate.likelihood < value <= estimate.likelihood:
            corners[last] = reflected
            continue
        share = -0.5 if value > corners[last].estimate.likelihood else 0.5
        place_corner(centre, &corners[last], -2.0 if value > estimate.likelihood else share, &trial)
        evaluate_corner(model, moving, &trial)
        if trial.estimate.likelihood > max(value, corners[last].estimate.likelihood):
            corners[last] = trial
        elif value > estimate.likelihood:
            corners[last] = reflected
        else:
            for i in range(1, last + 1):
                place_corner(corners[0].at, &corners[i], 0.5, &corners[i])
                evaluate_corner(model, moving, &corners[i])
    return False
