# These have SciPy's values at the edges, and NaN outside the domain. They may raise floating-point
# flags.
cdef double incomplete_gamma(double a, double x, bint upper, bint logarithm) noexcept nogil
cdef double incomplete_gamma_root(double a, double y, bint upper) noexcept nogil
