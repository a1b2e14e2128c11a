from ..sampling.kernel cimport Chunk

cdef struct Contour:
    # The curve abs(v1)**power1 + abs(v2)**power2 = 1, for rejection from the square around it.
    double power1, power2
    double acceptance
    bint folded

cdef struct Polar:
    double beta
    bint by_angle  # the polar method (Algorithm 7), and not the rejecting one (8)
    Contour circle, johnk


cdef int fill_polar(Chunk* chunk) noexcept nogil
