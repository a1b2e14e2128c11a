cdef enum:
    TERMS = 13  # of a polynomial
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
    # Estrin's scheme, whose chain of dependent operations is short.
    cdef const double* c = &stretch.series[0]
    cdef double z = (t - 0.5 * (stretch.start + stretch.stop)) * stretch.inverse_radius
    cdef double z2 = z * z, z4 = z2 * z2
    cdef double low = (c[0] + z * c[1]) + z2 * (c[2] + z * c[3])
    cdef double middle = (c[4] + z * c[5]) + z2 * (c[6] + z * c[7])
    cdef double high = (c[8] + z * c[9]) + z2 * (c[10] + z * c[11])
    return (low + z4 * middle) + (z4 * z4) * (high + z4 * c[12])


cdef double symmetric_peak_width(double alpha) noexcept nogil
