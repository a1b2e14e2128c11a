from libc.stdint cimport uint32_t, uint64_t

ctypedef uint64_t (*NextWord)(void* state) noexcept nogil

cdef enum ReplicaKind:
    PCG64, PCG64DXSM, MT19937

cdef enum:
    TWISTER_LENGTH = 624

cdef struct Twister:  # NumPy's state of MT19937
    uint32_t key[TWISTER_LENGTH]
    int position  # of the next output in `key`

cdef struct Recognised:
    # A bit generator is known by its `next_uint64`. An entry is NULL unless recognition.pyx has
    # confirmed that kind's layout.
    NextWord next_word[3]
    int low_half  # which of the two words of a 128-bit number is the low one


cdef Recognised* recognised_generators() noexcept nogil
cdef void seed_twister(Twister* twister, uint32_t seed) noexcept nogil
cdef uint64_t next_twister_word(void* twister) noexcept nogil
