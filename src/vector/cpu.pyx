"""Which SIMD levels this processor and its operating system can run."""

cdef extern from "vector/cpu.h":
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
