from ..sampling.kernel cimport Chunk
from .tail cimport Tail

cdef struct Rectangle:
    double beta, corner, width, stretch
    double energy  # corner**beta
    Tail tail


cdef inline double cap_floor(const Rectangle* box, double density) noexcept nogil:
    # The height of the lower edge of the rotated cap, given the density at the point it came from.
    return 1.0 - box.stretch * (density - 1.0)


cdef void densities(const Rectangle* box, const double* x, double* out, Py_ssize_t n) noexcept nogil
cdef int fill_monty_python(Chunk* chunk) noexcept nogil
