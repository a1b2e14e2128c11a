"""The best location for a given shape, and the best skewness of the two-piece law.

That law has scale * xi right of loc, and scale / xi left of it. Let L and R be what the two sides
add to the mean of abs(x - loc)**beta. The likelihood is then that of the symmetric law with the
mean ``L * xi**beta + R / xi**beta``, less log((xi + 1 / xi) / 2).

The likelihood is linear and falling in L and R, so its maximum over xi and the scale is convex and
falling in them. The bounds of the search for loc rest on that. With a free xi there can be several
maxima in loc even for beta > 1, the ends of the data among them. Below beta = 1, every value is a
local maximum, a cusp. The symmetric law then uses this search too, with xi = 1.
"""

from libc.math cimport INFINITY, NAN, fabs

from ..fitting.distances cimport MOVING_TREE, ROUGH_ERROR, Distances
from ..fitting.powers cimport LocationSums, Terms, location_sums, power_sum
from ..fitting.sample cimport SCRATCH, Values, count_below, count_up_to, quantile, reach, weight_at
from ..vector.elementary cimport exp, log
from ..vector.floats cimport LN2, clamp


cdef extern from *:
    const double LOWEST_BETA "0.01"  # Below it, the scale soon leaves the range of a double.
    const double LEAST_FIXED_BETA "1e-290"  # It keeps log(Gamma(1 / beta)) finite.
    const double HIGHEST_BETA "1e12"  # It stands for the uniform law.
    const double HIGHEST_XI "1e3"  # A millionth of the mass then lies on the short side.

cdef struct Problem:
    # What is fixed; NaN stands for free. A symmetric law has log_xi = 0.
    double loc
    double log_scale
    double log_xi
    double rising_from  # Above this shape, the profile rises all the way to the uniform law.

cdef struct Skew:
    double log_xi
    double log_mean  # The logarithm of the mean of abs(x - loc)**beta, each side in its own unit.
    double log_stretch  # log((xi + 1 / xi) / 2), by which the density is lower.

cdef enum:
    MOST_CUSPS = 12
    MOST_BISECTIONS = 400  # Enough to bisect the ranks, and then the widest gap between two values.
    OUTLYING = 1000000000  # In interquartile ranges from the median.
    MOST_SMOOTH_PROBES = 4000  # A cap for beta > 1, where the likelihood can be flat in loc.
    MOST_SKEW_STEPS = 100  # Bisection alone would find log(xi) in about half as many.

# What `balance` leaves of the logarithm of the ratio of its two sums, when rough and when not.
cdef double ROUGH_IMBALANCE = 1e-2, FINE_IMBALANCE = 1e-6
cdef double SLOW_PROGRESS = 0.7  # If a step leaves more of the imbalance, bisection takes over.
cdef double ONE_SIDED = 100.0  # With such an imbalance, only the two ends of the data count.
# For beta > 1, a location must promise this gain: in the mean when rough, and otherwise in all.
cdef double ROUGH_PROMISE = 1e-4, FINE_PROMISE = 1e-6
cdef double NEAR_END = 0.125  # For beta near 1, the minimum tends to lie very close to a value.
cdef double SCREENED_LOSS = 4.0  # Rough sums can rule out a place that is worse by so many errors.
# Exponents stop here, so that powers stay finite. Trial steps get more room than results.
cdef double MOST_LOG_POWER = 300.0, MOST_TRIAL_LOG_POWER = 400.0
# A step ends the search for xi if it hardly changes log(xi**beta), or is lost in rounding.
cdef double SKEW_FOUND = 1e-9, LOST_SKEW_STEP = 1e-15

cdef struct Cusps:
    # The best locations, the best first.
    double loc[MOST_CUSPS]
    double cost[MOST_CUSPS]
    int count

cdef struct ModeProbe:
    double loc
    double log_side[2]  # log(L) and log(R).
    double rate[2]  # For beta > 1, how fast these rise as loc moves away from the side, over beta.
    double value

cdef struct ModeSearch:
    const Problem* problem
    Cusps* modes
    double beta
    double margin  # An interval must promise the best value less this margin, which may be < 0.
    bint rough
    int probes


cdef double split(const Values* values, double low, double high) noexcept nogil:
    # A point inside a bracket. Halving the ranks, and not the width, makes outliers harmless.
    cdef Py_ssize_t first = count_up_to(values, low), stop = count_below(values, high)
    cdef double share = 0.5
    cdef bint at_low = values.x[first - 1] == low, at_high = values.x[stop] == high
    if first < stop:
        return values.x[(first + stop) >> 1]
    if at_low != at_high:
        share = NEAR_END if at_low else 1.0 - NEAR_END
    return low + share * (high - low)


