"""The highest maximum of the generalized Gaussian likelihood, for data that are not censored.

With a = 1 / beta and S the mean of abs(x - loc)**beta, the mean log-likelihood is
``-log(Gamma(1 + a)) - log(scale) - S / scale**beta``, less log(2) for the two-sided law. The best
scale has a closed form, and location.pyx finds the best location. That leaves a profile in beta.
scan.pyx finds the peaks of the profile roughly, and each is then climbed exactly.

With loc on a data point and a free scale, the profile grows without bound as beta goes to 0. That
is a collapse and no maximum. The other end, the uniform law, is always a local maximum.
"""

from libc.math cimport INFINITY, copysign, fabs, isnan, sqrt

from ..fitting.distances cimport Distances
from ..fitting.model cimport (
    FOUND, LOC, LOG_SCALE, NO_MAXIMUM, SECOND_SHAPE, SHAPE, UNCONVERGED, Estimate,
)
from ..fitting.powers cimport RUNGS, ShapeSums, add_shape_sums
from ..fitting.sample cimport Values, quantile, weight_at
from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport exp, log
from ..vector.floats cimport clamp
from .location cimport (
    HIGHEST_BETA, HIGHEST_XI, LEAST_FIXED_BETA, LOWEST_BETA, MOST_LOG_POWER, Cusps, Problem, Skew,
    balance, best_skew, find_modes, log_side_mean,
)
from .polygamma cimport Polygamma, polygamma
from .scan cimport Scan, ShapePoint, is_peak, scan_cusps, scan_smooth, set_value

cdef enum:
    MOST_STEPS = 200  # Several times what crossing and bisecting the whole range of shapes takes.
    MOST_TURNS = 300

# Newton's longest steps in log(beta). Above FLAT_PROFILE, the profile has no narrow peaks.
cdef double STRIDE = 0.25, LONG_STRIDE = 0.7, FLAT_PROFILE = 20.0
# Relative changes of beta that end a climb in the shape alone, and one by turns with the location.
cdef double SHAPE_FOUND = 1e-8, TURNS_DONE = 1e-6
# The profile often has a notch at beta = 1, where the location leaves the data points. If a peak
# between these shapes rises so little above it, the scan can miss one on its other side.
cdef double BELOW_NOTCH = 0.6, ABOVE_NOTCH = 1.6, SHALLOW_NOTCH = 0.5
cdef double LEFT_OF_NOTCH = 0.8, RIGHT_OF_NOTCH = 1.2  # Starts that are clear of the notch.
cdef double WALL = 100.0  # Where S / scale**beta exceeds this, Newton's steps would be tiny.
# A rival cusp may gain so much of the whole log-likelihood at its own shape: at most the first,
# and at most the second over the size of the sample.
cdef double MOST_RIVAL_GAIN = 2.0, RIVAL_GAIN = 32.0
cdef double FURTHER_STRIDES = 4.0  # A rival whose step was cut short may rise for so many more.
cdef double XI_ON_BOUND = 1e-8  # A log(xi) this near to its bound has missed it by rounding.


cdef double sum_sides(
    Distances distances, const Problem* problem, double beta, ShapeSums* sums, Skew* skew
) noexcept nogil:
    # Fill the sums of the two-piece law at its best skewness, as those of the symmetric law that
    # it stretches. Returns the logarithm of their unit.
    cdef ShapeSums part[2]
    cdef double[2] log_mean, log_unit
    cdef double shift, factor
    cdef int side
    for side in range(2):
        part[side] = ShapeSums(0.0, 0.0, 0.0)
        add_shape_sums(&distances.right if side else &distances.left, beta, &part[side])
        log_mean[side] = log_side_mean(distances, side, beta, part[side].plain)
    skew[0] = best_skew(problem, beta, log_mean[0], log_mean[1])
    log_unit[0] = log(max(distances.side_unit[0], 0.0)) + skew.log_xi
    log_unit[1] = log(max(distances.side_unit[1], 0.0)) - skew.log_xi
    for side in range(2):
        if part[side].plain > 0.0:
            shift = log_unit[side] - max(log_unit[0], log_unit[1])
            factor = exp(beta * shift)
            sums.plain += factor * part[side].plain
            sums.first += factor * (part[side].first + shift * part[side].plain)
            sums.second += factor * (
                part[side].second + shift * (2.0 * part[side].first + shift * part[side].plain)
            )
    return max(log_unit[0], log_unit[1])


