from .base cimport Curve


cdef double at_point(
    Curve curve, double first, double second, double x, double loc, double scale
) noexcept nogil
