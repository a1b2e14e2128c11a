from ..bits.words cimport bitgen_t

cdef enum:
    MAX_PARAMETERS = 5

cdef struct Chunk:
    bitgen_t* bits
    Py_ssize_t count  # values, or vectors for a vector sampler
    double* out
    const double* parameter[MAX_PARAMETERS]  # `count` values each
    bint varies[MAX_PARAMETERS]  # false for a scalar, whose set-up can be done once
    bint single  # the result will be rounded to float32
    double* scratch


cdef class Sampler:
    cdef Py_ssize_t chunk_count  # the most that one call of fill is asked for
    cdef Py_ssize_t scratch_size  # doubles of scratch that fill needs

    cdef int fill(self, Chunk* chunk) noexcept nogil
