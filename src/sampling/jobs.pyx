"""Carries out a decision without the GIL: borrows its tables, and lays out its memory."""

from libc.stdlib cimport free, malloc

from ..bits.words cimport NO_MEMORY, bitgen_t
from ..numerics.lazy_table cimport free_lazy_table
from ..numerics.strided cimport period_of
from ..vector.floats cimport BLOCK
from .chunks cimport Job, advance, draw_chunk
from .kernel cimport MAX_PARAMETERS, MAX_TABLES, Chunk
from .sampler cimport BAD_COUNT, Decision, Request, Sampler, decide
from .table_cache cimport Loan, borrow, give_back, seems_kept

cdef enum:
    SMALL_MEMORY = 4 * BLOCK  # doubles; a job that needs more allocates them

cdef struct Resources:
    Loan loan[MAX_TABLES]
    double loc, scale  # where they are not arrays
    double* allocated
    double small[SMALL_MEMORY]


cdef bint is_ready(const Decision* decision) noexcept nogil:
    # Whether no table has to be built, which would take milliseconds.
    cdef int k
    for k in range(MAX_TABLES):
        if decision.order[k].cache and not seems_kept(&decision.order[k]):
            return False
    return True


cdef inline bint needs_tables(const Decision* decision) noexcept nogil:
    return decision.order[0].cache != NULL or decision.order[1].cache != NULL


cdef void give_tables_back(
    const Decision* decision, const Resources* resources, int count
) noexcept nogil:
    cdef int k
    for k in range(count):
        if decision.order[k].cache:
            give_back(&decision.order[k], &resources.loan[k])


cdef int borrow_tables(const Decision* decision, Chunk* chunk, Resources* resources) noexcept nogil:
    # Returns 0, after which the tables must be given back, or NO_MEMORY.
    cdef int k
    for k in range(MAX_TABLES):
        if decision.order[k].cache:
            if borrow(&decision.order[k], &resources.loan[k]):
                give_tables_back(decision, resources, k)
                return NO_MEMORY
            chunk.table[k] = resources.loan[k].table
    return 0


cdef inline void start_chunks(
    Sampler sampler, const double* parameter, const Decision* decision, Chunk* chunk,
    Resources* resources,
) noexcept nogil:
    # Set a chunk up for scalar parameters.
    cdef int k, shapes = sampler.shapes
    for k in range(MAX_PARAMETERS):
        chunk.parameter[k] = parameter + k
    resources.loc, resources.scale = 0.0, 1.0
    if sampler.parameters > shapes:
        resources.loc = parameter[shapes] or decision.zero
        resources.scale = parameter[shapes + 1]
    chunk.recipe, chunk.loc, chunk.scale = &decision.recipe, &resources.loc, &resources.scale
    chunk.varies, chunk.placement_varies, chunk.period = False, False, 0
    chunk.own_table = NULL


cdef double* make_runs(
    Sampler sampler, int arrays, Job* job, double* memory, Py_ssize_t count
) noexcept nogil:
    # Beside an array, a scalar is repeated for each item of a chunk. Returns the unused memory.
    cdef Chunk* chunk = &job.chunk
    cdef const double** operand
    cdef Py_ssize_t i
    cdef int k, shapes = sampler.shapes
    chunk.varies, chunk.placement_varies = arrays & ((1 << shapes) - 1) != 0, arrays >> shapes != 0
    for k in range(sampler.parameters):
        if not (chunk.varies if k < shapes else chunk.placement_varies):
            continue
        operand = &chunk.parameter[k] if k < shapes else &chunk.loc if k == shapes else &chunk.scale
        if arrays >> k & 1:
            job.gathered[job.arrays] = memory
            job.arrays += 1
        else:
            for i in range(count):
                memory[i] = operand[0][0]
        operand[0], memory = memory, memory + count
    if arrays & 1:
        chunk.period = period_of(&job.source[0])
    return memory


cdef int open_job(
    Sampler sampler, const Request* request, const Decision* decision, Job* job,
    Resources* resources,
) noexcept nogil:
    # The caller has set the job's range, sources, target and precision. Returns 0, after which
    # `close_job` must follow, or NO_MEMORY.
    cdef Py_ssize_t count = min(decision.recipe.chunk_count, job.stop - job.position)
    job.width, job.arrays = request.frame.dim if request.frame else 1, 0
    cdef bint direct = not job.chunk.single and job.target.axes == 1
    cdef Py_ssize_t staged = 0 if direct else count * job.width
    cdef Py_ssize_t needed = staged + decision.recipe.scratch_size
    needed += count * sampler.parameters if request.arrays else 0
    cdef double* memory = resources.small
    resources.allocated = NULL
    if needed > SMALL_MEMORY:
        memory = resources.allocated = <double*>malloc(needed * sizeof(double))
    if not memory or borrow_tables(decision, &job.chunk, resources):
        free(resources.allocated)
        return NO_MEMORY
    start_chunks(sampler, request.least, decision, &job.chunk, resources)
    if request.arrays:
        memory = make_runs(sampler, request.arrays, job, memory, count)
    job.staging, job.chunk.scratch = NULL if direct else memory, memory + staged
    return 0


cdef void close_job(const Decision* decision, Job* job, Resources* resources) noexcept nogil:
    give_tables_back(decision, resources, MAX_TABLES)
    if resources.allocated:
        free(resources.allocated)
    if job.chunk.own_table:
        free_lazy_table(job.chunk.own_table)


cdef inline void aim_at(Job* job, void* out, Py_ssize_t count, bint single) noexcept nogil:
    # Make a job fill contiguous memory with the first `count` items of a draw.
    job.position, job.stop, job.out_start, job.chunk.single = 0, count, 0, single
    job.target.data, job.target.axes = <char*>out, 1
    job.target.length[0], job.target.stride[0] = 1, sizeof(float) if single else sizeof(double)


cdef int draw_scalars(
    Sampler sampler, bitgen_t* bits, const double* parameter, int parameterization, int method,
    void* out, Py_ssize_t count, bint single,
) noexcept nogil:
    # A whole draw of single values, for compiled callers. Returns 0 or a refusal. It takes no lock.
    cdef Request request = Request(parameter, parameter, 0, count, parameterization, method, NULL)
    cdef Decision decision
    cdef Resources resources
    cdef Job job
    cdef int status = decide(sampler, &request, &decision)
    if status or count <= 0:
        return status or (BAD_COUNT if count else 0)
    job.chunk.bits = bits
    if count == 1 and not single:  # One chunk needs no job around it.
        if needs_tables(&decision) and borrow_tables(&decision, &job.chunk, &resources):
            return NO_MEMORY
        start_chunks(sampler, parameter, &decision, &job.chunk, &resources)
        job.chunk.out, job.chunk.count, job.chunk.single = <double*>out, 1, False
        status = draw_chunk(&job.chunk)
        if needs_tables(&decision):
            give_tables_back(&decision, &resources, MAX_TABLES)
        return status
    aim_at(&job, out, count, single)
    if open_job(sampler, &request, &decision, &job, &resources):
        return NO_MEMORY
    while job.position < job.stop and not status:
        status = advance(&job)
    close_job(&decision, &job, &resources)
    return status
