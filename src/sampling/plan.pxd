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


cdef inline Plan new_plan(Extent extent, make_sampler, tuple parameters, loc, scale, unit, drift):
    # The constructor, without Python's calling convention.
    cdef Plan plan = Plan.__new__(Plan)
    plan.extent, plan.make_sampler, plan.parameters = extent, make_sampler, parameters
    plan.loc, plan.scale, plan.unit, plan.drift = loc, scale, unit, drift
    return plan
