/* Eight columns of a matrix product. Every sum is taken in the same order at every SIMD level, so
   all levels round alike. */
#include <stddef.h>

#include "vector/vectors.h"

#define VECTORS (8 / LANES_PER_VECTOR) /* This many vectors hold eight columns. */
typedef double real_vector AS_VECTOR(LANES_PER_VECTOR) IN_ANY_ARRAY;

/* out[i, :8] = z[i, :depth] @ panel[:depth, :8] for i < rows. Rows are `stride` apart in both z and
   out. Several rows are taken at a time, so that eight independent vector sums hide the latency of
   the additions. If the last group is short, it is filled up by repeating its first row. */
static inline void multiply_panel(
    const double *z, const double *panel, double *out, ptrdiff_t rows, ptrdiff_t depth,
    ptrdiff_t stride
) {
    for (ptrdiff_t i = 0; i < rows; i += LANES_PER_VECTOR) {
        real_vector sum[LANES_PER_VECTOR][VECTORS] = {0};
        ptrdiff_t start[LANES_PER_VECTOR];
        UNROLLED for (int r = 0; r < LANES_PER_VECTOR; r++)
            start[r] = (i + r < rows ? i + r : i) * stride;
        UNROLL_TWICE
        for (ptrdiff_t k = 0; k < depth; k++)
            UNROLLED for (int r = 0; r < LANES_PER_VECTOR; r++)
                UNROLLED for (int v = 0; v < VECTORS; v++)
                    sum[r][v] += z[start[r] + k] * ((const real_vector *)(panel + 8 * k))[v];
        UNROLLED for (int r = 0; r < LANES_PER_VECTOR; r++)
            UNROLLED for (int v = 0; v < VECTORS; v++)
                ((real_vector *)(out + start[r]))[v] = sum[r][v];
    }
}
