from ..sampling.kernel cimport Chunk

cdef int skew(Chunk* chunk) noexcept nogil
