from .replicas cimport Replica

cdef enum:
    # From so many values, block fills save more than moving the state costs. A sampler that takes
    # one word for a value breaks even a little later, and one that takes two a little sooner.
    REPLICA_FROM = 3000
    TWISTER_REPLICA_FROM = 20000


cdef dict borrow_state(bit_generator, Replica* replica, Py_ssize_t values)
cdef int return_state(bit_generator, dict state, Replica* replica) except -1
