# The two-point Gauss rule of a group of weighted values. It has the group's first four moments.

from libc.math cimport copysign, sqrt

cdef struct TwoPoints:
    double near, far  # from the mean, on opposite sides of it
    double near_share, far_share  # of the weight


cdef inline TwoPoints two_point_rule(double variance, double lean) noexcept nogil:
    # For variance > 0, where `lean` is the third central moment over twice the variance. The nodes
    # are the roots of t**2 - 2 * lean * t - variance.
    cdef double far = lean + copysign(sqrt(lean * lean + variance), lean), near = -variance / far
    return TwoPoints(near, far, far / (far - near), near / (near - far))
