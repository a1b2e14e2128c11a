from .base cimport Curve


cdef Curve located_curve(ufunc)
