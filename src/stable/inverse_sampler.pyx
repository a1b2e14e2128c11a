"""Sampling a stable law by inversion, from a table of its quantiles."""

cimport cython

from ..numerics.piecewise cimport Samples, Tabulable
from ..sampling.driver cimport Chunk
from ..sampling.inversion cimport InverseSampler
from .angles cimport drift_at_one
from .law cimport Law, make_law
from .quantiles cimport sample_quantiles

cdef enum:
    SAMPLER_OCTAVES = 24  # one value in 16 million is solved for directly


@cython.internal
cdef class QuantileNodes(Tabulable):
    cdef bint centred

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        sample_quantiles(shape, self.centred, samples)


cdef class StableInverse(InverseSampler):
    """Takes the parameter scale. ``centred`` means S0."""

    cdef bint drifts

    def __init__(self, double alpha, double beta, bint centred):
        cdef QuantileNodes nodes = QuantileNodes()
        cdef Law law
        make_law(&law, alpha, beta)
        nodes.centred = centred or alpha == 1.0
        self.quantile, self.mirrored = nodes, law.shift.hi == 0.0
        self.shape[0], self.shape[1] = alpha, beta
        self.drifts = alpha == 1.0 and not centred
        self.build(law.left_mass, law.right_mass, SAMPLER_OCTAVES)

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef const double* scale = chunk.parameter[0]
        cdef double* out = chunk.out
        cdef double beta = self.shape[1]
        cdef Py_ssize_t i, n = chunk.count
        InverseSampler.fill(self, chunk)
        for i in range(n if self.drifts else 0):
            out[i] += drift_at_one(beta, scale[i])
        for i in range(n if chunk.varies[0] or scale[0] != 1.0 else 0):
            out[i] *= scale[i]
        return 0
