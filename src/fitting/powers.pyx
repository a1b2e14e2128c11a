"""The vector loops of the generalized Gaussian fits: sums of powers of distances."""

from libc.math cimport fabs

from ..vector.elementary cimport bare_exp, bare_log
from ..vector.floats cimport BLOCK, LARGEST, SMALLEST_NORMAL, clamp

cdef double[3] LOWEST_RUNGS = [0.009843133202303695, 0.012401570718501561, 0.015625]


cdef double total(const double* x, Py_ssize_t n) noexcept nogil:
    # For n a multiple of LANES.
    cdef double lane[LANES]
    cdef Py_ssize_t i, k
    for k in range(LANES):
        lane[k] = 0.0
    for i in range(n >> 3):
        for k in range(LANES):
            lane[k] += x[LANES * i + k]
    return ((lane[0] + lane[4]) + (lane[2] + lane[6])) + ((lane[1] + lane[5]) + (lane[3] + lane[7]))


cdef void multiply(double* x, const double* factor, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] *= factor[i]


cdef void weighted_powers(
    const double* log_z, const double* weight, Py_ssize_t n, double beta, double* out
) noexcept nogil:
    # Powers below exp(-600) become 0, which keeps slow subnormal numbers out of the sums.
    cdef double exponent
    cdef Py_ssize_t i
    for i in range(n):
        exponent = beta * log_z[i]
        out[i] = weight[i] * (bare_exp(exponent) if exponent > -600.0 else 0.0)


cdef inline Py_ssize_t block_length(Py_ssize_t count, Py_ssize_t start) noexcept nogil:
    return min(count - start, <Py_ssize_t>BLOCK)


cdef void copy_distances(
    const double* x, const double* weight, Py_ssize_t n, double loc, Terms* terms
) noexcept nogil:
    # Append n points to the terms. A NULL weight stands for ones.
    cdef double* z = terms.z + terms.count
    cdef double* copied = terms.weight + terms.count
    cdef Py_ssize_t i
    for i in range(n):
        z[i] = fabs(x[i] - loc)
    if weight:
        for i in range(n):
            copied[i] = weight[i]
    else:
        for i in range(n):
            copied[i] = 1.0
    terms.count += n


cdef void take_logarithms(Terms* terms, double unit) noexcept nogil:
    # Pad the terms to whole lanes, divide the distances by the unit, and fill log_z.
    cdef double* z = terms.z
    cdef double* log_z = terms.log_z
    cdef double factor = 1.0 / max(unit, SMALLEST_NORMAL)
    cdef Py_ssize_t i
    while terms.count & (LANES - 1):
        z[terms.count], terms.weight[terms.count] = unit, 0.0
        terms.count += 1
    for i in range(terms.count):
        z[i] = clamp(z[i] * factor, SMALLEST_NORMAL, 1.0)
        log_z[i] = bare_log(z[i])


cdef double power_sum(const Terms* terms, double beta) noexcept nogil:
    cdef double powers[BLOCK]
    cdef double result = 0.0
    cdef Py_ssize_t n, start = 0
    while start < terms.count:
        n = block_length(terms.count, start)
        weighted_powers(terms.log_z + start, terms.weight + start, n, beta, powers)
        result += total(powers, n)
        start += n
    return result


cdef void add_shape_sums(const Terms* terms, double beta, ShapeSums* sums) noexcept nogil:
    cdef double powers[BLOCK]
    cdef Py_ssize_t n, start = 0
    while start < terms.count:
        n = block_length(terms.count, start)
        weighted_powers(terms.log_z + start, terms.weight + start, n, beta, powers)
        sums.plain += total(powers, n)
        multiply(powers, terms.log_z + start, n)
        sums.first += total(powers, n)
        multiply(powers, terms.log_z + start, n)
        sums.second += total(powers, n)
        start += n


