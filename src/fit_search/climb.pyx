"""The climb to one maximum of a condensed likelihood. It takes scoring steps (Berndt, Hall, Hall
and Hausman), with BFGS corrections for data that the law does not describe.
"""

from libc.math cimport INFINITY, copysign, fabs

from ..fitting.model cimport (
    FOUND, LOC, LOG_SCALE, NO_MAXIMUM, PARAMETERS, SECOND_SHAPE, SHAPE, UNCONVERGED, Estimate,
    invert,
)
from ..vector.elementary cimport exp
from ..vector.floats cimport EPSILON, clamp
from .condensed cimport CondensedModel, Slopes

cdef enum:
    MAX_STEPS = 100  # Ten times what an ordinary climb takes.
    MAX_CUTS = 20  # They shorten a step to a millionth or less.
    SECANTS = 6  # How many past steps correct the matrix.

# Gains in the log-likelihood of the whole sample.
cdef double CONVERGED = 1e-5  # The last step, which is under a hundredth of a standard error long.
cdef double LOST_GAIN = 0.001 * CONVERGED  # A smaller one may be lost in rounding errors.
cdef double NEGLIGIBLE = 1e-3  # What a climb that finds no way up may leave behind.
cdef double NUDGE = 1e-6  # A share of a step that is short enough to be straight.
cdef double LONG_STEP = 0.01  # Past this mean gain, a step says little of the curvature at its end.
# Shares of the rise that the slope promises. A full step to the top of a parabola makes half of it.
cdef double ENOUGH_RISE = 0.05, STRAIGHT_RISE = 0.8
cdef double LEAST_CUT = 0.15  # A parabola through a far worse trial would shorten a step too much.
cdef double GROWTH = 3.0, MOST_GROWTH = 1e30  # Of a step along a straight rise, and in all.
cdef double TRUSTED_SHAPE = 0.3  # The quadratic model holds over this share of a positive shape.
cdef double LEAST_CURVATURE = 1e-4  # Of that expected. A secant with less would ruin the matrix.
cdef double DAMPING = 1e-10  # On the diagonal, since a tiny sample makes the matrix singular.

cdef struct Secant:
    double step[<int>PARAMETERS]
    double fall[<int>PARAMETERS]  # The gradient before the step, less that after it.


cdef void correct(double* matrix, const Secant* secant) noexcept nogil:
    # The BFGS update, unless the likelihood was far from concave along the step.
    cdef double image[<int>PARAMETERS]
    cdef double expected = 0.0, seen = 0.0
    cdef int j, k
    for j in range(PARAMETERS):
        image[j] = 0.0
        for k in range(PARAMETERS):
            image[j] += matrix[PARAMETERS * j + k] * secant.step[k]
        expected += image[j] * secant.step[j]
        seen += secant.fall[j] * secant.step[j]
    if seen > LEAST_CURVATURE * expected > 0.0:
        for j in range(PARAMETERS):
            for k in range(PARAMETERS):
                matrix[PARAMETERS * j + k] += (
                    secant.fall[j] * secant.fall[k] / seen - image[j] * image[k] / expected
                )


cdef double best_step(
    const Slopes* slopes, int moving, const double* low, const double* high, double* best
) noexcept nogil:
    # Maximise the quadratic model, with the steps of the two shapes between `low` and `high`, and
    # return its gain. Each shape is either free or at one of its limits, which makes nine cases.
    cdef double inverse[<int>PARAMETERS * <int>PARAMETERS]
    cdef double[<int>PARAMETERS] step, pull
    cdef bint used[<int>PARAMETERS]
    cdef double entry, gain, most = 0.0
    cdef int case, state, j, k
    for k in range(PARAMETERS):
        best[k] = 0.0
        if not 0.0 < slopes.matrix[(PARAMETERS + 1) * k] < INFINITY:
            moving &= ~(1 << k)
    for case in range(9):
        for k in range(PARAMETERS):
            state = case % 3 if k == SHAPE else case // 3 if k == SECOND_SHAPE else 0
            used[k], step[k] = moving >> k & 1 and not state, 0.0
            if state and moving >> k & 1:
                step[k] = low[k] if state == 1 else high[k]
        for j in range(PARAMETERS):
            pull[j] = slopes.gradient[j] if used[j] else 0.0
            for k in range(PARAMETERS):
                entry = slopes.matrix[PARAMETERS * j + k]
                pull[j] -= entry * step[k] if used[j] and step[k] else 0.0
                entry *= 1.0 + DAMPING * (j == k)
                inverse[PARAMETERS * j + k] = entry if used[j] and used[k] else 0.0
        if not invert(inverse, used):
            continue
        for j in range(PARAMETERS):
            for k in range(PARAMETERS):
                step[j] += inverse[PARAMETERS * j + k] * pull[k]
        if not (low[0] <= step[0] <= high[0] and low[1] <= step[1] <= high[1]):
            continue
        gain = 0.0
        for j in range(PARAMETERS):
            gain += step[j] * slopes.gradient[j] if step[j] else 0.0
            for k in range(PARAMETERS):
                if step[j] and step[k]:
                    gain -= 0.5 * step[j] * slopes.matrix[PARAMETERS * j + k] * step[k]
        if gain > most:
            most = gain
            for k in range(PARAMETERS):
                best[k] = step[k]
        if case == 0:
            break
    return most


