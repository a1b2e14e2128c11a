cdef extern from "vector/status.h" nogil:
    unsigned save_flags()
    void restore_flags(unsigned saved)
