/* `in_core` of layers.pxd for eight words at a time, with the same roundings. Compilers would
   gather the entries, which is slower than plain loads on most processors. The loads set the pace,
   so 512-bit vectors gain nothing, and in a short draw they lose the time it takes to wake them. */
#include <stddef.h>
#include <stdint.h>

#include "vector/vectors.h"

#define LAYER_WORDS 512

#if defined(__AVX2__)
#include <immintrin.h>

/* Word k takes its entry from tables[k] if `each`, and otherwise from tables[0]. BZHI loads a word
   and keeps its low bits in one instruction. */
#define ENTRY(k) \
    _mm256_set1_epi64x((long long)tables[each ? (k) : 0][_bzhi_u64(words[k], layer_bits)])
#define TWO_ENTRIES(k, lanes) _mm256_blend_epi32(ENTRY(k), ENTRY(k + 1), lanes)
#define FOUR_ENTRIES(k) _mm256_blend_epi32(TWO_ENTRIES(k, 0x0c), TWO_ENTRIES(k + 2, 0xc0), 0xf0)
/* The even or the odd halves of two vectors. Their second and third quarters come out swapped. */
#define HALVES(pair, which) _mm256_castps_si256( \
    _mm256_shuffle_ps(_mm256_castsi256_ps(pair[0]), _mm256_castsi256_ps(pair[1]), which))

/* Writes eight candidates, and returns a bit for each that misses its core. A symmetric law lies
   about 0, and takes its sign from the word. */
static inline unsigned eight_candidates(
    const uint64_t *const *tables, int each, unsigned layer_bits, int symmetric, double origin,
    const uint64_t *words, double *out
) {
    const __m256i sign = _mm256_set1_epi64x(INT64_MIN), one = _mm256_set1_epi64x(0x3ffLL << 52);
    const __m256i width_bits = _mm256_set1_epi64x(-(1LL << 32));
    __m256i entry[2] = {FOUR_ENTRIES(0), FOUR_ENTRIES(4)}, word[2];
    UNROLLED for (int k = 0; k < 2; k++) {
        word[k] = _mm256_loadu_si256((const __m256i *)words + k);
        __m256i width = _mm256_and_si256(entry[k], width_bits);
        if (symmetric)
            width = _mm256_xor_si256(width, _mm256_and_si256(_mm256_slli_epi64(word[k], 52), sign));
        __m256i top = _mm256_or_si256(_mm256_srli_epi64(word[k], 12), one);
        __m256d u = _mm256_sub_pd(_mm256_castsi256_pd(top), _mm256_set1_pd(1.0 - 0x1p-53));
        __m256d x = _mm256_mul_pd(u, _mm256_castsi256_pd(width));
        _mm256_storeu_pd(out + 4 * k, symmetric ? x : _mm256_add_pd(_mm256_set1_pd(origin), x));
    }
    __m256i position = HALVES(word, 0xdd), share = HALVES(entry, 0x88);
    __m256i misses = _mm256_cmpeq_epi32(_mm256_max_epu32(position, share), position);
    misses = _mm256_permute4x64_epi64(misses, 0xd8);
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(misses));
}
#undef ENTRY
#undef TWO_ENTRIES
#undef FOUR_ENTRIES
#undef HALVES
#endif

/* For one table, and at most LAYER_WORDS words. Writes a candidate for each of the leading words,
   and lists those that miss their cores. Returns how many words it served. */
static inline ptrdiff_t list_misses(
    const uint64_t *table, uint64_t layer_mask, uint64_t sign_bit, double origin,
    const uint64_t *words, double *out, ptrdiff_t count, ptrdiff_t *missed, ptrdiff_t *misses
) {
    ptrdiff_t served = 0, found = 0;
#if defined(__AVX2__)
    union { uint8_t of_8[LAYER_WORDS / 8 + 8]; uint64_t of_64[LAYER_WORDS / 64 + 1]; } flags;
    unsigned layer_bits = (unsigned)_tzcnt_u64(~layer_mask);
    ptrdiff_t groups = count / 8;
    flags.of_64[groups / 8] = 0;
    if (sign_bit)
        for (ptrdiff_t k = 0; k < groups; k++, words += 8, out += 8)
            flags.of_8[k] = (uint8_t)eight_candidates(&table, 0, layer_bits, 1, 0.0, words, out);
    else
        for (ptrdiff_t k = 0; k < groups; k++, words += 8, out += 8)
            flags.of_8[k] = (uint8_t)eight_candidates(&table, 0, layer_bits, 0, origin, words, out);
    served = 8 * groups;
    for (ptrdiff_t start = 0; start < served; start += 64) {
        uint64_t bits = flags.of_64[start / 64];
        /* Three are listed without a branch, since there are seldom more. */
        do {
            UNROLLED for (int k = 0; k < 3; k++) {
                missed[found] = start + (ptrdiff_t)_tzcnt_u64(bits);
                found += bits != 0;
                bits &= bits - 1;
            }
        } while (bits);
    }
#endif
    *misses = found;
    return served;
}

/* For a symmetric law about 0 with a table for each word. Returns how many leading words it served:
   those before the first miss, or all but at most seven. */
static inline ptrdiff_t draw_until_miss(
    const uint64_t *const *tables, uint64_t layer_mask, const uint64_t *words, double *out,
    ptrdiff_t count
) {
    ptrdiff_t i = 0;
#if defined(__AVX2__)
    unsigned layer_bits = (unsigned)_tzcnt_u64(~layer_mask);
    for (; i + 8 <= count; i += 8) {
        unsigned bits = eight_candidates(tables + i, 1, layer_bits, 1, 0.0, words + i, out + i);
        if (bits) return i + _tzcnt_u32(bits);
    }
#endif
    return i;
}
