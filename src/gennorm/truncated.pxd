from ..sampling.sampler cimport Chunk
from .units cimport Parameterization

cdef enum:
    BETA, LOW, HIGH, LOC, SCALE


cdef void narrow_to_floats(double* low, double* high) noexcept nogil
cdef int draw_under_envelope(
    const Chunk* chunk, Py_ssize_t index, Parameterization kind, Py_ssize_t count, double* out
) noexcept nogil
