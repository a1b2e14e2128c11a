from .law cimport Law

cdef enum:
    TERMS = 13  # of a Chebyshev series
    MAX_STRETCHES = 64

cdef struct Stretch:
    # The log density for log(distance from the mode) between `start` and `stop`.
    double start, stop
    double series[TERMS]
    double margin  # it differs from the series by less than this

cdef struct Flank:
    # The density on one side of the mode, out to the quantile that leaves FAR_MASS beyond it.
    double near, far  # log distances
    Py_ssize_t count
    Stretch stretch[MAX_STRETCHES]

cdef struct Peak:
    double alpha, beta
    bint centred  # positions are in S0
    double mode
    double log_height, log_ceiling  # the density at `mode`, and a bound on it everywhere
    double radius  # the true mode is nearer than this


cdef extern from *:
    const double FAR_MASS "0x1p-21"


cdef inline double series_at(const Stretch* stretch, double log_distance) noexcept nogil:
    # Clenshaw's recurrence.
    cdef double z = (2.0 * log_distance - (stretch.start + stretch.stop)) / (
        stretch.stop - stretch.start
    )
    cdef double following = 0.0, current = 0.0
    cdef Py_ssize_t k
    for k in reversed(range(1, TERMS)):
        current, following = (stretch.series[k] - following) + (2.0 * z) * current, current
    return (stretch.series[0] - following) + z * current


cdef Peak find_peak(Law* law, double alpha, double beta) noexcept nogil
cdef int bound_flank(Law* law, const Peak* peak, int side, Flank* flank) noexcept nogil
