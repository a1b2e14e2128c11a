/* The look-up loops of look_up.pyx for four points at a time, with the same roundings. Each
   function returns how many leading points it served. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "vector/bits.h"
#if defined(__AVX2__)
#include <immintrin.h>

/* The four sums slope[k] + s4 * (slope[k + 4] + s4 * slope[k + 8]) of one piece. */
static inline __m256d fold_piece(const double *c, __m256d s4) {
    __m256d high = _mm256_add_pd(_mm256_load_pd(c + 4), _mm256_mul_pd(s4, _mm256_load_pd(c + 8)));
    return _mm256_add_pd(_mm256_load_pd(c), _mm256_mul_pd(s4, high));
}

/* Entry `index` of an array of 8-byte structs, in every lane. */
static inline __m256i broadcast_entry(const void *entries, size_t index) {
    long long entry;
    memcpy(&entry, (const char *)entries + 8 * index, 8);
    return _mm256_set1_epi64x(entry);
}

/* Lane k of the result comes from argument k. This is faster than a gather instruction. */
static inline __m256i one_lane_each(__m256i a, __m256i b, __m256i c, __m256i d) {
    return _mm256_blend_epi32(_mm256_blend_epi32(a, b, 0x0c), _mm256_blend_epi32(c, d, 0xc0), 0xf0);
}

/* Store the addresses of four pieces, and each key's place s in its piece. `fraction` holds the
   bits of the keys, shifted left by the depths. */
static inline void store_places(
    const void *pieces, __m256i index, __m256i fraction, const void **piece, double *s, double *s4
) {
    const __m256d one = _mm256_set1_pd(1.0);
    __m256i origin = _mm256_set1_epi64x((intptr_t)pieces);
    __m256i mantissa = _mm256_and_si256(fraction, _mm256_set1_epi64x(0x000fffffffffffffLL));
    __m256d t = _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(mantissa), one), one);
    __m256d square = _mm256_mul_pd(t, t);
    _mm256_storeu_si256((__m256i *)piece, _mm256_add_epi64(origin, _mm256_slli_epi64(index, 7)));
    _mm256_storeu_pd(s, t);
    _mm256_storeu_pd(s4, _mm256_mul_pd(square, square));
}

static inline __m256i broadcast_slot(
    const uint32_t *origin, const uint8_t *shift, const void *slots, double key
) {
    uint64_t bits = as_bits(key), octave = bits >> 52;
    return broadcast_entry(slots, (uint32_t)(origin[octave] + (uint32_t)(bits >> shift[octave])));
}
#endif

/* A piece takes 128 bytes, and an octave's entry is two 32-bit halves: first piece, then depth. */
static inline ptrdiff_t locate_keys(
    const void *octaves, const void *pieces, const double *key, const void **piece, double *s,
    double *s4, ptrdiff_t count
) {
    ptrdiff_t i = 0;
#if defined(__AVX2__)
    const __m256i mantissa = _mm256_set1_epi64x(0x000fffffffffffffLL);
    const __m256i low_half = _mm256_set1_epi64x(0xffffffffLL);
    for (; i + 4 <= count; i += 4) {
#define ENTRY(k) broadcast_entry(octaves, as_bits(key[i + k]) >> 52)
        __m256i entry = one_lane_each(ENTRY(0), ENTRY(1), ENTRY(2), ENTRY(3));
#undef ENTRY
        __m256i bits = _mm256_and_si256(_mm256_castpd_si256(_mm256_loadu_pd(key + i)), mantissa);
        __m256i fraction = _mm256_sllv_epi64(bits, _mm256_srli_epi64(entry, 32));
        __m256i first = _mm256_and_si256(entry, low_half);
        __m256i index = _mm256_add_epi64(first, _mm256_srli_epi64(fraction, 52));
        store_places(pieces, index, fraction, piece + i, s + i, s4 + i);
    }
#endif
    return i;
}

/* The same through a Directory, and slots of two 32-bit halves: piece, then depth. */
static inline ptrdiff_t locate_slots(
    const uint32_t *origin, const uint8_t *shift, const void *slots, const void *pieces,
    const double *key, const void **piece, double *s, double *s4, ptrdiff_t count
) {
    ptrdiff_t i = 0;
#if defined(__AVX2__)
    const __m256i low_half = _mm256_set1_epi64x(0xffffffffLL);
    for (; i + 4 <= count; i += 4) {
#define SLOT(k) broadcast_slot(origin, shift, slots, key[i + k])
        __m256i slot = one_lane_each(SLOT(0), SLOT(1), SLOT(2), SLOT(3));
#undef SLOT
        __m256i bits = _mm256_castpd_si256(_mm256_loadu_pd(key + i));
        __m256i fraction = _mm256_sllv_epi64(bits, _mm256_srli_epi64(slot, 32));
        store_places(pieces, _mm256_and_si256(slot, low_half), fraction, piece + i, s + i, s4 + i);
    }
#endif
    return i;
}

/* A piece holds 12 aligned slopes, then its base. Each point loads its slopes as three vectors, and
   four points share one transposition, which is much cheaper than thirteen gathers. Bit k of
   `missed` is set if there is an uncovered piece among points 4k to 4k + 3. */
static inline ptrdiff_t piece_values(
    const double *const *piece, const double *s, const double *s4, double *out, ptrdiff_t count,
    uint64_t *missed
) {
    ptrdiff_t i = 0;
#if defined(__AVX2__)
    for (; i + 4 <= count; i += 4) {
        const double *p0 = piece[i], *p1 = piece[i + 1], *p2 = piece[i + 2], *p3 = piece[i + 3];
        __m256d a = fold_piece(p0, _mm256_set1_pd(s4[i]));
        __m256d b = fold_piece(p1, _mm256_set1_pd(s4[i + 1]));
        __m256d c = fold_piece(p2, _mm256_set1_pd(s4[i + 2]));
        __m256d d = fold_piece(p3, _mm256_set1_pd(s4[i + 3]));
        __m256d even_ab = _mm256_unpacklo_pd(a, b), odd_ab = _mm256_unpackhi_pd(a, b);
        __m256d even_cd = _mm256_unpacklo_pd(c, d), odd_cd = _mm256_unpackhi_pd(c, d);
        __m256d t = _mm256_loadu_pd(s + i), sum = _mm256_permute2f128_pd(odd_ab, odd_cd, 0x31);
        sum = _mm256_add_pd(_mm256_permute2f128_pd(even_ab, even_cd, 0x31), _mm256_mul_pd(t, sum));
        sum = _mm256_add_pd(_mm256_permute2f128_pd(odd_ab, odd_cd, 0x20), _mm256_mul_pd(t, sum));
        sum = _mm256_add_pd(_mm256_permute2f128_pd(even_ab, even_cd, 0x20), _mm256_mul_pd(t, sum));
        __m256d base = _mm256_setr_pd(p0[12], p1[12], p2[12], p3[12]);
        __m256d value = _mm256_add_pd(base, _mm256_mul_pd(t, sum));
        _mm256_storeu_pd(out + i, value);
        if (_mm256_movemask_pd(_mm256_cmp_pd(base, base, _CMP_UNORD_Q))) {
            *missed |= (uint64_t)1 << (i / 4);
        }
    }
#endif
    return i;
}
