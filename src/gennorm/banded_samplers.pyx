"""The samplers on the banded ziggurat."""

from libc.stdlib cimport free

from ..sampling.sampler cimport Chunk, Sampler
from ..vector.floats cimport BLOCK
from .banded cimport draw_banded, draw_banded_each
from .bands cimport (
    BAND_LAYERS, BANDS, LOWEST_BANDED_BETA, OWN_TABLE_FROM, Band, band_index, build_band,
)

LOWEST_BETA = LOWEST_BANDED_BETA
BULK = OWN_TABLE_FROM
MOST_BYTES = BANDS * sizeof(Band)  # once every band has been used


cdef class Banded(Sampler):
    """Takes the parameter beta, which is at least LOWEST_BETA."""

    def __cinit__(self):
        self.chunk_count = 2048

    def __reduce__(self):
        return Banded, ()

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        if chunk.varies:
            return draw_banded_each(
                chunk.bits, chunk.parameter[0], chunk.out, chunk.count, chunk.period
            )
        return draw_banded(chunk.bits, chunk.parameter[0][0], chunk.out, chunk.count)


cdef class BandedOrElse(Sampler):
    """Takes an array of beta, and leaves the shapes below LOWEST_BETA to another sampler."""

    cdef Sampler other

    def __init__(self, Sampler other not None):
        self.other = other

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        cdef double beta[BLOCK]
        cdef double x[BLOCK]
        cdef Py_ssize_t place[BLOCK]
        cdef const double* given = chunk.parameter[0]
        cdef double* out = chunk.out
        cdef Py_ssize_t i, n = chunk.count, low = 0, placed = 0
        for i in range(n):  # the low shapes first, in their order
            place[low] = i
            low += given[i] < LOWEST_BANDED_BETA
        for i in range(n):
            if given[i] >= LOWEST_BANDED_BETA:
                place[low + placed] = i
                placed += 1
        for i in range(n):
            beta[i] = given[place[i]]
        cdef int status = draw_banded_each(chunk.bits, beta + low, x + low, n - low)
        if low and not status:
            chunk.count, chunk.out, chunk.parameter[0] = low, x, beta
            status = self.other.fill(chunk)
            chunk.count, chunk.out, chunk.parameter[0] = n, out, given
        for i in range(chunk.extreme_count):
            chunk.extremes[i].index = place[chunk.extremes[i].index]
        for i in range(n):
            out[place[i]] = x[i]
        return status


def describe_band(double beta):
    """The table of a shape's band as a dict, for tests."""
    cdef Band* band = build_band(band_index(beta)) if beta >= LOWEST_BANDED_BETA else NULL
    if not band:
        raise ValueError(f"there is no band for beta={beta}")
    try:
        return {
            "entry": [band.entry[i] for i in range(BAND_LAYERS)],
            "bottom": [band.bottom[i] for i in range(BAND_LAYERS)],
            "area": band.layers.area,
            "base": [band.layers.base[0]],
            "a": (band.least_a, band.most_a),
            "tail": (band.tail_energy, band.tail_log_height, band.tail_rate),
        }
    finally:
        free(band)
