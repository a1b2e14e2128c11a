"""The climb to one maximum of the stable likelihood. It takes scoring steps (Berndt, Hall, Hall and
Hausman), with BFGS corrections for data that the law does not describe.

A fixed location may be the other one than that which the point holds. The likelihood then has a
thin curved ridge, along which the peak of the law stays on the data. To follow it, the climb
moves the point's own location, and solves the constraint for another parameter, the dependent.
"""

from libc.math cimport INFINITY, fabs

from ..vector.elementary cimport exp, log
from ..vector.floats cimport clamp
from .model cimport (
    FOUND, LOC, LOG_SCALE, NO_MAXIMUM, PARAMETERS, SECOND_SHAPE, SHAPE, UNCONVERGED, invert,
    is_free,
)
from .sample cimport Values, count_below, weight_at
from .stable_likelihood cimport (
    Point, Slopes, StableLikelihood, alpha_with_tangent, peak_width, tangent,
)

cdef enum:
    UNCONSTRAINED = -1
    MAX_STEPS = 100
    SECANTS = 3  # How many past steps correct the matrix.

cdef struct Secant:
    double step[<int>PARAMETERS]
    double fall[<int>PARAMETERS]  # The gradient before the step, less that after it.


cdef int dependent_of(StableLikelihood model, const Point* point, int free) noexcept nogil:
    # `free` has a bit for each free parameter. LOC means that there is no ridge worth following.
    cdef double alpha = point.parameter[SHAPE], size = fabs(point.parameter[SECOND_SHAPE])
    cdef bint free_alpha = free >> SHAPE & 1, free_beta = free >> SECOND_SHAPE & 1
    if is_free(model, LOC) or point.centred == model.user_centred or not (size or free_beta):
        return UNCONSTRAINED
    if point.centred:
        if alpha == 1.0 or fabs(alpha - 1.0) > 0.2:
            return LOC
        if free_alpha:
            return SECOND_SHAPE if free_beta and fabs(model.shift(point.parameter)) < 1.0 else SHAPE
    if free_beta and size <= 0.5:
        return SECOND_SHAPE
    if free >> LOG_SCALE & 1:
        return LOG_SCALE
    if free_alpha and alpha > model.lower[SHAPE]:
        return SHAPE
    return SECOND_SHAPE if free_beta and size < 1.0 else LOC


cdef void constrain(StableLikelihood model, Point* point, int dependent) noexcept nogil:
    # Solve for the dependent parameter. Where its bounds forbid that, the location gives way.
    cdef double* parameter = point.parameter
    cdef double sign = 2 * point.centred - 1, value = 0.0, high = INFINITY
    cdef double gap = sign * (parameter[LOC] - model.fixed[LOC])
    if dependent == UNCONSTRAINED:
        return
    if dependent == SHAPE:
        value = alpha_with_tangent(gap * exp(-parameter[LOG_SCALE]) / parameter[SECOND_SHAPE])
        high = INFINITY if point.centred else 0.9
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
    StableLikelihood model, const Point* point, int dependent, double* rate
) noexcept nogil:
    # The derivatives of the dependent parameter in the others.
    cdef double own
    cdef int k
    model.shift_slopes(point.parameter, rate)
    rate[LOC] = -1.0 if point.centred else 1.0
    own = rate[dependent]
    for k in range(PARAMETERS):
        rate[k] = 0.0 if k == dependent else -rate[k] / own


cdef int find_slopes(
    StableLikelihood model, const Point* point, int free, int dependent, bint for_step,
    Slopes* slopes,
) except -1 nogil:
    # Fill the slopes in the parameters that move by themselves, and return the bits of those.
    cdef double rate[<int>PARAMETERS]
    cdef int j, k, wanted = free if dependent == UNCONSTRAINED else free | 1 << LOC
    model.differentiate(point, wanted, for_step and not point.centred and wanted >> LOC & 1, slopes)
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
    if seen > 1e-4 * expected > 0.0:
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
    cdef double gain, most = 0.0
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
                gain = slopes.matrix[PARAMETERS * j + k]
                pull[j] -= gain * step[k] if used[j] and step[k] else 0.0
                gain *= 1.0 + 1e-10 * (j == k)  # A tiny sample makes the matrix singular.
                inverse[PARAMETERS * j + k] = gain if used[j] and used[k] else 0.0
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
    StableLikelihood model, const Point* point, const double* step, double share, int dependent,
    Point* trial,
) except -1 nogil:
    cdef double value
    cdef int k
    trial[0] = point[0]
    for k in range(PARAMETERS):
        if step[k]:
            value = share * step[k] * (exp(point.parameter[LOG_SCALE]) if k == LOC else 1.0)
            value += point.parameter[k] + (4e-16 * step[k] / fabs(step[k]) if k < LOC else 0.0)
            trial.parameter[k] = clamp(value, model.lower[k], model.upper[k])
    if step[SHAPE] and not point.centred:
        trial.parameter[SHAPE] = min(trial.parameter[SHAPE], 0.9)
    constrain(model, trial, dependent)
    return model.evaluate(trial)


