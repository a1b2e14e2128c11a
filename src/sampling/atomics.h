/* The atomic operations by which threads share tables. No lock is held, so a fork can never leave
   one locked. */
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

static inline int add_to(int *count, int change) {
    return (int)_InterlockedExchangeAdd((volatile long *)count, change);
}

static inline int claim(int *count, int value) {
    return !_InterlockedCompareExchange((volatile long *)count, value, 0);
}

static inline int peek(int *hint) { return *(volatile int *)hint; }
static inline void poke(int *hint, int value) { *(volatile int *)hint = value; }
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

/* Returns the count as it was before. */
static inline int add_to(int *count, int change) {
    return atomic_fetch_add((atomic_int *)count, change);
}

/* Sets a count if it is 0, and returns whether it was. */
static inline int claim(int *count, int value) {
    int zero = 0;
    return atomic_compare_exchange_strong((atomic_int *)count, &zero, value);
}

/* These two order nothing, so they are for numbers that may be out of date. */
static inline int peek(int *hint) {
    return atomic_load_explicit((atomic_int *)hint, memory_order_relaxed);
}

static inline void poke(int *hint, int value) {
    atomic_store_explicit((atomic_int *)hint, value, memory_order_relaxed);
}
#endif
