"""The base class of all samplers."""

from ..bits.words cimport STUCK
from ..vector.floats cimport BLOCK


cdef class Sampler:
    """Turns random words into standard values. It never changes once made, so threads share it."""

    def __cinit__(self):
        self.chunk_count = BLOCK

    def __call__(self):
        """Itself. So a sampler that can be pickled may stand as a plan's ``make_sampler``."""
        return self

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        # Subclasses write chunk.out and return 0, or return STUCK or NO_MEMORY.
        return STUCK
