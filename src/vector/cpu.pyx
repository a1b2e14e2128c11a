"""Which SIMD levels this processor and its operating system can run."""

cdef extern from *:
    """
    #if defined(__x86_64__)
    #define ggdfast_has(feature) __builtin_cpu_supports(feature)
    #else
    #define ggdfast_has(feature) 0
    #endif
    static int has_avx2(void) {
        return ggdfast_has("avx2") && ggdfast_has("bmi") && ggdfast_has("bmi2");
    }
    static int has_avx512(void) {
        return ggdfast_has("avx512f") && ggdfast_has("avx512dq") && ggdfast_has("avx512vl");
    }
    """
    bint has_avx2()
    bint has_avx512()


def supported_levels():
    """Return the levels that run here, lowest first."""
    levels = ["baseline"]
    if has_avx2():
        levels.append("avx2")
        if has_avx512():
            levels.append("avx512")
    return levels
