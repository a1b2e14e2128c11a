"""Confirms where NumPy's bit generators keep their state, before replicas.pyx may touch it.

Those structs are private. So a scratch generator gets a known state through its public property,
which we then look for inside the object itself. If it is there, a block of words from our replica
must equal NumPy's, and leave the same state. Any other generator is called once for each word.
"""

from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport uint64_t, uintptr_t
from numpy.random cimport BitGenerator

from .filling cimport fill_words
from .replicas cimport MT19937, PCG64, PCG64DXSM, Recognised, Twister, recognised_generators
from .words cimport bitgen_t

from numpy import random

cdef enum:
    TRIAL_WORDS = 333  # enough to use every loop of the replicas, and to pass a twist

cdef object last_plain_class = None


cdef bint is_plain(source) except -1:
    # A Generator takes any object that has a capsule and a lock. Reading the fields of NumPy's own
    # class is quicker, and gives the same unless a subclass overrides one of the two.
    global last_plain_class
    kind = type(source)
    if kind is not last_plain_class and isinstance(source, BitGenerator):
        base = random.BitGenerator
        if kind.capsule is base.capsule and kind.lock is base.lock:
            last_plain_class = kind
    return kind is last_plain_class


cdef bitgen_t* interface_of(source) except NULL:
    if is_plain(source) and (<BitGenerator>source)._bitgen.next_uint64:
        return <bitgen_t*>&(<BitGenerator>source)._bitgen
    cdef bitgen_t* bits = <bitgen_t*>PyCapsule_GetPointer(source.capsule, "BitGenerator")
    if not bits.next_uint64:
        raise ValueError("the bit generator has no next_uint64 function")
    return bits


cdef lock_of(source):
    lock = (<BitGenerator>source).lock if is_plain(source) else None
    return source.lock if lock is None else lock


cdef bint lies_within(owner, const void* start, size_t size) except -1:
    cdef uintptr_t offset = <uintptr_t>start - <uintptr_t><void*>owner
    cdef size_t room = type(owner).__basicsize__
    return offset <= room and size <= room - offset


cdef bint finds_twister(source, const Twister* twister) except -1:
    if not lies_within(source, twister, sizeof(Twister)):
        return False
    state = source.state["state"]
    return twister.position == state["pos"] and state["key"].tobytes() == (
        (<const char*>twister.key)[:sizeof(twister.key)]
    )


cdef bint finds_pcg(source, uint64_t** pointer, Recognised* known) except -1:
    if not lies_within(source, pointer, sizeof(void*)) or not lies_within(source, pointer[0], 32):
        return False
    cdef const uint64_t* number = pointer[0]
    state = source.state["state"]
    cdef int low = number[0] != state["state"] % 2**64
    known.low_half = low
    return state == {
        "state": <object>number[1 - low] << 64 | number[low],
        "inc": <object>number[3 - low] << 64 | number[2 + low],
    }


cdef bint finds_state(source, int kind, Recognised* known) except -1:
    cdef void* state = interface_of(source).state
    if kind == MT19937:
        return finds_twister(source, <Twister*>state)
    return finds_pcg(source, <uint64_t**>state, known)


def recognise(int kind, bit_generator_class):
    """Give a class the replica of PCG64, PCG64DXSM or MT19937 (0, 1 or 2) if it passes the checks.

    Returns whether it did. No draw may be running meanwhile.
    """
    cdef Recognised* known = recognised_generators()
    cdef uint64_t words[TRIAL_WORDS]
    cdef Py_ssize_t i
    ours, theirs = bit_generator_class(1), bit_generator_class(1)
    cdef bitgen_t* bits = interface_of(theirs)
    known.next_word[kind] = NULL
    try:
        if not finds_state(ours, kind, known):
            return False
    except (KeyError, TypeError):  # Its state has another form.
        return False
    known.next_word[kind] = bits.next_uint64
    fill_words(interface_of(ours), words, TRIAL_WORDS)
    cdef bint agrees = True
    for i in range(TRIAL_WORDS):
        agrees &= words[i] == bits.next_uint64(bits.state)
    # The next words show whether the replica has left the state as NumPy does.
    if agrees and ours.random_raw(4).tolist() == theirs.random_raw(4).tolist():
        return True
    known.next_word[kind] = NULL
    return False


recognise(PCG64, random.PCG64)
recognise(PCG64DXSM, random.PCG64DXSM)
recognise(MT19937, random.MT19937)
