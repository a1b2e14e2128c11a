"""NumPy's PCG64, PCG64DXSM and MT19937 once more, able to fill a block of words at a time.

A replica advances NumPy's own state in place, so the generator is up to date after every block.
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

cdef Recognised recognised


cdef Recognised* recognised_generators() noexcept nogil:
    return &recognised


cdef void seed_twister(Twister* twister, uint32_t seed) noexcept nogil:
    # The state that numpy.random.RandomState(seed) starts in.
    cdef int i
    for i in range(TWISTER_LENGTH):
        twister.key[i] = seed
        seed = 1812433253U * (seed ^ (seed >> 30)) + <uint32_t>(i + 1)
    twister.position = TWISTER_LENGTH


cdef inline uint32_t twisted(uint32_t upper, uint32_t lower, uint32_t middle) noexcept nogil:
    cdef uint32_t y = (upper & 0x80000000U) | (lower & 0x7fffffffU)
    return middle ^ (y >> 1) ^ ((0U - (y & 1U)) & 0x9908b0dfU)


cdef void twist(uint32_t* key) noexcept nogil:
    cdef Py_ssize_t i, last = TWISTER_LENGTH - 1
    for i in range(TWISTER_LENGTH - MIDDLE):
        key[i] = twisted(key[i], key[i + 1], key[i + MIDDLE])
    for i in range(TWISTER_LENGTH - MIDDLE, last):
        key[i] = twisted(key[i], key[i + 1], key[i + MIDDLE - TWISTER_LENGTH])
    key[last] = twisted(key[last], key[0], key[MIDDLE - 1])


cdef inline uint64_t tempered_pair(uint32_t first, uint32_t second) noexcept nogil:
    # Two outputs make a word, the first on top. The masks temper both halves at once.
    cdef uint64_t y = (<uint64_t>first << 32) | second
    y ^= (y >> 11) & 0x001fffff001fffffULL
    y ^= (y << 7) & 0x9d2c56809d2c5680ULL
    y ^= (y << 15) & 0xefc60000efc60000ULL
    return y ^ ((y >> 18) & 0x00003fff00003fffULL)


cdef void fill_twister_words(Twister* twister, uint64_t* words, Py_ssize_t count) noexcept nogil:
    # Like NumPy, twist only when an output is needed, so that the final states are equal. NumPy
    # lets a user store any position, so one outside the key counts as its end.
    cdef const uint32_t* key
    cdef uint32_t first
    cdef Py_ssize_t i, run, position = twister.position
    while count:
        if not 0 <= position < TWISTER_LENGTH:
            twist(twister.key)
            position = 0
        key = twister.key + position
        run = min(count, (TWISTER_LENGTH - position) // 2)
        for i in range(run):
            words[i] = tempered_pair(key[2 * i], key[2 * i + 1])
        position += 2 * run
        if not run:  # one output is left, so this word spans a twist
            first = key[0]
            twist(twister.key)
            words[0], position, run = tempered_pair(first, twister.key[0]), 1, 1
        words += run
        count -= run
    twister.position = <int>position


cdef uint64_t next_twister_word(void* twister) noexcept nogil:
    cdef uint64_t word
    fill_twister_words(<Twister*>twister, &word, 1)
    return word


cdef inline void fill_pcg_in_place(
    void* state, bint dxsm, uint64_t* words, Py_ssize_t count
) noexcept nogil:
    # NumPy's state begins with a pointer to two 128-bit numbers: the state and the increment.
    cdef uint64_t* number = (<uint64_t**>state)[0]
    cdef int low = recognised.low_half, high = 1 - low
    cdef pcg_state pcg
    pcg.state.high, pcg.state.low = number[high], number[low]
    pcg.increment.high, pcg.increment.low = number[2 + high], number[2 + low]
    fill_pcg_words(&pcg, dxsm, words, count)
    number[high], number[low] = pcg.state.high, pcg.state.low
