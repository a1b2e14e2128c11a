from ..sampling.kernel cimport Chunk
from .tail cimport Tail

cdef enum:
    LAYERS = 2048  # more would overflow the first-level cache; fewer need more wedge tests

cdef struct Stack:
    # Layer i is edge[i] wide, and lies between height[i] and height[i + 1]. Layer 0 is the base
    # with its tail, as wide as a rectangle of the same area.
    double edge[LAYERS + 1]
    double height[LAYERS + 1]
    Tail tail


cdef int fill_ziggurat(Chunk* chunk) noexcept nogil
