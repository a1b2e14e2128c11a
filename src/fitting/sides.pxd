from .distances cimport Distances
from .location cimport Cusps


cdef extern from *:
    const double LOWEST_BETA "0.01"  # Below it, the scale soon leaves the range of a double.
    const double HIGHEST_BETA "1e12"  # It stands for the uniform law.
    const double HIGHEST_XI "1e3"  # A millionth of the mass then lies on the short side.

cdef struct Problem:
    # What is fixed; NaN stands for free. A symmetric law has log_xi = 0.
    double loc
    double log_scale
    double log_xi
    double rising_from  # Above this shape, the profile rises all the way to the uniform law.

cdef struct Skew:
    double log_xi
    double log_mean  # The logarithm of the mean of abs(x - loc)**beta, each side in its own unit.
    double log_stretch  # log((xi + 1 / xi) / 2), by which the density is lower.


cdef double scale_terms(const Problem* problem, double beta, double log_mean) noexcept nogil
cdef Skew best_skew(
    const Problem* problem, double beta, double log_left, double log_right
) noexcept nogil
cdef double log_side_mean(Distances distances, int side, double beta, double total) noexcept nogil
cdef Skew gathered_skew(Distances distances, const Problem* problem, double beta) noexcept nogil
cdef int find_modes(
    Distances distances, const Problem* problem, double beta, double start, double margin,
    bint rough, Cusps* modes,
) except -1 nogil
