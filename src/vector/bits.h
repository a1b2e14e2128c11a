/* Helpers that must be written in C: casts between a double and its bits that keep to the aliasing
   rules, and a comparison whose code depends on the SIMD level. */
#ifndef GGDFAST_BITS_H
#define GGDFAST_BITS_H
#include <stdint.h>
#include <string.h>

static inline uint64_t as_bits(double x) { uint64_t b; memcpy(&b, &x, 8); return b; }
static inline double as_double(uint64_t b) { double x; memcpy(&x, &b, 8); return x; }

/* A mask of all ones if x < y, and zero otherwise. SSE2 cannot compare 64-bit integers, so there
   the mask is made from the borrow of x - y. */
static inline uint64_t below(uint64_t x, uint64_t y) {
#if defined(__SSE2__) && !defined(__SSE4_2__)
    return -(((~x & y) | (~(x ^ y) & (x - y))) >> 63);
#else
    return -(uint64_t)(x < y);
#endif
}

#endif
