cdef struct Polygamma:
    double digamma
    double trigamma


cdef double log(double x) noexcept nogil
cdef double exp(double x) noexcept nogil
cdef double log_factorial(double a) noexcept nogil
cdef Polygamma polygamma(double x) noexcept nogil
