"""The distances of a sample from any location, condensed so that sums over them are cheap.

A power of the distance is smooth over a run of values that is short beside its distance from the
location. Such a run is replaced by its two-point Gauss rule. The rules of all runs of 2**k values
form a binary tree that is built once, as in the method of Barnes and Hut. A sum over a million
values then has a few thousand terms, for any location and shape.

The opening is the largest ratio of a run's width to its distance. The relative error of a sum is
about opening**4 / 16000.
"""

cimport cython
from libc.math cimport NAN, fabs, sqrt
from libc.stdlib cimport free

from ..numerics.two_point cimport TwoPoints, two_point_rule
from ..vector.elementary cimport exp
from ..vector.floats cimport clamp
from .powers cimport LANES, Terms, copy_distances, power_sum, take_logarithms
from .sample cimport Sample, Values, count_below, reach, resized, weight_at

cdef struct GaussRule:
    # Two weighted points with the same first four moments as a run of values.
    double offset[2]  # From the first value of the run.
    double weight[2]

cdef enum:
    # From so many values, a tree pays for itself. It does so sooner when the location moves.
    MOVING_TREE = 200
    FIXED_TREE = 1000
    MOST_PARTS = 320  # Of a run: less than a leaf of single values, and a rule a tier, at each end.

cdef double ROUGH_OPENING = 0.5  # Good to about 1e-5, which is enough to compare distant peaks.
cdef double ROUGH_ERROR = 2e-5  # For beta <= 1, such a sum is too high by at most this share.
cdef double LOST_POWER = 60.0  # A power below exp(-this) of the greatest adds nothing to a sum.
cdef double STALE = 1.25  # Terms that were gathered for one shape serve up to this factor from it.


cdef GaussRule gauss_rule(
    const Values* values, Py_ssize_t first, Py_ssize_t stop, double width
) noexcept nogil:
    # For values that lie within `width` above the first. They need not be in order.
    cdef double total = 0.0, mean = 0.0, variance = 0.0, third = 0.0
    cdef double gap, term, start = values.x[first], inverse = 1.0 / max(width, 1e-300)
    cdef GaussRule rule
    cdef Py_ssize_t i
    for i in range(first, stop):
        total += weight_at(values, i)
        mean += weight_at(values, i) * (values.x[i] - start)
    mean /= total
    for i in range(first, stop):
        gap = (values.x[i] - start - mean) * inverse
        term = weight_at(values, i) * gap * gap
        variance += term
        third += term * gap
    cdef TwoPoints nodes = two_point_rule(
        max(variance / total, 1e-200), 0.5 * third / variance if variance > 0.0 else 0.0
    )
    rule.offset[0] = clamp(mean + width * nodes.near, 0.0, width)
    rule.offset[1] = clamp(mean + width * nodes.far, 0.0, width)
    rule.weight[0], rule.weight[1] = total * nodes.near_share, total * nodes.far_share
    return rule


cdef inline bint is_smooth(
    const double* run, Py_ssize_t length, double loc, double opening, double negligible
) noexcept nogil:
    # Whether its rule may stand in for a run of values on one side of loc.
    cdef double width = run[length - 1] - run[0], near = max(run[0] - loc, loc - run[length - 1])
    return width <= max(opening * near, negligible - near)


