"""Carries out a plan: the output array, the lock of the bit generator, and Ctrl-C."""

import numpy as np

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_CheckExact
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdlib cimport free, malloc

from ..bits.borrowing cimport borrow_state, return_state
from ..bits.replicas cimport Replica, next_replica_word
from ..bits.words cimport NO_MEMORY, STUCK, bitgen_t
from ..numerics.strided cimport MAX_AXES, Strided, add_outer_axis, period_of
from ..vector.floats cimport BLOCK
from .chunks cimport DRIFT, FIRST_PARAMETER, LOC, MAX_OPERANDS, SCALE, UNIT, Job, advance
from .plan cimport Plan
from .sampler cimport Sampler

cnp.import_array()

cdef enum:
    KEEP_GIL_BELOW = 128  # values; releasing it would cost more than drawing them

# Equal to float64 but a distinct object, so that an explicit dtype can be told from the default.
DEFAULT_DTYPE = np.dtype(np.float64, copy=True)
cdef object default_dtype = DEFAULT_DTYPE


cdef void describe(Strided* view, cnp.ndarray array, tuple shape) except *:
    # The layout of an array that is broadcast to a shape.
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


cdef inline bint read_operand(Job* job, int k, operand, tuple shape, double* value) except -1:
    # Returns whether the operand is an array.
    job.is_array[k] = not PyFloat_CheckExact(operand)
    if job.is_array[k]:
        describe(&job.source[k], operand, shape)
    else:
        value[k] = PyFloat_AS_DOUBLE(operand)
    return job.is_array[k]


cdef int read_plan(Job* job, Plan plan, double* value) except -1:
    # `value` gets those operands that are floats.
    cdef tuple shape = plan.extent.shape
    cdef int k
    job.width = max(plan.extent.dim, 1)
    job.operands = FIRST_PARAMETER + len(plan.parameters)
    if job.operands > MAX_OPERANDS:
        raise ValueError("the plan has too many parameters")
    job.placement_varies = (
        read_operand(job, LOC, plan.loc, shape, value)
        | read_operand(job, SCALE, plan.scale, shape, value)
        | read_operand(job, DRIFT, plan.drift, shape, value)
        | read_operand(job, UNIT, plan.unit, shape, value)
    )
    job.chunk.varies = False
    for k in range(FIRST_PARAMETER, job.operands):
        job.chunk.varies |= read_operand(job, k, plan.parameters[k - FIRST_PARAMETER], shape, value)
    job.chunk.period = 0
    if job.operands > FIRST_PARAMETER and job.is_array[FIRST_PARAMETER]:
        job.chunk.period = period_of(&job.source[FIRST_PARAMETER])
    return 0


cdef inline bint needs_run(const Job* job, int k) noexcept:
    # Beside an array, a float is repeated for each item of a chunk.
    return job.placement_varies if k < FIRST_PARAMETER else job.chunk.varies


cdef double* lay_out_operands(Job* job, double* value, double* memory, Py_ssize_t count) noexcept:
    # Returns the memory that is left.
    cdef Py_ssize_t i
    cdef int k
    for k in range(job.operands):
        job.values[k] = value + k
        if needs_run(job, k):
            job.values[k], memory = memory, memory + count
            for i in range(0 if job.is_array[k] else count):
                job.values[k][i] = value[k]
        if k >= FIRST_PARAMETER:
            job.chunk.parameter[k - FIRST_PARAMETER] = job.values[k]
    return memory


cdef bitgen_t* interface_of(bit_generator) except NULL:
    cdef bitgen_t* bits = <bitgen_t*>PyCapsule_GetPointer(bit_generator.capsule, "BitGenerator")
    if not bits.next_uint64:
        raise ValueError("the bit generator has no next_uint64 function")
    return bits


cdef int advance_without_gil(Sampler sampler, bit_generator, Job* job) except? -1:
    # The state is back in the generator when this returns, where a signal handler can see it.
    cdef Replica replica
    cdef bitgen_t interface
    cdef bitgen_t* own = job.chunk.bits
    cdef dict state = borrow_state(bit_generator, &replica, (job.stop - job.position) * job.width)
    cdef int status
    if state is not None:
        interface.state, interface.next_uint64 = &replica, next_replica_word
        job.chunk.bits = &interface
    with nogil:
        status = advance(sampler, job)
    job.chunk.bits = own
    if state is not None:
        return_state(bit_generator, state, &replica)
    return status


