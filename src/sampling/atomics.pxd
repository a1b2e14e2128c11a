cdef extern from "sampling/atomics.h" nogil:
    void* published(void** slot)
    bint publish(void** slot, void* table)
    int add_to(int* count, int change)
    bint claim(int* count, int value)
    int peek(int* hint)
    void poke(int* hint, int value)
