from .kernel cimport Chunk


cdef int fill_numpy_uniforms(Chunk* chunk) noexcept nogil
cdef int to_exponentials(Chunk* chunk) noexcept nogil
