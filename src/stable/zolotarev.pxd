# One side of a stable law: the values x > 0 in S1. The left side is the right side of the law with
# the opposite beta. A point is given as ell = log(x / hypot).

cdef enum:
    SERIES_TERMS = 64
    SERIES_GROUPS = 8
    MAX_NODES = 24

cdef struct Series:  # series.pyx fills it on demand
    int count  # of the coefficients that are known
    double[SERIES_TERMS] density, mass
    double last_sine, next_sine  # the state of their recurrence
    bint has_limits  # whether the next three are known
    double factor, log_factor
    double limit[SERIES_GROUPS]

cdef struct Side:
    double alpha, excess, shift, hypot, log_hypot, span, gap  # as in angles.pxd
    double power  # alpha / (alpha - 1), the power of x in Weron's (2.11)
    double length  # pi/2 - gamma_0, the range of the angle; this side's mass is length / pi
    double other_length  # pi - length
    bint light  # whether the exponent g has a positive minimum, which makes a tail light
    double least_height  # if so, the log of that minimum at ell = 0
    bint shelf  # whether the side is nearly light, so that y levels off before it falls to -inf
    Series tail, origin
    Series pinned_tail  # for method="inverse"; only its first limit is used

cdef struct Masses:
    # The logarithms of P(0 < X < x), of P(X > x), and of the density of ell, which is x * pdf(x).
    double inner, outer, density

cdef struct Place:
    double low, high  # the angle's distances from the ends where g is least and greatest

cdef struct Probe:
    Place place
    double y, slope  # slope is dy/du

cdef struct Nodes:
    double[MAX_NODES] u  # the caller sets this, and `find_heights` the rest
    double[MAX_NODES] low, high, y
