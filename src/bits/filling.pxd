from libc.stdint cimport uint64_t

from .words cimport bitgen_t


cdef void fill_words(bitgen_t* bits, uint64_t* words, Py_ssize_t count) noexcept nogil
