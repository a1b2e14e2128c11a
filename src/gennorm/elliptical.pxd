cimport numpy as cnp

from ..numerics.triangular cimport TriangularProduct
from ..sampling.sampler cimport Chunk, Sampler
from .ziggurat cimport Ziggurat


cdef inline double displace(double mean, double radius, double direction) noexcept nogil:
    # A singular matrix can make a coordinate of the direction 0. It must not become NaN when the
    # radius overflows.
    return mean + (radius * direction if direction != 0.0 else 0.0)


cdef class Elliptical(Sampler):
    cdef cnp.ndarray mean_array, factor_array
    cdef const double* mean
    cdef const double* factor
    cdef Py_ssize_t dim
    cdef bint diagonal
    cdef bint on_sphere  # each normal vector is divided by its norm
    cdef bint by_angle  # in two dimensions, `draw_radii` gives the direction too
    cdef Ziggurat normals
    cdef TriangularProduct dtrmm

    cdef int draw_radii(self, Chunk* chunk, double* radius, double* turn) noexcept nogil
    cdef int draw_columns(self, Chunk* chunk, double* radius, const double* turn) noexcept nogil
    cdef void combine_columns(self, Chunk* chunk, const double* radius) noexcept nogil
    cdef int fill_rows(self, Chunk* chunk, double* radius) noexcept nogil
    cdef int fill(self, Chunk* chunk) noexcept nogil
