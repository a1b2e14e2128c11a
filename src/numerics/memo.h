/* Room in which each thread keeps the results of its last set-ups, for a loop that draws one value
   a call from one law or from several in turn. Each module that includes this has its own. */
#include <stdint.h>

#include "vector/bits.h"

#define MEMO_ENTRIES 16

typedef struct {
    struct { uint64_t key[2]; double result[8]; } entry[MEMO_ENTRIES];
    unsigned last_found, next_to_go;
} memo;

#if defined(_MSC_VER)
static __declspec(thread) memo memo_of_thread;
#else
static _Thread_local memo memo_of_thread;
#endif

/* The room for the result of two numbers, the first of which is not 0. Unless `known` is set, the
   caller must fill it in. */
static inline void *recall(double first, double second, int *known) {
    memo *own = &memo_of_thread;
    unsigned k = own->last_found;
    for (int tries = 0; tries < MEMO_ENTRIES; tries++, k = (k + 1) % MEMO_ENTRIES)
        if (own->entry[k].key[0] == as_bits(first) && own->entry[k].key[1] == as_bits(second)) {
            own->last_found = k, *known = 1;
            return own->entry[k].result;
        }
    own->last_found = k = own->next_to_go++ % MEMO_ENTRIES, *known = 0;
    own->entry[k].key[0] = as_bits(first), own->entry[k].key[1] = as_bits(second);
    return own->entry[k].result;
}
