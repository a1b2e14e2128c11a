/* O'Neill's PCG64 and PCG64DXSM in blocks, word for word as in NumPy.

   The state follows s' = m s + c modulo 2**128. Several steps are again one such step, with another
   multiplier and increment, so interleaved lanes give the same states without waiting for each
   other. */
#include <stddef.h>
#include <stdint.h>
#if defined(__AVX512DQ__)
#include <immintrin.h>
#endif
#if defined(_MSC_VER)
#include <intrin.h>
#endif

typedef struct { uint64_t high, low; } wide_word;
typedef struct { wide_word state, increment; } pcg_state;

#define DXSM_MULTIPLIER 0xda942042e4dd58b5ULL
static const wide_word pcg_multipliers[2] = {
    {0x2360ed051fc65da4ULL, 0x4385df649fccf645ULL}, {0, DXSM_MULTIPLIER}
};

/* x * m + c */
static inline wide_word multiply_add(wide_word x, wide_word m, wide_word c) {
    wide_word result;
#if defined(__SIZEOF_INT128__) && !defined(GGDFAST_PLAIN_C)
    __uint128_t sum = (__uint128_t)x.low * m.low + (((__uint128_t)c.high << 64) | c.low);
    result.low = (uint64_t)sum;
    result.high = (uint64_t)(sum >> 64);
#elif defined(_MSC_VER) && defined(_WIN64)
    result.low = x.low * m.low + c.low;
    result.high = __umulh(x.low, m.low) + c.high + (result.low < c.low);
#else
    const uint64_t half = 0xffffffff, x0 = x.low & half, x1 = x.low >> 32;
    uint64_t t0 = x0 * (m.low & half) + (c.low & half);
    uint64_t t1 = x1 * (m.low & half) + (t0 >> 32) + (c.low >> 32);
    uint64_t t2 = x0 * (m.low >> 32) + (t1 & half);
    result.low = (t2 << 32) | (t0 & half);
    result.high = x1 * (m.low >> 32) + (t1 >> 32) + (t2 >> 32) + c.high;
#endif
    result.high += x.low * m.high + x.high * m.low;
    return result;
}

/* Turn the multiplier and increment of k steps into those of 2 k steps. */
static inline void double_stride(wide_word *m, wide_word *c) {
    const wide_word zero = {0, 0};
    *c = multiply_add(*c, *m, *c);
    *m = multiply_add(*m, *m, zero);
}

static inline uint64_t rotated_output(wide_word s) {
    uint64_t x = s.high ^ s.low;
    unsigned turn = (unsigned)(s.high >> 58);
    return (x >> turn) | (x << (-turn & 63));
}

static inline uint64_t dxsm_output(wide_word s) {
    uint64_t x = (s.high ^ (s.high >> 32)) * DXSM_MULTIPLIER;
    return (x ^ (x >> 48)) * (s.low | 1);
}

/* PCG64 steps before it outputs, and PCG64DXSM after. */
static inline uint64_t next_pcg_word(pcg_state *pcg, int dxsm) {
    wide_word before = pcg->state;
    pcg->state = multiply_add(before, pcg_multipliers[dxsm], pcg->increment);
    return dxsm ? dxsm_output(before) : rotated_output(pcg->state);
}

#if defined(__AVX512DQ__)
typedef struct { __m512i high, low; } wide_lanes;

/* multiply_add for eight lanes, in 32-bit halves as in its plain C form. */
static inline wide_lanes multiply_add_lanes(wide_lanes x, wide_word m, wide_word c) {
#define ALL(word) _mm512_set1_epi64((long long)(word))
#define ADD _mm512_add_epi64
#define UPPER(v) _mm512_srli_epi64(v, 32)
    __m512i x1 = UPPER(x.low), m0 = ALL(m.low), m1 = ALL(m.low >> 32);
    __m512i t0 = ADD(_mm512_mul_epu32(x.low, m0), ALL(c.low & 0xffffffff));
    __m512i t1 = ADD(ADD(_mm512_mul_epu32(x1, m0), ALL(c.low >> 32)), UPPER(t0));
    __m512i t2 = ADD(_mm512_mul_epu32(x.low, m1), _mm512_maskz_mov_epi32(0x5555, t1));
    __m512i cross = ADD(_mm512_mullo_epi64(x.low, ALL(m.high)), _mm512_mullo_epi64(x.high, m0));
    __m512i top = ADD(ADD(_mm512_mul_epu32(x1, m1), ALL(c.high)), ADD(UPPER(t1), UPPER(t2)));
    wide_lanes result = {ADD(top, cross), _mm512_mask_shuffle_epi32(t0, 0xaaaa, t2, _MM_PERM_CCAA)};
    return result;
}

