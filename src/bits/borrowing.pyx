"""Moves the state of one of NumPy's bit generators to a replica and back.

Only the public ``state`` property is used. The caller holds the generator's lock throughout.
"""

from numpy import random

from libc.stdint cimport uint32_t, uint64_t

from .replicas cimport MT19937, PCG64, PCG64DXSM, TWISTER_LENGTH, Replica

cdef enum:
    # From so many values, block fills save more than moving the state costs. A sampler that takes
    # one word for a value breaks even a little later, and one that takes two a little sooner.
    REPLICA_FROM = 3000
    TWISTER_REPLICA_FROM = 20000

# Exactly these classes: a subclass may give `state` another meaning.
cdef dict KINDS = {random.PCG64: PCG64, random.PCG64DXSM: PCG64DXSM, random.MT19937: MT19937}
cdef object LOW_WORD = 0xffffffffffffffff


cdef dict borrow_state(bit_generator, Replica* replica, Py_ssize_t values):
    # Returns the state for `return_state`, or None if no replica pays for so many values.
    cdef Py_ssize_t i
    cdef list key
    kind = KINDS.get(type(bit_generator))
    if kind is None or values < (TWISTER_REPLICA_FROM if kind == MT19937 else REPLICA_FROM):
        return None
    cdef dict state = bit_generator.state
    cdef dict inner = state["state"]
    replica.kind = kind
    if replica.kind == MT19937:
        key, replica.position = inner["key"].tolist(), inner["pos"]
        for i in range(TWISTER_LENGTH):
            replica.key[i] = <uint32_t>key[i]
        return state if 0 <= replica.position <= TWISTER_LENGTH else None
    replica.pcg[0], replica.pcg[1] = inner["state"] >> 64, inner["state"] & LOW_WORD
    replica.pcg[2], replica.pcg[3] = inner["inc"] >> 64, inner["inc"] & LOW_WORD
    return state


cdef int return_state(bit_generator, dict state, Replica* replica) except -1:
    # The other entries of the state, such as a spare half word, go back as they came.
    cdef dict inner = state["state"]
    cdef uint64_t high = replica.pcg[0], low = replica.pcg[1]
    if replica.kind == MT19937:
        # The setter reads the key item by item, which is several times faster from a list.
        inner["key"], inner["pos"] = replica.key, replica.position
    else:
        inner["state"] = (<object>high << 64) | low
    try:
        bit_generator.state = state
    except BaseException:
        # Python's division of long integers, which PCG64's setter uses, looks for Ctrl-C. The
        # state must go back all the same, or the words that were drawn would come again.
        bit_generator.state = state
        raise
    return 0
