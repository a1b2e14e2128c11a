/* draw_core of ziggurat.pyx for four words at a time. A loop that stops at the first miss does not
   vectorise by itself, and loading both edges of a layer at once is faster than two gathers. */
#include <stddef.h>
#include <stdint.h>
#if defined(__AVX2__)
#include <immintrin.h>
#endif

/* Returns how many leading words it served: all but at most three, or those before a miss. */
static inline ptrdiff_t draw_cores(
    const double *edge, uint64_t layers, const uint64_t *words, double *out, ptrdiff_t count
) {
    ptrdiff_t i = 0;
#if defined(__AVX2__)
    const __m256i two = _mm256_castpd_si256(_mm256_set1_pd(2.0));
    const __m256d middle = _mm256_set1_pd(3.0), half_cell = _mm256_set1_pd(0x1p-52);
    for (; i + 4 <= count; i += 4) {
#define EDGES(k) _mm_loadu_pd(edge + words[i + k] % layers)
        __m256d even = _mm256_insertf128_pd(_mm256_castpd128_pd256(EDGES(0)), EDGES(2), 1);
        __m256d odd = _mm256_insertf128_pd(_mm256_castpd128_pd256(EDGES(1)), EDGES(3), 1);
#undef EDGES
        __m256i top = _mm256_srli_epi64(_mm256_loadu_si256((const __m256i *)(words + i)), 12);
        __m256d u = _mm256_sub_pd(_mm256_castsi256_pd(_mm256_or_si256(top, two)), middle);
        __m256d x = _mm256_mul_pd(_mm256_add_pd(u, half_cell), _mm256_unpacklo_pd(even, odd));
        __m256d size = _mm256_andnot_pd(_mm256_set1_pd(-0.0), x);
        int misses = _mm256_movemask_pd(_mm256_cmp_pd(size, _mm256_unpackhi_pd(even, odd), _CMP_GE_OQ));
        _mm256_storeu_pd(out + i, x);
        if (misses) return i + (int)_tzcnt_u32((unsigned)misses);
    }
#endif
    return i;
}
