"""The values of a table of piecewise.pyx or lazy_table.pyx at a block of keys."""

from libc.math cimport isnan
from libc.stdint cimport uint32_t, uint64_t, uint8_t

from ..vector.floats cimport BITS_OF_ONE, BLOCK, MANTISSA_BITS, as_bits, as_double
from .lazy_table cimport LazyTable
from .piecewise cimport Directory, Octave, Piece, Slot, Table, octave_of, piece_value, slot_of


cdef extern from "numerics/look_up.h" nogil:
    Py_ssize_t locate_keys(
        const void* octaves, const void* pieces, const double* key, const void** piece,
        double* s, double* s4, Py_ssize_t count,
    )
    Py_ssize_t locate_slots(
        const uint32_t* origin, const uint8_t* shift, const void* slots, const void* pieces,
        const double* key, const void** piece, double* s, double* s4, Py_ssize_t count,
    )
    Py_ssize_t piece_values(
        const double** piece, const double* s, const double* s4, double* out, Py_ssize_t count,
        uint64_t* missed,
    )


cdef uint64_t evaluate_pieces(
    const Piece** piece, const double* s, const double* s4, double* out, Py_ssize_t n
) noexcept nogil:
    # Bit k of the result is set if there is a NaN among values 4k to 4k + 3.
    cdef uint64_t missed = 0, any_nan = 0
    cdef Py_ssize_t i, done = piece_values(<const double**>piece, s, s4, out, n, &missed)
    for i in range(done, n):
        out[i] = piece_value(piece[i], s[i], s4[i])
    for i in range(done, n):
        any_nan |= as_bits(out[i] - out[i])
    if any_nan:
        for i in range(done, n):
            if isnan(out[i]):
                missed |= 1ULL << (i // 4)
    return missed


cdef inline double place_in_piece(double key, int depth) noexcept nogil:
    # From 0 to 1 across a piece of this depth. It is exact.
    return as_double(((as_bits(key) << depth) & MANTISSA_BITS) | BITS_OF_ONE) - 1.0


cdef bint look_up(const Table* table, const double* key, double* out, Py_ssize_t n) noexcept nogil:
    # For n <= BLOCK. Returns whether any result is NaN.
    cdef double s[BLOCK]
    cdef double s4[BLOCK]
    cdef const Piece* piece[BLOCK]
    cdef const Piece* pieces = table.pieces
    cdef Octave octave
    cdef uint64_t part
    cdef Py_ssize_t i, done = locate_keys(table.octave, pieces, key, <const void**>piece, s, s4, n)
    for i in range(done, n):
        octave = table.octave[octave_of(key[i])]
        part = (as_bits(key[i]) & MANTISSA_BITS) >> (52 - octave.depth)
        piece[i] = pieces + (octave.first + part)
        s[i] = place_in_piece(key[i], octave.depth)
        s4[i] = (s[i] * s[i]) * (s[i] * s[i])
    return evaluate_pieces(piece, s, s4, out, n) != 0


cdef uint64_t look_up_lazily(
    const LazyTable* table, const double* key, double* out, Py_ssize_t n
) noexcept nogil:
    # For n <= BLOCK. A key without a piece gives NaN. Returns the bits of `evaluate_pieces`.
    cdef const Directory* directory = &table.directory
    cdef const Slot* slots = table.slots
    cdef const Piece* pieces = table.pieces
    cdef double s[BLOCK]
    cdef double s4[BLOCK]
    cdef const Piece* piece[BLOCK]
    cdef Slot slot
    cdef Py_ssize_t i, done = locate_slots(
        directory.origin, directory.shift, slots, pieces, key, <const void**>piece, s, s4, n
    )
    for i in range(done, n):
        slot = slots[slot_of(directory, key[i])]
        piece[i] = pieces + slot.piece
        s[i] = place_in_piece(key[i], slot.depth)
        s4[i] = (s[i] * s[i]) * (s[i] * s[i])
    return evaluate_pieces(piece, s, s4, out, n)
