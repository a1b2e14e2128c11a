"""The tables of single laws, which all callers share without the GIL or a lock.

Each kind of table has TABLES_KEPT places. A place counts its users, and its table is replaced only
while it has none. Threads that miss together build equal tables. After a fork, a place that another
thread was using stays as it is for good, and the child makes do with the others.
"""

from libc.stdint cimport uint64_t
from libc.string cimport memcmp, memcpy

from ..bits.words cimport NO_MEMORY
from ..vector.floats cimport as_bits
from .atomics cimport add_to, claim, peek, poke

cdef enum:
    TABLES_KEPT = 32
    KEY_LENGTH = 3
    REPLACING = -(1 << 30)  # added to the count of users while a place gets a new table

cdef struct CachePlace:
    int users
    double key[KEY_LENGTH]
    void* table
    char padding[64]  # so that threads with different laws do not write to one cache line

cdef struct Cache:
    void* (*build)(const double* key) noexcept nogil  # returns NULL if it fails
    void (*destroy)(void* table) noexcept nogil
    # These are only hints. The tag is a hash of the key, or 0, and the clock counts new tables.
    int tag[TABLES_KEPT]
    int last_use[TABLES_KEPT]
    int clock
    CachePlace place[TABLES_KEPT]

cdef struct Order:
    # A table that a draw needs.
    Cache* cache  # NULL if it needs none
    double key[KEY_LENGTH]

cdef struct Loan:
    void* table
    CachePlace* place  # NULL if no place was free, so that the table is the borrower's own


cdef inline int tag_of(const double* key) noexcept nogil:
    cdef uint64_t mixed = as_bits(key[0]) + 3 * as_bits(key[1]) + 5 * as_bits(key[2])
    return <int>((mixed ^ (mixed >> 32)) * 0x9e3779b97f4a7c15ULL >> 33) | 1


cdef bint find_kept(Cache* cache, const double* key, Loan* loan) noexcept nogil:
    cdef CachePlace* place
    cdef int k, tag = tag_of(key)
    for k in range(TABLES_KEPT):
        if peek(&cache.tag[k]) != tag:
            continue
        place = &cache.place[k]
        if add_to(&place.users, 1) >= 0 and not memcmp(place.key, key, sizeof(place.key)):
            if peek(&cache.last_use[k]) != peek(&cache.clock):
                poke(&cache.last_use[k], peek(&cache.clock))
            loan.table, loan.place = place.table, place
            return True
        add_to(&place.users, -1)
    return False


cdef CachePlace* keep(Cache* cache, const double* key, void* table) noexcept nogil:
    # Put a table, with one user, in the idle place that has waited longest. NULL if that fails.
    cdef int k, oldest = -1
    for k in range(TABLES_KEPT):
        if not peek(&cache.place[k].users):
            if oldest < 0 or peek(&cache.last_use[k]) < peek(&cache.last_use[oldest]):
                oldest = k
    if oldest < 0 or not claim(&cache.place[oldest].users, REPLACING):
        return NULL
    cdef CachePlace* place = &cache.place[oldest]
    if place.table:
        cache.destroy(place.table)
    memcpy(place.key, key, sizeof(place.key))
    place.table = table
    poke(&cache.tag[oldest], tag_of(key))
    poke(&cache.last_use[oldest], add_to(&cache.clock, 2) + 1)
    add_to(&place.users, 1 - REPLACING)
    return place


cdef int borrow(const Order* order, Loan* loan) noexcept nogil:
    # Returns 0 or NO_MEMORY. After 0, `give_back` must follow.
    if find_kept(order.cache, order.key, loan):
        return 0
    cdef void* table = order.cache.build(order.key)
    if not table:
        return NO_MEMORY
    if find_kept(order.cache, order.key, loan):  # Another thread was quicker.
        order.cache.destroy(table)
    else:
        loan.table, loan.place = table, keep(order.cache, order.key, table)
    return 0


cdef void give_back(const Order* order, const Loan* loan) noexcept nogil:
    if loan.place:
        add_to(&loan.place.users, -1)
    else:
        order.cache.destroy(loan.table)


cdef bint seems_kept(const Order* order) noexcept nogil:
    cdef int k, tag = tag_of(order.key)
    for k in range(TABLES_KEPT):
        if peek(&order.cache.tag[k]) == tag:
            return True
    return False
