"""Zolotarev's integrals for many points of one law, in one pass over the angle.

The names are those of zolotarev.pyx. Let e be the exponent g less its minimum, which is 0 unless
the side has a light tail. Then e = scale * shape(u), where the scale depends on the point alone and
the shape on the law alone. So all points can share the Gauss-Legendre panels and their heights.

The pass goes up in u, and takes the points in the order in which their e reaches 1:

- A point waits while e < 1. There its integrands are power series in e, so it is enough to keep the
  integrals of the powers of the shape, the moments, for all waiting points together.
- It is then active for about three panels, and pays one exponential a node.
- It is finished when the rest of its integral is negligible.

Where the next point is far off, the pass starts afresh. Hard points go to zolotarev.pyx one by one.
"""

from libc.math cimport INFINITY, fabs

from ..numerics.legendre cimport gauss_legendre, legendre
from ..vector.elementary cimport bare_exp, bare_log, expm1, log
from ..vector.floats cimport PI, clamp
from .zolotarev cimport (
    NEGLIGIBLE, STEEP, Masses, Nodes, Probe, Side, find_heights, integrate, solve_for_height,
)

cdef enum:
    MAX_POINTS = 512  # that share one pass over the angle


cdef enum:
    PASS_ORDER = 15  # Gauss points in a panel
    END = PASS_ORDER  # one more node lies at the far end of the panel, and has no weight
    PASS_POINTS = END + 1
    MOMENTS = 16  # the next term of the series is below 5e-14 for e < 1
    SLOTS = MAX_POINTS + 4  # with room to fill the last vector
    MAX_TRIES = 200  # tried without finishing a point

# A point is hard if its dy/du is above STEEP, if its e reaches 1 beyond abs(u) = FURTHEST_START, or
# if it lies so deep in a light tail that e has few digits.
cdef double FURTHEST_START = 150.0, LARGEST_LOG_LEAST = 9.0
cdef double RISE = 2.8  # of log(e) over a panel
cdef double WIDEST = 4.5  # in u; the integrands are singular at Im(u) = pi
cdef double RESTART_PANELS = 5.0  # the cost of a fresh start
cdef double NEARBY = 10.0  # a difference of offsets
cdef double PASS_TOLERANCE = 4e-9  # for the estimate in `try_panel`; true errors are far smaller
cdef double PASS_NODE[PASS_POINTS]
cdef double PASS_WEIGHT[PASS_POINTS]
# Times the weights, these give the two highest Legendre coefficients.
cdef double PASS_NULL_RULE[2][PASS_POINTS]
cdef double SERIES[MOMENTS]  # of e exp(-e), from the first power up


cdef void make_pass_rules() noexcept:
    cdef double lower
    cdef Py_ssize_t j
    gauss_legendre(PASS_ORDER, PASS_NODE, PASS_WEIGHT)
    PASS_NODE[END] = 1.0
    for j in range(PASS_ORDER):
        PASS_NULL_RULE[0][j] = 29.0 * legendre(PASS_ORDER - 1, 2.0 * PASS_NODE[j] - 1.0, &lower)
        PASS_NULL_RULE[1][j] = 27.0 * lower
    for j in range(MOMENTS):
        SERIES[j] = -SERIES[j - 1] / j if j else 1.0


make_pass_rules()

cdef struct Pass:
    # The points, by falling offset. Those before `first` are finished; from `stop` on they wait.
    Py_ssize_t count, first, stop
    double[SLOTS] offset, scale
    double[SLOTS] decayed, rest, density  # the integrals of exp(-e), 1 - exp(-e) and e exp(-e)
    # The panel on trial: its parts of those integrals, of the null rules, and exp(-e) at its end.
    double[SLOTS] new_decayed, new_density, last, second, end_decay
    Nodes nodes
    double[PASS_POINTS] weight, shape
    double growth  # of g over the panel
    # Where the pass stands. The shape is (g - least) / g there, and a point's scale is its g.
    double u, y, low, high
    double least  # the minimum of g, over g
    double slope  # of log(e) in u
    double moment[MOMENTS]