cdef int measure(Distances distances, const Problem* problem, ShapePoint* point) except -1 nogil:
    # Complete a point from its shape, at the location about which the distances were gathered.
    cdef ShapeSums sums = ShapeSums(0.0, 0.0, 0.0)
    cdef double beta = point.beta, a = 1.0 / point.beta
    cdef double log_beta = log(beta), log_unit = log(distances.unit)
    cdef double log_mean, mean, variance, log_power, moment, rate
    cdef Skew skew = Skew(0.0, 0.0, 0.0)
    cdef Polygamma psi = polygamma(1.0 + a)
    distances.adapt(beta, False)
    if distances.apart:
        log_unit = sum_sides(distances, problem, beta, &sums, &skew)
    else:
        add_shape_sums(&distances.left, beta, &sums)
        add_shape_sums(&distances.right, beta, &sums)
    # The mean and the variance of log(z) under weights z**beta are the derivatives of log(S).
    log_mean, mean = log(sums.plain / distances.values.total), sums.first / sums.plain
    variance = sums.second / sums.plain - mean * mean
    point.loc = distances.loc
    skew.log_mean = log_mean + beta * log_unit
    set_value(problem, point, skew, log_beta, log_gamma1p(a))
    point.slope = a * psi.digamma
    point.curvature = -point.slope - a * a * psi.trigamma
    if isnan(problem.log_scale):
        log_power = log_mean + log_beta
        point.slope += a * log_power - mean
        point.curvature += a * (1.0 - log_power) + mean - beta * variance
    else:
        log_unit -= problem.log_scale
        moment = exp(min(log_mean + beta * log_unit, MOST_LOG_POWER))
        rate = beta * (mean + log_unit)
        point.slope -= moment * rate
        point.curvature -= moment * (rate * (1.0 + rate) + beta * beta * variance)
        if moment > WALL * max(a, 1.0):
            point.curvature = 0.0
    return 0


cdef double shape_step(const ShapePoint* point) noexcept nogil:
    # Newton's step in log(beta), kept short where a shallow peak could be passed over.
    cdef double stride = STRIDE if point.beta < FLAT_PROFILE else LONG_STRIDE
    if fabs(point.slope) < -point.curvature * stride:
        return -point.slope / point.curvature
    return copysign(stride, point.slope)


cdef int climb_shape(
    Distances distances, const Problem* problem, ShapePoint* point
) except -1 nogil:
    # Climb from a measured point to the nearest peak or bound, at a constant location.
    cdef double step, following, low = 0.0, high = INFINITY
    for _ in range(MOST_STEPS):
        if point.slope > 0.0:
            low = point.beta
        else:
            high = point.beta
        step = shape_step(point)
        following = clamp(point.beta * exp(step), LOWEST_BETA, HIGHEST_BETA)
        if point.beta > problem.rising_from and point.slope > 0.0:
            following = HIGHEST_BETA
        if min(fabs(following - point.beta), high - low) <= SHAPE_FOUND * point.beta:
            break
        point.beta = following if low < following < high else sqrt(low * high)
        measure(distances, problem, point)
    return 0


cdef int move(
    Distances distances, const Problem* problem, ShapePoint* point, double loc
) except -1 nogil:
    distances.gather(loc, point.beta, False)
    return measure(distances, problem, point)


cdef double best_location(
    Distances distances, const Problem* problem, double beta, double start
) except? -1.0 nogil:
    cdef const Values* values = &distances.values
    cdef double log_sum, share = 0.5
    cdef Cusps cusps
    if not isnan(problem.loc):
        return problem.loc
    if beta >= HIGHEST_BETA or values.count == 1:
        if distances.apart and not isnan(problem.log_xi):
            share = 1.0 / (1.0 + exp(2.0 * problem.log_xi))
        return values.x[0] + share * (values.x[values.count - 1] - values.x[0])
    if distances.apart or beta < 1.0:
        find_modes(distances, problem, beta, start, 0.0, False, &cusps)
        return cusps.loc[0]
    if beta == 1.0:
        return quantile(values, 0.5)
    return balance(distances, beta, start, False, &log_sum)


cdef int hop(Distances distances, const Problem* problem, ShapePoint* point) except -1 nogil:
    # For beta < 1, go from the peak of one cusp to the highest peak of any. A cusp that is a
    # little worse at this shape may win at its own; its gain is of order 1 / n in the whole
    # log-likelihood. Returns whether the shape stayed so close that no other cusp can win.
    cdef double n = distances.values.count, margin = min(MOST_RIVAL_GAIN, RIVAL_GAIN / n) / n
    cdef double step, strides
    cdef ShapePoint rival, start = point[0]
    cdef Cusps cusps
    cdef int k
    find_modes(distances, problem, start.beta, start.loc, margin, False, &cusps)
    for k in range(cusps.count):
        if cusps.loc[k] == start.loc:
            continue
        rival = start
        move(distances, problem, &rival, cusps.loc[k])
        step = shape_step(&rival)
        strides = 1.0 if fabs(step) < STRIDE else FURTHER_STRIDES
        if k == 0:
            climb_shape(distances, problem, &rival)
            point[0] = rival
        elif rival.value + strides * rival.slope * step > point.value:
            climb_shape(distances, problem, &rival)
            if rival.beta > LOWEST_BETA and rival.value > point.value:
                point[0] = rival
    step = log(point.beta / start.beta)
    return point.loc == start.loc or point.beta < 1.0 and 8.0 * step * step < margin


