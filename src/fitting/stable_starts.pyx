"""Starting points for stable laws whose likelihood is hard to climb: those with a light or empty
side, and those whose peak is narrower than the gaps between the data.
"""

from libc.math cimport INFINITY, copysign, fabs, sqrt

from ..stable.law cimport Law, make_law, value_at
from ..stable.quantiles cimport stable_quantile
from ..vector.elementary cimport exp, log
from ..vector.floats cimport EPSILON, PI, clamp
from .model cimport LOC, LOG_SCALE, SECOND_SHAPE, SHAPE, is_free
from .sample cimport Sample, Values, count_below, count_up_to, reach, weight_at, weight_between
from .stable_likelihood cimport Point, StableLikelihood, peak_width, suits_s0, tangent

cdef enum:
    NEIGHBOURS = 20  # So many values on each side of the origin are tried in its place.
    GRID = 96  # The points on each side in the table of the log density.
    RIVALS = 2

cdef struct RoughDensity:
    # The log density right and then left of the origin, at equal steps of the log distance.
    double logs[2 * GRID]
    double lowest, spacing


cdef double edge_of(Sample sample, double side) noexcept nogil:
    # The value that the support must reach, for a law whose heavy tail has the sign `side`.
    cdef double edge = INFINITY
    cdef Py_ssize_t i
    if sample.exact.count:
        edge = side * sample.exact.x[0 if side > 0.0 else sample.exact.count - 1]
    for i in range(sample.censored.count):
        edge = min(edge, sample.censored.high[i] if side > 0.0 else -sample.censored.low[i])
    return side * edge


cdef void place_edge(StableLikelihood model, Point* point, double edge) noexcept nogil:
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


cdef bint reaches_edge(StableLikelihood model, Point* point, double least) noexcept nogil:
    # Whether the light side has a log probability above `least` beyond its outermost value.
    cdef double side = point.parameter[SECOND_SHAPE], edge, z
    cdef Law law
    if fabs(side) < 1.0:
        return True
    edge, model.centred = edge_of(model.sample, side), point.centred
    model.standardise(point.parameter, &edge, 1, &z)
    make_law(&law, point.parameter[SHAPE], side)
    return side * value_at(&law, z, point.centred or point.parameter[SHAPE] == 1.0).logit > least


cdef bint move_inside(StableLikelihood model, Point* point, double least) noexcept nogil:
    # Change free parameters until `reaches_edge` holds. Returns whether the support has the data.
    cdef double* parameter = point.parameter
    cdef double side = parameter[SECOND_SHAPE], edge = edge_of(model.sample, side)
    cdef int tries
    if reaches_edge(model, point, least):
        return True
    if not is_free(model, LOC):
        model.convert(point, model.user_centred)
    if is_free(model, SECOND_SHAPE):
        parameter[SECOND_SHAPE] *= 0.99
        return True
    if is_free(model, LOC):
        place_edge(model, point, edge)
        return True
    for tries in range(1100):
        # A larger scale helps, unless the fixed location is the end of the support.
        if is_free(model, LOG_SCALE) and (point.centred or parameter[SHAPE] >= 1.0):
            parameter[LOG_SCALE] += 0.1 + 0.001 * tries
        elif is_free(model, LOG_SCALE) and side * (edge - parameter[LOC]) > 0.0:
            parameter[LOG_SCALE] -= 0.1 + 0.001 * tries
        elif is_free(model, SHAPE) and parameter[SHAPE] < 2.0:
            parameter[SHAPE] = min(1.05 * parameter[SHAPE], 2.0)
        else:
            break
        if reaches_edge(model, point, least):
            return True
    return reaches_edge(model, point, -INFINITY)