cdef double balance(
    Distances distances, double beta, double loc, bint rough, double* log_sum
) except? -1.0 nogil:
    # The best location of the symmetric law for beta > 1, from a start among the values.
    # `log_sum` gets the logarithm of the sum at the last location tried.
    #
    # At the minimum, the sums of distance**(beta - 1) on the two sides are equal. The logarithm of
    # their ratio is nearly linear even for a large beta, so Newton's method is applied to that.
    cdef const Values* values = &distances.values
    cdef double low = values.x[0], high = values.x[values.count - 1]
    cdef double midrange = low + 0.5 * (high - low)
    cdef double tolerance = ROUGH_IMBALANCE if rough else FINE_IMBALANCE
    cdef double imbalance, following, length, previous = INFINITY
    cdef LocationSums left, right
    cdef int step
    for step in range(MOST_BISECTIONS):
        distances.gather(loc, beta, rough)
        left, right = location_sums(&distances.left, beta), location_sums(&distances.right, beta)
        imbalance = log(left.pull / right.pull)
        if imbalance > 0.0:
            high = loc
        else:
            low = loc
        following = loc - distances.unit * imbalance / (
            (beta - 1.0) * (left.stiffness / left.pull + right.stiffness / right.pull)
        )
        if fabs(imbalance) <= tolerance:
            loc = following if low < following < high else loc
            break
        # By convexity, no point of the bracket gains more than its width times the slope.
        length = distances.unit * (left.plain + right.plain) / (left.pull + right.pull)
        length = min(length, distances.sample.spread)
        if (high - low) * min(fabs(imbalance), 2.0) <= tolerance * tolerance * length:
            break
        if not low < following < high or step > 2 and fabs(imbalance) > SLOW_PROGRESS * previous:
            following = split(values, low, high)
            if fabs(imbalance) > ONE_SIDED and low < midrange < high:
                following = midrange
            if not low < following < high:
                break
        loc, previous = following, fabs(imbalance)
    log_sum[0] = log(left.plain + right.plain) + beta * log(distances.unit)
    return loc


cdef double log_of_sum(double first, double second) noexcept nogil:
    # log(exp(first) + exp(second)). One of them may be -inf.
    return max(first, second) + log(1.0 + exp(-fabs(first - second)))


cdef double scale_terms(const Problem* problem, double beta, double log_mean) noexcept nogil:
    # The terms -log(scale) - mean / scale**beta of the mean log-likelihood, at the best scale.
    cdef double log_power = log_mean - beta * problem.log_scale
    if log_power != log_power:  # The best scale has scale**beta = beta * mean.
        return -(log(beta) + log_mean + 1.0) / beta
    # The value falls on, but stays finite, where the exponential would overflow.
    cdef double beyond = max(log_power - (MOST_LOG_POWER - 1.0), 1.0)
    return -problem.log_scale - exp(min(log_power, MOST_LOG_POWER)) * beyond


cdef double skew_at_scale(double beta, double left, double right, double limit) noexcept nogil:
    # The t that minimises the convex log(cosh(t)) + exp(left + beta * t) + exp(right - beta * t),
    # by Newton's method with bisection. It lies between 0 and where the two exponentials are equal.
    cdef double t = clamp(0.5 * (right - left) / beta, -limit, limit)
    cdef double low = min(t, 0.0), high = max(t, 0.0), step = INFINITY
    cdef double tanh, first, second, slope, newton
    if min(left + beta * t, right - beta * t) > MOST_LOG_POWER:
        return t
    for _ in range(MOST_SKEW_STEPS):
        tanh = 1.0 - 2.0 / (exp(2.0 * t) + 1.0)
        first = exp(min(left + beta * t, MOST_TRIAL_LOG_POWER))
        second = exp(min(right - beta * t, MOST_TRIAL_LOG_POWER))
        slope = tanh + beta * (first - second)
        if slope > 0.0:
            high = t
        else:
            low = t
        newton = -slope / (1.0 - tanh * tanh + beta * beta * (first + second))
        if not (low <= t + newton <= high and fabs(newton) < 0.5 * fabs(step)):
            newton = 0.5 * (low + high) - t
        step, t = newton, t + newton
        if fabs(step) * max(beta, 1.0) < SKEW_FOUND or fabs(step) < LOST_SKEW_STEP:
            break
    return t


