# Constants of the double format, and bit-level helpers that vectorise at every SIMD level.

from libc.math cimport INFINITY, nextafterf
from libc.stdint cimport uint64_t


cdef extern from "vector/bits.h" nogil:
    uint64_t as_bits(double x)
    double as_double(uint64_t bits)
    uint64_t below(uint64_t x, uint64_t y)

    const uint64_t SIGN_BIT "0x8000000000000000ULL"
    const uint64_t MANTISSA_BITS "0x000fffffffffffffULL"
    const uint64_t BITS_OF_ONE "0x3ff0000000000000ULL"
    const uint64_t BITS_OF_2_52 "0x4330000000000000ULL"

    const double EPSILON "0x1p-52"
    const double SMALLEST "0x1p-1074"
    const double SMALLEST_NORMAL "0x1p-1022"
    const double LARGEST "0x1.fffffffffffffp1023"
    const double TWO_52 "0x1p52"
    const double PI "3.141592653589793"
    const double HALF_PI "1.5707963267948966"
    const double LN2 "0.6931471805599453"

cdef enum:
    # Kernels work on at most this many values at a time, so that their arrays fit the L1 cache.
    BLOCK = 256


cdef inline double clamp(double x, double low, double high) noexcept nogil:
    # Limit x to [low, high]. NaN stays NaN.
    x = low if x < low else x
    return high if x > high else x


cdef inline double flip(double x, uint64_t bits) noexcept nogil:
    # Negate x if the top bit of `bits` is set.
    return as_double(as_bits(x) ^ (bits & SIGN_BIT))


cdef inline double small_to_double(uint64_t n) noexcept nogil:
    # Convert n < 2**52 by writing it into the mantissa of 2**52. AVX2 has no instruction that
    # converts 64-bit integers.
    return as_double(n | BITS_OF_2_52) - TWO_52


cdef inline double nearest_integer(double x) noexcept nogil:
    # Round to the nearest integer, ties to even, for abs(x) < 2**51. The sum has no bits left for a
    # fraction, so the addition does the rounding.
    return (x + 1.5 * TWO_52) - 1.5 * TWO_52


cdef inline double power_of_two(double k) noexcept nogil:
    # 2**k for whole k from -1022 to 1023, by shifting k + 1023 into the exponent field.
    return as_double(as_bits(k + (TWO_52 + 1023.0)) << 52)


cdef inline Py_ssize_t padded(Py_ssize_t count) noexcept nogil:
    # Round a count up to a multiple of four, because one more vector iteration is cheaper than two
    # or three scalar ones. A count of 1 stays as it is.
    return (count + 3) & ~3 if count > 1 else count


cdef inline void narrow_to_floats(double* low, double* high) noexcept nogil:
    # Shrink an interval so that its values stay inside as float32, if it holds any float32.
    cdef float floor = <float>low[0], ceiling = <float>high[0]
    if floor < low[0]:
        floor = nextafterf(floor, INFINITY)
    if ceiling > high[0]:
        ceiling = nextafterf(ceiling, -INFINITY)
    if floor <= ceiling:
        low[0], high[0] = floor, ceiling
