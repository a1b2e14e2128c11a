from ..vector.floats cimport clamp
from .distances cimport Distances
from .model cimport SHAPE, Estimate, Model
from .powers cimport AbsoluteMoments
from .sample cimport Values
from .sides cimport HIGHEST_BETA


cdef inline double shape_of(const double* parameter) noexcept nogil:
    # A fixed shape may lie outside the bounds of the search.
    return clamp(parameter[SHAPE], 1e-290, HIGHEST_BETA)


cdef class Gennorm(Model):
    cdef bint half
    cdef double log_halving
    cdef Distances distances

    cdef int match_moments(
        self, const Values* values, double loc, double farthest, Estimate* estimate
    ) noexcept nogil
    cdef void match_sums(
        self, AbsoluteMoments means, double unit, double farthest, Estimate* estimate
    ) noexcept nogil
    cdef double farthest(self, const double* parameter) noexcept nogil
    cdef int maximise_censored(self, const Estimate* quick, Estimate* best) except -1 nogil
    cdef void make_neutral(self, double* parameter, bint uniform) noexcept nogil
    cdef bint has_run_away(self, const double* parameter) noexcept nogil
    cdef int climb_censored(self, int moving, Estimate* estimate) except -1 nogil
    cdef int try_cusps(self, Estimate* estimate) except -1 nogil
