"""The base class of all samplers, and the absolute value of one."""

from libc.math cimport fabs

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


cdef class Folded(Sampler):
    """The absolute values of a sampler that is symmetric about 0."""

    cdef Sampler symmetric

    def __init__(self, Sampler symmetric not None):
        self.symmetric = symmetric
        self.chunk_count, self.scratch_size = symmetric.chunk_count, symmetric.scratch_size

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef double* x = chunk.out
        cdef Py_ssize_t i
        cdef int status = self.symmetric.fill(chunk)
        for i in range(chunk.count):
            x[i] = fabs(x[i])
        for i in range(chunk.extreme_count):
            chunk.extremes[i].sign = 1.0
        return status
