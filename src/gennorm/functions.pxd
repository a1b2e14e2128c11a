from ..ufunc.curve cimport Curve, Quantity


cdef Curve gennorm_curve(Quantity quantity, bint half)
