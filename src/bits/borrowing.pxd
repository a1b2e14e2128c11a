from .replicas cimport Replica

cdef enum:
    REPLICA_FROM = 4096  # values; from here, block fills save more than moving the state costs


cdef dict borrow_state(bit_generator, Replica* replica)
cdef int return_state(bit_generator, dict state, Replica* replica) except -1
