"""Carries out a plan: the output array, the lock of the bit generator, and signals."""

import numpy as np

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals

from ..bits.recognition cimport interface_of, lock_of
from ..bits.words cimport STUCK, bitgen_t
from ..numerics.strided cimport MAX_AXES
from ..vector.status cimport restore_flags, save_flags
from .chunks cimport Job, advance
from .jobs cimport Resources, aim_at, close_job, is_ready, open_job
from .plan cimport Plan, lay_out, make_plan
from .sampler cimport Sampler

cnp.import_array()

cdef enum:
    KEEP_GIL_BELOW = 128  # values; releasing it would cost more than drawing them

# Equal to float64 but a distinct object, so that an explicit dtype can be told from the default.
DEFAULT_DTYPE = np.dtype(np.float64, copy=True)
cdef object default_dtype = DEFAULT_DTYPE, float32 = np.float32


cdef int take_turns(Job* job, lock) except -1:
    # Signal handlers run between turns, when the lock is free and the generator is up to date.
    cdef int status = 0
    cdef bint is_long = (job.stop - job.position) * job.width >= KEEP_GIL_BELOW
    while True:
        if lock is not None:
            lock.acquire()
        if is_long:
            with nogil:
                status = advance(job)
        else:
            status = advance(job)
        if lock is not None:
            lock.release()
        if status == STUCK:
            raise RuntimeError("the bit generator is not random: every candidate was rejected")
        if status:
            raise MemoryError("no room for a table")
        if job.position == job.stop:
            return 0
        PyErr_CheckSignals()


cdef int run(Plan plan, bitgen_t* bits, lock, Job* job) except -1:
    # The caller has set the job's range, target and precision.
    cdef Resources resources
    cdef Py_ssize_t k
    cdef int status
    if plan.request.arrays:
        for k in range(len(plan.arrays)):
            lay_out(&job.source[k], plan.arrays[k], plan.shape)
    # Branch-free code raises flags in lanes whose results it discards. Callers must not see them.
    cdef unsigned flags = save_flags()
    if is_ready(&plan.decision):
        status = open_job(plan.sampler, &plan.request, &plan.decision, job, &resources)
    else:
        with nogil:
            status = open_job(plan.sampler, &plan.request, &plan.decision, job, &resources)
    if status:
        raise MemoryError(f"no room for the tables, or for vectors of dim {plan.dim}")
    job.chunk.bits = bits
    try:
        return take_turns(job, lock)
    finally:
        close_job(&plan.decision, job, &resources)
        restore_flags(flags)


cpdef bint is_single(dtype) except -1:
    """Tell float32 from float64, and refuse any other dtype."""
    if dtype is default_dtype or dtype is float32:
        return dtype is float32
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
    cdef tuple shape = plan.result_shape()
    cdef bint single = is_single(dtype)
    cdef cnp.npy_intp length[MAX_AXES]
    cdef int axis
    if out is None:
        if len(shape) > MAX_AXES:
            raise ValueError(f"size must have at most {MAX_AXES} axes; got {len(shape)}")
        for axis in range(len(shape)):
            length[axis] = shape[axis]
        return cnp.PyArray_EMPTY(len(shape), length, cnp.NPY_FLOAT if single else cnp.NPY_DOUBLE, 0)
    if not cnp.PyArray_CheckExact(out) and (not cnp.PyArray_Check(out) or hasattr(out, "mask")):
        raise TypeError(f"out must be a NumPy array without a mask, not {type(out).__name__}")
    cdef int kind = cnp.PyArray_TYPE(out)
    if kind not in (cnp.NPY_FLOAT, cnp.NPY_DOUBLE) or cnp.PyArray_ISBYTESWAPPED(out):
        raise TypeError(f"out must be of native float32 or float64; got {out.dtype}")
    if dtype is not default_dtype and single != (kind == cnp.NPY_FLOAT):
        raise TypeError(f"out must have the dtype asked for, {np.dtype(dtype)}; got {out.dtype}")
    if out.shape != shape:
        raise ValueError(f"out must have shape {shape}, to match size; got {out.shape}")
    if not (cnp.PyArray_ISBEHAVED(out) and cnp.PyArray_ISONESEGMENT(out)):
        raise ValueError("out must be writable, aligned and contiguous")
    return out


cdef int fill_items(
    Plan plan, bitgen_t* bits, lock, cnp.ndarray out, Py_ssize_t start, Py_ssize_t stop,
    Py_ssize_t out_start,
) except -1:
    cdef Job job
    aim_at(&job, cnp.PyArray_DATA(out), stop, cnp.PyArray_TYPE(out) == cnp.NPY_FLOAT)
    job.position, job.out_start = start, out_start
    if not cnp.PyArray_IS_C_CONTIGUOUS(out):
        lay_out(&job.target, out, (<object>out).shape)
    return run(plan, bits, lock, &job) if start < stop else 0


def fill(
    bit_generator, Plan plan not None, cnp.ndarray out not None, Py_ssize_t start, Py_ssize_t stop,
    Py_ssize_t out_start, /,
):
    """Draw items ``start`` to ``stop`` of the plan into ``out``, which begins at ``out_start``."""
    if not 0 <= out_start <= start <= stop <= plan.count:
        raise ValueError("the range lies outside the plan")
    if (stop - out_start) * max(plan.dim, 1) > cnp.PyArray_SIZE(out):
        raise ValueError("the range lies outside out")
    fill_items(plan, interface_of(bit_generator), bit_generator.lock, out, start, stop, out_start)


cdef draw(Plan plan, bitgen_t* bits, lock, dtype, out):
    cdef Job job
    cdef double value
    cdef float narrow
    cdef bint single
    if plan.scalar:
        single = is_single(dtype)
        aim_at(&job, <void*>&narrow if single else <void*>&value, 1, single)
        run(plan, bits, lock, &job)
        return narrow if single else value
    result = prepare_output(plan, dtype, out)
    if out is not None:
        plan.detach(out)
    fill_items(plan, bits, lock, result, 0, plan.count, 0)
    return result


cdef carry_out(generator, Plan plan, dtype, out, workers):
    source = generator.bit_generator
    if workers is not None:
        return generator._draw_on_threads(source, plan, dtype, out, workers)
    return draw(plan, interface_of(source), lock_of(source), dtype, out)


@cython.binding(True)
def draw_for(
    generator, Sampler sampler not None, tuple arguments not None, size, parameterization, method,
    dtype, out, workers, space=None, /,
):
    """A method for ``Generator``: plan a draw, and carry it out on its stream or on its threads."""
    cdef Plan plan = make_plan(sampler, arguments, size, parameterization, method, out, space)
    return carry_out(generator, plan, dtype, out, workers)
