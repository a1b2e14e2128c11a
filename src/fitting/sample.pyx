"""One sample as every search sees it: sorted, in standard units, with ties merged into weights.

Standardising divides by a power of two and shifts nothing. It is exact, so a location that sits on
a data point sits on it in the user's units too.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, NAN, fabs, frexp, isfinite, ldexp
from libc.stdlib cimport free, realloc

from ..vector.floats cimport EPSILON, clamp

cdef enum:
    FILLED_WEIGHTS, EXACT_WEIGHTS, BINS, SCRATCH, BUFFERS  # The spare buffers of a sample.
    WORK_PER_SIGNAL_CHECK = 1 << 21  # In units of one power of one value: some 10 ms.

cdef double ISOLATION = 16.0  # A run of ties outweighs the values just outside it by this factor.
cdef double CENTRAL_SAMPLE = 200.0  # Above this size, the central 99% leave out the extremes.
# A value is much repeated if it occurs so often, and makes up more than this share of the sample.
cdef double MANY_TIES = 3.0, TIED_SHARE = 0.125
# Data far from 0 are rounded more coarsely. A tie may be wider for that, but only by this factor,
# or such data would all be one value.
cdef double MOST_TIE_WIDENING = 1e3

cdef struct Values:
    # Distinct values in rising order, with positive weights. A NULL weight stands for ones.
    double* x
    double* weight
    Py_ssize_t count
    double total  # The sum of the weights.

cdef struct Intervals:
    # Censored observations. An end may be infinite.
    double* low
    double* high
    double* weight
    Py_ssize_t count

cdef struct Rounding:
    # Values within `width` of each other may be tied up to rounding, if few others lie within
    # `clearance`. Both are shares of the range of the central 99% of the data.
    double width
    double clearance


cdef inline double weight_at(const Values* values, Py_ssize_t i) noexcept nogil:
    return values.weight[i] if values.weight else 1.0


cdef inline double reach(const Values* values, double loc) noexcept nogil:
    # The greatest distance of a value from loc.
    return max(values.x[values.count - 1] - loc, loc - values.x[0])


cpdef bint is_much_repeated(double repeats, double observations) noexcept nogil:
    return repeats >= MANY_TIES and repeats > TIED_SHARE * observations


cdef void* resized(void* memory, size_t size) except NULL nogil:
    # Like realloc, but raises MemoryError.
    cdef void* result = realloc(memory, size + 1)
    if not result:
        with gil:
            raise MemoryError
    return result


cdef Py_ssize_t count_below(const Values* values, double x) noexcept nogil:
    cdef Py_ssize_t middle, low = 0, high = values.count
    while low < high:
        middle = (low + high) >> 1
        if values.x[middle] < x:
            low = middle + 1
        else:
            high = middle
    return low


cdef Py_ssize_t count_up_to(const Values* values, double x) noexcept nogil:
    cdef Py_ssize_t below = count_below(values, x)
    return below + (below < values.count and values.x[below] == x)


cdef double weight_between(const Values* values, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
    cdef double result = 0.0
    cdef Py_ssize_t i
    if not values.weight:
        return stop - first
    for i in range(first, stop):
        result += values.weight[i]
    return result


cdef double quantile(const Values* values, double share) noexcept nogil:
    # The inverse of the empirical distribution function, averaged where that is flat, as in the
    # usual median. The share lies strictly between 0 and 1.
    cdef double passed = 0.0, goal = share * values.total
    cdef double slack = 1e-13 * goal  # Weights that are not whole numbers add up inexactly.
    cdef Py_ssize_t i = 0
    if not values.weight:
        passed = i = max(<Py_ssize_t>goal - 1, 0)
    passed += weight_at(values, i)
    while passed < goal - slack and i + 1 < values.count:
        i += 1
        passed += weight_at(values, i)
    if passed <= goal + slack and i + 1 < values.count:
        return values.x[i] + 0.5 * (values.x[i + 1] - values.x[i])
    return values.x[i]


cdef int densest_runs(const Values* values, double* spots) noexcept nogil:
    # The middle of the densest run of values, for lengths that fall by factors of 3.
    cdef Py_ssize_t i, best, length = values.count >> 1
    cdef double density, highest
    cdef int count = 0
    while length > 1:
        highest, best, i = 0.0, 0, 0
        while i + length < values.count:
            density = weight_between(values, i, i + length + 1) if values.weight else 1.0
            density /= values.x[i + length] - values.x[i]
            if density > highest:
                highest, best = density, i
            i += 1 + (length >> (1 if values.weight else 2))
        spots[count] = values.x[best + (length >> 1)]
        count, length = count + 1, length // 3
    return count


cdef Py_ssize_t heaviest(const Values* values) noexcept nogil:
    cdef Py_ssize_t i, best = 0
    if not values.weight:
        return 0
    for i in range(values.count):
        if values.weight[i] > values.weight[best]:
            best = i
    return best


cdef int exponent_of(double x) noexcept nogil:
    cdef int exponent
    frexp(x, &exponent)
    return exponent


cdef void divide(double* x, Py_ssize_t count, int exponent) noexcept nogil:
    # Divide by 2**exponent in two steps, because that power may not fit in a double.
    cdef double first = ldexp(1.0, -(exponent // 2)), second = ldexp(1.0, exponent // 2 - exponent)
    cdef Py_ssize_t i
    for i in range(count):
        x[i] = x[i] * first * second


cdef void drop_weightless(Values* values) noexcept nogil:
    cdef Py_ssize_t i, kept = 0
    for i in range(values.count):
        values.x[kept], values.weight[kept] = values.x[i], values.weight[i]
        kept += values.weight[i] > 0.0
    values.count = kept


cdef bint is_isolated(
    const Values* values, Py_ssize_t first, Py_ssize_t stop, double clearance
) noexcept nogil:
    # Whether a run of close values stands clear of the rest. A law with a sharp peak also gives
    # close values, but then many more lie just outside the run.
    cdef Py_ssize_t left = count_below(values, values.x[first] - clearance)
    cdef Py_ssize_t right = count_up_to(values, values.x[stop - 1] + clearance)
    cdef double inside = weight_between(values, first, stop), shell = 0.0
    cdef Py_ssize_t i
    for i in range(left, first):
        shell += weight_at(values, i)
        if ISOLATION * shell > inside:
            return False
    for i in range(stop, right):
        shell += weight_at(values, i)
        if ISOLATION * shell > inside:
            return False
    return ISOLATION * shell < values.total - inside - shell


cdef bint join_run(
    Values* values, Py_ssize_t first, Py_ssize_t stop, double width, double clearance, double loc,
    double pair,
) noexcept nogil:
    # In a run of close values, tie those within `width` of its median, if they weigh more than
    # `pair` and stand clear of the rest. Returns whether they do.
    cdef double* x = values.x
    cdef Values run = Values(x + first, NULL, stop - first, weight_between(values, first, stop))
    cdef double centre
    cdef Py_ssize_t i
    if values.weight:
        run.weight = values.weight + first
    centre = quantile(&run, 0.5)
    stop = first + count_up_to(&run, centre + width)
    first += count_below(&run, centre - width)
    if not (
        weight_between(values, first, stop) > pair and is_isolated(values, first, stop, clearance)
    ):
        return False
    if fabs(centre - loc) <= width:
        centre = loc
        while first and x[first - 1] > loc:  # The values must stay in order.
            first -= 1
        while stop < values.count and x[stop] < loc:
            stop += 1
    elif first == 0 or stop == values.count:  # The range must not shrink.
        centre = x[0] if first == 0 else x[stop - 1]
    for i in range(first, stop):
        x[i] = centre
    return True


cdef class Sample:
    """The buffers that it is given are its to overwrite. It serves one sample after another."""

    cdef Values exact  # The observations that are not censored.
    cdef Intervals censored
    cdef Values filled  # All observations, with a value standing in for each censored one.
    cdef int exponent  # Standard units are the user's, divided by 2**exponent.
    cdef double frequency  # The number of observations for which a weight of 1 stands.
    cdef double step  # To which the values were rounded, or 0. All of them are then censored.
    cdef double spread  # The interquartile range, or the range if that is 0.
    cdef double* spare[BUFFERS]
    cdef Py_ssize_t spare_count[BUFFERS]
    cdef Py_ssize_t work

    def __dealloc__(self):
        for k in range(BUFFERS):
            free(self.spare[k])

    cdef double size(self) noexcept nogil:
        # The number of observations.
        return self.filled.total * self.frequency

    cdef double* buffer(self, int which, Py_ssize_t count) except NULL nogil:
        if self.spare_count[which] < count:
            self.spare[which] = <double*>resized(self.spare[which], count * sizeof(double))
            self.spare_count[which] = count
        return self.spare[which]

    cdef int merge(self, Values* values, int which) except -1 nogil:
        # Replace equal values by one, with the sum of their weights.
        cdef double* x = values.x
        cdef Py_ssize_t i, last = 0
        while last + 1 < values.count and x[last] != x[last + 1]:
            last += 1
        if last + 1 < values.count:
            if not values.weight:
                values.weight = self.buffer(which, values.count)
                for i in range(values.count):
                    values.weight[i] = 1.0
            for i in range(last + 1, values.count):
                if x[i] == x[last]:
                    values.weight[last] += values.weight[i]
                else:
                    last += 1
                    x[last], values.weight[last] = x[i], values.weight[i]
            values.count = last + 1
        values.total = weight_between(values, 0, values.count)
        return self.spend(values.count)

    cdef int load(self, double* x, double* weight, Py_ssize_t count, double loc) except -1 nogil:
        # Take sorted values, with any NaN at the end. `loc` is the fixed location, or NaN.
        # Returns whether there are values of positive weight, with a finite range.
        cdef Values* values = &self.filled
        cdef double size
        cdef int exponent
        values[0] = Values(x, weight, count, NAN)
        self.frequency, self.censored.count, self.step = 1.0, 0, 0.0
        if weight:
            exponent = exponent_of(weight[heaviest(values)]) - 1
            divide(weight, count, exponent)
            self.frequency = ldexp(1.0, exponent)
            drop_weightless(values)
        if not (values.count and isfinite(x[values.count - 1] - x[0])):
            return False
        self.merge(values, FILLED_WEIGHTS)
        self.spread = quantile(values, 0.75) - quantile(values, 0.25)
        self.spread = self.spread or x[values.count - 1] - x[0]
        # The spread comes near 1, unless the largest values would then overflow.
        size = max(reach(values, 0.0), fabs(loc) if loc == loc else 0.0)
        self.exponent = max(exponent_of(self.spread or size), exponent_of(size) - 1000)
        self.spread = ldexp(self.spread, -self.exponent)
        divide(x, values.count, self.exponent)
        if self.exponent > 0:  # Tiny values may have underflowed into ties.
            self.merge(values, FILLED_WEIGHTS)
        self.exact = self.filled
        return True

    cdef int censor(self, double* x, Py_ssize_t count, Intervals intervals) except -1 nogil:
        # After `load` has taken the filled values, take the sorted exact ones and the intervals.
        self.exact, self.censored = Values(x, NULL, count, NAN), intervals
        divide(x, count, self.exponent)
        divide(intervals.low, intervals.count, self.exponent)
        divide(intervals.high, intervals.count, self.exponent)
        return self.merge(&self.exact, EXACT_WEIGHTS)

    cdef int take_as_rounded(self, double step) except -1 nogil:
        # After `load`, let each value stand for the interval of this width, in the user's units.
        self.step = clamp(ldexp(step, -self.exponent), 1e-300, 1e300)
        self.exact = Values(NULL, NULL, 0, 0.0)
        return self.bin(&self.filled)

    cdef int bin(self, const Values* values) except -1 nogil:
        # Make the intervals about the rounded values, or about fewer points that stand for them.
        cdef Py_ssize_t i, count = values.count
        cdef double* low = self.buffer(BINS, 3 * count)
        cdef double* high = low + count
        cdef double half, x, step = self.step
        self.censored = Intervals(low, high, high + count, count)
        for i in range(count):
            x = values.x[i]
            half = max(0.5 * step, EPSILON * fabs(x))
            low[i], high[i] = x - half, x + half
            self.censored.weight[i] = weight_at(values, i)
            if i and fabs(low[i] - high[i - 1]) < 1e-9 * step:  # They differ only by rounding.
                low[i] = high[i - 1]
        return 0

    cdef bint hides_tail(self, double loc, double of_sample, double of_side) noexcept nogil:
        # Whether the censored values beyond the exact ones, on either side, make up more than these
        # shares of both the sample and that side of loc.
        cdef double below = weight_between(&self.filled, 0, count_below(&self.filled, loc))
        cdef double low, high, left = 0.0, right = 0.0, total = self.filled.total
        cdef Py_ssize_t i, last = self.exact.count - 1
        for i in range(self.censored.count):
            low, high = self.censored.low[i], self.censored.high[i]
            if low == -INFINITY and (last < 0 or high <= self.exact.x[0]):
                left += self.censored.weight[i]
            if high == INFINITY and (last < 0 or low >= self.exact.x[last]):
                right += self.censored.weight[i]
        return left > max(of_sample * total, of_side * below) or (
            right > max(of_sample * total, of_side * (total - below))
        )

    cdef int join_near_ties(self, Rounding rounding, double loc) except -1 nogil:
        # Make exact ties of those that rounding has blurred, as a filter does to the flat areas of
        # an image. A law could otherwise shrink onto the rounding errors, and fit those.
        # `loc` is the fixed location in standard units, or NaN; ties next to it move onto it.
        cdef Values* values = &self.exact
        cdef double* x = values.x
        cdef double width, extent
        cdef Py_ssize_t stop, first = 0
        cdef bint joined = False
        if values.count < 3:
            return 0
        extent = quantile(values, 0.995) - quantile(values, 0.005)
        if values.count > 3 and values.total * self.frequency <= CENTRAL_SAMPLE:
            # A lone outlier must not make the other values look tied.
            stop = values.count - (weight_at(values, values.count - 1) * self.frequency < 2.0)
            extent = x[stop - 1] - x[1 if weight_at(values, 0) * self.frequency < 2.0 else 0]
        width = rounding.width * extent
        width = clamp(4.0 * EPSILON * fabs(quantile(values, 0.5)), width, MOST_TIE_WIDENING * width)
        while first < values.count:
            stop = first + 1
            while stop < values.count and x[stop] - x[stop - 1] <= width:
                stop += 1
            if stop - first > 1 or fabs(x[first] - loc) <= width:
                joined |= join_run(
                    values, first, stop, width, rounding.clearance * extent, loc,
                    2.0 / self.frequency,
                )
            first = stop
        if joined:
            self.merge(values, EXACT_WEIGHTS if self.censored.count else FILLED_WEIGHTS)
            if not self.censored.count:
                self.filled = self.exact
                self.spread = quantile(values, 0.75) - quantile(values, 0.25)
                self.spread = self.spread or x[values.count - 1] - x[0]
        return 0

    cdef int spend(self, Py_ssize_t work) except -1 nogil:
        # Every long loop reports its work here, so that Ctrl-C is seen.
        self.work += work
        if self.work > WORK_PER_SIGNAL_CHECK:
            self.work = 0
            with gil:
                PyErr_CheckSignals()
        return 0
