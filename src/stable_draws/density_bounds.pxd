from ..numerics.estrin cimport TERMS, estrin

cdef enum:
    MAX_STRETCHES = 64

cdef struct Stretch:
    # A polynomial for t from `start` to `stop`. On a flank, it is the log density at the distance
    # exp(t) from the mode.
    double start, stop
    double inverse_radius  # z = (t - middle) * inverse_radius runs from -1 to 1
    double series[TERMS]  # in powers of z
    double margin  # an estimate of the most by which it differs from the series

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


cdef inline double series_at(const Stretch* stretch, double t) noexcept nogil:
    cdef double z = (t - 0.5 * (stretch.start + stretch.stop)) * stretch.inverse_radius
    return estrin(&stretch.series[0], 1, z)


cdef double symmetric_peak_width(double alpha) noexcept nogil
