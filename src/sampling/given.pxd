# For rvs_method="scipy", NumPy draws two arrays of variates, and a stage only transforms them. They
# reach the stage in the place of a bit generator's state.

from .kernel cimport Chunk

cdef struct Variates:
    const double* first
    const double* second


cdef inline Variates take_variates(Chunk* chunk) noexcept nogil:
    # Those of this chunk.
    cdef Variates* remaining = <Variates*>chunk.bits.state
    cdef Variates taken = remaining[0]
    remaining.first += chunk.count
    remaining.second += chunk.count
    return taken
