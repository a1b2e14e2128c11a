from ..bits.words cimport bitgen_t
from ..numerics.strided cimport Strided
from .sampler cimport MAX_PARAMETERS, Chunk, Sampler

cdef enum:
    # The operands of a job: the fields of a plan that place a value, then its parameters.
    LOC = 0
    SCALE = 1
    DRIFT = 2
    UNIT = 3
    FIRST_PARAMETER = 4
    MAX_OPERANDS = FIRST_PARAMETER + MAX_PARAMETERS

cdef struct Job:
    Chunk chunk
    # An item is a value or a vector. Items `position` to `stop` of the plan remain to be drawn,
    # and the target begins at item `out_start`.
    Py_ssize_t position, stop, out_start
    Py_ssize_t width  # values in an item
    int operands
    bint is_array[MAX_OPERANDS]
    Strided source[MAX_OPERANDS]  # where each array lies
    double* values[MAX_OPERANDS]  # each operand for the current chunk
    bint placement_varies  # one of the first four is an array, so `values` has a run of each
    Strided target
    double* staging  # NULL where the sampler writes straight into the target

cdef struct Scalars:
    # The operands of a draw, in their order, if none is an array.
    double loc, scale, drift, unit
    double first, second


cdef inline double placed(double loc, double scale, double unit, double x) noexcept nogil:
    return loc + scale * (unit * x)


cdef int advance(Sampler sampler, Job* job) noexcept nogil
cdef int draw_with_scalars(
    Sampler sampler, bitgen_t* bits, const Scalars* scalars, double* out, Py_ssize_t n
) noexcept nogil
