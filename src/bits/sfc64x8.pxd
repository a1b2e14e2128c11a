from libc.stdint cimport uint32_t, uint64_t

cdef enum:
    LANES = 8

cdef struct State:
    uint64_t lanes[4][LANES]  # a, b, c and the counter
    uint64_t last_round[LANES]
    int used  # words of last_round already handed out
    int has_uint32
    uint32_t uinteger


cdef uint64_t next_lane_word(void* state) noexcept nogil
