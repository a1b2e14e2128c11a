/* What Cython cannot say: a cast of bits that keeps to C's aliasing rules, and a choice by level. */
#ifndef GGDFAST_BITS_H
#define GGDFAST_BITS_H
#include <stdint.h>
#include <string.h>

static inline uint64_t as_bits(double x) { uint64_t b; memcpy(&b, &x, 8); return b; }
static inline double as_double(uint64_t b) { double x; memcpy(&x, &b, 8); return x; }

/* All ones if x < y. SSE2 cannot compare 64-bit integers, so there it is the borrow of x - y. */
static inline uint64_t below(uint64_t x, uint64_t y) {
#if defined(__SSE2__) && !defined(__SSE4_2__)
    return -(((~x & y) | (~(x ^ y) & (x - y))) >> 63);
#else
    return -(uint64_t)(x < y);
#endif
}

#endif
