from .zolotarev cimport Masses, Side

cdef enum:
    MAX_POINTS = 512  # that share one pass over the angle


cdef void integrate_together(
    const Side* side, const double* ell, const int* index, Py_ssize_t n, bint with_masses,
    Masses* masses,
) noexcept nogil