cdef void sort_points(const double* key, int* order, Py_ssize_t n) noexcept nogil:
    # A merge sort of 0, ..., n - 1 by falling key.
    cdef int spare[MAX_POINTS]
    cdef int* source = order
    cdef int* target = spare
    cdef Py_ssize_t i, j, k, middle, end, run = 1
    cdef bint later
    for k in range(n):
        order[k] = <int>k
    while run < n:
        k = 0
        while k < n:
            i, middle, end = k, min(k + run, n), min(k + 2 * run, n)
            j = middle
            while i < middle and j < end:
                later = key[source[j]] > key[source[i]]
                target[k] = source[j if later else i]
                i, j, k = i + (not later), j + later, k + 1
            i = i if i < middle else j
            while k < end:
                target[k] = source[i]
                i, k = i + 1, k + 1
        source, target, run = target, source, 2 * run
    if source != order:
        for k in range(n):
            order[k] = source[k]


cdef void lay_panel(const Side* side, Pass* p, double start, double width) noexcept nogil:
    cdef double size = fabs(width) / side.length, y = p.y, least = p.least
    cdef Py_ssize_t j
    for j in range(PASS_POINTS):
        p.nodes.u[j] = start + width * PASS_NODE[j]
    find_heights(side, -y, &p.nodes, PASS_POINTS)
    for j in range(PASS_POINTS):
        p.weight[j] = p.nodes.low[j] * (p.nodes.high[j] * size) * PASS_WEIGHT[j]
        p.shape[j] = bare_exp(clamp(p.nodes.y[j], -200.0, 20.0)) - least
    p.growth = p.shape[END] + least


cdef inline double end_slope(const Pass* p) noexcept nogil:
    cdef double end = p.shape[END], before = p.shape[END - 1]
    cdef double step = p.nodes.u[END] - p.nodes.u[END - 1]
    return max(fabs(2.0 * (end - before) / ((end + before) * step)), 1e-3)


cdef bint try_panel(Pass* p, Py_ssize_t stop, double test_scale, double tolerance) noexcept nogil:
    # Integrates the points from `first` to `stop` over the panel, and returns whether it is narrow
    # enough for them. One more point, with `test_scale`, stands for those that wait.
    cdef Py_ssize_t i, j, k, first = p.first, count = (stop - first + 4) & ~3
    cdef double decay, term, decayed, density, last, second, error
    cdef double[4] weight, shape, last_rule, second_rule
    cdef double failures = 0.0
    for i in range(stop, first + count):
        p.scale[i], p.density[i] = test_scale, 0.35 * test_scale * p.moment[0]
    for i in range(first, first + count):
        p.new_decayed[i] = p.new_density[i] = p.last[i] = p.second[i] = 0.0
    for j in range(0, PASS_POINTS, 4):
        for k in range(4):
            weight[k], shape[k] = p.weight[j + k], p.shape[j + k]
            last_rule[k], second_rule[k] = PASS_NULL_RULE[0][j + k], PASS_NULL_RULE[1][j + k]
        for i in range(first, first + count):
            decayed, density = p.new_decayed[i], p.new_density[i]
            last, second = p.last[i], p.second[i]
            for k in range(4):
                term = p.scale[i] * shape[k]
                decay = bare_exp(-min(term, 500.0))
                decayed += weight[k] * decay
                term *= weight[k] * decay
                density += term
                last += last_rule[k] * term
                second += second_rule[k] * term
            p.new_decayed[i], p.new_density[i] = decayed, density
            p.last[i], p.second[i], p.end_decay[i] = last, second, decay
    # A Gauss rule's relative error is below the square of the highest Legendre coefficient.
    for i in range(first, first + count):
        error, density = fabs(p.last[i]) + fabs(p.second[i]), fabs(p.new_density[i])
        error *= error / (density + error + 1e-300)
        failures = failures if error <= tolerance * (p.density[i] + density) else 1.0
    return failures == 0.0


cdef void add_moments(Pass* p) noexcept nogil:
    cdef double power[PASS_POINTS]
    cdef double part[MOMENTS][4]
    cdef Py_ssize_t j, k
    for j in range(PASS_POINTS):
        power[j] = p.weight[j]
    for k in range(MOMENTS):
        for j in range(PASS_POINTS):
            power[j] *= p.shape[j]
        for j in range(4):
            part[k][j] = (power[j] + power[j + 4]) + (power[j + 8] + power[j + 12])
    for k in range(MOMENTS):
        p.moment[k] += (part[k][0] + part[k][1]) + (part[k][2] + part[k][3])


