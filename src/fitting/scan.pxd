from .distances cimport Distances
from .sides cimport Problem, Skew

cdef enum:
    MOST_SHAPES = 80  # The scan reaches HIGHEST_BETA in fewer.

cdef struct Point:
    double beta
    double loc
    double log_scale
    double log_xi
    double value  # The mean log-likelihood.
    double slope  # Its derivatives in log(beta), at a constant location.
    double curvature

cdef struct Scan:
    Point point[MOST_SHAPES]
    int count


cdef void set_value(
    const Problem* problem, Point* point, Skew skew, double log_beta, double log_constant
) noexcept nogil
cdef bint is_peak(const Scan* scan, int k) noexcept nogil
cdef int scan_shapes(
    Distances distances, const Problem* problem, double start, Scan* scan
) except -1 nogil
