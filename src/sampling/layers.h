/* `in_core` of layers.pxd for four words at a time, with the same roundings. A loop that stops at
   the first miss does not vectorise by itself, and four plain loads are faster than a gather. */
#include <stddef.h>
#include <stdint.h>
#if defined(__AVX2__)
#include <immintrin.h>
#endif

/* Returns how many leading words it served: all but at most three, or those before a miss. */
static inline ptrdiff_t draw_in_cores(
    const uint64_t *entries, uint64_t layer_mask, uint64_t sign_bit, double origin,
    const uint64_t *words, double *out, ptrdiff_t count
) {
    ptrdiff_t i = 0;
#if defined(__AVX2__)
    const __m256i one = _mm256_castpd_si256(_mm256_set1_pd(1.0)), zero = _mm256_setzero_si256();
    const __m256i sign = _mm256_set1_epi64x((long long)sign_bit);
    const __m256d almost_one = _mm256_set1_pd(1.0 - 0x1p-53), start = _mm256_set1_pd(origin);
    for (; i + 4 <= count; i += 4) {
#define ENTRY(k) _mm256_set1_epi64x((long long)entries[words[i + k] & layer_mask])
        __m256i low = _mm256_blend_epi32(ENTRY(0), ENTRY(1), 0x0c);
        __m256i entry = _mm256_blend_epi32(low, _mm256_blend_epi32(ENTRY(2), ENTRY(3), 0xc0), 0xf0);
#undef ENTRY
        __m256i word = _mm256_loadu_si256((const __m256i *)(words + i));
        __m256i flip = _mm256_and_si256(_mm256_slli_epi64(word, 52), sign);
        __m256i width = _mm256_xor_si256(_mm256_blend_epi32(entry, zero, 0x55), flip);
        __m256i top = _mm256_or_si256(_mm256_srli_epi64(word, 12), one);
        __m256d u = _mm256_sub_pd(_mm256_castsi256_pd(top), almost_one);
        _mm256_storeu_pd(out + i, _mm256_add_pd(start, _mm256_mul_pd(u, _mm256_castsi256_pd(width))));
        __m256i share = _mm256_blend_epi32(entry, zero, 0xaa);
        __m256i room = _mm256_sub_epi64(_mm256_srli_epi64(word, 32), share); /* negative inside */
        int hits = _mm256_movemask_pd(_mm256_castsi256_pd(room));
        if (hits != 15) return i + _tzcnt_u32(~(unsigned)hits);
    }
#endif
    return i;
}
