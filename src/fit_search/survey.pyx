"""A rough likelihood over all shapes and locations, whose local maxima tell where to climb.

The laws of a grid of shapes are tabulated once, against the logarithm of the distance from their
location. About each of some twenty locations, the data are grouped by that logarithm. A change of
scale then only shifts the table, and Newton's method finds the best one for every law.
"""

from libc.math cimport INFINITY, NAN, fabs, isnan
from libc.string cimport memmove

from ..fitting.model cimport LOC, LOG_SCALE, SECOND_SHAPE, SHAPE, Estimate, is_free
from ..fitting.sample cimport (
    SCRATCH, Intervals, Values, count_below, densest_runs, heaviest, quantile,
)
from ..vector.elementary cimport exp, log
from ..vector.floats cimport clamp
from .condensed cimport CondensedModel

cdef enum:
    GRID_ROWS = 11  # Values of the first shape.
    ORDINARY_ROW = 5  # The first whose laws have no spike to put on a repeated value.
    GRID_COLUMNS = 7  # The most values of the second.
    TABLE_LENGTH = 96
    MOST_CENTRES = 48  # 23, and a densest run for each factor of 3 in the size of the sample.
    NODE_RUNS = 40  # The exact values are condensed in at least so many runs.
    MOST_SHIFTS = 12  # Newton steps for one scale. They can cross the whole table.
    MOST_PEAKS = 8

cdef enum:
    # What is known of an observation: its value, an upper limit, or a lower limit.
    VALUE, AT_MOST, AT_LEAST

cdef double TABLE_RANGE = 6.5  # Of shape * log(distance), either way. Tails are straight beyond.
cdef double GROUP_SPAN = 0.4  # In log(distance).
cdef double ROUGH_GAIN = 0.02  # Newton's method predicts a gain below this to about a tenth of it.
cdef double STEEP_FALL = 0.1  # Between rows. The valley before the peak of a cluster is gentler.
cdef double HOPELESS_FALL = 10.0 * STEEP_FALL  # Below a law already seen, no climb makes up for it.
cdef double IMPOSSIBLE = -1e6  # Stands for a logarithm of -inf, which could not be interpolated.
cdef double LONGEST_SHIFT = 12.0  # Of a step of the scale, in entries: an eighth of the table.
cdef double LEAST_BEND = 1e-3  # Keeps Newton's step finite where all groups lie in straight tails.
cdef double BIN_DISTANCE = 0.2  # Of its width: about the geometric mean distance from its middle.
# The mode of a one-sided or censored law may lie outside the data, so some centres do too.
cdef double BEYOND_END = 0.3  # In widths of the outermost eighth of the data.
cdef double BEYOND_LIMIT = 0.5  # In interquartile ranges.
# Half a step of the grid, as a share of the first shape and as a difference of the second.
cdef double HALF_ROW = 0.15, HALF_COLUMN = 0.4

cdef struct SurveyTable:
    Estimate law  # With loc 0 and scale 1.
    double steps_per_log
    double logs[3 * 2 * <int>TABLE_LENGTH]  # For each kind of observation, right and then left.

cdef struct SurveyGrid:
    SurveyTable table[GRID_ROWS][GRID_COLUMNS]
    int columns

cdef struct Group:
    double log_distance, share
    int offset  # Of its kind and side in a table.

cdef struct Survey:
    Group* groups
    Py_ssize_t group_count
    double log_widths  # What the widths of intervals add to the mean log-likelihood.
    double value_share  # Of the observations that are not limits.
    # For each law and centre, with a border all round.
    float likelihood[GRID_ROWS + 2][GRID_COLUMNS + 2][MOST_CENTRES + 2]
    float log_scale[GRID_ROWS][GRID_COLUMNS][MOST_CENTRES]


