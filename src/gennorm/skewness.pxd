from libc.math cimport NAN


cdef inline double checked_xi(double xi) noexcept nogil:
    # The skewness parameter of skew_gennorm, or NaN outside its domain.
    return xi if (xi >= 1e-300) & (xi <= 1e300) else NAN
