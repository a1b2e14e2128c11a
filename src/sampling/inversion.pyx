"""Sampling by inversion from a quantile table: one word a value, monotone in all 64 bits."""

from libc.math cimport isnan
from libc.stdint cimport int64_t, uint64_t

from ..bits.filling cimport fill_words
from ..numerics.look_up cimport look_up
from ..numerics.mass_keys cimport LAST_KEY, LEFT_KEY_FACTOR
from ..numerics.piecewise cimport (
    NODES, Piece, Samples, Table, close_gaps, cover, end_of, free_table, new_table, octave_of,
)
from ..vector.floats cimport (
    BLOCK, SIGN_BIT, as_bits, as_double, below, flip, power_of_two, small_to_double,
)
from .sampler cimport Chunk, Sampler


cdef inline double cell_middle(uint64_t n) noexcept nogil:
    # n + 1/2 as a double, rounded once.
    return small_to_double(n >> 32) * 4294967296.0 + (small_to_double(n & 0xffffffffULL) + 0.5)


cdef class InverseSampler(Sampler):
    """Subclasses set ``quantile``, a function of ``mass_key``, and call ``build``.

    If ``mirrored``, the left side is the right one negated, and shares its table.
    """

    def __dealloc__(self):
        free_table(self.table)

    @property
    def nbytes(self):
        """The memory that the table holds."""
        return sizeof(Table) + self.table.capacity * sizeof(Piece)

    cdef int build(self, double left_mass, double right_mass, int octaves) except -1:
        # The table covers shares of a side's mass down to 2**-octaves. For smaller ones,
        # `transform` calls the quantile function.
        cdef double total = power_of_two(64.0)
        cdef double smaller = min(left_mass, right_mass)
        cdef uint64_t fewer = <uint64_t><int64_t>(smaller * total) if smaller < 0.5 else 1ULL << 63
        cdef int status = 0
        if left_mass <= right_mass:
            self.first_right_word = fewer
            self.left_weight, self.right_weight = 1.0 / fewer, 1.0 / (total - fewer)
        else:
            self.first_right_word = -fewer
            self.all_left = 0 if fewer else ~(<uint64_t>0)
            self.left_weight, self.right_weight = 1.0 / (total - fewer), 1.0 / fewer
        self.table = new_table()
        if not self.table:
            raise MemoryError
        with nogil:
            if not self.all_left:
                status |= self.cover_side(1.0, octaves)
            if not self.mirrored and (self.first_right_word or self.all_left):
                status |= self.cover_side(LEFT_KEY_FACTOR, octaves)
        if status:
            raise MemoryError
        return 0

    cdef int cover_side(self, double factor, int octaves) noexcept nogil:
        cdef uint64_t inner = octave_of(0.25 * factor), outer = octave_of(-0.25 * factor)
        cdef int k, status = 0
        for k in range(octaves):
            status |= cover(self.table, self.quantile, self.shape, inner - k)
            status |= cover(self.table, self.quantile, self.shape, outer - k)
        cdef double median = end_of(self.table, inner)
        close_gaps(self.table, inner - octaves + 1, inner, median)
        close_gaps(self.table, outer - octaves + 1, outer, median)
        return status

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef uint64_t words[BLOCK]
        fill_words(chunk.bits, words, chunk.count)
        self.transform(words, chunk.out, chunk.count)
        return 0

    cdef void transform(self, const uint64_t* words, double* out, Py_ssize_t n) noexcept nogil:
        cdef double key[BLOCK]
        cdef uint64_t left[BLOCK]
        cdef uint64_t split = self.first_right_word, all_left = self.all_left
        cdef uint64_t word, inner, outer, is_outer
        cdef uint64_t right_weight = as_bits(self.right_weight)
        cdef uint64_t weight_change = right_weight ^ as_bits(self.left_weight)
        cdef uint64_t left_octaves = 0 if self.mirrored else 1023ULL << 52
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
        if look_up(self.table, key, out, n):
            for i in range(n):
                if isnan(out[i]):
                    for j in range(NODES):
                        samples.key[j] = key[i]
                    self.quantile.sample(self.shape, &samples)
                    out[i] = samples.base
        if self.mirrored:
            for i in range(n):
                out[i] = flip(out[i], left[i])
