# build: per level
"""Eight lanes of Doty-Humphrey's SFC64, stepped together. Word ``i`` comes from lane ``i % 8``."""

from libc.stdint cimport uint32_t, uint64_t
from numpy.random cimport BitGenerator

cdef enum:
    LANES = 8
    WARM_UP_ROUNDS = 12  # as in numpy.random.SFC64

cdef struct State:
    uint64_t lanes[4][LANES]  # a, b, c and the counter
    uint64_t last_round[LANES]
    int used  # words of last_round already handed out
    int has_uint32
    uint32_t uinteger


cdef extern from "bits/sfc64x8.h" nogil:
    void step_lanes(uint64_t state[4][8], uint64_t* words, Py_ssize_t rounds)


cdef uint64_t next_lane_word(void* state) noexcept nogil:
    cdef State* s = <State*>state
    if s.used == LANES:
        step_lanes(s.lanes, s.last_round, 1)
        s.used = 0
    s.used += 1
    return s.last_round[s.used - 1]


cdef void fill_lane_words(void* state, uint64_t* words, Py_ssize_t count) noexcept nogil:
    cdef State* s = <State*>state
    cdef Py_ssize_t i, first = min(count, <Py_ssize_t>(LANES - s.used))
    cdef Py_ssize_t rounds = (count - first) // LANES
    for i in range(first):
        words[i] = next_lane_word(s)
    step_lanes(s.lanes, words + first, rounds)
    for i in range(first + rounds * LANES, count):
        words[i] = next_lane_word(s)


cdef uint32_t next_uint32(void* state) noexcept nogil:
    cdef State* s = <State*>state
    cdef uint64_t word
    s.has_uint32 = not s.has_uint32
    if not s.has_uint32:
        return s.uinteger
    word = next_lane_word(s)
    s.uinteger = <uint32_t>(word >> 32)
    return <uint32_t>word


cdef double next_double(void* state) noexcept nogil:
    return (next_lane_word(state) >> 11) * (1.0 / 9007199254740992.0)


cdef class LaneGenerator(BitGenerator):
    """The state and the C interface behind ``ggdfast.SFC64x8``, which validates what it stores."""

    cdef State s

    def __init__(self, seed=None):
        BitGenerator.__init__(self, seed)
        self._bitgen.state = &self.s
        self._bitgen.next_uint64 = next_lane_word
        self._bitgen.next_raw = next_lane_word
        self._bitgen.next_uint32 = next_uint32
        self._bitgen.next_double = next_double

    def _seed_lanes(self, seeds):
        """Start each lane from its three seed words."""
        self._store([(a, b, c, 1) for a, b, c in seeds], [], 0, 0)
        for _ in range(WARM_UP_ROUNDS):
            step_lanes(self.s.lanes, self.s.last_round, 1)

    def _store(self, rows, pending, int has_uint32, uint32_t uinteger):
        cdef int k, row
        if len(pending) >= LANES:
            raise ValueError("at most 7 words can be pending")
        for k in range(LANES):
            for row in range(4):
                self.s.lanes[row][k] = rows[k][row]
        self.s.used = LANES - len(pending)
        for k in range(self.s.used, LANES):
            self.s.last_round[k] = pending[k - self.s.used]
        self.s.has_uint32 = has_uint32
        self.s.uinteger = uinteger

    def _load(self):
        rows = [[self.s.lanes[row][k] for row in range(4)] for k in range(LANES)]
        pending = [self.s.last_round[k] for k in range(self.s.used, LANES)]
        return rows, pending, self.s.has_uint32, self.s.uinteger
