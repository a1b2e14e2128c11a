"""Sampling by inversion for powers of a gamma variable: gennorm itself, and a vector's radius."""

cimport cython

from ..gamma.quantile cimport sample_roots
from ..numerics.piecewise cimport Samples, Tabulable
from ..sampling.inverse_table cimport build_inverse


@cython.internal
cdef class RootPower(Tabulable):
    """x**shape[1], where x is a quantile of the gamma law of shape[0]."""

    cdef void sample(self, const double* shape, Samples* samples) noexcept nogil:
        sample_roots(shape[0], shape[1], samples)


cdef Tabulable ROOT_POWER = RootPower()
ROOT_POWER.min_depth = 2


cdef void* build_power_inverse(const double* key) noexcept nogil:
    # The table of Gamma(key[0])**key[1], with a random sign if key[2] is set.
    cdef double left_mass = 0.5 if key[2] else 0.0
    return build_inverse(ROOT_POWER, key, key[2] != 0.0, left_mass, 1.0 - left_mass, 64)
