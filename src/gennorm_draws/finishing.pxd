from ..sampling.kernel cimport Chunk

cdef int apply_unit(Chunk* chunk) noexcept nogil
cdef int apply_units(Chunk* chunk) noexcept nogil
cdef int fold(Chunk* chunk) noexcept nogil
