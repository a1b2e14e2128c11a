from libc.stdint cimport int32_t, uint64_t

from ..vector.floats cimport as_bits

cdef enum:
    DEGREE = 12
    NODES = DEGREE + 1
    OCTAVES = 4096  # one for each sign and exponent of a double
    MAX_DEPTH = 9

cdef struct Piece:  # piecewise.h knows this layout, and that of Octave
    # base + s * (slope[0] + slope[1] * s + ...), where s runs from 0 to 1 across the piece
    double slope[DEGREE]
    double base
    double padding[3]

cdef struct Octave:
    int32_t first  # 0, a piece of NaN, where the octave is not covered
    int32_t depth  # it has 2**depth pieces

cdef struct Table:
    Octave octave[OCTAVES]
    Piece* pieces
    void* memory
    Py_ssize_t count, capacity

cdef struct Samples:
    double key[NODES]
    double base  # the value at key[0]
    double rise[NODES]  # the other values, less base
    double tolerance  # absolute


cdef class Tabulable:
    cdef int min_depth

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil


cdef inline uint64_t octave_of(double key) noexcept nogil:
    return as_bits(key) >> 52


cdef Table* new_table() noexcept nogil
cdef void free_table(Table* table) noexcept nogil
cdef int cover(
    Table* table, Tabulable function, const double* shape, uint64_t octave, int max_depth
) noexcept nogil
cdef bint look_up(const Table* table, const double* key, double* out, Py_ssize_t n) noexcept nogil
cdef void close_gaps(Table* table, uint64_t first, uint64_t last, double bound) noexcept nogil
cdef double end_of(const Table* table, uint64_t octave) noexcept nogil
