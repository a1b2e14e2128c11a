from ..sampling.kernel cimport Chunk

cdef enum:
    S1, S0  # the parameterizations


cdef int fill_cms(Chunk* chunk) noexcept nogil
cdef int transform_cms(Chunk* chunk) noexcept nogil
cdef int add_drift(Chunk* chunk) noexcept nogil