cdef bint start_pass(const Side* side, Pass* p) noexcept nogil:
    # Goes to where e is near 0.7 for the next point, and gathers the moments of all that lies
    # below. Returns False if the point is hard.
    cdef double offset = p.offset[p.first], least = 0.0, scale, u, width, slope, fall, shape
    cdef double tolerance
    cdef Probe root
    cdef Py_ssize_t k
    if side.light:
        if not offset + side.least_height < LARGEST_LOG_LEAST:
            return False
        least = bare_exp(max(offset + side.least_height, -600.0))
    u = solve_for_height(side, offset, bare_log(least + 0.7), 0.2 / (1.0 + least), &root)
    scale = bare_exp(clamp(root.y, -20.0, 20.0))
    if not (fabs(u) < FURTHEST_START and root.slope < STEEP and 0.4 < scale - least < 1.0):
        return False
    p.u, p.y, p.low, p.high = u, root.y - offset, root.place.low, root.place.high
    p.least = bare_exp(max(side.least_height - p.y, -600.0)) if side.light else 0.0
    p.slope = slope = max(root.slope / (1.0 - p.least), 1e-3)
    for k in range(MOMENTS):
        p.moment[k] = 0.0
    width = min(1.3 * RISE / slope, WIDEST)
    for _ in range(MAX_TRIES):
        lay_panel(side, p, u, -width)
        # A wide panel may be near a singularity, where the estimate of the error has less margin.
        tolerance = PASS_TOLERANCE * (0.05 if width > WIDEST else 1.0)
        if not try_panel(p, p.first, 1.0 / (1.0 - p.least), tolerance):
            width *= 0.6
            continue
        add_moments(p)
        u, shape = u - width, fabs(p.shape[END]) * p.nodes.low[END]
        if shape <= NEGLIGIBLE * p.moment[0]:
            return True
        if u < -3.0 * FURTHEST_START:
            break
        # The further the integrand has fallen, the fewer digits the next panel needs.
        shape *= p.nodes.high[END] / side.length
        fall = max(bare_log(p.moment[0] / shape), 0.0)
        slope = fabs(bare_log(fabs(p.shape[END - 4] / p.shape[END]) + 1e-300))
        slope /= width * (1.0 - PASS_NODE[END - 4])
        width = min((RISE + 1.3 * fall) / (slope + 1e-3), 4.0 * width)
        # The edge of a shelf is sharp, but may be too faint for the estimate of the error to see.
        width = min(width, WIDEST + (0.15 if side.shelf else 0.5) * fall)
    return False


cdef void activate(Pass* p, Py_ssize_t stop, bint with_masses) noexcept nogil:
    # Starts the integrals of the points up to `stop` from the moments.
    cdef double term[MOMENTS]
    cdef double total, y = p.y, low = p.low, high = p.high
    cdef Py_ssize_t i, k, first = p.stop, count = (stop - first + 3) & ~3
    for k in range(MOMENTS):
        term[k] = SERIES[k] * p.moment[k]
    for i in range(first, first + count):
        p.scale[i] = bare_exp(clamp(p.offset[i] + y, -30.0, 30.0))
        total = 0.0
        for k in range(MOMENTS):
            total = (total + term[MOMENTS - 1 - k]) * p.scale[i]
        p.density[i], p.decayed[i], p.rest[i] = total, 0.0, 0.0
    if not with_masses:
        return
    for k in range(MOMENTS):
        term[k] /= <int>k + 1
    for i in range(first, first + count):
        total = 0.0
        for k in range(MOMENTS):
            total = (total + term[MOMENTS - 1 - k]) * p.scale[i]
        # `rest` counts all that lies above as 1, and each panel subtracts its exp(-e) from that.
        p.decayed[i], p.rest[i] = low - total, high + total


cdef void accept_panel(Pass* p) noexcept nogil:
    # Adds the panel to all integrals, and moves to its end.
    cdef double growth = p.growth, shrink = 1.0 / growth, factor = 1.0
    cdef Py_ssize_t i, k
    for i in range(p.first, p.stop):
        p.decayed[i] += p.new_decayed[i]
        p.rest[i] -= p.new_decayed[i]
        p.density[i] += p.new_density[i]
        p.scale[i] *= growth
    if p.stop < p.count:
        add_moments(p)
        for k in range(MOMENTS):
            factor *= shrink
            p.moment[k] *= factor
    p.u, p.y = p.nodes.u[END], p.y + p.nodes.y[END]
    p.low, p.high = p.nodes.low[END], p.nodes.high[END]
    p.least *= shrink
    p.slope = end_slope(p)


