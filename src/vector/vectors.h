/* Vectors of 64-bit lanes, as wide as this SIMD level has them. A few loops use explicit vector
   types, because compilers would otherwise not keep their state in registers. In plain C a vector
   has one lane, so the same loops serve there too. */
#ifndef GGDFAST_VECTORS_H
#define GGDFAST_VECTORS_H

#if (defined(__GNUC__) || defined(__clang__)) && !defined(GGDFAST_PLAIN_C)
#if defined(__AVX512F__)
#define LANES_PER_VECTOR 8
#elif defined(__AVX2__)
#define LANES_PER_VECTOR 4
#else
#define LANES_PER_VECTOR 2
#endif
#define AS_VECTOR(lanes) __attribute__((vector_size(8 * (lanes))))
#define IN_ANY_ARRAY __attribute__((aligned(8), may_alias)) /* for a vector laid over its lanes */
#define UNROLL_TWICE _Pragma("GCC unroll 2")
#define UNROLLED _Pragma("GCC unroll 8") /* for a short loop whose values must stay in registers */
#else
#define LANES_PER_VECTOR 1
#define AS_VECTOR(lanes)
#define IN_ANY_ARRAY
#define UNROLL_TWICE
#define UNROLLED
#endif

#endif
