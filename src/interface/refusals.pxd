# Why a compiled draw was refused. -1 and -2 are STUCK and NO_MEMORY of bits/words.pxd. Code that
# Numba has cached holds these numbers, so they never change.

cdef enum:
    BAD_ALPHA = -3
    BAD_BETA = -4
    BAD_LOC = -5
    BAD_SCALE = -6
    BAD_PARAMETERIZATION = -7
    BAD_METHOD = -8
    BEYOND_METHOD = -9  # the method does not take these shapes
    BAD_COUNT = -10
    FAILED = -11
