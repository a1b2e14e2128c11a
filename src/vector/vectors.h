/* The number of 64-bit lanes in a vector at this SIMD level. A few loops use explicit vector types,
   because compilers would otherwise not keep their state in registers. */
#ifndef GGDFAST_VECTORS_H
#define GGDFAST_VECTORS_H

#if defined(__AVX512F__)
#define LANES_PER_VECTOR 8
#elif defined(__AVX2__)
#define LANES_PER_VECTOR 4
#else
#define LANES_PER_VECTOR 2
#endif
#define VECTORS (8 / LANES_PER_VECTOR) /* This many vectors hold eight lanes. */

#endif
