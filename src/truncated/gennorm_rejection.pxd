from ..sampling.kernel cimport Chunk
from ..vector.floats cimport BLOCK

cdef enum:
    TRUNCATED_CHUNK = 4 * BLOCK


cdef int fill_truncated_gennorm(Chunk* chunk) noexcept nogil
