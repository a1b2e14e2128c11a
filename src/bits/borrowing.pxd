from .replicas cimport Replica

cdef enum:
    # From so many values, block fills save more than moving the state costs.
    REPLICA_FROM = 4096
    TWISTER_REPLICA_FROM = 20000


cdef dict borrow_state(bit_generator, Replica* replica, Py_ssize_t values)
cdef int return_state(bit_generator, dict state, Replica* replica) except -1
