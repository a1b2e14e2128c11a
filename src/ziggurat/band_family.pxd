from libc.stdint cimport uint64_t

from ..bits.words cimport NO_MEMORY, bitgen_t
from ..sampling.atomics cimport published
from .layers cimport Density, Layers, draw_from_layers

cdef enum:
    BAND_LAYERS = 1024

cdef struct Band:
    # The start of a band's table. Each family adds what its density and its tail need.
    uint64_t entry[BAND_LAYERS]
    double bottom[BAND_LAYERS]
    Layers layers

cdef struct Member:
    # One law of a band. The family's `Density` gets it as `law`.
    const Band* band
    double shape

cdef struct Family:
    # Laws with one shape that are symmetric about 0.
    void** bands  # each is NULL until it is first needed
    Band* (*build)(uint64_t index) noexcept nogil  # with `new_band`; returns NULL if it fails
    void (*find_indices)(const double* shape, Py_ssize_t n, uint64_t* index) noexcept nogil
    Density density


cdef Band* new_band(size_t size) noexcept nogil
cdef const Band* first_use(const Family* family, uint64_t index) noexcept nogil
cdef int draw_from_bands(
    const Family* family, bitgen_t* bits, const double* shape, double* out, Py_ssize_t n,
    Py_ssize_t period,
) noexcept nogil


cdef inline const Band* band_at(const Family* family, uint64_t index) noexcept nogil:
    # NULL if memory runs out.
    cdef const Band* band = <const Band*>published(&family.bands[index])
    return band if band else first_use(family, index)


cdef inline Density density_of(const Family* family, const Member* member) noexcept nogil:
    cdef Density density = family.density
    density.law = member
    return density


cdef inline int draw_from_band(
    const Family* family, uint64_t index, bitgen_t* bits, double shape, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Member member = Member(band_at(family, index), shape)
    cdef Density density = density_of(family, &member)
    if not member.band:
        return NO_MEMORY
    return draw_from_layers(&member.band.layers, &density, bits, out, n)
