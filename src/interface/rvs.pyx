"""Draws for the laws of ``ggdfast.stats``, which take SciPy's arguments and random states."""

import numpy as np

cimport numpy as cnp
from cpython.method cimport PyMethod_Check, PyMethod_GET_FUNCTION, PyMethod_GET_SELF
from cpython.object cimport PyObject
from libc.stdint cimport uint32_t

from ..bits.recognition cimport interface_of, lock_of
from ..bits.replicas cimport Twister, next_twister_word, seed_twister
from ..bits.words cimport bitgen_t
from ..sampling.driver cimport default_dtype, draw
from ..sampling.given cimport Variates
from ..sampling.numpy_variates cimport fill_numpy_uniforms, to_exponentials
from ..sampling.plan cimport Plan, items_of, plan_call
from ..sampling.sampler cimport Decision, Request, Sampler, add_stage, describe_sampler
from .shortcuts cimport (
    MAX_ARGUMENTS, PyObject_Vectorcall, PyVectorcall_NARGS, Shortcut, Signature, bind,
    bind_defaults, bind_keyword, bind_positions, make_shortcut,
)


cdef extern from "numpy/arrayobject.h":
    object PyArray_Scalar(void* data, cnp.dtype dtype, PyObject* base)

cnp.import_array()

cdef cnp.dtype FLOAT64 = np.dtype(np.float64)
cdef tuple STATES = (np.random.Generator, np.random.RandomState)


cdef inline bint is_small_seed(seed) except -1:
    return type(seed) is int and 0 <= seed <= 0xffffffff


cpdef draw_from_state(Plan plan, state):
    """Carry out a plan on a Generator or a RandomState, or as on ``RandomState(state)``."""
    cdef Twister twister
    cdef bitgen_t bits
    if is_small_seed(state):
        # Making the RandomState would take a hundred times as long as a small draw.
        seed_twister(&twister, <uint32_t>state)
        bits.state, bits.next_uint64 = &twister, next_twister_word
        return draw(plan, &bits, None, default_dtype, None)
    source = state._bit_generator
    return draw(plan, interface_of(source), lock_of(source), default_dtype, None)


cdef int choose_uniforms(const Request* request, Decision* decision) noexcept nogil:
    add_stage(decision, fill_numpy_uniforms)
    return 0


cdef int choose_exponentials(const Request* request, Decision* decision) noexcept nogil:
    add_stage(decision, fill_numpy_uniforms)
    add_stage(decision, to_exponentials)
    return 0


describe_sampler("numpy_uniform", (), 0, choose_uniforms)
describe_sampler("legacy_exponential", (), 0, choose_exponentials)


def transform_variates(Plan plan not None, first, second, /):
    """Carry out the plan of a sampler that is given two variates for each value."""
    cdef cnp.ndarray firsts = cnp.PyArray_FROM_OTF(first, cnp.NPY_DOUBLE, cnp.NPY_ARRAY_CARRAY_RO)
    cdef cnp.ndarray seconds = cnp.PyArray_FROM_OTF(second, cnp.NPY_DOUBLE, cnp.NPY_ARRAY_CARRAY_RO)
    if not cnp.PyArray_SIZE(firsts) == cnp.PyArray_SIZE(seconds) == plan.count:
        raise ValueError(f"random_state must give {plan.count} values when asked for so many")
    cdef Variates variates
    cdef bitgen_t bits
    variates.first = <const double*>cnp.PyArray_DATA(firsts)
    variates.second = <const double*>cnp.PyArray_DATA(seconds)
    bits.state = &variates
    return draw(plan, &bits, None, default_dtype, None)


cdef draw_for_law(law, Signature signature, PyObject** bound):
    # Returns None for a call that is left to the law's own method.
    cdef PyObject** rest = bound + signature.sampler.parameters
    cdef Plan plan
    size, state = <object>rest[0], <object>rest[1]
    if state is None:
        state = law._random_state
    if "rvs" in law._left_to_scipy or not (is_small_seed(state) or isinstance(state, STATES)):
        return None
    cdef bint as_scipy = law._rvs_method != "auto"
    cdef Sampler sampler = law._scipy_sampler if as_scipy else signature.sampler
    try:
        plan = plan_call(sampler, bound, size, law._parameterization, "auto", None, None)
    except ValueError:
        return None
    if as_scipy:
        # SciPy has rules of its own for arrays and for a scale of 0, and a seed needs an object.
        if plan.request.arrays or not plan.least[sampler.shapes + 1] or is_small_seed(state):
            return None
        return law._as_result(law._sample_as_scipy(plan, state))
    values = draw_from_state(plan, state)
    if not plan.scalar:
        return values if plan.shape else values[()]
    cdef double value = values
    return PyArray_Scalar(&value, FLOAT64, NULL)


cdef call_rvs(shortcut, PyObject* const* args, size_t flagged_count, PyObject* keys):
    cdef Py_ssize_t count = PyVectorcall_NARGS(flagged_count)
    cdef PyObject* bound[MAX_ARGUMENTS]
    cdef Signature signature = (<object>args[0])._rvs_signature if count else None
    if signature is not None and bind(signature, args + 1, count - 1, keys, bound):
        values = draw_for_law(<object>args[0], signature, bound)
        if values is not None:
            return values
    return PyObject_Vectorcall(shortcut.__wrapped__, args, flagged_count, keys)


def rvs_shortcut(method):
    """Decorate the ``rvs`` of the univariate laws, which have an ``_rvs_signature``."""
    return make_shortcut(method, call_rvs, None)


cdef draw_for_frozen(law, args, kwds, size, random_state):
    # `law.rvs` with these arguments, or None if it is replaced or the call is not plain.
    cdef PyObject* bound[MAX_ARGUMENTS]
    method = law.rvs
    if not (
        type(args) is tuple and type(kwds) is dict and PyMethod_Check(method)
        and PyMethod_GET_SELF(method) == <PyObject*>law
        and isinstance(<object>PyMethod_GET_FUNCTION(method), Shortcut)
    ):
        return None
    cdef Signature signature = law._rvs_signature
    cdef PyObject** rest = bound + signature.sampler.parameters
    if not bind_positions(signature, items_of(args), len(<tuple>args), bound):
        return None
    if kwds:
        kwds = (<dict>kwds).copy()  # which keeps the values alive
        for name, value in (<dict>kwds).items():
            if not bind_keyword(signature, name, <PyObject*>value, bound):
                return None
    rest[0], rest[1] = <PyObject*>size, <PyObject*>random_state
    return draw_for_law(law, signature, bound) if bind_defaults(signature, bound) else None


cdef call_frozen_rvs(shortcut, PyObject* const* args, size_t flagged_count, PyObject* keys):
    cdef Py_ssize_t count = PyVectorcall_NARGS(flagged_count)
    cdef PyObject* bound[2]
    if count and bind((<Shortcut>shortcut).signature, args + 1, count - 1, keys, bound):
        frozen, size, state = <object>args[0], <object>bound[0], <object>bound[1]
        values = draw_for_frozen(frozen.dist, frozen.args, frozen.kwds, size, state)
        if values is not None:
            return values
    return PyObject_Vectorcall(shortcut.__wrapped__, args, flagged_count, keys)


def frozen_rvs_shortcut(method):
    """Decorate the ``rvs`` of the frozen univariate laws."""
    signature = Signature(None, ("random_state",), {"size": None, "random_state": None})
    return make_shortcut(method, call_frozen_rvs, signature)