cdef int try_step(
    CondensedModel model, const Estimate* point, const double* step, double share, int free,
    Estimate* trial,
) except -1 nogil:
    cdef double nearby[<int>PARAMETERS]
    cdef double value, log_width = model.log_width(point.parameter)
    cdef int k
    trial[0] = point[0]
    for k in range(PARAMETERS):
        if step[k]:
            value = share * step[k] * (exp(point.parameter[LOG_SCALE]) if k == LOC else 1.0)
            # A step onto a bound must not fall short of it by rounding.
            value += point.parameter[k] + (copysign(2.0 * EPSILON, step[k]) if k < LOC else 0.0)
            trial.parameter[k] = clamp(value, model.lower[k], model.upper[k])
        nearby[k] = point.parameter[k] + NUDGE * (trial.parameter[k] - point.parameter[k])
    # The data fix the width of the law, so the path bends to change that at a constant rate.
    if free >> LOG_SCALE & 1:
        trial.parameter[LOG_SCALE] += (model.log_width(nearby) - log_width) / NUDGE
        trial.parameter[LOG_SCALE] -= model.log_width(trial.parameter) - log_width
    model.follow(point, free, trial)
    return model.evaluate(trial)


cdef double search_line(
    CondensedModel model, Estimate* point, const double* step, double slope, int free
) except -1.0 nogil:
    # Move the point along the step, and return the share of it that was taken, which may be 0.
    cdef Estimate trial, further
    # The scale may change by so much in its logarithm that scale**shape changes by exp(2).
    cdef double longest = 2.0 / min(point.parameter[SHAPE], 1.0), rise
    cdef double share = min(1.0, longest / max(fabs(step[LOG_SCALE]), 1e-300))
    cdef bint is_cut = False
    for _ in range(MAX_CUTS):
        try_step(model, point, step, share, free, &trial)
        rise = trial.likelihood - point.likelihood
        if rise > ENOUGH_RISE * slope * share:
            break
        is_cut = True
        share *= clamp(0.5 * slope * share / (slope * share - rise), LEAST_CUT, 0.5)
        if slope * share * model.observations < LOST_GAIN:
            return 0.0
    else:
        return 0.0
    # Far from the maximum, the outer product overstates the curvature.
    while not is_cut and rise > (STRAIGHT_RISE if share <= 1.0 else 0.5) * slope * share:
        try_step(model, point, step, GROWTH * share, free, &further)
        if not further.likelihood > trial.likelihood or share > MOST_GROWTH:
            break
        trial, share, rise = further, GROWTH * share, further.likelihood - point.likelihood
    point[0] = trial
    return share


cdef double plan_step(
    CondensedModel model, const Estimate* point, const Slopes* slopes, int moving, double* step
) noexcept nogil:
    # Fill the next step, and return the gain that it promises for the whole sample.
    cdef const double* parameter = &point.parameter[0]
    cdef double[2] low, high
    cdef double gain, trusted
    cdef int k
    for k in range(LOC):
        # A skewness that has a sign may cross half of its range.
        trusted = TRUSTED_SHAPE * parameter[k] if model.lower[k] > 0.0 else 1.0
        low[k] = min(max(model.lower[k] - parameter[k], -trusted), 0.0)
        high[k] = max(min(model.upper[k] - parameter[k], trusted), 0.0)
    gain = best_step(slopes, moving, low, high, step)
    if step[LOC] and parameter[LOC] + step[LOC] * exp(parameter[LOG_SCALE]) == parameter[LOC]:
        gain = best_step(slopes, moving & ~(1 << LOC), low, high, step)
    return gain * model.observations


cdef int climb(CondensedModel model, Estimate* point, int free) except -1 nogil:
    # Returns FOUND, UNCONVERGED or NO_MAXIMUM. `free` has a bit for each parameter that may move.
    cdef Slopes slopes
    cdef Secant secants[SECANTS]
    cdef Secant last
    cdef double step[<int>PARAMETERS]
    cdef double gain, slope, share, before
    cdef int k, moving, frame, last_frame = -1, known = 0, held = 0
    for _ in range(MAX_STEPS):
        model.settle(point)
        if point.likelihood == -INFINITY or model.has_run_away(point):
            return NO_MAXIMUM
        moving = model.find_slopes(point, free, &slopes) & ~held
        frame = moving | point.centred << PARAMETERS  # Secants hold only in the same coordinates.
        for k in range(PARAMETERS):
            last.fall[k] = last.fall[k] - slopes.gradient[k] if moving >> k & 1 else 0.0
        if frame == last_frame:
            secants[known % SECANTS] = last
        known = known + 1 if frame == last_frame else 0
        for k in range(max(known - <int>SECANTS, 0), known):
            correct(slopes.matrix, &secants[k % SECANTS])
        gain = plan_step(model, point, &slopes, moving, step)
        slope, before = 0.0, point.likelihood
        for k in range(PARAMETERS):
            slope += step[k] * slopes.gradient[k] if step[k] else 0.0
        share = search_line(model, point, step, slope, free)
        # Far outliers in a light tail make a step promise much less than the line holds.
        if max(gain, (point.likelihood - before) * model.observations) < CONVERGED:
            return FOUND
        for k in range(PARAMETERS):
            last.step[k], last.fall[k] = share * step[k], slopes.gradient[k]
        last_frame = frame if 0.0 < point.likelihood - before < LONG_STEP else -1
        if share or known:
            continue
        if point.centred or not moving >> LOC & 1:
            return FOUND if gain < NEGLIGIBLE else UNCONVERGED
        held = 1 << LOC  # The peak is too sharp for a step, so loc is at its best.
    return UNCONVERGED
