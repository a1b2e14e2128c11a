"""A call from Python, turned into a request to its sampler, with that sampler's decision."""

import numpy as np

cimport cython
cimport numpy as cnp
from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_CheckExact
from cpython.object cimport PyObject

from ..numerics.strided cimport Strided, add_outer_axis, gather
from ..numerics.triangular cimport MAX_PANEL_DEPTH, find_dtrmm
from ..vector.floats cimport BLOCK
from .checks cimport Domain, find_range, position_in, real
from .extent cimport broadcast_shape, count_of, result_items
from .kernel cimport MAX_PARAMETERS, Frame
from .sampler cimport (
    BAD_METHOD, BAD_PARAMETER, BAD_PARAMETERIZATION, BEYOND_METHOD, BROKEN_RULE, NOT_ONE_LAW,
    SAMPLERS, Decision, Request, Sampler, decide,
)


cdef extern from "Python.h":
    PyObject** items_of "PySequence_Fast_ITEMS" (object sequence)

cnp.import_array()


cdef void lay_out(Strided* view, cnp.ndarray array, tuple shape) except *:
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


@cython.final
@cython.no_gc
@cython.freelist(4)
cdef class Plan:
    """A valid draw of ``count`` items in an array of ``shape``. ``make_plan`` makes one.

    An item is a value, or a vector if ``dim`` is not 0. ``scalar`` asks for a float, not an array.
    A plan holds no table, so it can travel to another process.
    """

    cdef Sampler sampler
    cdef list arrays  # the parameters that are arrays, or None
    cdef object space  # what `frame` points into
    cdef double[MAX_PARAMETERS] least, most
    cdef Frame frame
    cdef Request request
    cdef Decision decision
    cdef readonly tuple shape
    cdef readonly Py_ssize_t count, dim
    cdef readonly bint scalar

    def __init__(self):
        raise TypeError("use make_plan")

    cpdef tuple result_shape(self):
        """The shape of the result, with the last axis of a vector sampler."""
        return self.shape + (self.dim,) if self.dim else self.shape

    cpdef detach(self, out):
        """Copy the arrays that may overlap ``out``, or all of them if it is None."""
        cdef Py_ssize_t k
        for k, array in enumerate(self.arrays or ()):
            if out is None or np.may_share_memory(array, out):
                self.arrays[k] = array.copy()

    cpdef tuple arguments(self):
        """The sampler's parameters, as floats and arrays."""
        cdef int k
        arrays = iter(self.arrays or ())
        return tuple([
            next(arrays) if self.request.arrays >> k & 1 else self.least[k]
            for k in range(self.sampler.parameters)
        ])

    def __reduce__(self):
        cdef Sampler sampler = self.sampler
        return _restore_plan, (
            sampler.name, self.arguments(), None if self.scalar else self.shape,
            (sampler.parameterizations or [None])[self.request.parameterization],
            (sampler.methods or [None])[self.request.method], self.space,
        )


def _restore_plan(name, arguments, size, parameterization, method, space):
    return make_plan(SAMPLERS[name], arguments, size, parameterization, method, None, space)


cdef int read_arguments(Plan plan, PyObject** arguments) except -1:
    cdef int k
    for k in range(plan.sampler.parameters):
        value = <object>arguments[k]
        if not PyFloat_CheckExact(value):
            value = real(value, (<Domain>plan.sampler.domains[k]).name)
        if PyFloat_CheckExact(value):
            plan.least[k] = plan.most[k] = PyFloat_AS_DOUBLE(value)
        else:
            find_range(value, &plan.least[k], &plan.most[k])
            plan.arrays = (plan.arrays or []) + [value]
            plan.request.arrays |= 1 << k
    plan.request.least, plan.request.most = plan.least, plan.most
    return 0


