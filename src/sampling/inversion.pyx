"""Sampling by inversion from a quantile table: one word a value, monotone in all 64 bits."""

from libc.math cimport isnan
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..numerics.look_up cimport look_up
from ..numerics.mass_keys cimport LAST_KEY
from ..numerics.piecewise cimport NODES, Samples, Tabulable
from ..vector.floats cimport BLOCK, SIGN_BIT, as_bits, as_double, below, flip, small_to_double
from .kernel cimport Chunk


cdef inline double cell_middle(uint64_t n) noexcept nogil:
    # n + 1/2 as a double, rounded once.
    return small_to_double(n >> 32) * 4294967296.0 + (small_to_double(n & 0xffffffffULL) + 0.5)


cdef int fill_inverse(Chunk* chunk) noexcept nogil:
    cdef uint64_t words[BLOCK]
    fill_words(chunk.bits, words, chunk.count)
    invert_words(<const Inverse*>chunk.table[0], words, chunk.out, chunk.count)
    return 0


cdef void invert_words(
    const Inverse* inverse, const uint64_t* words, double* out, Py_ssize_t n
) noexcept nogil:
    cdef double key[BLOCK]
    cdef uint64_t left[BLOCK]
    cdef uint64_t split = inverse.first_right_word, all_left = inverse.all_left
    cdef uint64_t word, inner, outer, is_outer
    cdef uint64_t right_weight = as_bits(inverse.right_weight)
    cdef uint64_t weight_change = right_weight ^ as_bits(inverse.left_weight)
    cdef uint64_t left_octaves = 0 if inverse.mirrored else 1023ULL << 52
    cdef double share
    cdef Samples samples
    cdef Py_ssize_t i, j
    # `mass_key` in integers: count the words between this one and the centre, and those
    # beyond it. Masks of all ones or all zeros take the place of branches.
    for i in range(n):
        word = words[i]
        left[i] = below(word, split) | all_left
        inner = (word - split) ^ left[i]
        outer = ~word ^ left[i]
        is_outer = below(outer, inner)
        share = cell_middle(inner ^ ((inner ^ outer) & is_outer))
        share = min(share * as_double(right_weight ^ (weight_change & left[i])), LAST_KEY)
        key[i] = as_double((as_bits(share) + (left_octaves & left[i])) | (is_outer & SIGN_BIT))
    if look_up(inverse.table, key, out, n):
        for i in range(n):
            if isnan(out[i]):
                for j in range(NODES):
                    samples.key[j] = key[i]
                (<Tabulable>inverse.quantile).sample(inverse.shape, &samples)
                out[i] = samples.base
    if inverse.mirrored:
        for i in range(n):
            out[i] = flip(out[i], left[i])
