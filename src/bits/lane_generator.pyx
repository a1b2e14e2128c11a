"""The lanes of sfc64x8.pyx as a NumPy bit generator."""

from libc.stdint cimport uint32_t, uint64_t
from numpy.random cimport BitGenerator

from .sfc64x8 cimport LANES, State, next_lane_word

cdef enum:
    WARM_UP_ROUNDS = 12  # as in numpy.random.SFC64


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
        for _ in range(WARM_UP_ROUNDS * LANES):
            next_lane_word(&self.s)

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