static inline __m512i output_lanes(wide_lanes s, int dxsm) {
    if (!dxsm)
        return _mm512_rorv_epi64(_mm512_xor_si512(s.high, s.low), _mm512_srli_epi64(s.high, 58));
    __m512i x = _mm512_mullo_epi64(_mm512_xor_si512(s.high, UPPER(s.high)), ALL(DXSM_MULTIPLIER));
    x = _mm512_xor_si512(x, _mm512_srli_epi64(x, 48));
    return _mm512_mullo_epi64(x, _mm512_or_si512(s.low, ALL(1)));
#undef ALL
#undef ADD
#undef UPPER
}

/* Writes a multiple of 16 words on 16 lanes, and returns how many. */
static inline ptrdiff_t fill_pcg_lanes(pcg_state *pcg, int dxsm, uint64_t *words, ptrdiff_t count) {
    uint64_t high[8], low[8];
    wide_word m = pcg_multipliers[dxsm], c = pcg->increment, s = pcg->state;
    ptrdiff_t i = 0;
    if (count < 48) return 0;
    for (int k = 0; k < 8; k++) {
        if (k || !dxsm) s = multiply_add(s, m, c);
        high[k] = s.high, low[k] = s.low;
    }
    for (int k = 0; k < 3; k++) double_stride(&m, &c);
    wide_lanes first = {_mm512_loadu_si512(high), _mm512_loadu_si512(low)};
    wide_lanes second = multiply_add_lanes(first, m, c);
    double_stride(&m, &c);
    for (;;) {
        _mm512_storeu_si512(words + i, output_lanes(first, dxsm));
        _mm512_storeu_si512(words + i + 8, output_lanes(second, dxsm));
        if ((i += 16) + 16 > count) break;
        first = multiply_add_lanes(first, m, c);
        second = multiply_add_lanes(second, m, c);
    }
    _mm512_storeu_si512(high, second.high);
    _mm512_storeu_si512(low, second.low);
    s.high = high[7], s.low = low[7];
    pcg->state = dxsm ? multiply_add(s, pcg_multipliers[1], pcg->increment) : s;
    return i;
}
#else
/* Writes an even number of words on two lanes, and returns how many. PCG64DXSM gains nothing from
   a second lane, whose multiplier would be twice as long as its own. */
static inline ptrdiff_t fill_pcg_lanes(pcg_state *pcg, int dxsm, uint64_t *words, ptrdiff_t count) {
    wide_word m = pcg_multipliers[0], c = pcg->increment;
    ptrdiff_t i = 0;
    if (dxsm || count < 8) return 0;
    wide_word first = multiply_add(pcg->state, m, c), second = multiply_add(first, m, c);
    double_stride(&m, &c);
    for (;;) {
        words[i] = rotated_output(first);
        words[i + 1] = rotated_output(second);
        if ((i += 2) + 2 > count) break;
        first = multiply_add(first, m, c);
        second = multiply_add(second, m, c);
    }
    pcg->state = second;
    return i;
}
#endif

static inline void fill_pcg_words(pcg_state *pcg, int dxsm, uint64_t *words, ptrdiff_t count) {
    pcg_state own = *pcg; /* a copy stays in registers, since `words` cannot overlap it */
    for (ptrdiff_t i = fill_pcg_lanes(&own, dxsm, words, count); i < count; i++)
        words[i] = next_pcg_word(&own, dxsm);
    *pcg = own;
}
