# build: per level
"""The one loop around every sampler: locking, dtype, out, loc, scale and interrupts."""

import numpy as np

cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_CheckExact
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdlib cimport free, malloc
from libc.time cimport CLOCKS_PER_SEC, clock, clock_t

from ..bits.words cimport STUCK, bitgen_t
from ..numerics.strided cimport Strided, add_outer_axis, gather, scatter
from ..vector.floats cimport BLOCK
from .plan cimport Plan

cnp.import_array()

cdef enum:
    LOC = 0
    SCALE = 1
    MAX_OPERANDS = 2 + MAX_PARAMETERS
    CHUNKS_PER_CLOCK = 64
    KEEP_GIL_BELOW = 32  # values; releasing it would cost more than drawing them

# Equal to float64 but a distinct object, so that an explicit dtype can be told from the default.
DEFAULT_DTYPE = np.dtype(np.float64, copy=True)
cdef object default_dtype = DEFAULT_DTYPE


cdef class Sampler:
    """An immutable table, and a fill that turns random words into standard values."""

    def __cinit__(self):
        self.chunk_count = BLOCK

    cdef int fill(self, Chunk* chunk) noexcept nogil:
        # Subclasses write chunk.out and return 0, or return STUCK.
        return STUCK


cdef struct Job:
    Chunk chunk
    Py_ssize_t position, stop, out_start, width
    int operands
    bint varies[MAX_OPERANDS]
    double* values[MAX_OPERANDS]
    Strided source[MAX_OPERANDS]
    double unit
    Strided target
    double* staging  # NULL where the sampler writes straight into the target


cdef void describe(Strided* view, cnp.ndarray array, tuple shape) except *:
    cdef int axis, own
    view.data = cnp.PyArray_BYTES(array)
    view.axes = 0
    add_outer_axis(view, 1, cnp.PyArray_ITEMSIZE(array))
    for axis in reversed(range(len(shape))):
        own = axis - (len(shape) - cnp.PyArray_NDIM(array))
        if own < 0 or cnp.PyArray_DIM(array, own) == 1:
            add_outer_axis(view, shape[axis], 0)
        else:
            add_outer_axis(view, shape[axis], cnp.PyArray_STRIDE(array, own))


cdef void relocate(Job* job, double* x, Py_ssize_t count) noexcept nogil:
    cdef const double* loc = job.values[LOC]
    cdef const double* scale = job.values[SCALE]
    cdef double unit = job.unit, one_loc = loc[0], one_scale = scale[0]
    cdef Py_ssize_t i
    if job.varies[LOC] or job.varies[SCALE]:
        for i in range(count):
            x[i] = loc[i] + scale[i] * (unit * x[i])
    elif one_loc != 0.0 or one_scale != 1.0 or unit != 1.0:
        for i in range(count):
            x[i] = one_loc + one_scale * (unit * x[i])


cdef int advance(Sampler sampler, Job* job) noexcept nogil:
    # Fill chunks until the end, or until it is time to look for signals.
    cdef Chunk* chunk = &job.chunk
    cdef Py_ssize_t offset, values, chunks = 0
    cdef clock_t deadline = 0
    cdef int k
    while job.position < job.stop:
        chunk.count = min(sampler.chunk_count, job.stop - job.position)
        values = chunk.count * job.width
        offset = (job.position - job.out_start) * job.width
        for k in range(job.operands):
            if job.varies[k]:
                gather(&job.source[k], job.position, job.values[k], chunk.count)
        chunk.out = job.staging if job.staging else <double*>job.target.data + offset
        if sampler.fill(chunk) == STUCK:
            return STUCK
        relocate(job, chunk.out, values)
        if job.staging:
            scatter(&job.target, offset, chunk.single, job.staging, values)
        job.position += chunk.count
        chunks += 1
        if chunks % CHUNKS_PER_CLOCK == 0 or values > 16 * BLOCK:
            if not deadline:
                deadline = clock() + CLOCKS_PER_SEC // 20
            elif clock() >= deadline:
                break
    return 0


cdef bitgen_t* interface_of(bit_generator) except NULL:
    cdef bitgen_t* bits = <bitgen_t*>PyCapsule_GetPointer(bit_generator.capsule, "BitGenerator")
    if not bits.next_uint64:
        raise ValueError("the bit generator has no next_uint64 function")
    return bits