cdef int climb_peak(
    Distances distances, const Problem* problem, ShapePoint* point, double low, double high
) except -1 nogil:
    # Climb by turns in the shape and in the location, until the shape leaves the open range from
    # `low` to `high`. Returns whether the climb came to an end.
    cdef double beta
    move(distances, problem, point, point.loc)
    climb_shape(distances, problem, point)
    if not isnan(problem.loc):
        return True
    for _ in range(MOST_TURNS):
        beta = point.beta
        if not low < beta < high:
            return True
        if beta < 1.0:
            if hop(distances, problem, point):
                return True
        else:
            move(distances, problem, point, best_location(distances, problem, beta, point.loc))
            climb_shape(distances, problem, point)
            if fabs(point.beta - beta) <= TURNS_DONE * beta:
                return True
    return False


cdef bint has_xi_on_bound(const Problem* problem, const ShapePoint* point) noexcept nogil:
    return isnan(problem.log_xi) and fabs(point.log_xi) > log(HIGHEST_XI) - XI_ON_BOUND


cdef int search_shapes(
    Distances distances, const Problem* problem, double start, ShapePoint* best, ShapePoint* inner
) except -1 nogil:
    # `inner` gets the highest peak that lies on no bound, if that is higher than it was.
    cdef bint free_scale = isnan(problem.log_scale), ended, converged = True
    cdef double low, high
    cdef Scan scan
    cdef ShapePoint point
    cdef int k, last
    scan_cusps(distances, problem, start, &scan)
    scan_smooth(distances, problem, start, &scan)
    last = scan.count - 1
    best.beta = HIGHEST_BETA
    move(distances, problem, best, best_location(distances, problem, HIGHEST_BETA, start))
    for k in range(last):
        # With a fixed scale nothing collapses, so the lowest shape may be a maximum too.
        if is_peak(&scan, k) if k else not free_scale and scan.point[0].value > scan.point[1].value:
            point = scan.point[k]
            point.beta = max(point.beta, LOWEST_BETA)
            ended = climb_peak(distances, problem, &point, LOWEST_BETA * free_scale, HIGHEST_BETA)
            if (
                point.value > best.value and point.beta < HIGHEST_BETA
                and (point.beta > LOWEST_BETA or not free_scale)
            ):
                best[0], converged = point, ended
            if LOWEST_BETA < point.beta < HIGHEST_BETA and not has_xi_on_bound(problem, &point):
                if point.value > inner.value:
                    inner[0] = point
    if isnan(problem.loc) and BELOW_NOTCH < best.beta < ABOVE_NOTCH and (
        (best.value - scan.point[RUNGS - 1].value) * distances.values.count < SHALLOW_NOTCH
    ):
        point.beta = LEFT_OF_NOTCH if best.beta > 1.0 else RIGHT_OF_NOTCH
        low = LOWEST_BETA if best.beta > 1.0 else 1.0
        high = 1.0 if best.beta > 1.0 else HIGHEST_BETA
        point.loc = best_location(distances, problem, point.beta, best.loc)
        if climb_peak(distances, problem, &point, low, high):
            if low < point.beta < high and point.value > best.value:
                best[0] = point
    return converged


cdef Estimate estimate_at(const Problem* problem, ShapePoint* point, double xi) noexcept nogil:
    # `xi` is the fixed second shape.
    cdef Estimate result
    if has_xi_on_bound(problem, point):
        xi = HIGHEST_XI if point.log_xi > 0.0 else 1.0 / HIGHEST_XI
    elif isnan(problem.log_xi):
        xi = exp(point.log_xi)
    result.parameter[SHAPE], result.parameter[SECOND_SHAPE] = point.beta, xi
    result.parameter[LOC], result.parameter[LOG_SCALE] = point.loc, point.log_scale
    result.likelihood, result.centred = point.value, False
    return result


cdef int highest_peak(
    Distances distances, const double* fixed, double start, Estimate* best, Estimate* ordinary
) except -1 nogil:
    # The maximum over the parameters that are NaN in `fixed`, with the likelihood of the one-sided
    # law. `start` is the fixed location, or else the median. Returns a Verdict.
    # If a free shape has a peak that lies on no bound, the highest one goes to `ordinary`.
    cdef const Values* values = &distances.values
    cdef Problem problem = Problem(fixed[LOC], fixed[LOG_SCALE], 0.0, INFINITY)
    cdef bint converged = True
    cdef ShapePoint point, inner
    inner.value = -INFINITY
    if distances.apart:
        problem.log_xi = log(fixed[SECOND_SHAPE])
    if isnan(problem.log_scale):
        # The slope is at least a * (log(beta * share) - 0.58), where share is that of the weight
        # of the farthest value.
        problem.rising_from = 1.8 * values.total / min(
            weight_at(values, 0), weight_at(values, values.count - 1)
        )
    if isnan(fixed[SHAPE]):
        converged = search_shapes(distances, &problem, start, &point, &inner)
    else:
        point.beta = clamp(fixed[SHAPE], LEAST_FIXED_BETA, HIGHEST_BETA)
        move(distances, &problem, &point, best_location(distances, &problem, point.beta, start))
    best[0] = estimate_at(&problem, &point, fixed[SECOND_SHAPE])
    if inner.value > -INFINITY:
        ordinary[0] = estimate_at(&problem, &inner, fixed[SECOND_SHAPE])
    return NO_MAXIMUM if isnan(point.value) else FOUND if converged else UNCONVERGED
