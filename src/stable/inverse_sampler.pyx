"""Sampling a stable law by inversion, from a table of its quantiles."""

cimport cython

from ..numerics.piecewise cimport Samples, Tabulable
from ..sampling.inversion cimport InverseSampler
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
    """The table of one law. ``centred`` means S0."""

    def __init__(self, double alpha, double beta, bint centred):
        cdef QuantileNodes nodes = QuantileNodes()
        cdef Law law
        make_law(&law, alpha, beta)
        nodes.centred = centred or alpha == 1.0
        self.quantile, self.mirrored = nodes, law.shift.hi == 0.0
        self.shape[0], self.shape[1] = alpha, beta
        self.build(law.left_mass, law.right_mass, SAMPLER_OCTAVES)