cdef inline bint is_finished(const Pass* p, Py_ssize_t i) noexcept nogil:
    # Above e = 1 the integrand g exp(-e) falls. Its bound implies those of the other two.
    cdef double density = p.density[i] + p.scale[i] * p.least * p.decayed[i]
    return p.end_decay[i] < 0.36 and p.high * p.scale[i] * p.end_decay[i] <= NEGLIGIBLE * density


cdef void run_pass(const Side* side, Pass* p, bint with_masses) noexcept nogil:
    # Finishes points until the next is far off or hard.
    cdef double width = WIDEST, room, threshold, end
    cdef double tolerance = PASS_TOLERANCE * (0.01 if side.shelf else 1.0)  # See `start_pass`.
    cdef Py_ssize_t stop, tries = 0, start = p.first
    cdef bint accepted = True
    while p.first < p.count and tries < MAX_TRIES and p.u < 3.0 * FURTHEST_START:
        tries += 1
        room = RISE / p.slope
        width = min(room / (1.0 + room / WIDEST), 1.5 * width) if accepted else 0.7 * width
        if p.first == p.stop and p.first > start:
            room = -(p.offset[p.first] + p.y + log(1.0 - p.least)) / p.slope
            if not room < RESTART_PANELS * width or p.slope > STEEP:
                return
        lay_panel(side, p, p.u, width)
        end = p.shape[END]
        accepted = 0.0 < end < 150.0 * (1.0 - p.least)
        if not accepted:
            continue
        threshold, stop = -(p.y + bare_log(end)), p.stop
        while stop < p.count and p.offset[stop] > threshold:
            stop += 1
        if stop > p.stop:
            activate(p, stop, with_masses)
            p.stop = stop
        accepted = try_panel(p, stop, 1.0 / end if stop < p.count else 0.0, tolerance)
        if accepted:
            accept_panel(p)
            while p.first < p.stop and is_finished(p, p.first):
                p.first, tries = p.first + 1, 0


cdef void integrate_together(
    const Side* side, const double* ell, const int* index, Py_ssize_t n, bint with_masses,
    Masses* masses,
) noexcept nogil:
    # Sets masses[i] from ell[i] for the n values of i in `index`; n is at most MAX_POINTS.
    cdef Pass p
    cdef int order[MAX_POINTS]
    cdef unsigned char is_hard[MAX_POINTS]
    cdef double* least = p.scale
    cdef double factor = fabs(side.power) / PI
    cdef Py_ssize_t i, start
    cdef Masses* result
    for i in range(n):
        p.scale[i], is_hard[i] = side.power * ell[index[i]], False
    sort_points(p.scale, order, n)
    for i in range(n):
        p.offset[i] = p.scale[order[i]]
    for i in range(n, n + 4):
        p.offset[i] = -INFINITY
    p.count, p.first = n, 0
    while p.first < n:
        start = p.stop = p.first
        # A pass pays only if it serves three points or more.
        if p.offset[start] - p.offset[start + 2] < NEARBY and start_pass(side, &p):
            run_pass(side, &p, with_masses or side.light)
        if p.first == start:
            is_hard[start], p.first = True, start + 1
            p.decayed[start] = p.rest[start] = p.density[start] = 1.0
    # Turn the integrals in e into those in g, and take logarithms.
    if side.light:
        for i in range(n):
            least[i] = bare_exp(clamp(p.offset[i] + side.least_height, -700.0, 20.0))
            p.density[i] += least[i] * p.decayed[i]
        if with_masses:
            for i in range(n):
                p.rest[i] -= expm1(-least[i]) * p.decayed[i]
    else:
        for i in range(n):
            least[i] = 0.0
    for i in range(n):
        p.density[i] = bare_log(factor * p.density[i]) - least[i]
    if with_masses:
        for i in range(n):
            p.decayed[i] = bare_log(p.decayed[i] / PI) - least[i]
            p.rest[i] = bare_log(p.rest[i] / PI)
    for i in range(n):
        result = masses + index[order[i]]
        if is_hard[i]:
            result[0] = integrate(side, ell[index[order[i]]], False)
        elif side.excess > 0.0:
            result[0] = Masses(p.rest[i], p.decayed[i], p.density[i])
        else:
            result[0] = Masses(p.decayed[i], p.rest[i], p.density[i])
