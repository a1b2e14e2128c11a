from ..sampling.kernel cimport Chunk


cdef int transform_gammas(Chunk* chunk) noexcept nogil
