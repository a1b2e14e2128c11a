from .distances cimport Distances
from .model cimport Estimate


cdef extern from *:
    const double LOWEST_BETA "0.01"  # Below it, the scale soon leaves the range of a double.
    const double HIGHEST_BETA "1e12"  # It stands for the uniform law.


cdef int highest_peak(
    Distances distances, const double* fixed, double start, Estimate* best
) except -1 nogil
