/* The loops of look_up in piecewise.pyx for four points at a time, with the same roundings. Each
   function returns how many leading points it served. */
#include <stddef.h>
#include <stdint.h>

#include "vector/bits.h"
#if defined(__AVX2__)
#include <immintrin.h>

static inline __m256d fold_piece(const double *c, __m256d s4) {
    __m256d high = _mm256_add_pd(_mm256_load_pd(c + 4), _mm256_mul_pd(s4, _mm256_load_pd(c + 8)));
    return _mm256_add_pd(_mm256_load_pd(c), _mm256_mul_pd(s4, high));
}
#endif

/* A piece takes 128 bytes, and an octave's entry is two 32-bit halves: first piece, then depth. */
static inline ptrdiff_t locate_keys(
    const void *octaves, const void *pieces, const double *key, const void **piece, double *s,
    double *s4, ptrdiff_t count
) {
    ptrdiff_t i = 0;
#if defined(__AVX2__)
    typedef long long whole_entry __attribute__((may_alias));
    const whole_entry *octave = octaves;
    const __m256i mantissa = _mm256_set1_epi64x(0x000fffffffffffff);
    const __m256i low_half = _mm256_set1_epi64x(0xffffffff);
    const __m256i origin = _mm256_set1_epi64x((intptr_t)pieces);
    const __m256d one = _mm256_set1_pd(1.0);
    for (; i + 4 <= count; i += 4) {
#define ENTRY(k) _mm256_set1_epi64x(octave[as_bits(key[i + k]) >> 52])
        __m256i low = _mm256_blend_epi32(ENTRY(0), ENTRY(1), 0x0c);
        __m256i entry = _mm256_blend_epi32(low, _mm256_blend_epi32(ENTRY(2), ENTRY(3), 0xc0), 0xf0);
#undef ENTRY
        __m256i bits = _mm256_castpd_si256(_mm256_loadu_pd(key + i));
        __m256i fraction = _mm256_sllv_epi64(bits & mantissa, _mm256_srli_epi64(entry, 32));
        __m256i index = (entry & low_half) + _mm256_srli_epi64(fraction, 52);
        __m256d t = _mm256_or_pd(_mm256_castsi256_pd(fraction & mantissa), one) - one;
        _mm256_storeu_si256((__m256i *)(piece + i), origin + _mm256_slli_epi64(index, 7));
        _mm256_storeu_pd(s + i, t);
        _mm256_storeu_pd(s4 + i, (t * t) * (t * t));
    }
#endif
    return i;
}

/* A piece is 12 aligned slopes and its base: three vector loads, and one transposition for four
   points in place of thirteen gathers. */
static inline ptrdiff_t piece_values(
    const double *const *piece, const double *s, const double *s4, double *out, ptrdiff_t count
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
        _mm256_storeu_pd(out + i, _mm256_add_pd(base, _mm256_mul_pd(t, sum)));
    }
#endif
    return i;
}