@cython.final
cdef class Distances:
    cdef Sample sample
    cdef Values values
    cdef Terms left, right  # The distances of the values below loc, and of those above it.
    cdef double loc, beta
    cdef double unit  # The greatest distance, or a bound of it.
    cdef bint apart  # Whether `gather` gives each side its own greatest distance as its unit.
    cdef double side_unit[2]
    cdef double fine  # The opening that makes sums as good as exact.
    cdef GaussRule* rules
    cdef Py_ssize_t tier_start[64]
    cdef int tiers, leaf_bits
    cdef Py_ssize_t rule_capacity
    cdef Py_ssize_t capacity[2]

    def __init__(self, Sample sample not None):
        self.sample = sample

    def __dealloc__(self):
        free(self.rules)
        free(self.left.z)
        free(self.left.log_z)
        free(self.left.weight)
        free(self.right.z)
        free(self.right.log_z)
        free(self.right.weight)

    cdef int summarise(self, const Values* values, Py_ssize_t shortest) except -1 nogil:
        # Take new values, and build their tree if there are at least `shortest` of them.
        cdef double[5] offset, weight
        cdef Values halves = Values(&offset[0], &weight[0], 5, NAN)  # A weightless 0, and 2 rules.
        cdef double width
        cdef const double* x = values.x
        cdef const GaussRule* half
        cdef Py_ssize_t i, k, first, length, runs, done = 0
        self.values, self.tiers = values[0], 0
        offset[0] = weight[0] = 0.0
        if values.count < shortest:
            return 0
        # This keeps the error of the whole sample's log-likelihood near 1e-5.
        self.fine = 2.0 * sqrt(sqrt(0.01 / values.count))
        self.leaf_bits = 3 if values.count < 1 << 15 else 5  # Long leaves save memory.
        length, runs = 1 << self.leaf_bits, values.count >> self.leaf_bits
        if self.rule_capacity < 2 * runs:
            self.rules = <GaussRule*>resized(self.rules, 2 * runs * sizeof(GaussRule))
            self.rule_capacity = 2 * runs
        while runs:
            self.tier_start[self.tiers] = done
            for k in range(runs):
                first = k * length
                width = x[first + length - 1] - x[first]
                if not self.tiers:
                    self.rules[done + k] = gauss_rule(values, first, first + length, width)
                    continue
                half = self.rules + self.tier_start[self.tiers - 1] + 2 * k
                for i in range(2):
                    offset[1 + i], weight[1 + i] = half[0].offset[i], half[0].weight[i]
                    offset[3 + i] = half[1].offset[i] + (x[first + (length >> 1)] - x[first])
                    weight[3 + i] = half[1].weight[i]
                self.rules[done + k] = gauss_rule(&halves, 0, 5, width)
            done, runs, length = done + runs, runs >> 1, 2 * length
            self.tiers += 1
        return self.sample.spend(values.count)

    cdef GaussRule rule_of(self, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
        # The rule of any run of values. A long one is joined from a few rules of the tree.
        cdef double[MOST_PARTS] offset, weight
        cdef Values parts = Values(&offset[0], &weight[0], 1, NAN)
        cdef const double* x = self.values.x
        cdef const GaussRule* rule
        cdef Py_ssize_t k, i = first, leaf = 1 << self.leaf_bits
        cdef int tier
        if not self.tiers or stop - first < 2 * leaf:
            return gauss_rule(&self.values, first, stop, x[stop - 1] - x[first])
        offset[0] = weight[0] = 0.0
        while i < stop:
            if i & (leaf - 1) or i + leaf > stop:
                offset[parts.count] = x[i] - x[first]
                weight[parts.count] = weight_at(&self.values, i)
                i, parts.count = i + 1, parts.count + 1
                continue
            tier = 0
            while not i & (leaf << tier) and i + (2 * leaf << tier) <= stop:
                tier += 1
            rule = self.rules + self.tier_start[tier] + (i >> (self.leaf_bits + tier))
            for k in range(2):
                offset[parts.count + k] = (x[i] - x[first]) + rule.offset[k]
                weight[parts.count + k] = rule.weight[k]
            i, parts.count = i + (leaf << tier), parts.count + 2
        return gauss_rule(&parts, 0, parts.count, x[stop - 1] - x[first])

    cdef int gather(self, double loc, double beta, bint rough) except -1 nogil:
        # Fill `left` and `right` for shapes near beta, in units of the greatest distance.
        self.unit = self.side_unit[0] = self.side_unit[1] = reach(&self.values, loc)
        if self.apart:
            self.side_unit[0] = loc - self.values.x[0]
            self.side_unit[1] = self.values.x[self.values.count - 1] - loc
        return self.fill(loc, beta, rough, 0, self.values.count)

    cdef int gather_part(
        self, double loc, double unit, double beta, bint rough, Py_ssize_t first, Py_ssize_t stop
    ) except -1 nogil:
        # The same for the values from `first` to `stop`, in a unit that no distance exceeds.
        self.unit = self.side_unit[0] = self.side_unit[1] = unit
        return self.fill(loc, beta, rough, first, stop)

    cdef int fill(
        self, double loc, double beta, bint rough, Py_ssize_t first, Py_ssize_t stop
    ) except -1 nogil:
        # A value at loc adds nothing to any sum, and is left out.
        # A high power bends more over a run, and leaves the near values nothing to add.
        cdef double opening = (ROUGH_OPENING if rough else self.fine) / max(1.0, 0.7 * beta)
        cdef double negligible = exp(-LOST_POWER / beta) if self.tiers and beta > 4.0 else 0.0
        cdef Py_ssize_t below, above
        if first < stop and not self.values.x[first] <= loc <= self.values.x[stop - 1]:
            below = above = first if loc < self.values.x[first] else stop
        else:
            below = count_below(&self.values, loc)
            above = below + (below < self.values.count and self.values.x[below] == loc)
        self.loc, self.beta = loc, beta
        self.collect(0, first, min(below, stop), opening, negligible * self.side_unit[0])
        self.collect(1, max(above, first), stop, opening, negligible * self.side_unit[1])
        return self.sample.spend(self.left.count + self.right.count + 32)

    cdef int adapt(self, double beta, bint rough) except -1 nogil:
        # Gather anew about the same location, if the terms do not suit this shape.
        if self.tiers and not 1.0 / STALE < max(beta, 1.4) / max(self.beta, 1.4) < STALE:
            return self.gather(self.loc, beta, rough)
        return self.sample.spend(self.left.count + self.right.count + 32)

    cdef int reserve(self, int side, Py_ssize_t more) except -1 nogil:
        cdef Terms* terms = &self.right if side else &self.left
        cdef Py_ssize_t capacity = 2 * terms.count + more + 64 * LANES
        terms.z = <double*>resized(terms.z, capacity * sizeof(double))
        terms.log_z = <double*>resized(terms.log_z, capacity * sizeof(double))
        terms.weight = <double*>resized(terms.weight, capacity * sizeof(double))
        self.capacity[side] = capacity - 2 * LANES  # Room remains for a rule and for padding.
        return 0

    cdef int collect(
        self, int side, Py_ssize_t first, Py_ssize_t stop, double opening, double negligible
    ) except -1 nogil:
        # Cover values on one side of loc by the longest runs that are narrow enough, or that lie
        # so near that their powers are negligible. The other values enter as they are.
        cdef Terms* terms = &self.right if side else &self.left
        cdef const double* x = self.values.x
        cdef const GaussRule* rule
        cdef double loc = self.loc
        cdef Py_ssize_t length, leaf = 1 << self.leaf_bits, copied = first
        cdef int tier
        terms.count = 0
        if first >= stop:
            return 0
        first = (first + leaf - 1) & -leaf if self.tiers else stop
        length, tier = leaf, 0
        while first + leaf <= stop:
            # The best run is seldom much longer or shorter than the one before it.
            if not first & (2 * length - 1):
                length, tier = 2 * length, tier + 1
            while tier and not (
                first + length <= stop and is_smooth(x + first, length, loc, opening, negligible)
            ):
                length, tier = length >> 1, tier - 1
            if tier or is_smooth(x + first, leaf, loc, opening, negligible):
                if copied < first or terms.count >= self.capacity[side]:
                    self.copy(side, copied, first)
                rule = self.rules + self.tier_start[tier] + (first >> (self.leaf_bits + tier))
                terms.z[terms.count] = fabs((x[first] - loc) + rule.offset[0])
                terms.z[terms.count + 1] = fabs((x[first] - loc) + rule.offset[1])
                terms.weight[terms.count] = rule.weight[0]
                terms.weight[terms.count + 1] = rule.weight[1]
                terms.count += 2
                first = copied = first + length
            else:
                first += leaf
                while first + leaf <= stop and not is_smooth(
                    x + first, leaf, loc, opening, negligible
                ):
                    first += leaf
        self.copy(side, copied, stop)
        take_logarithms(terms, self.side_unit[side])
        return 0

    cdef int copy(self, int side, Py_ssize_t first, Py_ssize_t stop) except -1 nogil:
        cdef Terms* terms = &self.right if side else &self.left
        cdef const double* weight = self.values.weight
        if terms.count + stop - first >= self.capacity[side]:
            self.reserve(side, stop - first)
        if weight:
            weight += first
        copy_distances(self.values.x + first, weight, stop - first, self.loc, terms)
        return 0

    cdef double total_power(self, double beta) noexcept nogil:
        return power_sum(&self.left, beta) + power_sum(&self.right, beta)
