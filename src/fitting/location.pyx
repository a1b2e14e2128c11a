"""The best location for a given shape: the minimum of the sum of abs(x - loc)**beta.

Above beta = 1 the sum is convex. Below, it has a local minimum, a cusp, at every data point.
"""

from libc.math cimport INFINITY, fabs

from ..vector.elementary cimport exp, log
from .distances cimport Distances
from .powers cimport LocationSums, location_sums
from .sample cimport Values, count_below, count_up_to, quantile, weight_at

cdef enum:
    MOST_CUSPS = 12
    OUTLYING = 1000000000  # In interquartile ranges from the median.

cdef struct Cusps:
    # The data points with the least sums, the best first.
    double loc[MOST_CUSPS]
    double cost[MOST_CUSPS]
    int count


cdef enum:
    MOST_BISECTIONS = 400  # Enough to bisect the ranks, and then the widest gap between two values.

# For beta <= 1 a rough sum is never too low, and is too high by at most this share.
cdef double ROUGH_ERROR = 2e-5

cdef struct CuspSearch:
    Cusps* cusps
    double beta
    double unit
    double margin  # Cusps within this of the least sum are kept.
    Py_ssize_t first, stop  # The values that are not outliers.
    double centre, tilt  # The outliers add tilt * (loc - centre) to the sum, and a constant.


cdef double split(const Values* values, double low, double high) noexcept nogil:
    # A point inside a bracket. Halving the ranks, and not the width, makes outliers harmless.
    cdef Py_ssize_t first = count_up_to(values, low), stop = count_below(values, high)
    cdef double share = 0.5
    cdef bint at_low = values.x[first - 1] == low, at_high = values.x[stop] == high
    if first < stop:
        return values.x[(first + stop) >> 1]
    if at_low != at_high:  # For beta near 1, the minimum tends to lie very close to a value.
        share = 0.125 if at_low else 0.875
    return low + share * (high - low)


cdef double balance(
    Distances distances, double beta, double loc, bint rough, double* log_sum
) except? -1.0 nogil:
    # The best location for beta > 1, from a start between the least and the greatest value.
    # `log_sum` gets the logarithm of the sum at the last location tried.
    #
    # At the minimum, the sums of distance**(beta - 1) on the two sides are equal. The logarithm of
    # their ratio is nearly linear even for a large beta, so Newton's method is applied to that.
    cdef const Values* values = &distances.values
    cdef double low = values.x[0], high = values.x[values.count - 1]
    cdef double midrange = low + 0.5 * (high - low), tolerance = 1e-2 if rough else 1e-6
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
        if not low < following < high or step > 2 and fabs(imbalance) > 0.7 * previous:
            following = split(values, low, high)
            if fabs(imbalance) > 100.0 and low < midrange < high:
                following = midrange
            if not low < following < high:
                break
        loc, previous = following, fabs(imbalance)
    log_sum[0] = log(left.plain + right.plain) + beta * log(distances.unit)
    return loc


cdef double partial_sum(
    Distances distances, const CuspSearch* search, Py_ssize_t at, Py_ssize_t first, Py_ssize_t stop,
    bint rough,
) except? -1.0 nogil:
    distances.gather_part(distances.values.x[at], search.unit, search.beta, rough, first, stop)
    return distances.total_power(search.beta)


cdef void keep_cusp(Cusps* cusps, double loc, double cost) noexcept nogil:
    # Insert a location in the list, which drops its worst when it is full.
    cdef int k = min(cusps.count, MOST_CUSPS - 1)
    if cusps.count < MOST_CUSPS or cost < cusps.cost[k]:
        cusps.count = k + 1
        while k and cost < cusps.cost[k - 1]:
            cusps.loc[k], cusps.cost[k] = cusps.loc[k - 1], cusps.cost[k - 1]
            k -= 1
        cusps.loc[k], cusps.cost[k] = loc, cost


cdef double try_cusp(
    Distances distances, CuspSearch* search, Py_ssize_t at, bint near
) except? -1.0 nogil:
    # The sum about one value, which joins the list of cusps if it is low enough. Far from the
    # least sum, a cheaper lower bound is returned.
    cdef Cusps* cusps = search.cusps
    cdef double loc = distances.values.x[at]
    cdef double cost, outliers = search.tilt * (loc - search.centre)
    if distances.levels and cusps.count and not near:
        cost = partial_sum(distances, search, at, search.first, search.stop, True)
        if cost * (1.0 - 2.0 * ROUGH_ERROR) + outliers > cusps.cost[0] + search.margin:
            return cost * (1.0 - ROUGH_ERROR) + outliers
    cost = partial_sum(distances, search, at, search.first, search.stop, False) + outliers
    keep_cusp(cusps, loc, cost)
    return cost


