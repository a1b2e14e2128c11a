"""Sampling by inversion for powers of a gamma variable: gennorm itself, and a vector's radius."""

cimport cython

from ..gamma.quantile cimport sample_roots
from ..numerics.piecewise cimport Samples, Tabulable
from ..sampling.inversion cimport InverseSampler


@cython.internal
cdef class RootPower(Tabulable):
    """x**shape[1], where x is a quantile of the gamma law of shape[0]."""

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        sample_roots(shape[0], shape[1], samples)


cdef class GammaPowerInverse(InverseSampler):
    """Draws Gamma(a)**power, with a random sign if ``symmetric``."""

    def __init__(self, double a, double power, bint symmetric):
        self.quantile = RootPower()
        self.quantile.min_depth = 2
        self.shape[0], self.shape[1], self.mirrored = a, power, symmetric
        self.build(0.5 if symmetric else 0.0, 0.5 if symmetric else 1.0, 64)
