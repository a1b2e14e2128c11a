"""The driver's inner loop. No other code applies loc, scale or the drift to a standard value."""

from cpython.time cimport monotonic_ns
from libc.math cimport copysign
from libc.stdint cimport int64_t

from ..bits.words cimport bitgen_t
from ..numerics.strided cimport gather, scatter
from ..vector.elementary cimport exp, log
from ..vector.floats cimport BLOCK, SMALLEST
from .sampler cimport Extreme

cdef enum:
    CHUNKS_PER_CLOCK = 64
    NANOSECONDS_PER_TURN = 50000000


cdef void add_drift(const Job* job, double* x, Py_ssize_t count) noexcept nogil:
    cdef const double* drift = job.values[DRIFT]
    cdef const double* scale = job.values[SCALE]
    cdef double shift
    cdef Py_ssize_t i
    if job.placement_varies:
        for i in range(count):
            x[i] += drift[i] * log(max(scale[i], SMALLEST))
    else:
        shift = drift[0] * log(max(scale[0], SMALLEST))
        for i in range(count):
            x[i] += shift


cdef void shift_and_scale(const Job* job, double* x, Py_ssize_t count) noexcept nogil:
    cdef const double* loc = job.values[LOC]
    cdef const double* scale = job.values[SCALE]
    cdef const double* unit = job.values[UNIT]
    cdef double one_loc = loc[0], one_scale = scale[0], one_unit = unit[0]
    cdef Py_ssize_t i
    if job.placement_varies:
        for i in range(count):
            x[i] = placed(loc[i], scale[i], unit[i], x[i])
    elif one_loc != 0.0 or one_scale != 1.0 or one_unit != 1.0:
        for i in range(count):
            x[i] = placed(one_loc, one_scale, one_unit, x[i])


cdef double place_extreme(const Job* job, const Extreme* extreme) noexcept nogil:
    cdef Py_ssize_t i = extreme.index if job.placement_varies else 0
    cdef double scale = job.values[SCALE][i] * job.values[UNIT][i]
    cdef double large = copysign(exp(extreme.log_size + log(scale)), extreme.sign)
    return job.values[LOC][i] + (large + scale * job.chunk.out[extreme.index])


cdef void place(Job* job, Py_ssize_t count) noexcept nogil:
    # Turn the chunk's standard values x into loc + scale * unit * (x + drift * log(scale)).
    cdef double result[BLOCK]
    cdef Chunk* chunk = &job.chunk
    cdef Py_ssize_t k
    if job.is_array[DRIFT] or job.values[DRIFT][0] != 0.0:
        add_drift(job, chunk.out, count)
    for k in range(chunk.extreme_count):
        result[k] = place_extreme(job, chunk.extremes + k)
    shift_and_scale(job, chunk.out, count)
    for k in range(chunk.extreme_count):
        chunk.out[chunk.extremes[k].index] = result[k]


cdef int advance(Sampler sampler, Job* job) noexcept nogil:
    # Fill chunks until the end, or for about 50 ms, after which the caller looks for Ctrl-C.
    cdef Chunk* chunk = &job.chunk
    cdef Py_ssize_t offset, values, chunks = 0
    cdef int64_t deadline = 0
    cdef int k, status
    while job.position < job.stop:
        chunk.count = min(sampler.chunk_count, job.stop - job.position)
        chunk.extreme_count = 0
        values = chunk.count * job.width
        offset = (job.position - job.out_start) * job.width
        for k in range(job.operands):
            if job.is_array[k]:
                gather(&job.source[k], job.position, job.values[k], chunk.count)
        chunk.out = job.staging if job.staging else <double*>job.target.data + offset
        status = sampler.fill(chunk)
        if status:
            return status
        place(job, values)
        if job.staging:
            scatter(&job.target, offset, chunk.single, job.staging, values)
        job.position += chunk.count
        chunks += 1
        if chunks % CHUNKS_PER_CLOCK == 0 or values > 16 * BLOCK:
            if not deadline:
                deadline = monotonic_ns() + NANOSECONDS_PER_TURN
            elif monotonic_ns() >= deadline:
                break
    return 0


cdef int draw_with_scalars(
    Sampler sampler, bitgen_t* bits, const Scalars* scalars, double* out, Py_ssize_t n
) noexcept nogil:
    # The same for compiled callers: a sampler of values that needs no scratch, into plain memory.
    cdef Scalars own = scalars[0]
    cdef Job job
    cdef Chunk* chunk = &job.chunk
    cdef int status
    job.values[LOC], job.values[SCALE] = &own.loc, &own.scale
    job.values[DRIFT], job.values[UNIT] = &own.drift, &own.unit
    job.is_array[DRIFT] = job.placement_varies = chunk.varies = chunk.single = False
    chunk.parameter[0], chunk.parameter[1] = &own.first, &own.second
    chunk.bits, chunk.out = bits, out
    while n:
        chunk.count, chunk.extreme_count = min(sampler.chunk_count, n), 0
        status = sampler.fill(chunk)
        if status:
            return status
        place(&job, chunk.count)
        chunk.out += chunk.count
        n -= chunk.count
    return 0