cdef Skew best_skew(
    const Problem* problem, double beta, double log_left, double log_right
) noexcept nogil:
    cdef double t = problem.log_xi, log_power = beta * problem.log_scale
    cdef double limit, log_mean = -INFINITY
    if t != t:
        limit = log(HIGHEST_XI)
        if log_left == log_right:
            t = 0.0
        elif log_power != log_power:
            t = clamp(0.5 * (log_right - log_left) / (1.0 + beta), -limit, limit)
        else:
            t = skew_at_scale(beta, log_left - log_power, log_right - log_power, limit)
    if log_left > -INFINITY or log_right > -INFINITY:
        log_mean = log_of_sum(log_left + beta * t, log_right - beta * t)
    return Skew(t, log_mean, log_of_sum(t, -t) - LN2 if t else 0.0)


cdef double log_side_mean(Distances distances, int side, double beta, double total) noexcept nogil:
    # log(L) or log(R), from the total of the gathered powers on that side.
    if not total > 0.0:
        return -INFINITY
    return log(total / distances.values.total) + beta * log(distances.side_unit[side])


cdef Skew gathered_skew(Distances distances, const Problem* problem, double beta) noexcept nogil:
    return best_skew(
        problem, beta, log_side_mean(distances, 0, beta, power_sum(&distances.left, beta)),
        log_side_mean(distances, 1, beta, power_sum(&distances.right, beta)),
    )


cdef double value_of(const ModeSearch* search, double log_left, double log_right) noexcept nogil:
    # The mean log-likelihood, less the terms that depend on beta alone.
    cdef Skew skew = best_skew(search.problem, search.beta, log_left, log_right)
    if skew.log_mean == -INFINITY:
        return INFINITY
    return scale_terms(search.problem, search.beta, skew.log_mean) - skew.log_stretch


cdef void keep_cusp(Cusps* cusps, double loc, double cost) noexcept nogil:
    # Insert a location in the list, which drops its worst when it is full.
    cdef int k = min(cusps.count, MOST_CUSPS - 1)
    if cusps.count < MOST_CUSPS or cost < cusps.cost[k]:
        cusps.count = k + 1
        while k and cost < cusps.cost[k - 1]:
            cusps.loc[k], cusps.cost[k] = cusps.loc[k - 1], cusps.cost[k - 1]
            k -= 1
        cusps.loc[k], cusps.cost[k] = loc, cost


cdef int try_mode(
    Distances distances, ModeSearch* search, double loc, bint screen, ModeProbe* probe
) except -1 nogil:
    # With `screen`, a location that rough sums rule out gets only an upper bound of its value.
    cdef LocationSums sums
    cdef const Terms* terms
    cdef int side
    distances.gather(loc, search.beta, search.rough or screen)
    for side in range(2):
        terms = &distances.right if side else &distances.left
        probe.rate[side] = 0.0
        if search.beta <= 1.0:
            sums.plain = power_sum(terms, search.beta)
        else:
            sums = location_sums(terms, search.beta)
            if sums.plain > 0.0:
                probe.rate[side] = sums.pull / sums.plain / distances.side_unit[side]
        sums.plain *= 1.0 - screen * ROUGH_ERROR
        probe.log_side[side] = log_side_mean(distances, side, search.beta, sums.plain)
    probe.loc, probe.value = loc, value_of(search, probe.log_side[0], probe.log_side[1])
    if screen:
        screen = probe.value < -search.modes.cost[0] - search.margin
        return 0 if screen else try_mode(distances, search, loc, False, probe)
    search.probes += search.beta > 1.0
    keep_cusp(search.modes, loc, -probe.value)
    return 0


cdef double grown(
    const ModeSearch* search, const ModeProbe* probe, int side, double h
) noexcept nogil:
    # For beta > 1, a lower bound of log(L) or log(R) once loc has moved away from that side by h.
    # Both L and L**(1 / beta) are convex in loc. The tangent of the latter is the closer one, but
    # the likelihood is convex in it only if both xi and the scale are free.
    cdef const Problem* problem = search.problem
    if problem.log_xi != problem.log_xi and problem.log_scale != problem.log_scale:
        return probe.log_side[side] + search.beta * log(1.0 + probe.rate[side] * h)
    return probe.log_side[side] + log(1.0 + search.beta * probe.rate[side] * h)


cdef double without_inner(
    Distances distances, const ModeSearch* search, const ModeProbe* probe, int side, double width,
    Py_ssize_t first, Py_ssize_t stop,
) except? -1.0 nogil:
    # For beta <= 1, log(L) or log(R) without the values from `first` to `stop`.
    cdef double inner
    distances.gather_part(probe.loc, width, search.beta, True, first, stop)
    inner = log_side_mean(distances, side, search.beta, distances.total_power(search.beta))
    return probe.log_side[side] + log(max(1.0 - exp(inner - probe.log_side[side]), 0.0))


