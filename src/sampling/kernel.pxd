# What a kernel is given. A draw is made a chunk at a time, by the stages that its recipe lists.

from ..bits.words cimport bitgen_t
from ..numerics.lazy_table cimport LazyTable
from ..numerics.triangular cimport TriangularProduct
from ..vector.floats cimport BLOCK

cdef enum:
    MAX_PARAMETERS = 6
    MAX_STAGES = 3
    MAX_TABLES = 2
    LONG_CHUNK = 8 * BLOCK  # for kernels so fast that the work of a call would show

# The first stage writes standard values to chunk.out, and later ones change them. A stage returns
# 0, STUCK or NO_MEMORY.
ctypedef int (*Stage)(Chunk* chunk) noexcept nogil

cdef struct Frame:
    # The space of a vector sampler.
    Py_ssize_t dim  # 0 for a sampler of single values
    const double* mean
    const double* factor  # C-contiguous: a lower triangular matrix, or the vector of a diagonal one
    bint diagonal
    bint is_cov  # the factor is a root of the covariance, and not of the scatter
    TriangularProduct dtrmm  # NULL unless the BLAS multiplies by the factor

cdef struct Recipe:
    # How one draw is made. It never changes while the draw runs, so threads share it.
    int stages
    Stage stage[MAX_STAGES]
    Py_ssize_t chunk_count  # the most items in a chunk; streams depend on it
    Py_ssize_t scratch_size  # doubles of scratch that the stages need
    int parameterization, method  # positions in the sampler's lists
    bint solid  # for l_p: the ball, and not the sphere
    double unit  # a factor of all standard values, where a stage calls for one
    double power  # likewise an exponent
    # For a stage that rejects: the kernel of its candidates, the most that it draws at a time,
    # whether its parameters vary, and how many candidates an accepted value is worth.
    Stage proposal
    Py_ssize_t proposal_count
    bint proposal_varies
    Py_ssize_t worst_odds
    const Frame* frame

cdef struct Extreme:
    # A standard value that a double may not hold: chunk.out[index] + sign * exp(log_size).
    # It is scaled in logarithms, since the scaled value may well be in range.
    Py_ssize_t index
    double sign, log_size

cdef struct Chunk:
    const Recipe* recipe
    const void* table[MAX_TABLES]  # those that the sampler has asked for
    LazyTable* own_table  # NULL unless a stage with scratch makes one, which lasts for the job
    bitgen_t* bits
    Py_ssize_t count  # items: values, or vectors for a vector sampler
    double* out
    const double* parameter[MAX_PARAMETERS]
    bint varies  # if so, each parameter has `count` values; otherwise each has one
    Py_ssize_t period  # the first parameter repeats after this many values; 0 if that is unknown
    const double* loc
    const double* scale
    bint placement_varies  # as `varies`, for loc and scale
    bint single  # the result will be rounded to float32
    double* scratch
    Py_ssize_t extreme_count
    Extreme extremes[BLOCK]  # so a stage that reports any needs chunks of at most BLOCK values


cdef inline void report_extreme(
    Chunk* chunk, Py_ssize_t index, double sign, double log_size
) noexcept nogil:
    chunk.extremes[chunk.extreme_count] = Extreme(index, sign, log_size)
    chunk.extreme_count += 1
