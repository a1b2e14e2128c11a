cdef extern from "numerics/memo.h" nogil:
    void* recall(double first, double second, bint* known)
