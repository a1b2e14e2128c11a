/* piece_value of piecewise.pyx for four points at a time, with the same roundings. Each point's
   coefficients are three vector loads, and one transposition replaces thirteen gathers. */
#include <stddef.h>
#if defined(__AVX2__)
#include <immintrin.h>

static inline __m256d fold_piece(const double *c, __m256d s4) {
    __m256d high = _mm256_add_pd(_mm256_load_pd(c + 4), _mm256_mul_pd(s4, _mm256_load_pd(c + 8)));
    return _mm256_add_pd(_mm256_load_pd(c), _mm256_mul_pd(s4, high));
}
#endif

/* A piece is 12 aligned slopes and its base. Returns how many leading points it served. */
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
