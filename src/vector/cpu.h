/* Which SIMD levels can run: the processor must have the instructions, and the operating system
   must save the wide registers when it switches threads. The bits are those of CPUID and XCR0 in
   Intel's Software Developer's Manual. */
#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#include <stdint.h>

typedef struct { uint32_t eax, ebx, ecx, edx; } cpuid_leaf;

#if defined(_MSC_VER) && !defined(__clang__)
#include <immintrin.h>
#include <intrin.h>

static cpuid_leaf read_leaf(uint32_t number) {
    int r[4];
    __cpuidex(r, (int)number, 0);
    cpuid_leaf leaf = {(uint32_t)r[0], (uint32_t)r[1], (uint32_t)r[2], (uint32_t)r[3]};
    return leaf;
}

static uint32_t saved_registers(void) { return (uint32_t)_xgetbv(0); }
#else
static cpuid_leaf read_leaf(uint32_t number) {
    cpuid_leaf r;
    __asm__("cpuid" : "=a"(r.eax), "=b"(r.ebx), "=c"(r.ecx), "=d"(r.edx) : "a"(number), "c"(0));
    return r;
}

/* It is volatile so that it cannot move ahead of the test for OSXSAVE, without which it traps. */
static uint32_t saved_registers(void) {
    uint32_t low, high;
    __asm__ __volatile__("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#endif

static int has_all(uint32_t bits, uint32_t wanted) { return (bits & wanted) == wanted; }

/* Each level asks for all that MSVC's /arch flag may use, which is more than GCC's flags allow.
   Every processor with AVX2 has FMA, and every one with AVX-512 DQ and VL has CD and BW. */
static int has_avx2(void) {
    const uint32_t fma = 1u << 12, osxsave = 1u << 27, avx = 1u << 28;
    const uint32_t bmi1 = 1u << 3, avx2 = 1u << 5, bmi2 = 1u << 8;
    const uint32_t xmm_and_ymm = 0x06;
    return read_leaf(0).eax >= 7 && has_all(read_leaf(1).ecx, fma | osxsave | avx)
        && has_all(saved_registers(), xmm_and_ymm) && has_all(read_leaf(7).ebx, bmi1 | avx2 | bmi2);
}

static int has_avx512(void) {
    const uint32_t f = 1u << 16, dq = 1u << 17, cd = 1u << 28, bw = 1u << 30, vl = 1u << 31;
    const uint32_t masks_and_zmm = 0xe0;
    return has_avx2() && has_all(saved_registers(), masks_and_zmm)
        && has_all(read_leaf(7).ebx, f | dq | cd | bw | vl);
}
#else
static int has_avx2(void) { return 0; }
static int has_avx512(void) { return 0; }
#endif
