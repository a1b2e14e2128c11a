from ..bits.words cimport bitgen_t
from ..sampling.sampler cimport Chunk, Sampler
from .tail cimport Tail

cdef enum:
    LAYERS = 2048  # more would overflow the first-level cache; fewer need more wedge tests

cdef struct Layers:
    # Layer i is edge[i] wide, and lies between height[i] and height[i + 1]. Layer 0 is the base
    # with its tail, as wide as a rectangle of the same area.
    double edge[LAYERS + 1]
    double height[LAYERS + 1]
    Tail tail


cdef class Ziggurat(Sampler):
    cdef Layers layers

    cdef int fill(self, Chunk* chunk) noexcept nogil
    cdef int draw(self, bitgen_t* bits, double* out, Py_ssize_t count) noexcept nogil
