from ..sampling.kernel cimport Chunk

cdef int fill_by_gammas(Chunk* chunk) noexcept nogil
