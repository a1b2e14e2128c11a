"""Nelder and Mead's search, for a likelihood that is too rough to differentiate.

Each corner of the simplex is a step from the start, in the coordinates of climb.pyx.
"""

from ..fitting.model cimport FOUND, LOC, NO_MAXIMUM, PARAMETERS, UNCONVERGED, Estimate
from ..vector.elementary cimport exp
from .climb cimport NEGLIGIBLE, try_step
from .condensed cimport CondensedModel, Slopes

cdef double SIMPLEX_SIZE = 0.02  # At the start, which a climb has brought near a maximum.
cdef double FLAT_SIMPLEX = 1e-7  # The whole log-likelihoods of its corners differ by less.
cdef int STEPS_PER_PARAMETER = 200  # The customary cap.
cdef int MAX_REBUILDS = 8

cdef struct Corner:
    double step[<int>PARAMETERS]
    Estimate point


cdef double place_corner(
    CondensedModel model, const Estimate* start, int free, const double* centre,
    const double* other, double share, Corner* corner,
) except? -1.0 nogil:
    # Put the corner this share of the way from the centre to the other, and return its likelihood.
    cdef int k
    for k in range(PARAMETERS):
        corner.step[k] = centre[k] + share * (other[k] - centre[k])
    try_step(model, start, corner.step, 1.0, free, &corner.point)
    return corner.point.likelihood


cdef int shrink_simplex(CondensedModel model, Estimate* point, int free) except -1 nogil:
    # Returns whether the simplex has shrunk onto a maximum.
    cdef Corner corners[<int>PARAMETERS + 1]
    cdef Corner reflected, trial
    cdef Estimate start = point[0]
    cdef double[<int>PARAMETERS] centre = [0, 0, 0, 0], axis
    cdef double value, worst, share, unit
    cdef Slopes slopes
    cdef int i, j, k, last = 0, moving = model.find_slopes(point, free, &slopes)
    place_corner(model, &start, free, centre, centre, 0.0, corners)
    for k in range(PARAMETERS):
        if moving >> k & 1:
            last += 1
            unit = start.parameter[k] if k < LOC and model.lower[k] > 0.0 else 1.0
            unit = exp(model.log_width(start.parameter)) if k == LOC else unit
            for j in range(PARAMETERS):
                axis[j] = (j == k) * (unit if start.parameter[k] < model.upper[k] else -unit)
            place_corner(model, &start, free, centre, axis, SIMPLEX_SIZE, corners + last)
    for _ in range(STEPS_PER_PARAMETER * last + 1):
        for i in range(1, last + 1):  # Sort the corners, the best first.
            for j in range(i, 0, -1):
                if corners[j].point.likelihood > corners[j - 1].point.likelihood:
                    corners[j], corners[j - 1] = corners[j - 1], corners[j]
        point[0], worst = corners[0].point, corners[last].point.likelihood
        if not (point.likelihood - worst) * model.observations > FLAT_SIMPLEX:
            return True
        for k in range(PARAMETERS):
            centre[k] = 0.0
            for i in range(last):
                centre[k] += corners[i].step[k] / last
        value = place_corner(model, &start, free, centre, corners[last].step, -1.0, &reflected)
        if corners[last - 1].point.likelihood < value <= point.likelihood:
            corners[last] = reflected
            continue
        share = -2.0 if value > point.likelihood else -0.5 if value > worst else 0.5
        place_corner(model, &start, free, centre, corners[last].step, share, &trial)
        if trial.point.likelihood > max(value, worst):
            corners[last] = trial
        elif value > point.likelihood:
            corners[last] = reflected
        else:
            for i in range(1, last + 1):
                place_corner(model, &start, free, corners[0].step, corners[i].step, 0.5, &trial)
                corners[i] = trial
    return False


cdef int run_simplex(CondensedModel model, Estimate* point, int free) except -1 nogil:
    # Improve the point in the parameters whose bits are set in `free`, and return a Verdict.
    # A simplex can stall at a kink or a bound, so it is rebuilt until it gains no more.
    cdef double before
    cdef bint has_converged = False
    for _ in range(MAX_REBUILDS):
        model.settle(point)
        before = point.likelihood
        has_converged = shrink_simplex(model, point, free)
        if not (point.likelihood - before) * model.observations > NEGLIGIBLE:
            break
    return NO_MAXIMUM if model.has_run_away(point) else FOUND if has_converged else UNCONVERGED