cdef int read_space(Plan plan, space) except -1:
    # The space of a vector sampler is its dimension, or an Ellipse.
    cdef Frame* frame = &plan.frame
    plan.space, plan.request.frame = space, frame
    if isinstance(space, int):
        plan.dim = frame.dim = space
        return 0
    mean, factor, frame.is_cov, _ = space
    plan.dim = frame.dim = cnp.PyArray_SIZE(<cnp.ndarray?>mean)
    frame.mean = <const double*>cnp.PyArray_DATA(mean)
    frame.factor = <const double*>cnp.PyArray_DATA(<cnp.ndarray?>factor)
    frame.diagonal = cnp.PyArray_NDIM(factor) == 1
    if frame.dim > MAX_PANEL_DEPTH and not frame.diagonal:
        frame.dtrmm = find_dtrmm()
    return 0


cdef int apply_rule(Plan plan) except? -1:
    # The verdict of the sampler's rule on every combination of the parameters.
    cdef tuple shape = broadcast_shape(plan.arrays)
    cdef double values[MAX_PARAMETERS][BLOCK]
    cdef const double* parameter[MAX_PARAMETERS]
    cdef Strided source[MAX_PARAMETERS]
    cdef Py_ssize_t i, n, start = 0, count = count_of(shape, 1)
    cdef int k, status = 0
    arrays = iter(plan.arrays)
    for k in range(plan.sampler.parameters):
        parameter[k] = values[k]
        if plan.request.arrays >> k & 1:
            lay_out(&source[k], next(arrays), shape)
        for i in range(min(count, <Py_ssize_t>BLOCK)):
            values[k][i] = plan.least[k]
    while start < count and not status:
        n = min(count - start, <Py_ssize_t>BLOCK)
        for k in range(plan.sampler.parameters):
            if plan.request.arrays >> k & 1:
                gather(&source[k], start, values[k], n)
        status = plan.sampler.rule(parameter, n, plan.request.parameterization)
        start += n
    return status


cdef str explain(Plan plan, int refusal, parameterization, method):
    cdef Sampler sampler = plan.sampler
    cdef int k = 0
    cdef double lowest = sampler.least_served[max(plan.request.method, 0)]
    if BEYOND_METHOD < refusal <= NOT_ONE_LAW:
        name = sampler.domains[NOT_ONE_LAW - refusal].name
        advice = sampler.refusals[BEYOND_METHOD - plan.request.method].rpartition("; ")[2]
        return f"method={method!r} takes one {name}, not an array of them; {advice}"
    if NOT_ONE_LAW < refusal <= BAD_PARAMETER:
        k = BAD_PARAMETER - refusal
        lowest = sampler.low[k]
    got = plan.most[k] if lowest <= plan.least[k] and refusal > BROKEN_RULE else plan.least[k]
    got = {BAD_PARAMETERIZATION: parameterization, BAD_METHOD: method}.get(refusal, got)
    return sampler.refusals[refusal].format(got=got, dim=plan.dim)


cdef Plan plan_call(
    Sampler sampler, PyObject** arguments, size, parameterization, method, out, space
):
    cdef Plan plan = Plan.__new__(Plan)
    cdef Request* request = &plan.request
    plan.sampler = sampler
    read_arguments(plan, arguments)
    if space is not None:
        read_space(plan, space)
    if sampler.parameterizations:
        request.parameterization = position_in(sampler.parameterizations, parameterization)
    if sampler.methods:
        request.method = position_in(sampler.methods, method)
    cdef tuple shape = result_items(size, out, plan.arrays, plan.dim)
    plan.scalar, plan.shape = shape is None and not plan.dim, () if shape is None else shape
    plan.count = request.count = 1 if plan.scalar else count_of(plan.shape, max(plan.dim, 1))
    cdef int refusal = decide(sampler, request, &plan.decision)
    if sampler.rule != NULL and request.arrays and not refusal:
        refusal = apply_rule(plan)
    if refusal:
        raise ValueError(explain(plan, refusal, parameterization, method))
    return plan


cpdef Plan make_plan(Sampler sampler, tuple arguments, size, parameterization, method, out, space):
    """Check a call, or raise. The options that a sampler lacks, and its ``space``, are None."""
    if len(arguments) != sampler.parameters:
        raise TypeError(f"{sampler.name} has {sampler.parameters} parameters")
    return plan_call(sampler, items_of(arguments), size, parameterization, method, out, space)