cdef int run(Sampler sampler, bit_generator, Plan plan, Job* job) except -1:
    # The caller has set the job's range, target and precision.
    cdef Py_ssize_t i, count = min(sampler.chunk_count, job.stop - job.position)
    cdef int k, status = 0
    cdef double value
    job.chunk.bits = interface_of(bit_generator)
    job.width = max(plan.dim, 1)
    job.unit = plan.unit
    job.operands = len(plan.operands)
    cdef bint direct = not job.chunk.single and job.target.axes == 1
    cdef Py_ssize_t staged = 0 if direct else count * job.width
    cdef Py_ssize_t needed = job.operands * count + staged + sampler.scratch_size
    cdef double small[BLOCK]
    cdef double* memory = &small[0] if needed <= BLOCK else <double*>malloc(needed * sizeof(double))
    if not memory:
        raise MemoryError(f"no room to draw vectors of dim {plan.dim}")
    try:
        job.staging = NULL if direct else memory + job.operands * count
        job.chunk.scratch = memory + job.operands * count + staged
        for k in range(job.operands):
            operand = plan.operands[k]
            job.values[k] = memory + k * count
            job.varies[k] = not PyFloat_CheckExact(operand)
            if job.varies[k]:
                describe(&job.source[k], operand, plan.shape)
            else:
                value = PyFloat_AS_DOUBLE(operand)
                for i in range(count):
                    job.values[k][i] = value
            if k > SCALE:
                job.chunk.parameter[k - 2] = job.values[k]
                job.chunk.varies[k - 2] = job.varies[k]
        lock = bit_generator.lock
        lock.acquire()  # quicker than `with`, and no signal handler runs before `try` here
        try:
            if (job.stop - job.position) * job.width < KEEP_GIL_BELOW:
                status = advance(sampler, job)
            while job.position < job.stop and status == 0:
                with nogil:
                    status = advance(sampler, job)
                PyErr_CheckSignals()
        finally:
            lock.release()
    finally:
        if needed > BLOCK:
            free(memory)
    if status == STUCK:
        raise RuntimeError("the bit generator is not random: every candidate was rejected")
    return 0


cpdef bint is_single(dtype) except -1:
    """Tell float32 from float64, and refuse any other dtype."""
    if dtype is default_dtype:
        return False
    try:
        dtype = np.dtype(dtype)
    except TypeError:
        pass
    else:
        if dtype.isnative and dtype.char in "fd":
            return dtype.char == "f"
    raise TypeError(f"dtype must be float32 or float64; got {dtype!r}")


cpdef cnp.ndarray prepare_output(Plan plan, dtype, out):
    """Return a new array for the plan, or check ``out`` and detach the operands from it."""
    cdef tuple shape = plan.result_shape()
    cdef bint single = is_single(dtype)
    cdef cnp.npy_intp length
    if out is None:
        if len(shape) != 1:
            return np.empty(shape, np.float32 if single else np.float64)
        length = shape[0]
        return cnp.PyArray_EMPTY(1, &length, cnp.NPY_FLOAT if single else cnp.NPY_DOUBLE, 0)
    if not isinstance(out, np.ndarray) or hasattr(out, "mask"):
        raise TypeError(f"out must be a NumPy array without a mask, not {type(out).__name__}")
    if not out.dtype.isnative or out.dtype.char not in "fd":
        raise TypeError(f"out must be of native float32 or float64; got {out.dtype}")
    if dtype is not default_dtype and out.dtype != np.dtype(dtype):
        raise TypeError(f"out must have the dtype asked for, {np.dtype(dtype)}; got {out.dtype}")
    if out.shape != shape:
        raise ValueError(f"out must have shape {shape}, to match size; got {out.shape}")
    if not (out.flags.writeable and out.flags.aligned and out.flags.forc):
        raise ValueError("out must be writable, aligned and contiguous")
    plan.operands = tuple([
        operand if PyFloat_CheckExact(operand) or not np.may_share_memory(operand, out)
        else operand.copy()
        for operand in plan.operands
    ])
    return out


cpdef Sampler make_sampler(Plan plan):
    """Follow the plan's recipe."""
    if len(plan.recipe) == 1:
        return plan.recipe[0]
    return plan.recipe[0](*plan.recipe[1:])


cpdef fill(
    Sampler sampler, bit_generator, Plan plan, cnp.ndarray out,
    Py_ssize_t start, Py_ssize_t stop, Py_ssize_t out_start,
):
    """Draw items ``start`` to ``stop`` of the plan into ``out``, which begins at ``out_start``."""
    cdef Job job
    if not 0 <= out_start <= start <= stop <= plan.count:
        raise ValueError("the range lies outside the plan")
    if (stop - out_start) * max(plan.dim, 1) > cnp.PyArray_SIZE(out):
        raise ValueError("the range lies outside out")
    if start == stop:
        return
    job.position, job.stop, job.out_start = start, stop, out_start
    job.chunk.single = cnp.PyArray_TYPE(out) == cnp.NPY_FLOAT
    if cnp.PyArray_IS_C_CONTIGUOUS(out):
        describe(&job.target, out, ())
    else:
        describe(&job.target, out, (<object>out).shape)
    run(sampler, bit_generator, plan, &job)


def draw(bit_generator, Plan plan not None, dtype, out):
    """Carry out a plan on the caller's stream."""
    cdef Job job
    cdef double value
    cdef float narrow
    if plan.scalar:
        job.position, job.stop, job.out_start = 0, 1, 0
        job.chunk.single = is_single(dtype)
        job.target.data = <char*>&narrow if job.chunk.single else <char*>&value
        job.target.axes = 0
        add_outer_axis(&job.target, 1, sizeof(float) if job.chunk.single else sizeof(double))
        run(make_sampler(plan), bit_generator, plan, &job)
        return narrow if job.chunk.single else value
    result = prepare_output(plan, dtype, out)
    fill(make_sampler(plan), bit_generator, plan, result, 0, plan.count, 0)
    return result