cdef LocationSums location_sums(const Terms* terms, double beta) noexcept nogil:
    # For beta > 1.
    cdef double[BLOCK] powers, lowered
    cdef LocationSums sums = LocationSums(0.0, 0.0, 0.0)
    cdef Py_ssize_t i, n, start = 0
    while start < terms.count:
        n = block_length(terms.count, start)
        weighted_powers(terms.log_z + start, terms.weight + start, n, beta - 1.0, powers)
        sums.pull += total(powers, n)
        for i in range(n):
            lowered[i] = powers[i] / terms.z[start + i]
        sums.stiffness += total(lowered, n)
        multiply(powers, terms.z + start, n)
        sums.plain += total(powers, n)
        start += n
    return sums


cdef void add_ladder_sums(const Terms* terms, double* sums) noexcept nogil:
    # Add the power sum at every shape of the ladder. Each shape is twice the one three rungs
    # below it, so all but the lowest three powers come from squaring.
    cdef double[BLOCK] powers, weighted
    cdef Py_ssize_t i, k, octave, n, start = 0
    while start < terms.count:
        n = block_length(terms.count, start)
        for k in range(3):
            for i in range(n):
                powers[i] = bare_exp(LOWEST_RUNGS[k] * terms.log_z[start + i])
            for octave in range(RUNGS // 3):
                for i in range(n):
                    weighted[i] = terms.weight[start + i] * powers[i]
                    powers[i] *= powers[i]
                sums[3 * octave + k] += total(weighted, n)
        start += n


cdef Extremes extremes(const double* x, Py_ssize_t n) noexcept nogil:
    # For n >= 1. A NaN may be passed over.
    cdef double[BLOCK] low, high
    cdef Py_ssize_t i, start, width = min(n, <Py_ssize_t>32)
    cdef Extremes result = Extremes(x[0], x[0])
    for i in range(width):
        low[i] = high[i] = x[n - width + i]
    for start in range((n - 1) >> 5):
        for i in range(32):
            low[i] = min(low[i], x[32 * start + i])
            high[i] = max(high[i], x[32 * start + i])
    if width == 32:
        for i in range(8):
            low[i] = min(min(low[i], low[i + 8]), min(low[i + 16], low[i + 24]))
            high[i] = max(max(high[i], high[i + 8]), max(high[i + 16], high[i + 24]))
        width = 8
    for i in range(width):
        result.low, result.high = min(result.low, low[i]), max(result.high, high[i])
    return result


cdef AbsoluteMoments absolute_sums(
    const double* x, const double* weight, Py_ssize_t n, double loc, double factor
) noexcept nogil:
    # The weighted sums of abs(x - loc) * factor and of its square. A NULL weight stands for ones.
    cdef double[BLOCK] first, second
    cdef AbsoluteMoments sums = AbsoluteMoments(0.0, 0.0)
    cdef Py_ssize_t i, length, start = 0
    while start < n:
        length = block_length(n, start)
        for i in range(length):
            first[i] = fabs(x[start + i] - loc) * factor
            second[i] = first[i] * first[i]
        if weight:
            multiply(first, weight + start, length)
            multiply(second, weight + start, length)
        start += length
        while length & (LANES - 1):
            first[length] = second[length] = 0.0
            length += 1
        sums.first += total(first, length)
        sums.second += total(second, length)
    return sums


cdef void standard_powers(
    const double* x, Py_ssize_t n, double log_scale, double beta, double* logs, double* powers
) noexcept nogil:
    # With z = x / scale >= 0, fill log(z) and z**beta. Both are cut off where z**beta would
    # pass exp(300), so that a search sees a very low likelihood there and not an infinite one.
    cdef double highest = 300.0 / beta
    cdef Py_ssize_t i
    for i in range(n):
        logs[i] = bare_log(clamp(x[i], SMALLEST_NORMAL, LARGEST)) - log_scale
        logs[i] = min(logs[i], highest)
    for i in range(n):
        powers[i] = bare_exp(max(beta * logs[i], -700.0)) if x[i] != 0.0 else 0.0