cdef int explore(
    Distances distances, ModeSearch* search, const ModeProbe* low, const ModeProbe* high
) except -1 nogil:
    # Branch and bound between two probes. L and R are bounded below by functions of loc that are
    # concave, or straight, so the likelihood is bounded above by its value at one of the ends.
    cdef const Values* values = &distances.values
    cdef Py_ssize_t first = count_up_to(values, low.loc), stop = count_below(values, high.loc)
    cdef double left, right, width = high.loc - low.loc, loc = low.loc + 0.5 * width
    cdef double limit = -search.modes.cost[0] - search.margin
    cdef bint screen = search.beta <= 1.0 and distances.tiers > 0
    cdef bint is_far = (limit - min(low.value, high.value)) * search.beta > (
        SCREENED_LOSS * ROUGH_ERROR
    )
    cdef ModeProbe middle
    if first < stop:
        loc = values.x[(first + stop) >> 1]
    elif search.beta <= 1.0 or not low.loc < loc < high.loc:
        return 0
    if search.probes > MOST_SMOOTH_PROBES:
        return 0
    if max(low.value, high.value) <= limit:
        if search.beta > 1.0:
            left, right = grown(search, low, 0, width), grown(search, high, 1, width)
        else:
            left = without_inner(distances, search, high, 0, width, first, stop)
            right = without_inner(distances, search, low, 1, width, first, stop)
        if not (
            value_of(search, low.log_side[0], right) > limit
            or value_of(search, left, high.log_side[1]) > limit
        ):
            return 0
    try_mode(distances, search, loc, screen and is_far, &middle)
    if low.value >= high.value:
        explore(distances, search, low, &middle)
        return explore(distances, search, &middle, high)
    explore(distances, search, &middle, high)
    return explore(distances, search, low, &middle)


cdef int find_modes(
    Distances distances, const Problem* problem, double beta, double start, double margin,
    bint rough, Cusps* modes,
) except -1 nogil:
    # The best of all locations. For beta <= 1, also the data points whose mean log-likelihood is
    # within `margin` of it. A good start saves time.
    cdef const Values* values = &distances.values
    cdef ModeSearch search = ModeSearch(problem, modes, beta, margin, rough, 0)
    cdef Py_ssize_t last = values.count - 1
    cdef ModeProbe at_start, end
    if beta > 1.0:
        search.margin = -ROUGH_PROMISE if rough else -FINE_PROMISE / values.count
        start = clamp(start, values.x[0], values.x[last])
    else:
        start = values.x[min(count_below(values, start), last)]
    modes.count = 0
    try_mode(distances, &search, start, False, &at_start)
    if values.x[0] < start:
        try_mode(distances, &search, values.x[0], False, &end)
        explore(distances, &search, &end, &at_start)
    if start < values.x[last]:
        try_mode(distances, &search, values.x[last], False, &end)
        explore(distances, &search, &at_start, &end)
    while modes.cost[modes.count - 1] > modes.cost[0] + margin:
        modes.count -= 1
    return 0


cdef void pull_in_outliers(
    const Values* values, double centre, double radius, double beta, Values* near
) noexcept nogil:
    # Copy the values, with one value at the radius in place of those beyond it on each side. Its
    # weight gives the sum of abs(x - loc)**beta the same slope in loc, for a loc near the centre.
    cdef double x, weight
    cdef Py_ssize_t i
    near.count, near.total = 0, 0.0
    for i in range(values.count):
        x, weight = clamp(values.x[i], centre - radius, centre + radius), weight_at(values, i)
        if x != values.x[i]:
            weight *= exp((beta - 1.0) * (log(fabs(values.x[i] - centre)) - log(radius)))
        if not near.count or x != near.x[near.count - 1]:
            near.x[near.count], near.weight[near.count] = x, 0.0
            near.count += 1
        near.weight[near.count - 1] += weight
        near.total += weight


cdef double mode_despite_outliers(
    Distances distances, double beta, double log_xi, double loc
) except? -1.0 nogil:
    # A far outlier swamps the differences between cusps in rounding. If there is one, the search
    # that found loc is repeated with the outliers pulled in.
    cdef const Values* values = &distances.sample.filled
    cdef double centre = quantile(values, 0.5), radius = OUTLYING * distances.sample.spread
    cdef Problem problem = Problem(NAN, NAN, log_xi, INFINITY)
    cdef Values near
    cdef Cusps modes
    if not fabs(loc - centre) < radius < reach(values, centre):
        return loc
    near.x = distances.sample.buffer(SCRATCH, 2 * values.count)
    near.weight = near.x + values.count
    pull_in_outliers(values, centre, radius, beta, &near)
    distances.summarise(&near, MOVING_TREE)
    find_modes(distances, &problem, beta, centre, 0.0, False, &modes)
    distances.summarise(values, MOVING_TREE)
    return modes.loc[0] if fabs(modes.loc[0] - centre) < 0.5 * radius else loc
