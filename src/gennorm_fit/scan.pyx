"""The profile of the generalized Gaussian likelihood, roughly, on a grid of shapes.

Up to beta = 1, a few likely locations are tried at every shape. Above it, the best location is
followed from shape to shape. The symbols are those of peaks.pyx.
"""

from libc.math cimport INFINITY, isnan

from ..fitting.distances cimport Distances
from ..fitting.powers cimport RUNGS, add_ladder_sums
from ..fitting.sample cimport Values, densest_runs, heaviest
from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport exp, log
from ..vector.floats cimport LN2
from .location cimport (
    HIGHEST_BETA, Cusps, Problem, Skew, balance, best_skew, find_modes, gathered_skew,
    log_side_mean, scale_terms,
)

cdef enum:
    MOST_SHAPES = 80  # The scan reaches HIGHEST_BETA in fewer.
    MOST_SPOTS = 144
    # Evenly spaced ranks are tried while their sums take about so many terms, up to so many values.
    SPOT_TERMS = 2500
    SPACED_SPOTS_BELOW = 1000
    OCTILES = 9  # With both ends. The mode of a two-piece law may lie at any rank.

cdef double TALLEST_SHAPE = 2.2  # Beyond it, the density at loc falls again as beta grows.
# Ratios of neighbouring shapes: 3, 2 and 1 to an octave, since the law changes ever less with beta.
cdef double FINE_RATIO = 1.26, MIDDLE_RATIO = 1.42, COARSE_RATIO = 2.0
cdef double FINE_BELOW = 1.9, COARSE_FROM = 8.0

cdef struct ShapePoint:
    double beta
    double loc
    double log_scale
    double log_xi
    double value  # The mean log-likelihood.
    double slope  # Its derivatives in log(beta), at a constant location.
    double curvature

cdef struct Scan:
    ShapePoint point[MOST_SHAPES]
    int count

cdef double[RUNGS] LADDER, LADDER_LOG, LADDER_LOG_FACTORIAL
cdef int rung
for rung in range(RUNGS):
    LADDER_LOG[rung] = LN2 * (rung + 1 - RUNGS) / 3.0
    LADDER[rung] = exp(LADDER_LOG[rung])
    LADDER_LOG_FACTORIAL[rung] = log_gamma1p(1.0 / LADDER[rung])


cdef void set_value(
    const Problem* problem, ShapePoint* point, Skew skew, double log_beta, double log_constant
) noexcept nogil:
    # From log(S) in `skew`, log(beta) and log(Gamma(1 + a)).
    point.log_xi, point.value = skew.log_xi, -log_constant - skew.log_stretch
    if isnan(problem.log_scale):  # The best scale has scale**beta = beta * S.
        point.log_scale = (log_beta + skew.log_mean) / point.beta
        point.value -= point.log_scale + 1.0 / point.beta
    else:
        point.log_scale = problem.log_scale
        point.value += scale_terms(problem, point.beta, skew.log_mean)


cdef int dense_spots(const Values* values, double median, double* spots) noexcept nogil:
    # Locations that may be best for some beta < 1: the median, the heaviest value, evenly spaced
    # ranks (all of them in a small sample), and the densest runs.
    cdef Py_ssize_t n = values.count
    cdef Py_ssize_t stride = 1 + n * n // SPOT_TERMS if n < SPACED_SPOTS_BELOW else n
    cdef Py_ssize_t i = stride >> 1
    cdef int count = 0
    while i < n and stride < n:
        spots[count] = values.x[i]
        count, i = count + 1, i + stride
    if stride == 1 and n > 1:
        return count
    spots[count], spots[count + 1] = median, values.x[heaviest(values)]
    count += 2 if values.weight else 1
    return count + densest_runs(values, spots + count)


