from ..bits.words cimport bitgen_t
from ..sampling.kernel cimport Chunk
from ..ziggurat.band_family cimport Family

cdef Family gennorm_family


cdef int draw_banded_each(
    bitgen_t* bits, const double* beta, double* out, Py_ssize_t n, Py_ssize_t period
) noexcept nogil
cdef int fill_banded(Chunk* chunk) noexcept nogil
