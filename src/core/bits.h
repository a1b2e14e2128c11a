/* Reinterpret the bits of a double. Cython has no cast for this that keeps to C's aliasing rules. */
#ifndef GGDFAST_BITS_H
#define GGDFAST_BITS_H
#include <stdint.h>
#include <string.h>

static inline uint64_t as_bits(double x) { uint64_t b; memcpy(&b, &x, 8); return b; }
static inline double as_double(uint64_t b) { double x; memcpy(&x, &b, 8); return x; }

#endif
