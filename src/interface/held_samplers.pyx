"""Samplers with a table, kept where a compiled loop finds them again without the GIL.

A caller takes its sampler out of a slot while it draws, so nobody can free it meanwhile, and then
puts it back. The slot depends on the caller's generator too, so that threads seldom share one.
"""

from cpython.exc cimport PyErr_SetInterrupt
from cpython.object cimport PyObject
from cpython.ref cimport Py_DECREF, Py_INCREF
from libc.stdint cimport uint64_t, uintptr_t
from libc.stdlib cimport free, malloc

from ..bits.words cimport NO_MEMORY
from ..vector.floats cimport as_bits
from .refusals cimport BEYOND_METHOD, FAILED

cdef struct Request:
    PyObject* make_plan  # a function of the other five fields
    double alpha, beta
    int parameterization, method
    Py_ssize_t size

cdef struct Held:
    Request request
    PyObject* sampler  # a reference of its own
    double unit
    void** slot


cdef extern from "sampling/publish.h" nogil:
    void* swap_pointer(void** slot, void* value)

cdef enum:
    SLOT_BITS = 4

cdef void* slots[1 << SLOT_BITS]


cdef inline bint is_same(const Request* a, const Request* b) noexcept nogil:
    return (
        a.make_plan == b.make_plan and a.alpha == b.alpha and a.beta == b.beta
        and a.parameterization == b.parameterization and a.method == b.method and a.size == b.size
    )


cdef void discard(Held* held) noexcept with gil:
    Py_DECREF(<object>held.sampler)
    free(held)


cdef int make_held(const Request* request, Held** result) noexcept with gil:
    cdef bint interrupted = False
    sampler = None
    while sampler is None:
        try:
            plan = (<object>request.make_plan)(
                request.alpha, request.beta, request.parameterization, request.method, request.size
            )
            sampler = plan.make_sampler()
        except KeyboardInterrupt:  # a compiled caller cannot take it, so it is passed on below
            interrupted = True
        except BaseException as error:
            return BEYOND_METHOD if isinstance(error, ValueError) else FAILED
    if interrupted:
        PyErr_SetInterrupt()
    cdef Held* held = <Held*>malloc(sizeof(Held))
    if not held:
        return NO_MEMORY
    Py_INCREF(sampler)
    held.request, held.sampler, held.unit = request[0], <PyObject*>sampler, plan.unit
    result[0] = held
    return 0


cdef int hold_sampler(const Request* request, const void* caller, Held** held) noexcept nogil:
    # Returns 0 or a refusal. After 0, `release_sampler` must follow.
    cdef uint64_t golden = 0x9e3779b97f4a7c15ULL  # Knuth's multiplicative hash
    cdef uint64_t key = (<uintptr_t>caller + request.method) * golden
    key = (key ^ as_bits(request.alpha) ^ (as_bits(request.beta) >> 20)) * golden
    cdef void** slot = &slots[key >> (64 - SLOT_BITS)]
    cdef int status = 0
    held[0] = <Held*>swap_pointer(slot, NULL)
    if not (held[0] and is_same(&held[0].request, request)):
        if held[0]:
            discard(held[0])
        status = make_held(request, held)
    if not status:
        held[0].slot = slot
    return status


cdef void release_sampler(Held* held) noexcept nogil:
    cdef Held* other = <Held*>swap_pointer(held.slot, held)
    if other:
        discard(other)
