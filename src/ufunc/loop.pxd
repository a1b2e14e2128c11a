from .base cimport Curve


cdef void run_curve(
    Curve curve, bint located, char** data, const Py_ssize_t* steps, bint single, Py_ssize_t n
) noexcept nogil
