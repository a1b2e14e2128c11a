"""The values of NumPy's ``random``, and of RandomState's ``standard_exponential``, in blocks."""

from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.replicas cimport MT19937, PCG64, PCG64DXSM, NextWord, recognised
from ..vector.elementary cimport bare_log
from ..vector.floats cimport BLOCK, EPSILON, small_to_double
from .kernel cimport Chunk


cdef int fill_numpy_uniforms(Chunk* chunk) noexcept nogil:
    # The top 27 bits of a word come first. PCG64 goes on with the next 26, and MT19937 with the top
    # 26 of the word's lower half.
    cdef uint64_t words[BLOCK]
    cdef NextWord next_word = chunk.bits.next_uint64
    cdef double* x = chunk.out
    cdef Py_ssize_t i, n = chunk.count
    cdef uint64_t low, shift = 11
    if next_word == recognised.next_word[<int>MT19937]:
        shift = 6
    elif next_word not in (recognised.next_word[<int>PCG64], recognised.next_word[<int>PCG64DXSM]):
        for i in range(n):
            x[i] = chunk.bits.next_double(chunk.bits.state)
        return 0
    fill_words(chunk.bits, words, n)
    for i in range(n):
        low = (words[i] >> shift) & ((1 << 26) - 1)
        x[i] = (small_to_double(words[i] >> 37) * (1 << 26) + small_to_double(low)) * (EPSILON / 2)
    return 0


cdef int to_exponentials(Chunk* chunk) noexcept nogil:
    cdef double* x = chunk.out
    cdef Py_ssize_t i
    for i in range(chunk.count):
        x[i] = -bare_log(1.0 - x[i])
    return 0