cdef double search_line(
    StableLikelihood model, Point* point, const double* step, double slope, int dependent
) except -1.0 nogil:
    # Move the point along the step, and return the share of it that was taken, which may be 0.
    cdef Point trial, further
    cdef double reach = 2.0 / min(point.parameter[SHAPE], 1.0), rise
    cdef double share = min(1.0, reach / max(fabs(step[LOG_SCALE]), 1e-300))
    cdef bint is_cut = False
    for _ in range(20):
        try_step(model, point, step, share, dependent, &trial)
        rise = trial.likelihood - point.likelihood
        if rise > 0.05 * slope * share:
            break
        is_cut = True
        share *= clamp(0.5 * slope * share / (slope * share - rise), 0.15, 0.5)
        if slope * share * model.observations < 1e-8:
            return 0.0
    else:
        return 0.0
    # Far from the maximum, the outer product overstates the curvature.
    while not is_cut and share < 1e30 and rise > (0.8 if share <= 1.0 else 0.5) * slope * share:
        try_step(model, point, step, 3.0 * share, dependent, &further)
        if not further.likelihood > trial.likelihood:
            break
        trial, share, rise = further, 3.0 * share, further.likelihood - point.likelihood
    point[0] = trial
    return share


cdef bint is_collapsing(StableLikelihood model, const Point* point) noexcept nogil:
    # As the scale shrinks by a factor, the value under the peak gains its logarithm, and every
    # other value loses alpha times as much. If the gain is larger, nothing stops the shrinking.
    cdef const Values* values = &model.sample.exact
    cdef double loc = point.parameter[LOC], scale = exp(point.parameter[LOG_SCALE]), gap = INFINITY
    cdef Py_ssize_t i = count_below(values, loc)
    if not values.count:
        return point.likelihood > -1e-5
    if i == values.count or i and loc - values.x[i - 1] < values.x[i] - loc:
        i -= 1
    if not is_free(model, LOG_SCALE) or weight_at(values, i) < point.parameter[SHAPE] * (
        model.sample.filled.total - weight_at(values, i)
    ):
        return False
    if i:
        gap = values.x[i] - values.x[i - 1]
    if i + 1 < values.count:
        gap = min(gap, values.x[i + 1] - values.x[i])
    gap = min(gap, model.sample.spread)
    return max(fabs(values.x[i] - loc), peak_width(point) * scale) < 1e-3 * gap


cdef bint are_peaked_alike(const Point* first, const Point* second) noexcept nogil:
    cdef double ratio = first.parameter[SHAPE] / second.parameter[SHAPE]
    return not (first.centred or second.centred) and 0.75 < ratio < 1.33


cdef int climb(
    StableLikelihood model, Point* point, int free, const Point* rival
) except -1 nogil:
    # Returns FOUND, UNCONVERGED, or NO_MAXIMUM for a collapse. The point ends up settled.
    # A climb gives up when it cannot reach a rival summit of its own kind, which may be NULL.
    cdef Slopes slopes
    cdef Secant secants[SECANTS]
    cdef Secant last
    cdef double[<int>PARAMETERS] step, low, high
    cdef double* parameter = point.parameter
    cdef double gain, slope, share, before, shortfall
    cdef int k, dependent, moving, frame, last_frame = -1, known = 0, held = 0
    for _ in range(MAX_STEPS):
        model.settle(point)
        if point.likelihood == -INFINITY or is_collapsing(model, point):
            return NO_MAXIMUM
        dependent = dependent_of(model, point, free)
        moving = find_slopes(model, point, free, dependent, True, &slopes) & ~held
        frame = moving + 16 * point.centred
        for k in range(PARAMETERS):
            last.fall[k] = last.fall[k] - slopes.gradient[k] if moving >> k & 1 else 0.0
        if frame == last_frame:
            secants[known % SECANTS] = last
        known = known + 1 if frame == last_frame else 0
        for k in range(max(known - <int>SECANTS, 0), known):
            correct(slopes.matrix, &secants[k % SECANTS])
        for k in range(LOC):
            share = 0.3 * parameter[SHAPE] if k == SHAPE else 1.0
            low[k] = min(max(model.lower[k] - parameter[k], -share), 0.0)
            high[k] = min(model.upper[k] - parameter[k], share)
        gain = best_step(&slopes, moving, low, high, step)
        if parameter[LOC] + step[LOC] * exp(parameter[LOG_SCALE]) == parameter[LOC]:
            gain = best_step(&slopes, moving & ~(1 << LOC), low, high, step)
        if gain * model.observations < (1e-6 if point.centred else 2e-5):
            return FOUND
        if rival and are_peaked_alike(point, rival):
            shortfall = (rival.likelihood - point.likelihood - 3.0 * gain) * model.observations
            if shortfall > (0.05 if dependent == UNCONSTRAINED else 0.5):
                return UNCONVERGED
        slope, before = 0.0, point.likelihood
        for k in range(PARAMETERS):
            slope += step[k] * slopes.gradient[k] if step[k] else 0.0
        share = search_line(model, point, step, slope, dependent)
        for k in range(PARAMETERS):
            last.step[k], last.fall[k] = share * step[k], slopes.gradient[k]
        # A long step says little about the curvature at its end.
        last_frame = frame if 0.0 < point.likelihood - before < 0.01 else -1
        if share or known:
            continue
        if point.centred or not moving >> LOC & 1:
            model.settle(point)
            return FOUND if gain * model.observations < 1e-3 else UNCONVERGED
        held = 1 << LOC  # The peak is too sharp for a step, so the origin is at its best.
    model.settle(point)
    return UNCONVERGED
