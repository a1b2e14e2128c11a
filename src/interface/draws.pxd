from cpython.object cimport PyObject

from ..bits.words cimport bitgen_t


# `owner` is the Python object behind `bits`, or NULL. Options are positions in the tuples of
# draws.pyx. The result is 0 or one of refusals.pxd. Code that Numba has cached holds these
# signatures and positions, so they never change.
cdef int draw_gennorm(
    bitgen_t* bits, PyObject* owner, double beta, double loc, double scale, int parameterization,
    int method, double* out, Py_ssize_t n,
) noexcept nogil
cdef int draw_stable(
    bitgen_t* bits, PyObject* owner, double alpha, double beta, double loc, double scale,
    int parameterization, int method, double* out, Py_ssize_t n,
) noexcept nogil
