from .distances cimport Distances

cdef enum:
    MOST_CUSPS = 12
    OUTLYING = 1000000000  # In interquartile ranges from the median.

cdef struct Cusps:
    # The data points with the least sums, the best first.
    double loc[MOST_CUSPS]
    double cost[MOST_CUSPS]
    int count


cdef double balance(
    Distances distances, double beta, double loc, bint rough, double* log_sum
) except? -1.0 nogil
cdef void keep_cusp(Cusps* cusps, double loc, double cost) noexcept nogil
cdef int find_cusps(
    Distances distances, double beta, double start, double margin, Cusps* cusps
) except -1 nogil
