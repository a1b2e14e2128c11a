# The product z @ factor.T, where z has one vector a row and `factor` is a lower triangular,
# C-contiguous matrix such as a Cholesky factor. A panel is eight adjacent columns of factor.T.

from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.stdint cimport uintptr_t


cdef extern from "numerics/panel.h" nogil:
    void multiply_panel(
        const double* z, const double* panel, double* out, Py_ssize_t rows, Py_ssize_t depth,
        Py_ssize_t stride,
    )

cdef enum:
    PANEL_WIDTH = 8
    MAX_PANEL_DEPTH = 128  # From about this dimension on, the BLAS is as fast.

ctypedef void (*TriangularProduct)(
    char*, char*, char*, char*, int*, int*, double*, const double*, int*, double*, int*
) noexcept nogil


cdef inline TriangularProduct find_dtrmm() except? NULL:
    # Find the BLAS routine at run time, so that neither the build nor a draw in few dimensions has
    # to import scipy.linalg.
    from scipy.linalg import cython_blas
    capsule = cython_blas.__pyx_capi__["dtrmm"]
    cdef bytes signature = PyCapsule_GetName(capsule)
    if signature.count(b", int *") != 4:
        return NULL  # This BLAS takes 64-bit integers, so our signature does not fit it.
    return <TriangularProduct>PyCapsule_GetPointer(capsule, signature)


cdef inline void multiply_by_blas(
    TriangularProduct dtrmm, const double* factor, int dim, double* z, int rows
) noexcept nogil:
    # Overwrite z with the product. The BLAS reads matrices by column, so it sees the transpose of
    # the factor, which is upper triangular.
    cdef double one = 1.0
    dtrmm("L", "U", "T", "N", &dim, &rows, &one, factor, &dim, z, &dim)


cdef inline void multiply_by_panels(
    const double* factor, Py_ssize_t dim, const double* z, double* out, Py_ssize_t rows
) noexcept nogil:
    # Write the product to `out`, for PANEL_WIDTH <= dim <= MAX_PANEL_DEPTH. If dim is no multiple
    # of the width, the first panel takes the odd columns, since it has the fewest nonzero rows. It
    # still writes a full width, and the second panel overwrites the columns that are too many.
    cdef double memory[(MAX_PANEL_DEPTH + 1) * PANEL_WIDTH]
    cdef double* panel = <double*>((<uintptr_t>memory + 63) & ~(<uintptr_t>63))
    cdef Py_ssize_t first = 0, end = (dim - 1) % PANEL_WIDTH + 1, j, k
    while first < dim:
        for k in range(end):
            for j in range(PANEL_WIDTH):
                panel[k * PANEL_WIDTH + j] = factor[(first + j) * dim + k]
        multiply_panel(z, panel, out + first, rows, end, dim)
        first, end = end, end + PANEL_WIDTH
