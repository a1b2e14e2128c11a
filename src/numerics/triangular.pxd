# Rows times the transpose of a lower triangular, C-contiguous factor.

from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.stdint cimport uintptr_t


cdef extern from "numerics/panel.h" nogil:
    void multiply_panel(
        const double* z, const double* panel, double* out, Py_ssize_t rows, Py_ssize_t depth,
        Py_ssize_t stride,
    )

cdef enum:
    PANEL_WIDTH = 8
    MAX_PANEL_DEPTH = 128  # from about here on the BLAS is as fast

ctypedef void (*TriangularProduct)(
    char*, char*, char*, char*, int*, int*, double*, const double*, int*, double*, int*
) noexcept nogil


cdef inline TriangularProduct find_dtrmm() except? NULL:
    # Looked up at run time, so that neither the build nor a small dimension needs scipy.linalg.
    from scipy.linalg import cython_blas
    capsule = cython_blas.__pyx_capi__["dtrmm"]
    cdef bytes signature = PyCapsule_GetName(capsule)
    if signature.count(b", int *") != 4:
        return NULL  # a BLAS with 64-bit integers
    return <TriangularProduct>PyCapsule_GetPointer(capsule, signature)


cdef inline void multiply_by_blas(
    TriangularProduct dtrmm, const double* factor, int dim, double* z, int rows
) noexcept nogil:
    # In place. To Fortran, the factor is upper triangular and transposed.
    cdef double one = 1.0
    dtrmm("L", "U", "T", "N", &dim, &rows, &one, factor, &dim, z, &dim)


cdef inline void multiply_by_panels(
    const double* factor, Py_ssize_t dim, const double* z, double* out, Py_ssize_t rows
) noexcept nogil:
    # For PANEL_WIDTH <= dim <= MAX_PANEL_DEPTH. Columns left over make the first, shallowest panel,
    # whose surplus the second one overwrites.
    cdef double memory[(MAX_PANEL_DEPTH + 1) * PANEL_WIDTH]
    cdef double* panel = <double*>((<uintptr_t>memory + 63) & ~(<uintptr_t>63))
    cdef Py_ssize_t first = 0, end = (dim - 1) % PANEL_WIDTH + 1, j, k
    while first < dim:
        for k in range(end):
            for j in range(PANEL_WIDTH):
                panel[k * PANEL_WIDTH + j] = factor[(first + j) * dim + k]
        multiply_panel(z, panel, out + first, rows, end, dim)
        first, end = end, end + PANEL_WIDTH
