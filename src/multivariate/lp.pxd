from ..sampling.kernel cimport Chunk

cdef int fill_lp_from_tables(Chunk* chunk) noexcept nogil
cdef int fill_lp_in_logarithms(Chunk* chunk) noexcept nogil
