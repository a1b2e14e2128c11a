# build: per level
"""The sums of powers behind the generalized Gaussian likelihood. Data are contiguous float64."""

import heapq

cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport copysign, fabs

from ..vector.elementary cimport exp_normal, log_normal
from ..vector.floats cimport BLOCK, SMALLEST_NORMAL

cnp.import_array()

cdef enum:
    LANES = 8
    VALUES_PER_SIGNAL_CHECK = 1 << 20


cdef inline double total(const double* x, Py_ssize_t n) noexcept nogil:
    # Lanes in a fixed order, which every level can follow.
    cdef double lane[LANES]
    cdef double result = 0.0
    cdef Py_ssize_t i, k
    for k in range(LANES):
        lane[k] = 0.0
    for i in range(n // LANES):
        for k in range(LANES):
            lane[k] += x[LANES * i + k]
    for i in range(n - n % LANES, n):
        result += x[i]
    for k in range(LANES):
        result += lane[k]
    return result


cdef void raise_block(
    const double* z, Py_ssize_t n, double beta, double* logs, double* powers
) noexcept nogil:
    # For abs(z) <= 1.
    cdef Py_ssize_t i
    for i in range(n):
        logs[i] = log_normal(max(fabs(z[i]), SMALLEST_NORMAL))
    for i in range(n):
        powers[i] = exp_normal(max(beta * logs[i], -600.0)) if z[i] != 0.0 else 0.0


cdef inline int check_signals(Py_ssize_t done) except -1:
    return PyErr_CheckSignals() if done % VALUES_PER_SIGNAL_CHECK == 0 else 0


def power_sums(cnp.ndarray data, double loc, double unit, double beta):
    """With z = abs(data - loc) / unit <= 1, the sums of z**beta times 1, log(z) and log(z)**2."""
    cdef double z[BLOCK]
    cdef double logs[BLOCK]
    cdef double terms[BLOCK]
    cdef double sums[3]
    cdef const double* x = <double*>cnp.PyArray_DATA(data)
    cdef Py_ssize_t i, k, n, start = 0, count = cnp.PyArray_SIZE(data)
    sums[0] = sums[1] = sums[2] = 0.0
    while start < count:
        check_signals(start)
        n = min(count - start, <Py_ssize_t>BLOCK)
        for i in range(n):
            z[i] = (x[start + i] - loc) / unit
        raise_block(z, n, beta, logs, terms)
        for k in range(3):
            sums[k] += total(terms, n)
            for i in range(n):
                terms[i] *= logs[i]
        start += n
    return sums[0], sums[1], sums[2]


cdef double sum_of_gaps(
    const double* x, const double* y, Py_ssize_t y_step, Py_ssize_t count, double unit, double beta,
    bint keep_sign,
) except? -1.0:
    # The sum of abs((x[i] - y[i * y_step]) / unit)**beta.
    cdef double z[BLOCK]
    cdef double logs[BLOCK]
    cdef double terms[BLOCK]
    cdef double result = 0.0, fixed = y[0]
    cdef Py_ssize_t i, n, start = 0
    while start < count:
        check_signals(start)
        n = min(count - start, <Py_ssize_t>BLOCK)
        for i in range(n):
            z[i] = (x[start + i] - (y[(start + i) * y_step] if y_step else fixed)) / unit
        raise_block(z, n, beta, logs, terms)
        for i in range(n if keep_sign else 0):
            terms[i] = copysign(terms[i], z[i])
        result += total(terms, n)
        start += n
    return result


def signed_power_sum(cnp.ndarray data, double loc, double unit, double power):
    """With z = (data - loc) / unit between -1 and 1, the sum of sign(z) * abs(z)**power."""
    cdef const double* x = <double*>cnp.PyArray_DATA(data)
    return sum_of_gaps(x, &loc, 0, cnp.PyArray_SIZE(data), unit, power, True)


cdef double lower_bound(
    const double* x, Py_ssize_t i, Py_ssize_t j, double at_i, double at_j, double unit, double beta
) except? -1.0:
    # Of the sum between points i and j. What the other points add is concave there, so it is least
    # at an end. Two inner points add at least their distance to the power beta.
    cdef const double* inner = x + i + 1
    cdef Py_ssize_t count = j - i - 1
    return sum_of_gaps(inner, x + j - 1, -1, count // 2, unit, beta, False) + min(
        at_i - sum_of_gaps(inner, x + i, 0, count, unit, beta, False),
        at_j - sum_of_gaps(inner, x + j, 0, count, unit, beta, False),
    )


def best_cusp(cnp.ndarray ordered, double beta):
    """The point of sorted data that minimises the sum of abs(ordered - point)**beta, for beta <= 1.

    The sum has a local minimum at every point, so this is a branch and bound over all of them.
    """
    cdef const double* x = <double*>cnp.PyArray_DATA(ordered)
    cdef Py_ssize_t i, j, middle, n = cnp.PyArray_SIZE(ordered)
    cdef double unit = x[n - 1] - x[0], bound, at_i, at_j, value
    at_i = sum_of_gaps(x, x, 0, n, unit, beta, False)
    at_j = sum_of_gaps(x, x + n - 1, 0, n, unit, beta, False)
    cdef double least = min(at_i, at_j), best = x[0] if at_i <= at_j else x[n - 1]
    intervals = [(0.0, 0, n - 1, at_i, at_j)]
    while intervals:  # each pass uses up one point
        bound, i, j, at_i, at_j = heapq.heappop(intervals)
        if bound >= least:
            break
        middle = (i + j) // 2
        if x[middle] == x[i] or x[middle] == x[j]:
            value = at_i if x[middle] == x[i] else at_j
        else:
            value = sum_of_gaps(x, x + middle, 0, n, unit, beta, False)
        if value < least:
            least, best = value, x[middle]
        for i, j, at_i, at_j in ((i, middle, at_i, value), (middle, j, value, at_j)):
            if j - i > 1 and x[i] < x[j]:
                bound = lower_bound(x, i, j, at_i, at_j, unit, beta)
                heapq.heappush(intervals, (bound, i, j, at_i, at_j))
    return best
