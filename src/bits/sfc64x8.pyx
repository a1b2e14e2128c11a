"""Eight lanes of Doty-Humphrey's SFC64, stepped together. Word ``i`` comes from lane ``i % 8``."""

from libc.stdint cimport uint64_t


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
    cdef Py_ssize_t last = count - first - rounds * LANES
    for i in range(first):
        words[i] = s.last_round[s.used + i]
    s.used += <int>first
    step_lanes(s.lanes, words + first, rounds)
    if last:
        step_lanes(s.lanes, s.last_round, 1)
        s.used = <int>last
        for i in range(last):
            words[count - last + i] = s.last_round[i]
