from .replicas cimport Replica


cdef dict borrow_state(bit_generator, Replica* replica)
cdef int return_state(bit_generator, dict state, Replica* replica) except -1
