"""Methods that unpack their arguments in compiled code.

Entering a Python function with keyword-only arguments takes longer than a draw of one value. A
shortcut stands in for such a method, and does the same without entering it. A call that it cannot
bind goes to the method itself, which then raises Python's own error.
"""

import inspect
import sys
from functools import update_wrapper

cimport cython
from cpython.object cimport PyObject
from cpython.tuple cimport PyTuple_GET_ITEM, PyTuple_GET_SIZE

from ..sampling.checks cimport position_in
from ..sampling.driver cimport carry_out
from ..sampling.kernel cimport MAX_PARAMETERS
from ..sampling.plan cimport plan_call
from ..sampling.sampler cimport SAMPLERS, Sampler


cdef extern from "interface/shortcut.h":
    ctypedef object (*vectorcallfunc)(object, PyObject* const*, size_t, PyObject*)
    void call_as_method(object instance, vectorcallfunc* slot)
    object PyMethod_New(object function, object instance)
    Py_ssize_t PyVectorcall_NARGS(size_t count)
    object PyObject_Vectorcall(object function, PyObject* const* args, size_t count, PyObject* keys)

cdef enum:
    MAX_ARGUMENTS = MAX_PARAMETERS + 6

cdef object REQUIRED = inspect.Parameter.empty


@cython.final
cdef class Signature:
    """A sampler's parameters and ``size``, which may be positional, and then some keywords.

    ``defaults`` maps each name that may be left out. A keyword of None is one that cannot be given.
    A frozen law holds its parameters, so its signature has None as the sampler.
    """

    cdef Sampler sampler
    cdef tuple names, defaults
    cdef Py_ssize_t positional

    def __init__(self, Sampler sampler, tuple keywords not None, dict defaults not None):
        names = [] if sampler is None else [domain.name for domain in sampler.domains]
        self.sampler, self.positional = sampler, len(names) + 1
        self.names = (*map(sys.intern, names), "size", *keywords)
        self.defaults = tuple([name and defaults.get(name, REQUIRED) for name in self.names])


cdef bint bind_positions(
    Signature signature, PyObject* const* args, Py_ssize_t count, PyObject** bound
) noexcept:
    # This and the next two return False if the call does not fit the signature.
    cdef Py_ssize_t k
    for k in range(PyTuple_GET_SIZE(signature.names)):
        bound[k] = args[k] if k < count else NULL
    return count <= signature.positional


cdef bint bind_keyword(Signature signature, name, PyObject* value, PyObject** bound) except -1:
    cdef int k = position_in(signature.names, name)
    if k < 0 or bound[k]:
        return False
    bound[k] = value
    return True


cdef bint bind_defaults(Signature signature, PyObject** bound) noexcept:
    cdef Py_ssize_t k
    for k in range(PyTuple_GET_SIZE(signature.names)):
        if not bound[k]:
            bound[k] = PyTuple_GET_ITEM(signature.defaults, k)
            if bound[k] == <PyObject*>REQUIRED:
                return False
    return True


cdef bint bind(
    Signature signature, PyObject* const* args, Py_ssize_t count, PyObject* keys, PyObject** bound
) except -1:
    # For the arguments of a vector call, whose keywords follow the `count` positional ones.
    cdef Py_ssize_t k
    if not bind_positions(signature, args, count, bound):
        return False
    if keys:
        for k in range(len(<tuple>keys)):
            if not bind_keyword(signature, (<tuple>keys)[k], args[count + k], bound):
                return False
    return bind_defaults(signature, bound)


@cython.final
cdef class Shortcut:
    """A method with a faster way in. It has the method's name, docstring and signature."""

    cdef vectorcallfunc function
    cdef Signature signature
    cdef dict __dict__

    def __call__(self, *args, **kwds):
        return self.__wrapped__(*args, **kwds)

    def __get__(self, instance, owner):
        return self if instance is None else PyMethod_New(self, instance)

    def __reduce__(self):
        return self.__qualname__


cdef Shortcut make_shortcut(method, vectorcallfunc function, Signature signature):
    cdef Shortcut shortcut = Shortcut()
    shortcut.function, shortcut.signature = function, signature
    call_as_method(shortcut, &shortcut.function)
    shortcut.__signature__ = inspect.signature(method)  # getfullargspec ignores __wrapped__
    return update_wrapper(shortcut, method)


cdef call_sampler(shortcut, PyObject* const* args, size_t flagged_count, PyObject* keys):
    cdef Signature signature = (<Shortcut>shortcut).signature
    cdef Py_ssize_t count = PyVectorcall_NARGS(flagged_count)
    cdef PyObject* bound[MAX_ARGUMENTS]
    if not (count and bind(signature, args + 1, count - 1, keys, bound)):
        return PyObject_Vectorcall(shortcut.__wrapped__, args, flagged_count, keys)
    cdef PyObject** rest = bound + signature.sampler.parameters
    plan = plan_call(
        signature.sampler, bound, <object>rest[0], <object>rest[1], <object>rest[2],
        <object>rest[4], None,
    )
    return carry_out(<object>args[0], plan, <object>rest[3], <object>rest[4], <object>rest[5])


def sampler_shortcut(method):
    """Decorate a method of ``Generator`` that only hands its arguments to its sampler."""
    parameters = inspect.signature(method).parameters
    keywords = "parameterization", "method", "dtype", "out", "workers"
    keywords = tuple([name if name in parameters else None for name in keywords])
    defaults = {name: parameter.default for name, parameter in parameters.items()}
    signature = Signature(SAMPLERS[method.__name__], keywords, defaults)
    return make_shortcut(method, call_sampler, signature)
