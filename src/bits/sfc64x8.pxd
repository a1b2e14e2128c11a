from libc.stdint cimport uint64_t


cdef uint64_t next_lane_word(void* state) noexcept nogil
cdef void fill_lane_words(void* state, uint64_t* words, Py_ssize_t count) noexcept nogil
