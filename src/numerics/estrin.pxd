cdef enum:
    TERMS = 13  # of a polynomial


cdef inline double estrin(const double* c, Py_ssize_t step, double z) noexcept nogil:
    # A polynomial whose coefficients lie `step` apart, by Estrin's scheme. Its chain of dependent
    # operations is short.
    cdef double z2 = z * z, z4 = z2 * z2
    cdef double low = (c[0] + z * c[step]) + z2 * (c[2 * step] + z * c[3 * step])
    cdef double middle = (c[4 * step] + z * c[5 * step]) + z2 * (c[6 * step] + z * c[7 * step])
    cdef double high = (c[8 * step] + z * c[9 * step]) + z2 * (c[10 * step] + z * c[11 * step])
    return (low + z4 * middle) + (z4 * z4) * (high + z4 * c[12 * step])