cdef int scan_cusps(
    Distances distances, const Problem* problem, double start, Scan* scan
) except -1 nogil:
    # Start the scan with the ladder of shapes up to 1.
    cdef const Values* values = &distances.values
    cdef double[RUNGS] left, right, least
    cdef double spots[MOST_SPOTS]
    cdef double unit = max(values.x[values.count - 1], start) - min(values.x[0], start)
    cdef ShapePoint point
    cdef Skew skew = Skew(0.0, 0.0, 0.0)
    cdef int i, k, count = 1
    spots[0] = problem.loc
    if isnan(problem.loc):
        count = 0
        if distances.apart:
            for k in range(OCTILES):
                spots[k] = values.x[k * (values.count - 1) >> 3]
            count = OCTILES
        count += dense_spots(values, start, spots + count)
    for i in range(count):
        distances.gather_part(spots[i], unit, 1.0, True, 0, values.count)
        for k in range(RUNGS):
            left[k] = right[k] = 0.0
        add_ladder_sums(&distances.left, left)
        add_ladder_sums(&distances.right, right)
        for k in range(RUNGS):
            point.beta, point.loc = LADDER[k], spots[i]
            if distances.apart:
                skew = best_skew(
                    problem, point.beta, log_side_mean(distances, 0, point.beta, left[k]),
                    log_side_mean(distances, 1, point.beta, right[k]),
                )
            elif i == 0 or left[k] + right[k] < least[k]:
                least[k] = left[k] + right[k]
                skew.log_mean = log_side_mean(distances, 0, point.beta, least[k])
            else:
                continue
            set_value(problem, &point, skew, LADDER_LOG[k], LADDER_LOG_FACTORIAL[k])
            if i == 0 or point.value >= scan.point[k].value:
                scan.point[k] = point
    scan.count = RUNGS
    return 0


cdef bint is_peak(const Scan* scan, int k) noexcept nogil:
    return scan.point[k - 1].value < scan.point[k].value >= scan.point[k + 1].value


cdef int scan_smooth(
    Distances distances, const Problem* problem, double loc, Scan* scan
) except -1 nogil:
    # Continue the scan above beta = 1, until no higher peak can follow.
    cdef double log_sum, beta = 1.0, highest = -INFINITY
    cdef double log_total = log(distances.values.total)
    cdef Skew skew = Skew(0.0, 0.0, 0.0)
    cdef Cusps modes
    cdef ShapePoint* point
    cdef int k
    for k in range(1, scan.count - 1):
        highest = max(highest, scan.point[k].value) if is_peak(scan, k) else highest
    if not isnan(problem.loc):
        distances.gather(loc, beta, True)
    while beta < min(problem.rising_from, HIGHEST_BETA):
        beta *= FINE_RATIO if beta < FINE_BELOW else (
            MIDDLE_RATIO if beta < COARSE_FROM else COARSE_RATIO
        )
        beta = min(beta, HIGHEST_BETA)
        if not isnan(problem.loc):
            distances.adapt(beta, True)
        elif distances.apart:
            find_modes(distances, problem, beta, loc, 0.0, True, &modes)
            loc = modes.loc[0]
            distances.gather(loc, beta, True)
        if distances.apart:
            skew = gathered_skew(distances, problem, beta)
        elif isnan(problem.loc):
            loc = balance(distances, beta, loc, True, &log_sum)
            skew.log_mean = log_sum - log_total
        else:
            skew.log_mean = log(distances.total_power(beta)) - log_total
            skew.log_mean += beta * log(distances.unit)
        point = &scan.point[scan.count]
        point.beta, point.loc = beta, loc
        set_value(problem, point, skew, log(beta), log_gamma1p(1.0 / beta))
        scan.count += 1
        if is_peak(scan, scan.count - 2):
            highest = max(highest, scan.point[scan.count - 2].value)
        # No later shape does better than these bounds, because S**a rises with beta.
        if isnan(problem.log_scale):
            if -skew.log_mean / beta - skew.log_stretch < highest:
                break
        elif skew.log_mean > beta * problem.log_scale:
            if point.value < scan.point[scan.count - 2].value and beta > TALLEST_SHAPE:
                break
        elif beta > TALLEST_SHAPE and -log_gamma1p(1.0 / beta) - problem.log_scale < highest:
            break
    return 0
