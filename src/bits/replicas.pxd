from libc.stdint cimport uint32_t, uint64_t

cdef enum ReplicaKind:
    PCG64, PCG64DXSM, MT19937

cdef enum:
    TWISTER_LENGTH = 624

cdef struct Replica:
    ReplicaKind kind
    uint64_t pcg[4]  # the high and low words of the state, then those of the increment
    uint32_t key[TWISTER_LENGTH]
    Py_ssize_t position  # of the next output in `key`


cdef uint64_t next_replica_word(void* state) noexcept nogil
