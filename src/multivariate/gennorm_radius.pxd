from ..sampling.kernel cimport Chunk

cdef enum:
    # The methods of multivariate_gennorm, after "auto".
    BANDED_RADIUS = 1
    GAMMA_RADIUS
    INVERSE_RADIUS


cdef int fill_gennorm_vectors(Chunk* chunk) noexcept nogil
