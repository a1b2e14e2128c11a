# One side of a stable law, as a function of ell = log(x / hypot) for x > 0 in S1.

cdef enum:
    SERIES_TERMS = 24

cdef struct Side:
    double alpha, excess, shift, hypot, log_hypot, span, gap
    double power  # alpha / excess
    double length  # of the range of the angle; over pi, it is this side's mass
    double other_length
    bint light  # the exponent g has a positive least value, which makes a tail light
    double least_height  # the log of that value at ell = 0
    bint series_ready
    double series_limit
    double series[SERIES_TERMS]

cdef struct Masses:
    # Logarithms of: the mass between 0 and x, the mass beyond x, and the density in ell.
    double inner, outer, density


cdef double height_at(const Side* side, double from_low, double from_high) noexcept nogil
cdef Masses integrate(const Side* side, double ell) noexcept nogil
