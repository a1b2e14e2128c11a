/* `in_core` of layers.pxd for eight words at a time, with the same roundings. Compilers would
   gather the entries, which is slower than plain loads on most processors. The loads set the pace,
   so 512-bit vectors gain nothing, and in a short draw they lose the time it takes to wake them. */
#include <stddef.h>
#include <stdint.h>

#include "vector/vectors.h"
#if defined(__AVX2__)
#include <immintrin.h>

/* Word k takes its entry from tables[k] if `each`, and otherwise from tables[0]. */
#define ENTRY(k) _mm256_set1_epi64x((long long)tables[each ? (k) : 0][words[k] & layer_mask])
#define TWO_ENTRIES(k, lanes) _mm256_blend_epi32(ENTRY(k), ENTRY(k + 1), lanes)
#define FOUR_ENTRIES(k) _mm256_blend_epi32(TWO_ENTRIES(k, 0x0c), TWO_ENTRIES(k + 2, 0xc0), 0xf0)

/* Writes eight candidates, and returns a bit for each that misses its core. */
static inline unsigned eight_candidates(
    const uint64_t *const *tables, int each, uint64_t layer_mask, uint64_t sign_bit, double origin,
    const uint64_t *words, double *out
) {
    const __m256i sign = _mm256_set1_epi64x((long long)sign_bit), zero = _mm256_setzero_si256();
    unsigned hits = 0;
    UNROLLED for (int k = 0; k < 8; k += 4) {
        __m256i entry = FOUR_ENTRIES(k), word = _mm256_loadu_si256((const __m256i *)(words + k));
        __m256i flip = _mm256_and_si256(_mm256_slli_epi64(word, 52), sign);
        __m256i width = _mm256_xor_si256(_mm256_blend_epi32(entry, zero, 0x55), flip);
        __m256i top = _mm256_or_si256(_mm256_srli_epi64(word, 12), _mm256_set1_epi64x(0x3ffLL << 52));
        __m256d u = _mm256_sub_pd(_mm256_castsi256_pd(top), _mm256_set1_pd(1.0 - 0x1p-53));
        __m256d offset = _mm256_mul_pd(u, _mm256_castsi256_pd(width));
        _mm256_storeu_pd(out + k, _mm256_add_pd(_mm256_set1_pd(origin), offset));
        __m256i share = _mm256_blend_epi32(entry, zero, 0xaa);
        __m256i room = _mm256_sub_epi64(_mm256_srli_epi64(word, 32), share); /* negative inside */
        hits |= (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(room)) << k;
    }
    return hits ^ 0xff;
}
#undef ENTRY
#undef TWO_ENTRIES
#undef FOUR_ENTRIES
#endif

/* For one table. Writes a candidate for each of the leading words, and lists those that miss their
   cores. Returns how many words it served. */
static inline ptrdiff_t list_misses(
    const uint64_t *table, uint64_t layer_mask, uint64_t sign_bit, double origin,
    const uint64_t *words, double *out, ptrdiff_t count, ptrdiff_t *missed, ptrdiff_t *misses
) {
    ptrdiff_t i = 0, found = 0;
#if defined(__AVX2__)
    while (i + 8 <= count) {
        uint64_t bits = 0;
        ptrdiff_t start = i;
        for (int shift = 0; shift < 64 && i + 8 <= count; shift += 8, i += 8)
            bits |= (uint64_t)eight_candidates(
                &table, 0, layer_mask, sign_bit, origin, words + i, out + i
            ) << shift;
        /* Two are listed without a branch, since there are seldom more. */
        do {
            UNROLLED for (int k = 0; k < 2; k++) {
                missed[found] = start + (ptrdiff_t)_tzcnt_u64(bits);
                found += bits != 0;
                bits &= bits - 1;
            }
        } while (bits);
    }
#endif
    *misses = found;
    return i;
}

/* For a symmetric law about 0 with a table for each word. Returns how many leading words it served:
   those before the first miss, or all but at most seven. */
static inline ptrdiff_t draw_until_miss(
    const uint64_t *const *tables, uint64_t layer_mask, const uint64_t *words, double *out,
    ptrdiff_t count
) {
    ptrdiff_t i = 0;
#if defined(__AVX2__)
    for (; i + 8 <= count; i += 8) {
        unsigned bits = eight_candidates(tables + i, 1, layer_mask, 1ULL << 63, 0.0, words + i, out + i);
        if (bits) return i + _tzcnt_u32(bits);
    }
#endif
    return i;
}
