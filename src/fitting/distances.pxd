cimport cython

from .powers cimport Terms
from .sample cimport Sample, Values

cdef struct Rule:
    # Two weighted points with the same first four moments as a run of values.
    double offset[2]  # From the first value of the run.
    double weight[2]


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
    cdef Rule* rules
    cdef Py_ssize_t level_start[64]
    cdef int levels, leaf_bits
    cdef Py_ssize_t rule_capacity
    cdef Py_ssize_t capacity[2]

    cdef int summarise(self, const Values* values, Py_ssize_t shortest) except -1 nogil
    cdef int gather(self, double loc, double beta, bint rough) except -1 nogil
    cdef int gather_part(
        self, double loc, double unit, double beta, bint rough, Py_ssize_t first, Py_ssize_t stop
    ) except -1 nogil
    cdef int fill(
        self, double loc, double beta, bint rough, Py_ssize_t first, Py_ssize_t stop
    ) except -1 nogil
    cdef int adapt(self, double beta, bint rough) except -1 nogil
    cdef int reserve(self, int side, Py_ssize_t more) except -1 nogil
    cdef int collect(
        self, int side, Py_ssize_t first, Py_ssize_t stop, double opening, double negligible
    ) except -1 nogil
    cdef int copy(self, int side, Py_ssize_t first, Py_ssize_t stop) except -1 nogil
    cdef double total_power(self, double beta) noexcept nogil
