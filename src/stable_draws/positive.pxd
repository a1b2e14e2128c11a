from ..sampling.kernel cimport Chunk

cdef int fill_positive_stable(Chunk* chunk) noexcept nogil