cdef bint widen_gaussian(StableLikelihood model, Point* point) noexcept nogil:
    # At alpha = 2 the log density of a far outlier overflows. Returns whether that is avoided.
    cdef double* parameter = point.parameter
    cdef double log_reach = log(reach(&model.sample.filled, parameter[LOC]))
    if parameter[SHAPE] < 2.0 or log_reach - parameter[LOG_SCALE] < 340.0:
        return True
    if is_free(model, SHAPE):
        parameter[SHAPE] = 1.99
    elif is_free(model, LOG_SCALE):
        parameter[LOG_SCALE] = log_reach - 0.5 * log(2.0 * model.observations)
    return is_free(model, SHAPE) or is_free(model, LOG_SCALE)


cdef double densest_value(const Values* values, double share) noexcept nogil:
    # Take the shortest run with this share of the weight, then its shortest half, and so on:
    # the half-sample mode of Bickel and Fruehwirth. Long runs are tried at intervals only.
    cdef Py_ssize_t i, j, stride, first = 0, last = values.count - 1, best_first, best_last
    cdef double inside, goal, shortest
    while last > first:
        goal = share * weight_between(values, first, last + 1)
        stride = 1 if values.weight else 1 + (last - first) // 1024
        shortest, best_first, best_last = INFINITY, first, first
        i, j, inside = first, first, weight_at(values, first)
        while i <= last:
            if not values.weight:
                j = i + max(<Py_ssize_t>goal, <Py_ssize_t>(last - first > 1) * (1 + (share < 0.5)))
                inside = INFINITY if j <= last else 0.0
            while inside <= goal and j < last:
                j += 1
                inside += weight_at(values, j)
            if inside <= goal:
                break
            if values.x[j] - values.x[i] < shortest:
                shortest, best_first, best_last = values.x[j] - values.x[i], i, j
            inside -= weight_at(values, i)
            i += stride
        if best_last - best_first == last - first:
            return values.x[(first + last) // 2]
        first, last, share = best_first, best_last, 0.5
    return values.x[first]


cdef int match_logs(StableLikelihood model, double origin, Point* point) except -1 nogil:
    # The law with this origin that matches the signs of the data and the first two moments of
    # their log distances (Zolotarev, "One-dimensional stable distributions", section 4.3).
    # Returns whether it has a narrow peak. Otherwise the point is not to be used.
    cdef const Values* values = &model.sample.filled
    cdef double* parameter = point.parameter
    cdef double total = 0.0, lean = 0.0, mean = 0.0, square = 0.0, weight, value, alpha, shift
    cdef Py_ssize_t i, stride = 1 + values.count // 4096, first = 0
    while first < values.count:
        i = min(first + stride // 2, values.count - 1)
        if values.x[i] != origin:
            weight = weight_between(values, first, min(first + stride, values.count))
            value = log(fabs(values.x[i] - origin))
            total, lean = total + weight, lean + copysign(weight, values.x[i] - origin)
            mean, square = mean + weight * value, square + weight * value * value
        first += stride
    if not total:
        return False
    lean, mean = lean / total, mean / total
    # The variance is pi**2 / 6 * (1 / alpha**2 + 1 / 2) - (pi / 2 * lean)**2.
    value = 6.0 / (PI * PI) * (square / total - mean * mean) - 0.5 + 1.5 * lean * lean
    alpha = max(1.0 / sqrt(max(value, 0.25)), 1.1 * model.lower[SHAPE])
    alpha = alpha if is_free(model, SHAPE) else model.fixed[SHAPE]
    if alpha > 0.85:
        return False
    shift = copysign(tangent(alpha * fabs(lean)), lean)
    parameter[SHAPE], parameter[LOC], point.centred = alpha, origin, False
    parameter[SECOND_SHAPE] = clamp(shift / tangent(alpha), -0.995, 0.995)
    parameter[LOG_SCALE] = (
        mean - 0.5772156649015329 * (1.0 / alpha - 1.0) - 0.5 * log(1.0 + shift * shift) / alpha
    )
    for i in range(SECOND_SHAPE, LOG_SCALE + 1, 2):
        parameter[i] = parameter[i] if is_free(model, i) else model.fixed[i]
    return True


cdef double rough_sum(
    const RoughDensity* density, const Values* values, double origin, Py_ssize_t first,
    Py_ssize_t stop,
) noexcept nogil:
    cdef double t, result = 0.0
    cdef Py_ssize_t i, k
    for i in range(first, stop):
        t = (log(fabs(values.x[i] - origin)) - density.lowest) / density.spacing
        t = clamp(t, 0.0, GRID - 1.001)
        k = <Py_ssize_t>t
        t -= k
        k += GRID * (values.x[i] < origin)
        result += weight_at(values, i) * ((1.0 - t) * density.logs[k] + t * density.logs[k + 1])
    return result


cdef int rival_origins(
    StableLikelihood model, const Point* point, double* origins
) except -1 nogil:
    # A narrow peak has a local maximum on every value nearby. Find up to RIVALS of them that could
    # beat this settled point, the best first, and return their number. `origins` needs room for
    # one more. Near values count one by one, and others through the nodes.
    cdef const Values* values = &model.sample.exact
    cdef const Values* nodes = &model.nodes
    cdef const double* x = values.x
    cdef RoughDensity density
    cdef double z[2 * GRID]
    cdef double scores[RIVALS + 1]
    cdef double loc = point.parameter[LOC], scale = exp(point.parameter[LOG_SCALE])
    cdef double width = peak_width(point) * scale, origin, mode, score, own = 0.0
    cdef Py_ssize_t i, k, middle = count_below(values, loc), nearest, top = 0, found = 0
    cdef Py_ssize_t first = max(middle - NEIGHBOURS, 0)
    cdef Py_ssize_t stop = min(middle + NEIGHBOURS, values.count)
    cdef Py_ssize_t near_first = max(first - NEIGHBOURS, 0)
    cdef Py_ssize_t near_stop = min(stop + NEIGHBOURS, values.count)
    cdef double extent = 1e3 * max(loc - x[first], x[stop - 1] - loc, width)
    cdef Py_ssize_t left = count_below(nodes, loc - extent)
    cdef Py_ssize_t right = count_below(nodes, loc + extent)
    cdef Py_ssize_t left_stop = count_below(nodes, x[near_first])
    cdef Py_ssize_t right_first = count_up_to(nodes, x[near_stop - 1])
    density.lowest = log(0.1 * width)
    density.spacing = (log(2.0 * extent) - density.lowest) / (GRID - 1)
    if not 0.0 < density.spacing < INFINITY:
        return 0
    for k in range(GRID):
        z[k] = exp(density.lowest + k * density.spacing) / scale
        z[GRID + k] = -z[k]
    model.centred = False
    model.standard_values(point.parameter, z, 2 * GRID, density.logs, NULL)
    for k in range(2 * GRID):  # A skewed law has its mode beside the origin.
        top = k if density.logs[k] > density.logs[top] else top
    mode = z[top] * scale if top % GRID else 0.0
    nearest = min(count_below(values, loc + mode), values.count - 1)
    if nearest and loc + mode - x[nearest - 1] < x[nearest] - (loc + mode):
        nearest -= 1
    for i in range(first - 1, stop):  # The point's own origin comes first.
        origin = loc if i < first else x[i] - mode
        score = rough_sum(&density, values, origin, near_first, near_stop)
        score += rough_sum(&density, nodes, origin, left, left_stop)
        score += rough_sum(&density, nodes, origin, right_first, right)
        score *= model.observations / model.sample.filled.total
        if i < first:
            own = score
        elif score > own - (i != nearest) and fabs(origin - loc) > 3.0 * width:
            k = found
            while k and score > scores[k - 1]:
                scores[k], origins[k] = scores[k - 1], origins[k - 1]
                k -= 1
            scores[k], origins[k], found = score, origin, min(found + 1, <Py_ssize_t>RIVALS)
    return found
