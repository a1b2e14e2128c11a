from .base cimport Curve


cdef object make_ufunc(Curve curve, bytes name, bytes doc, bint located)
cdef dict make_family(make_curve)
cdef Curve located_curve(ufunc)
