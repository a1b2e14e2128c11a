/* A table that is built on first use and then shared by all threads. No lock is held, so a fork can
   never leave one locked. Threads that race build equal tables, and all but the first drop theirs. */
#if defined(_MSC_VER) /* Its C library has no dependable <stdatomic.h>. */
#include <intrin.h>

static inline void *published(void **slot) {
#if defined(_M_X64) && !defined(_M_ARM64EC)
    void *table = *(void *volatile *)slot; /* x86 does not reorder loads */
    _ReadWriteBarrier();
    return table;
#else
    return _InterlockedCompareExchangePointer(slot, 0, 0);
#endif
}

static inline int publish(void **slot, void *table) {
    return !_InterlockedCompareExchangePointer(slot, table, 0);
}

static inline void *swap_pointer(void **slot, void *value) {
    return _InterlockedExchangePointer(slot, value);
}
#else
#include <stdatomic.h>

typedef _Atomic(void *) atomic_slot;

/* The table in a slot, or NULL. */
static inline void *published(void **slot) {
    return atomic_load_explicit((atomic_slot *)slot, memory_order_acquire);
}

/* Puts a finished table in an empty slot. Returns 0 if another was there first. */
static inline int publish(void **slot, void *table) {
    void *empty = 0;
    return atomic_compare_exchange_strong((atomic_slot *)slot, &empty, table);
}

/* Stores a value, and returns the one that it replaced. */
static inline void *swap_pointer(void **slot, void *value) {
    return atomic_exchange((atomic_slot *)slot, value);
}
#endif
