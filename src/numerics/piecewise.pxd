from libc.stdint cimport int32_t, uint32_t, uint64_t, uint8_t

from ..vector.floats cimport as_bits

cdef enum:
    DEGREE = 12
    NODES = DEGREE + 1
    OCTAVES = 4096  # one for each sign and exponent of a double
    MAX_DEPTH = 9  # an octave is halved at most this often

cdef enum PieceFit:
    FITS, TOO_WIDE, HOPELESS

cdef struct Piece:  # look_up.h knows this layout, and those of Octave and Slot
    # base + s * (slope[0] + slope[1] * s + ...), where s runs from 0 to 1 across the piece
    double slope[DEGREE]
    double base
    double padding[3]

cdef struct Octave:
    int32_t first  # 0, a piece of NaN, where the octave is not covered
    int32_t depth  # it has 2**depth pieces

cdef struct Table:
    Octave octave[OCTAVES]
    Piece* pieces  # aligned within `memory`
    void* memory
    Py_ssize_t count, capacity

# A table whose pieces differ in width within an octave takes one more step; see lazy_table.pyx.
cdef struct Directory:
    # The slot of a key is its octave's origin + (the key's bits >> its shift), modulo 2**32.
    uint32_t origin[OCTAVES]
    uint8_t shift[OCTAVES]

cdef struct Slot:
    int32_t piece
    int32_t depth  # the piece spans 2**-depth of its octave

cdef struct Samples:
    # The nodes of one piece. The table sets the keys, and the function fills in the rest.
    double key[NODES]
    double base  # the value at key[0]
    double rise[NODES]  # the other values, less base
    double tolerance  # absolute


cdef class Tabulable:
    cdef int min_depth  # every octave is halved at least this often

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil


cdef inline uint64_t octave_of(double key) noexcept nogil:
    return as_bits(key) >> 52


cdef inline uint32_t slot_of(const Directory* directory, double key) noexcept nogil:
    cdef uint64_t octave = octave_of(key)
    return directory.origin[octave] + <uint32_t>(as_bits(key) >> directory.shift[octave])


cdef inline double piece_value(const Piece* piece, double s, double s4) noexcept nogil:
    # Horner's rule in s**4, then in s. The base is added last: rounding errors in the rest are
    # then smaller than its step from one key to the next, so a monotone function stays monotone.
    cdef double total = 0.0, folded
    cdef Py_ssize_t k
    for k in reversed(range(4)):
        folded = piece.slope[k] + s4 * (piece.slope[k + 4] + s4 * piece.slope[k + 8])
        total = folded + s * total if k < 3 else folded
    return piece.base + s * total


cdef Table* new_table() noexcept nogil
cdef void free_table(Table* table) noexcept nogil
cdef int cover(
    Table* table, Tabulable function, const double* shape, uint64_t octave
) noexcept nogil
cdef void close_gaps(Table* table, uint64_t first, uint64_t last, double bound) noexcept nogil
cdef double end_of(const Table* table, uint64_t octave) noexcept nogil
