"""The search for the highest maximum of the stable likelihood, and of any censored one.

It climbs from the quick estimate and from each peak of the survey that could lead higher. If the
best law has a spiky peak, that then hops from value to value.
"""

from libc.math cimport INFINITY, fabs

from ..fitting.model cimport (
    FOUND, LOC, LOG_SCALE, NO_MAXIMUM, PARAMETERS, SHAPE, UNCONVERGED, UNDETERMINED, Estimate,
    free_bits, is_free,
)
from ..fitting.sample cimport Values, count_below
from ..vector.elementary cimport log
from .climb cimport NEGLIGIBLE, climb, plan_step
from .condensed cimport NODE_TREE, CondensedModel, Slopes
from .simplex cimport run_simplex
from .survey cimport MOST_PEAKS, SurveyGrid, is_beside, keep_best, survey_peaks

cdef enum:
    MOST_HOPS = 20  # From one start.
    MOST_TRIED = 64
    NEIGHBOURS = 40  # A hop tries up to so many values on each side, which span any sample.
    EVERY_VALUE = 10  # After so many, the gaps between those that it tries double.
    NEXT_DOOR = 3  # It judges the nearest so many by their slopes, however low they are.
    RIVALS = 3  # It climbs from the best so many.
    SMALL_SAMPLE = 64  # Up to this size, one value can outweigh the others.

# How far below the best summit a start may be, and still be worth its climb.
cdef double GRID_MARGIN = 0.15  # In the mean log-likelihood: what the coarse grid can cost.
cdef double CHANCE_MARGIN = 8.0  # In the whole log-likelihood: what a few values can add to that.
cdef double PROMISE_ERROR = 0.4  # For a hop, likewise: what a climb adds to its first step's gain.
cdef double LIGHT_TAIL_MARGINS = 10.0  # For a start whose fixed shape is not that of the survey.
cdef double RATED_LOSS = 0.5 * CHANCE_MARGIN  # A climb can win back so much of what a hop loses.
cdef double HOPELESS_LOSS = 2.0 * CHANCE_MARGIN  # Values further out would be worse still.
cdef double TRUE_RISE = 10.0 * NEGLIGIBLE  # More than two climbs to one summit differ by.

cdef double ORDINARY_SHAPE = 0.5  # Just below the shapes of the survey's ORDINARY_ROW.
cdef double SPIKE = 42.0  # The log density on the tip of the stable law with the lowest alpha.
cdef double CLEAR_OF_SPIKE = 2.0  # From this multiple of the lowest shape, a spike gains far less.
cdef double PARABOLA_ERROR = 0.15  # As a share of the fall. A valley is off by 0.36 or more.
# The data do not determine a parameter if this factor in it costs less of the whole log-likelihood.
cdef double OTHER_LAW = 1.9, AS_LIKELY = 0.1
cdef double NEARLY_UNIFORM = 10.0  # Higher shapes differ little, so their rivals are near this one.

cdef struct SummitSearch:
    Estimate best
    int verdict  # That of the climb to `best`.
    Py_ssize_t tried[MOST_TRIED]  # The ranks among the values to which loc has hopped.
    int tried_count
    double collapsed_from  # The highest likelihood of an ordinary law that led to no maximum.


cdef int begin_search(CondensedModel model, SummitSearch* search, Estimate start) except -1 nogil:
    search.best, search.verdict, search.tried_count = start, NO_MAXIMUM, 0
    search.best.likelihood = search.collapsed_from = -INFINITY
    return model.distances.summarise(
        &model.sample.filled if model.sample.step else &model.sample.exact, NODE_TREE
    )


cdef int leads_to_best(
    CondensedModel model, const SummitSearch* search, Estimate start
) except -1 nogil:
    # Whether a settled start lies on the hill of the best summit. The likelihood then falls from
    # that summit to the start much like a parabola, which is tested at two points.
    cdef Estimate point, best = search.best
    cdef double share, fall = best.likelihood - start.likelihood
    cdef int k
    if search.verdict == NO_MAXIMUM or start.centred != best.centred or not fall > 0.0:
        return False
    for share in (0.5, 0.8):
        point = best
        for k in range(PARAMETERS):
            point.parameter[k] += share * (start.parameter[k] - best.parameter[k])
        point.parameter[LOG_SCALE] += (1.0 - share) * model.log_width(best.parameter) + (
            share * model.log_width(start.parameter) - model.log_width(point.parameter)
        )
        model.follow(&best, free_bits(model), &point)
        model.evaluate(&point)
        if not fabs((best.likelihood - point.likelihood) / fall - share * share) < PARABOLA_ERROR:
            return False
    return True