cdef SurveyGrid* filled_grid(
    CondensedModel model, SurveyGrid* grid, const double* shapes, const double* seconds, int columns
) except NULL:
    # The first model of a law fills it, and holds the GIL throughout.
    cdef double z[2 * <int>TABLE_LENGTH]
    cdef SurveyTable* table
    cdef int i, k, n = 2 * TABLE_LENGTH
    if grid.columns:  # Other threads may be reading it, so nothing is written again.
        return grid
    for k in range(GRID_ROWS * columns):
        table = &grid.table[k // columns][k % columns]
        table.law.parameter[SHAPE] = shapes[k // columns]
        table.law.parameter[SECOND_SHAPE] = seconds[k % columns]
        model.choose_location(&table.law)
        table.law.parameter[LOC], model.centred, model.sample.work = 0.0, table.law.centred, 0
        table.steps_per_log = min(table.law.parameter[SHAPE], 2.0) * TABLE_LENGTH / TABLE_RANGE / 2
        for i in range(TABLE_LENGTH):
            z[i] = exp((i - TABLE_LENGTH // 2) / table.steps_per_log)
            z[TABLE_LENGTH + i] = -z[i]
        model.log_densities(table.law.parameter, z, n, table.logs)
        model.log_tails(table.law.parameter, z, n, table.logs + n, table.logs + 2 * n)
        for i in range(3 * n):
            table.logs[i] = IMPOSSIBLE if table.logs[i] == -INFINITY else table.logs[i]
    grid.columns = columns
    return grid


cdef void group_about(CondensedModel model, double centre, Survey* survey) noexcept nogil:
    cdef const Intervals* censored = &model.sample.censored
    cdef Group* group = survey.groups - 1
    cdef double x, low, high, width, share, log_distance, start = NAN
    cdef Py_ssize_t i, count = model.nodes.count
    cdef int kind, offset
    survey.value_share = survey.log_widths = 0.0
    for i in range(count + censored.count):
        low = model.nodes.x[i] if i < count else censored.low[i - count]
        high = low if i < count else censored.high[i - count]
        kind = AT_MOST if low == -INFINITY else AT_LEAST if high == INFINITY else VALUE
        x, width, share = high if kind == AT_MOST else low, 0.0, model.share_of(i)
        if kind == VALUE:  # An interval counts as its midpoint, but does not see the tip of a peak.
            x, width = 0.5 * (low + high), high - low
            survey.value_share += share
            survey.log_widths += share * log(width) if width else 0.0
        log_distance = log(max(fabs(x - centre), BIN_DISTANCE * width, 1e-300))
        offset = TABLE_LENGTH * (2 * kind + (x < centre))
        if not (fabs(log_distance - start) < GROUP_SPAN and offset == group.offset):
            group, start = group + 1, log_distance
            group[0] = Group(start, 0.0, offset)
        group.share += share
        group.log_distance += (log_distance - group.log_distance) * share / (group.share or 1.0)
    survey.group_count = group + 1 - survey.groups


cdef double rough_likelihood(
    const Survey* survey, const SurveyTable* table, bint free_scale, double* log_scale
) noexcept nogil:
    # With `free_scale`, it improves log_scale too.
    cdef double value = 0.0, slope, bend, place, t, first, second, step, gain
    cdef double rate = table.steps_per_log, longest = LONGEST_SHIFT / rate
    cdef const Group* group
    cdef const double* y
    cdef Py_ssize_t i, k
    for _ in range(MOST_SHIFTS):
        value = slope = bend = 0.0
        for i in range(survey.group_count):
            # A parabola through the three nearest entries, which goes on straight beyond the table.
            group = &survey.groups[i]
            place = (group.log_distance - log_scale[0]) * rate + TABLE_LENGTH // 2
            place = place if place > 1.0 else 1.0  # Even a NaN must stay inside the table.
            k = <int>min(place + 0.5, TABLE_LENGTH - 2.0)
            y = &table.logs[group.offset + k - 1]
            t = place - k
            first, second = 0.5 * (y[2] - y[0]), (y[2] + y[0] - 2.0 * y[1]) * (t <= 0.5)
            value += group.share * (y[1] + t * (first + 0.5 * t * second))
            slope += group.share * (first + t * second)
            bend += group.share * second
        value += survey.log_widths - survey.value_share * log_scale[0]
        if not free_scale:
            break
        slope = -rate * slope - survey.value_share
        bend = max(-rate * rate * bend, LEAST_BEND * rate)
        step = slope / bend
        if slope > survey.value_share > 0.0:  # A light tail is exponential in log(distance).
            step = log(1.0 + slope / survey.value_share) * (slope + survey.value_share) / bend
        step = clamp(step, -longest, longest)
        log_scale[0], gain = log_scale[0] + step, 0.5 * slope * step
        if gain < ROUGH_GAIN:
            return value + gain
    return value


cdef int choose_centres(CondensedModel model, double* centres) noexcept nogil:
    # Locations among the data, between their clusters and beyond their ends, in rising order.
    cdef const Values* values = &model.sample.filled
    cdef const Values* exact = &model.sample.exact
    cdef Values chosen
    cdef double spots[MOST_CENTRES]
    cdef double low = values.x[0], high = values.x[values.count - 1]
    cdef double beyond = BEYOND_LIMIT * model.sample.spread
    cdef int i, k, count = 0, found = 14
    for k in range(7):
        spots[k] = quantile(values, (k + 1) / 8.0)
    spots[7], spots[8], spots[9] = low, high, 0.5 * (low + high)
    spots[10] = low - BEYOND_END * (spots[0] - low)
    spots[11] = high + BEYOND_END * (high - spots[6])
    spots[12], spots[13] = 0.5 * (spots[0] + spots[6]), values.x[heaviest(values)]
    if model.sample.censored.count:  # The peak may be hidden, and limits may hold most quantiles.
        spots[14], spots[15], found = low - beyond, high + beyond, 16
        if exact.count:
            for k in range(1, 8):
                spots[found], found = exact.x[k * exact.count >> 3], found + 1
    found += densest_runs(values, spots + found)
    for k in range(found):
        spots[k] = clamp(spots[k], model.lower[LOC], model.upper[LOC])
        chosen = Values(centres, NULL, count, NAN)
        i = count_below(&chosen, spots[k])
        if i == count or centres[i] != spots[k]:
            memmove(centres + i + 1, centres + i, (count - i) * sizeof(double))
            centres[i], count = spots[k], count + 1
    return count


cdef bint is_nearest(
    CondensedModel model, const SurveyGrid* grid, int row, int column
) noexcept nogil:
    # Whether no neighbour in the grid is nearer to a fixed shape.
    cdef const double* own = &grid.table[row][column].law.parameter[0]
    cdef const double* other
    cdef int k, side
    for side in range(-1, 2, 2):
        other = &grid.table[min(max(row + side, 0), GRID_ROWS - 1)][
            min(max(column + side, 0), grid.columns - 1)
        ].law.parameter[0]
        for k in range(LOC):
            if (other[k] - own[k]) * (model.fixed[k] - 0.5 * (own[k] + other[k])) > 0.0:
                return False
    return True


cdef double adopt_shapes(CondensedModel model, Estimate* law) noexcept nogil:
    # Give a law of the grid the fixed shapes. Returns the logarithm of the factor that widens it.
    cdef double before = model.log_width(law.parameter)
    cdef int k
    for k in range(LOC):
        law.parameter[k] = law.parameter[k] if is_free(model, k) else model.fixed[k]
    return model.log_width(law.parameter) - before


cdef bint is_highest(Survey* survey, int row, int column, int k, bint is_last) noexcept nogil:
    # Whether no neighbour is higher. With `is_last`, those of lower shapes do not count.
    cdef float own = survey.likelihood[row + 1][column + 1][k + 1]
    cdef int i
    for i in range(9 * is_last, 27):
        if survey.likelihood[row + i // 9][column + i // 3 % 3][k + i % 3] > own:
            return False
    return own > -INFINITY


cdef void keep_best(Estimate* points, int* count, int room, const Estimate* point) noexcept nogil:
    # Insert a point in a list that runs from best to worst, and drops its worst when it is full.
    cdef int k = min(count[0], room - 1)
    if count[0] < room or point.likelihood > points[k].likelihood:
        count[0] = k + 1
        while k and point.likelihood > points[k - 1].likelihood:
            points[k] = points[k - 1]
            k -= 1
        points[k] = point[0]


cdef int survey_peaks(
    CondensedModel model, const SurveyGrid* grid, double loc, double hopeless, Estimate* peaks
) except -1 nogil:
    # Fill up to MOST_PEAKS local maxima of the rough likelihood, the best first, and return their
    # number. They are at the given location, unless that is NaN. None below `hopeless` is needed.
    cdef const Values* seen = &model.sample.exact
    cdef bint is_last, may_collapse = is_free(model, SHAPE) and is_free(model, LOG_SCALE)
    cdef Survey survey
    cdef double centres[MOST_CENTRES]
    cdef double log_scale, value, before, tied
    cdef const SurveyTable* table
    cdef Estimate law
    cdef int row, column, k, count = 1, found = 0
    centres[0] = loc
    if isnan(loc):
        count = choose_centres(model, centres)
    model.condense(0.0, INFINITY, 1.0, model.distances.values.count // NODE_RUNS)
    model.centre = NAN  # These nodes are too coarse for a climb.
    survey.groups = <Group*>model.sample.buffer(SCRATCH, model.capacity * sizeof(Group) // 8)
    for k in range(<int>(sizeof(survey.likelihood) // sizeof(float))):
        (<float*>survey.likelihood)[k] = -INFINITY
    for k in range(count):
        group_about(model, centres[k], &survey)
        model.sample.spend(GRID_ROWS * grid.columns * survey.group_count)
        for column in range(grid.columns):
            before = -INFINITY
            for row in range(GRID_ROWS - 1, -1, -1):
                if not is_nearest(model, grid, row, column):
                    continue
                table = &grid.table[row][column]
                law = table.law
                if not is_free(model, LOG_SCALE):
                    log_scale = model.fixed[LOG_SCALE] + adopt_shapes(model, &law)
                elif survey.likelihood[row + 1][column + 1][k] > -INFINITY:
                    log_scale = survey.log_scale[row][column][k - 1]
                else:
                    log_scale = log(model.sample.spread or 1.0) - model.log_width(law.parameter)
                value = rough_likelihood(&survey, table, is_free(model, LOG_SCALE), &log_scale)
                survey.likelihood[row + 1][column + 1][k + 1] = <float>max(-1e30, value)
                survey.log_scale[row][column][k] = <float>log_scale
                if value < min(before - STEEP_FALL, hopeless):  # Heavier tails would be worse.
                    break
                before, hopeless = value, max(hopeless, value - HOPELESS_FALL)
    # With bins or many ties, a maximum at the lowest shape lies on the slope to a collapse.
    # With ties, the best ordinary law counts as a peak, to learn whether the slope begins there.
    if seen.count:
        tied = seen.weight[heaviest(seen)] if seen.weight else 0.0
        may_collapse &= tied > model.lower[SHAPE] * seen.total
    for row in range(may_collapse, GRID_ROWS):
        is_last = may_collapse and row == ORDINARY_ROW and seen.count > 0
        for column in range(grid.columns):
            for k in range(count):
                if is_highest(&survey, row, column, k, is_last):
                    law = grid.table[row][column].law
                    law.likelihood = survey.likelihood[row + 1][column + 1][k + 1]
                    log_scale = survey.log_scale[row][column][k] - adopt_shapes(model, &law)
                    if not is_free(model, LOG_SCALE):
                        log_scale = model.fixed[LOG_SCALE]
                    law.parameter[LOC], law.parameter[LOG_SCALE] = centres[k], log_scale
                    keep_best(peaks, &found, MOST_PEAKS, &law)
    return found


cdef bint is_beside(CondensedModel model, const Estimate* peak, Estimate* best) noexcept nogil:
    # Whether a peak of the survey is within about half a step of its grid from a summit.
    cdef const double* own = &peak.parameter[0]
    return (
        peak.centred == best.centred and fabs(own[SHAPE] / best.parameter[SHAPE] - 1.0) < HALF_ROW
        and fabs(own[SECOND_SHAPE] - best.parameter[SECOND_SHAPE]) < HALF_COLUMN
        and fabs(own[LOC] - best.parameter[LOC]) < model.peak_width(peak) * exp(own[LOG_SCALE])
    )
