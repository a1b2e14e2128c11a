from .distances cimport Distances
from .model cimport Estimate


cdef int highest_peak(
    Distances distances, const double* fixed, double start, Estimate* best
) except -1 nogil
