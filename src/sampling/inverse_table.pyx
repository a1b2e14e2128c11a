"""The table of quantiles from which inversion.pyx draws."""

from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport calloc, free

from ..numerics.mass_keys cimport LEFT_KEY_FACTOR
from ..numerics.piecewise cimport (
    Tabulable, close_gaps, cover, end_of, free_table, new_table, octave_of,
)
from ..vector.floats cimport power_of_two
from .inversion cimport Inverse


cdef int cover_side(Inverse* inverse, double factor, int octaves) noexcept nogil:
    cdef uint64_t inner = octave_of(0.25 * factor), outer = octave_of(-0.25 * factor)
    cdef int k, status = 0
    for k in range(octaves):
        status |= cover(inverse.table, <Tabulable>inverse.quantile, inverse.shape, inner - k)
        status |= cover(inverse.table, <Tabulable>inverse.quantile, inverse.shape, outer - k)
    cdef double median = end_of(inverse.table, inner)
    close_gaps(inverse.table, inner - octaves + 1, inner, median)
    close_gaps(inverse.table, outer - octaves + 1, outer, median)
    return status


cdef void split_words(Inverse* inverse, double left_mass, double right_mass) noexcept nogil:
    cdef double total = power_of_two(64.0)
    cdef double smaller = min(left_mass, right_mass)
    cdef uint64_t fewer = <uint64_t><int64_t>(smaller * total) if smaller < 0.5 else 1ULL << 63
    if left_mass <= right_mass:
        inverse.first_right_word = fewer
        inverse.left_weight, inverse.right_weight = 1.0 / fewer, 1.0 / (total - fewer)
    else:
        inverse.first_right_word = -fewer
        inverse.all_left = 0 if fewer else ~(<uint64_t>0)
        inverse.left_weight, inverse.right_weight = 1.0 / (total - fewer), 1.0 / fewer


cdef void free_inverse(void* inverse) noexcept nogil:
    free_table((<Inverse*>inverse).table)
    free(inverse)


cdef Inverse* build_inverse(
    Tabulable quantile, const double* shape, bint mirrored, double left_mass, double right_mass,
    int octaves,
) noexcept nogil:
    # The table covers shares of a side's mass down to 2**-octaves. For smaller ones, the kernel
    # calls the quantile function. Returns NULL if memory runs out.
    cdef Inverse* inverse = <Inverse*>calloc(1, sizeof(Inverse))
    if not inverse:
        return NULL
    inverse.quantile, inverse.mirrored, inverse.table = <void*>quantile, mirrored, new_table()
    inverse.shape[0], inverse.shape[1] = shape[0], shape[1]
    split_words(inverse, left_mass, right_mass)
    cdef bint has_right = not inverse.all_left
    cdef bint has_left = not mirrored and (inverse.first_right_word or inverse.all_left)
    if (
        not inverse.table or has_right and cover_side(inverse, 1.0, octaves)
        or has_left and cover_side(inverse, LEFT_KEY_FACTOR, octaves)
    ):
        free_inverse(inverse)
        return NULL
    return inverse
