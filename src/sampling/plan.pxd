cdef class Extent:
    cdef readonly tuple shape
    cdef readonly Py_ssize_t count, dim
    cdef readonly bint scalar

    cpdef tuple result_shape(self)


cpdef Extent extent_of(size, out, tuple operands, Py_ssize_t dim=*)


cdef class Plan:
    cdef readonly Extent extent
    cdef readonly object make_sampler
    cdef readonly tuple parameters
    cdef readonly object loc, scale, unit, drift

    cpdef Plan detached(self, out=*)