cdef int run_under_lock(Sampler sampler, bit_generator, Job* job) except -1:
    cdef int status = 0
    job.chunk.bits = interface_of(bit_generator)
    lock = bit_generator.lock
    lock.acquire()  # quicker than `with`, and no signal handler can run before `try` in Cython
    try:
        if (job.stop - job.position) * job.width < KEEP_GIL_BELOW:
            status = advance(sampler, job)
        while job.position < job.stop and status == 0:
            status = advance_without_gil(sampler, bit_generator, job)
            PyErr_CheckSignals()
    finally:
        lock.release()
    if status == STUCK:
        raise RuntimeError("the bit generator is not random: every candidate was rejected")
    if status == NO_MEMORY:
        raise MemoryError("no room for a table")
    return 0


cdef int run(Sampler sampler, bit_generator, Plan plan, Job* job) except -1:
    # The caller has set the job's range, target and precision.
    cdef double value[MAX_OPERANDS]
    cdef double small[4 * BLOCK]
    cdef Py_ssize_t count = min(sampler.chunk_count, job.stop - job.position)
    cdef int k
    read_plan(job, plan, value)
    cdef bint direct = not job.chunk.single and job.target.axes == 1
    cdef Py_ssize_t staged = 0 if direct else count * job.width
    cdef Py_ssize_t needed = staged + sampler.scratch_size
    for k in range(job.operands):
        needed += count * needs_run(job, k)
    cdef bint allocated = needed > 4 * BLOCK
    cdef double* memory = <double*>malloc(needed * sizeof(double)) if allocated else &small[0]
    if not memory:
        raise MemoryError(f"no room to draw vectors of dim {plan.extent.dim}")
    cdef double* rest = lay_out_operands(job, value, memory, count)
    job.staging, job.chunk.scratch = NULL if direct else rest, rest + staged
    try:
        return run_under_lock(sampler, bit_generator, job)
    finally:
        if allocated:
            free(memory)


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
    """Return a new array for the plan, or ``out`` once it is checked."""
    cdef tuple shape = plan.extent.result_shape()
    cdef bint single = is_single(dtype)
    cdef cnp.npy_intp length[MAX_AXES]
    cdef int axis
    if out is None:
        if len(shape) > MAX_AXES:
            raise ValueError(f"size must have at most {MAX_AXES} axes; got {len(shape)}")
        for axis in range(len(shape)):
            length[axis] = shape[axis]
        return cnp.PyArray_EMPTY(len(shape), length, cnp.NPY_FLOAT if single else cnp.NPY_DOUBLE, 0)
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
    return out


cpdef fill(
    Sampler sampler, bit_generator, Plan plan, cnp.ndarray out,
    Py_ssize_t start, Py_ssize_t stop, Py_ssize_t out_start,
):
    """Draw items ``start`` to ``stop`` of the plan into ``out``, which begins at ``out_start``."""
    cdef Job job
    if not 0 <= out_start <= start <= stop <= plan.extent.count:
        raise ValueError("the range lies outside the plan")
    if (stop - out_start) * max(plan.extent.dim, 1) > cnp.PyArray_SIZE(out):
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


cdef inline Sampler sampler_of(Plan plan):
    return plan.make_sampler if isinstance(plan.make_sampler, Sampler) else plan.make_sampler()


cpdef draw(bit_generator, Plan plan, dtype, out):
    """Carry out a plan on the caller's stream."""
    cdef Job job
    cdef double value
    cdef float narrow
    if plan.extent.scalar:
        job.position, job.stop, job.out_start = 0, 1, 0
        job.chunk.single = is_single(dtype)
        job.target.data = <char*>&narrow if job.chunk.single else <char*>&value
        job.target.axes = 0
        add_outer_axis(&job.target, 1, sizeof(float) if job.chunk.single else sizeof(double))
        run(sampler_of(plan), bit_generator, plan, &job)
        return narrow if job.chunk.single else value
    result = prepare_output(plan, dtype, out)
    if out is not None:
        plan = plan.detached(out)
    fill(sampler_of(plan), bit_generator, plan, result, 0, plan.extent.count, 0)
    return result


@cython.binding(True)
def draw_for(generator, Plan plan not None, dtype, out, workers, /):
    """A method for ``Generator``: carry out a plan on its stream, or on its threads."""
    if workers is None:
        return draw(generator.bit_generator, plan, dtype, out)
    return generator._draw_on_threads(generator.bit_generator, plan, dtype, out, workers)
