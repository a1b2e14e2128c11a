cdef class Plan:
    cdef readonly tuple shape
    cdef readonly Py_ssize_t count, dim
    cdef readonly bint scalar
    cdef public tuple operands, recipe
    cdef public double unit

    cpdef tuple result_shape(self)