cdef double margin_of(CondensedModel model) noexcept nogil:
    return GRID_MARGIN + CHANCE_MARGIN / model.observations


cdef double merit(CondensedModel model, const Estimate* point) noexcept nogil:
    # The whole log-likelihood. In a small sample, a spike on one value can lift the lowest shapes
    # above any true maximum, so a summit well clear of them is credited with as much.
    cdef double n = model.observations, least = CLEAR_OF_SPIKE * model.lower[SHAPE]
    cdef bint is_clear = is_free(model, SHAPE) and point.parameter[SHAPE] > least
    return n * point.likelihood + (SPIKE if is_clear and n <= SMALL_SAMPLE else 0.0)


cdef int ascend(
    CondensedModel model, SummitSearch* search, Estimate* point, int free
) except -1 nogil:
    # Climb from the point, and keep the summit if it is the best so far. Returns whether it is one.
    model.settle(point)
    cdef Estimate start = point[0]
    cdef int verdict = climb(model, point, free)
    if verdict == UNCONVERGED and point.likelihood > search.best.likelihood - margin_of(model):
        verdict = run_simplex(model, point, free)
    if verdict != NO_MAXIMUM:
        verdict = model.finish_climb(point, free, verdict)
    elif start.parameter[SHAPE] > ORDINARY_SHAPE:
        search.collapsed_from = max(search.collapsed_from, start.likelihood)
    if verdict != NO_MAXIMUM and merit(model, point) > merit(model, &search.best):
        search.best, search.verdict = point[0], verdict
    if verdict == FOUND and not model.is_on_bound(point.parameter):
        if point.likelihood > model.ordinary.likelihood:
            model.ordinary = point[0]
    return verdict != NO_MAXIMUM


cdef bint was_tried(const SummitSearch* search, Py_ssize_t rank) noexcept nogil:
    cdef int k
    for k in range(min(search.tried_count, <int>MOST_TRIED)):
        if search.tried[k] == rank:
            return True
    return False


cdef int hop_peak(CondensedModel model, SummitSearch* search, Estimate* summit) except -1 nogil:
    # Put the peak on the values nearby, ever more widely spaced, and climb from those that promise
    # most. Returns whether any has risen above the summit, if only to collapse.
    cdef const Values* values = &model.sample.filled
    cdef Estimate point, here = summit[0]
    cdef Estimate rivals[RIVALS]
    cdef Slopes slopes
    cdef double step[<int>PARAMETERS]
    cdef double loss, n = model.observations
    cdef Py_ssize_t i, middle = count_below(values, here.parameter[LOC])
    cdef int k, side, moving, count = 0, free = free_bits(model)
    cdef bint is_summit, has_risen = False
    for side in range(-1, 2, 2):
        for k in range(NEIGHBOURS):
            i = middle + side * (k + (<Py_ssize_t>1 << k >> EVERY_VALUE)) - (side < 0)
            if not 0 <= i < values.count:
                break
            point = here
            model.move_peak(&point, values.x[i])
            if was_tried(search, count_below(values, point.parameter[LOC])):
                continue
            model.settle(&point)
            loss = (here.likelihood - point.likelihood) * n
            if not loss < (INFINITY if k < NEXT_DOOR else HOPELESS_LOSS):
                break
            if loss < RATED_LOSS or k < NEXT_DOOR:
                moving = model.find_slopes(&point, free, &slopes)
                point.likelihood += plan_step(model, &point, &slopes, moving, step) / n
                keep_best(rivals, &count, RIVALS, &point)
    for k in range(count):
        if (summit.likelihood - rivals[k].likelihood) * n < PROMISE_ERROR:
            i = count_below(values, rivals[k].parameter[LOC])
            search.tried[search.tried_count % MOST_TRIED] = i
            search.tried_count += 1
            is_summit = ascend(model, search, rivals + k, free)
            if is_summit and merit(model, rivals + k) > merit(model, summit):
                summit[0] = rivals[k]
            has_risen |= (rivals[k].likelihood - here.likelihood) * n > TRUE_RISE
    return has_risen


