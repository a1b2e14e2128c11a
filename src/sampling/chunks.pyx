"""The inner loop of every draw. It alone applies loc and scale to a standard value."""

from cpython.time cimport monotonic_ns
from libc.math cimport copysign
from libc.stdint cimport int64_t

from ..numerics.strided cimport gather, scatter
from ..vector.elementary cimport exp, log
from ..vector.floats cimport BLOCK
from .kernel cimport Extreme

cdef enum:
    NANOSECONDS_PER_TURN = 50000000


cdef inline void shift_and_scale(Chunk* chunk) noexcept nogil:
    cdef const double* loc = chunk.loc
    cdef const double* scale = chunk.scale
    cdef double* x = chunk.out
    cdef double one_loc = loc[0], one_scale = scale[0]
    cdef Py_ssize_t i
    if chunk.placement_varies:
        for i in range(chunk.count):
            x[i] = loc[i] + scale[i] * x[i]
    else:
        for i in range(chunk.count):
            x[i] = one_loc + one_scale * x[i]


cdef double place_extreme(const Chunk* chunk, const Extreme* extreme) noexcept nogil:
    cdef Py_ssize_t i = extreme.index if chunk.placement_varies else 0
    cdef double large = copysign(exp(extreme.log_size + log(chunk.scale[i])), extreme.sign)
    return chunk.loc[i] + (large + chunk.scale[i] * chunk.out[extreme.index])


cdef void place_chunk(Chunk* chunk) noexcept nogil:
    cdef double placed[BLOCK]
    cdef Py_ssize_t k
    for k in range(chunk.extreme_count):
        placed[k] = place_extreme(chunk, chunk.extremes + k)
    if not is_standard(chunk):
        shift_and_scale(chunk)
    for k in range(chunk.extreme_count):
        chunk.out[chunk.extremes[k].index] = placed[k]


cdef int advance(Job* job) noexcept nogil:
    # Fill chunks until the end, or for about 50 ms, after which Python may handle signals.
    cdef Chunk* chunk = &job.chunk
    cdef Py_ssize_t offset, values
    # A chunk may take a microsecond or fifty milliseconds, so the clock is read after each but the
    # last. A short draw never reads it.
    cdef bint is_long = job.stop - job.position > chunk.recipe.chunk_count
    cdef int64_t deadline = monotonic_ns() + NANOSECONDS_PER_TURN if is_long else 0
    cdef int k, status
    while job.position < job.stop:
        chunk.count = min(chunk.recipe.chunk_count, job.stop - job.position)
        values = chunk.count * job.width
        offset = (job.position - job.out_start) * job.width
        for k in range(job.arrays):
            gather(&job.source[k], job.position, job.gathered[k], chunk.count)
        chunk.out = job.staging if job.staging else <double*>job.target.data + offset
        status = draw_chunk(chunk)
        if status:
            return status
        if job.staging:
            scatter(&job.target, offset, chunk.single, job.staging, values)
        job.position += chunk.count
        if job.position < job.stop and monotonic_ns() >= deadline:
            break
    return 0
