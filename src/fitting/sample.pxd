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


cdef class Sample:
    cdef Values exact  # The observations that are not censored.
    cdef Intervals censored
    cdef Values filled  # All observations, with a value standing in for each censored one.
    cdef int exponent  # Standard units are the user's, divided by 2**exponent.
    cdef double frequency  # The number of observations for which a weight of 1 stands.
    cdef double spread  # The interquartile range, or the range if that is 0.
    cdef double* spare_weight[2]
    cdef Py_ssize_t spare_count[2]
    cdef Py_ssize_t work

    cdef int merge(self, Values* values, int which) except -1 nogil
    cdef int load(self, double* x, double* weight, Py_ssize_t count, double loc) except -1 nogil
    cdef int censor(self, double* x, Py_ssize_t count, Intervals intervals) except -1 nogil
    cdef int join_near_ties(self, Rounding rounding, double loc) except -1 nogil
    cdef int spend(self, Py_ssize_t work) except -1 nogil


cdef inline double weight_at(const Values* values, Py_ssize_t i) noexcept nogil:
    return values.weight[i] if values.weight else 1.0


cdef inline double reach(const Values* values, double loc) noexcept nogil:
    # The greatest distance of a value from loc.
    return max(values.x[values.count - 1] - loc, loc - values.x[0])


cdef Py_ssize_t count_below(const Values* values, double x) noexcept nogil
cdef Py_ssize_t count_up_to(const Values* values, double x) noexcept nogil
cdef double weight_between(const Values* values, Py_ssize_t first, Py_ssize_t stop) noexcept nogil
cdef double quantile(const Values* values, double share) noexcept nogil
cdef Py_ssize_t heaviest(const Values* values) noexcept nogil
cdef void* resized(void* memory, size_t size) except NULL nogil