cdef int try_start(CondensedModel model, SummitSearch* search, Estimate point) except -1 nogil:
    cdef Estimate[<int>PARAMETERS + 1] starts, ranked
    cdef double before, gain, margin, n = model.observations
    cdef int k, count = 0, free = free_bits(model)
    cdef bint is_repeat
    for k in range(model.adapt_start(point, starts)):
        model.settle(starts + k)
        keep_best(ranked, &count, PARAMETERS + 1, starts + k)
    for k in range(count):
        point, before = ranked[k], search.best.likelihood
        # The survey vouches for the first start, unless a fixed light tail makes that far worse.
        margin = margin_of(model) * (1.0 if k else LIGHT_TAIL_MARGINS)
        if point.likelihood < before - margin:
            break
        # The starts are forms of one law, so the later ones would end where this one does.
        if leads_to_best(model, search, point):
            break
        is_repeat = k and (ranked[k - 1].likelihood - point.likelihood) * n < NEGLIGIBLE
        if is_repeat or not ascend(model, search, &point, free):
            continue
        # A climb that gains nothing has come back to the best summit, which has hopped already.
        gain = (point.likelihood - before) * n
        if gain > -CHANCE_MARGIN and fabs(gain) > NEGLIGIBLE:
            for _ in range(MOST_HOPS):
                if not model.is_spiky(&point) or not hop_peak(model, search, &point):
                    break
    return 0


cdef int try_peaks(
    CondensedModel model, SummitSearch* search, SurveyGrid* grid, double loc
) except -1 nogil:
    cdef Estimate peaks[MOST_PEAKS]
    cdef double margin = margin_of(model)
    cdef int k
    for k in range(survey_peaks(model, grid, loc, search.best.likelihood - margin, peaks)):
        # The highest peak may lead to a collapse, and the survey may rate all peaks too low.
        if peaks[k].likelihood > min(peaks[0].likelihood, search.best.likelihood) - margin:
            if search.verdict == NO_MAXIMUM or not is_beside(model, peaks + k, &search.best):
                try_start(model, search, peaks[k])
    return 0


cdef int fits_as_well(
    CondensedModel model, Estimate* summit, int which, double value
) except -1 nogil:
    # Whether a law with this value of a free parameter can be about as likely as the summit.
    # Climbs stall on such a plateau, so the law may even be likelier, and then takes its place.
    cdef Estimate rival = summit[0]
    cdef double gain
    cdef int others = free_bits(model) & ~(1 << which)
    if not model.lower[which] < value < model.upper[which]:
        return False
    rival.parameter[which] = value
    model.follow(summit, others, &rival)
    if climb(model, &rival, others) == UNCONVERGED:
        run_simplex(model, &rival, others)
    gain = (rival.likelihood - summit.likelihood) * model.observations
    if gain > NEGLIGIBLE:
        summit[0] = rival
    return gain > -AS_LIKELY


cdef int is_undetermined(CondensedModel model, Estimate* summit) except -1 nogil:
    # Whether a very different shape fits as well, or if the shapes are fixed, a narrower law.
    # That takes censoring or rounding, and no more distinct observations than a law has parameters.
    cdef double shape
    cdef int k
    if not model.sample.censored.count or model.sample.filled.count > PARAMETERS:
        return False
    for k in range(model.shapes):
        if is_free(model, k) and model.lower[k] > 0.0:
            shape = min(summit.parameter[k], NEARLY_UNIFORM)
            return fits_as_well(model, summit, k, shape * OTHER_LAW) or (
                fits_as_well(model, summit, k, shape / OTHER_LAW)
            )
    return is_free(model, LOG_SCALE) and fits_as_well(
        model, summit, LOG_SCALE, summit.parameter[LOG_SCALE] - log(OTHER_LAW)
    )


cdef int end_search(CondensedModel model, SummitSearch* search) except -1 nogil:
    # Returns the verdict. A summit that an ordinary law beats is a ripple beside a collapse.
    model.settle(&search.best)
    if search.verdict == NO_MAXIMUM or not search.best.likelihood >= search.collapsed_from:
        return NO_MAXIMUM
    return UNDETERMINED if is_undetermined(model, &search.best) else search.verdict
