from ..sampling.kernel cimport Chunk

cdef int fill_stable_vectors(Chunk* chunk) noexcept nogil
cdef int mix_normal_vectors(Chunk* chunk) noexcept nogil
