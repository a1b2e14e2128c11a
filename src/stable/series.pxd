from .zolotarev cimport Masses, Side


cdef double log_origin_density(const Side* side) noexcept nogil
cdef bint by_series(Side* side, double ell, bint with_masses, Masses* masses) noexcept nogil
cdef bint by_pinned_series(Side* side, double ell, Masses* masses) noexcept nogil
