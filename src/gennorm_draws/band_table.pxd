from libc.stdint cimport uint64_t

from ..vector.floats cimport BITS_OF_ONE, as_bits
from ..ziggurat.band_family cimport Band


cdef extern from *:
    const double LOWEST_BANDED_BETA "0.1"

cdef enum:
    BAND_SHIFT = 44  # the top 8 bits of the mantissa of 1 + a count: 256 bands an octave
    BANDS = 865  # up to a = 1 / LOWEST_BANDED_BETA

cdef struct PowerBand:
    Band head
    double least_a, most_a
    # In the variable t = x**(1 / most_a), the tail's envelope starts at `tail_energy` with a height
    # of most_a * exp(tail_log_height), and falls exponentially at `tail_rate`.
    double tail_energy, tail_log_height, tail_rate


cdef inline uint64_t band_index(double beta) noexcept nogil:
    return (as_bits(1.0 + 1.0 / beta) - BITS_OF_ONE) >> BAND_SHIFT


cdef Band* build_band(uint64_t index) noexcept nogil
