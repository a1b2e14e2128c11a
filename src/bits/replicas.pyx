"""NumPy's PCG64, PCG64DXSM and MT19937 once more, able to fill a block of words at a time.

A replica continues a stream from a copy of its state; borrowing.pyx makes the copy and returns it.
"""

from libc.stdint cimport uint32_t, uint64_t


cdef extern from "bits/pcg64.h" nogil:
    ctypedef struct wide_word:
        uint64_t high, low

    ctypedef struct pcg_state:
        wide_word state, increment

    void fill_pcg_words(pcg_state* pcg, bint dxsm, uint64_t* words, Py_ssize_t count)

cdef enum:
    # Matsumoto and Nishimura, "Mersenne Twister": their n is TWISTER_LENGTH, and their m is this.
    MIDDLE = 397


cdef inline uint32_t twisted(uint32_t upper, uint32_t lower, uint32_t middle) noexcept nogil:
    cdef uint32_t y = (upper & 0x80000000U) | (lower & 0x7fffffffU)
    return middle ^ (y >> 1) ^ ((0U - (y & 1U)) & 0x9908b0dfU)


cdef void twist(Replica* replica) noexcept nogil:
    cdef uint32_t* key = replica.key
    cdef Py_ssize_t i, last = TWISTER_LENGTH - 1
    for i in range(TWISTER_LENGTH - MIDDLE):
        key[i] = twisted(key[i], key[i + 1], key[i + MIDDLE])
    for i in range(TWISTER_LENGTH - MIDDLE, last):
        key[i] = twisted(key[i], key[i + 1], key[i + MIDDLE - TWISTER_LENGTH])
    key[last] = twisted(key[last], key[0], key[MIDDLE - 1])
    replica.position = 0


cdef inline uint64_t tempered_pair(uint32_t first, uint32_t second) noexcept nogil:
    # Two outputs make a word, the first on top. The masks temper both halves at once.
    cdef uint64_t y = (<uint64_t>first << 32) | second
    y ^= (y >> 11) & 0x001fffff001fffffULL
    y ^= (y << 7) & 0x9d2c56809d2c5680ULL
    y ^= (y << 15) & 0xefc60000efc60000ULL
    return y ^ ((y >> 18) & 0x00003fff00003fffULL)


cdef void fill_twister_words(Replica* replica, uint64_t* words, Py_ssize_t count) noexcept nogil:
    # Like NumPy, twist only when an output is needed, so that the final states are equal.
    cdef const uint32_t* key
    cdef uint32_t first
    cdef Py_ssize_t i, run
    while count:
        if replica.position == TWISTER_LENGTH:
            twist(replica)
        key = replica.key + replica.position
        run = min(count, (TWISTER_LENGTH - replica.position) // 2)
        for i in range(run):
            words[i] = tempered_pair(key[2 * i], key[2 * i + 1])
        replica.position += 2 * run
        if not run:  # one output is left, so this word spans a twist
            first = key[0]
            twist(replica)
            words[0], replica.position, run = tempered_pair(first, replica.key[0]), 1, 1
        words += run
        count -= run


cdef void fill_replica_words(void* state, uint64_t* words, Py_ssize_t count) noexcept nogil:
    cdef Replica* replica = <Replica*>state
    cdef pcg_state pcg
    if replica.kind == MT19937:
        fill_twister_words(replica, words, count)
        return
    pcg.state.high, pcg.state.low = replica.pcg[0], replica.pcg[1]
    pcg.increment.high, pcg.increment.low = replica.pcg[2], replica.pcg[3]
    if replica.kind == PCG64:  # two calls, so that each is compiled for its own generator
        fill_pcg_words(&pcg, False, words, count)
    else:
        fill_pcg_words(&pcg, True, words, count)
    replica.pcg[0], replica.pcg[1] = pcg.state.high, pcg.state.low


cdef uint64_t next_replica_word(void* state) noexcept nogil:
    cdef uint64_t word
    fill_replica_words(state, &word, 1)
    return word