cdef double pair_bound(
    Distances distances, const CuspSearch* search, Py_ssize_t i, Py_ssize_t j
) noexcept nogil:
    # The least that the values strictly between i and j can add to the sum. For beta <= 1, two
    # values add at least their gap to the power beta. Here the outer thirds are paired off.
    cdef const Values* values = &distances.values
    cdef Py_ssize_t k, pairs = (j - i + 1) // 3
    cdef double weight = pairs, gap = values.x[j - pairs] - values.x[i + pairs]
    if j - i < 3 or values.weight and pairs > 256:
        return 0.0
    if values.weight:
        weight = 0.0
        for k in range(1, pairs + 1):
            weight += min(values.weight[i + k], values.weight[j - k])
    return weight * exp(search.beta * log(gap / search.unit))


cdef int explore_cusps(
    Distances distances, CuspSearch* search, Py_ssize_t i, Py_ssize_t j, double at_i, double at_j
) except -1 nogil:
    # Branch and bound over the values strictly between i and j, given the sums at both. What the
    # other values add to the sum is concave between i and j, so it is least at one of the two.
    cdef Cusps* cusps = search.cusps
    cdef double limit = cusps.cost[0] + search.margin, at_middle
    cdef Py_ssize_t middle = (i + j) >> 1
    if j - i < 2:
        return 0
    if cusps.count == MOST_CUSPS:
        limit = min(limit, cusps.cost[MOST_CUSPS - 1])
    limit -= pair_bound(distances, search, i, j)
    if (
        at_i >= limit and at_j >= limit
        and at_i - partial_sum(distances, search, i, i + 1, j, True) >= limit
        and at_j - partial_sum(distances, search, j, i + 1, j, True) >= limit
    ):
        return 0
    at_middle = try_cusp(
        distances, search, middle, max(at_i, at_j) < cusps.cost[0] * (1.0 + 4.0 * ROUGH_ERROR)
    )
    if at_i <= at_j:
        explore_cusps(distances, search, i, middle, at_i, at_middle)
        return explore_cusps(distances, search, middle, j, at_middle, at_j)
    explore_cusps(distances, search, middle, j, at_middle, at_j)
    return explore_cusps(distances, search, i, middle, at_i, at_middle)


cdef void set_outliers_aside(Distances distances, CuspSearch* search) noexcept nogil:
    # A far outlier would swamp the differences between cusps in rounding. Over the bulk of the
    # data its term is a straight line, so only its slope is kept.
    cdef const Values* values = &distances.values
    cdef double gap, radius = OUTLYING * distances.sample.spread
    cdef Py_ssize_t i = 0
    search.first, search.stop, search.centre, search.tilt = 0, values.count, 0.0, 0.0
    search.unit = values.x[values.count - 1] - values.x[0]
    if search.unit <= radius:
        return
    search.centre = quantile(values, 0.5)
    search.first = count_below(values, search.centre - radius)
    search.stop = count_up_to(values, search.centre + radius)
    search.unit = 2.0 * radius
    while i < values.count:
        if i == search.first:
            i = search.stop
            if i == values.count:
                break
        gap = search.centre - values.x[i]
        search.tilt += weight_at(values, i) * search.beta / gap * exp(
            search.beta * (log(fabs(gap)) - log(search.unit))
        )
        i += 1


cdef int find_cusps(
    Distances distances, double beta, double start, double margin, Cusps* cusps
) except -1 nogil:
    # The best of all locations for beta <= 1, and those whose sum is within the relative `margin`
    # of it. A good start saves time.
    cdef CuspSearch search
    cdef Py_ssize_t first, last, at = count_below(&distances.values, start)
    cdef double at_start, at_end
    search.cusps, search.beta, cusps.count = cusps, beta, 0
    set_outliers_aside(distances, &search)
    first, last = search.first, search.stop - 1
    at = min(max(at, first), last)
    at_start = try_cusp(distances, &search, at, True)
    search.margin = margin * fabs(at_start)
    if first < at:
        at_end = try_cusp(distances, &search, first, False)
        explore_cusps(distances, &search, first, at, at_end, at_start)
    if at < last:
        at_end = try_cusp(distances, &search, last, False)
        explore_cusps(distances, &search, at, last, at_start, at_end)
    while cusps.cost[cusps.count - 1] > cusps.cost[0] + search.margin:
        cusps.count -= 1
    return 0
