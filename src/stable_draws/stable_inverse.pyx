"""Sampling a stable law by inversion, from a table of its quantiles."""

cimport cython

from ..numerics.piecewise cimport Samples, Tabulable
from ..sampling.inverse_table cimport build_inverse
from ..stable.law cimport Law, make_law
from ..stable.quantiles cimport sample_quantiles

cdef enum:
    SAMPLER_OCTAVES = 24  # one value in 16 million is solved for directly


@cython.internal
cdef class QuantileNodes(Tabulable):
    cdef bint centred

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        sample_quantiles(shape, self.centred, samples)


cdef QuantileNodes S0_NODES = QuantileNodes(), S1_NODES = QuantileNodes()
S0_NODES.centred = True


cdef void* build_stable_inverse(const double* key) noexcept nogil:
    # The key is alpha, beta, and whether the law is in S0.
    cdef void* nodes = <void*>S0_NODES if key[2] or key[0] == 1.0 else <void*>S1_NODES
    cdef Law law
    make_law(&law, key[0], key[1])
    return build_inverse(
        <Tabulable>nodes, key, law.shift.hi == 0.0, law.left_mass, law.right_mass, SAMPLER_OCTAVES
    )
