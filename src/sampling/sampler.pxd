from ..bits.words cimport bitgen_t
from ..vector.floats cimport BLOCK

cdef enum:
    MAX_PARAMETERS = 5

cdef struct Extreme:
    # A standard value that a double may not hold: chunk.out[index] + sign * exp(log_size).
    # The driver scales it in logarithms, since the scaled value may well be in range.
    Py_ssize_t index
    double sign, log_size

cdef struct Chunk:
    # The stretch of a draw that one call of `fill` makes.
    bitgen_t* bits
    Py_ssize_t count  # values, or vectors for a vector sampler
    double* out
    const double* parameter[MAX_PARAMETERS]
    bint varies  # if so, each parameter has `count` values; otherwise each has one
    Py_ssize_t period  # the first parameter repeats after this many values; 0 if that is unknown
    bint single  # the result will be rounded to float32
    double* scratch
    Py_ssize_t extreme_count
    Extreme extremes[BLOCK]  # so a sampler that reports any has chunks of at most BLOCK values


cdef class Sampler:
    cdef Py_ssize_t chunk_count  # the most that one call of fill is asked for
    cdef Py_ssize_t scratch_size  # doubles of scratch that fill needs

    cdef int fill(self, Chunk* chunk) noexcept nogil


cdef inline void report_extreme(
    Chunk* chunk, Py_ssize_t index, double sign, double log_size
) noexcept nogil:
    chunk.extremes[chunk.extreme_count] = Extreme(index, sign, log_size)
    chunk.extreme_count += 1
