/* The level's vector of 64-bit lanes, for the few loops that compilers do not keep in registers. */
#ifndef GGDFAST_VECTORS_H
#define GGDFAST_VECTORS_H

#if defined(__AVX512F__)
#define LANES_PER_VECTOR 8
#elif defined(__AVX2__)
#define LANES_PER_VECTOR 4
#else
#define LANES_PER_VECTOR 2
#endif
#define VECTORS (8 / LANES_PER_VECTOR) /* that hold eight lanes */

#endif
