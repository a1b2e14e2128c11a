# Constants of the double format, and bit-level helpers that vectorise at every level.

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
    BLOCK = 256  # values per pass of a vector loop: a few such arrays fit the first-level cache


cdef inline double clamp(double x, double low, double high) noexcept nogil:
    # NaN passes through.
    x = low if x < low else x
    return high if x > high else x


cdef inline double flip(double x, uint64_t bits) noexcept nogil:
    # Negate x if the top bit is set.
    return as_double(as_bits(x) ^ (bits & SIGN_BIT))


cdef inline double small_to_double(uint64_t n) noexcept nogil:
    # For n < 2**52. AVX2 has no instruction that converts 64-bit integers.
    return as_double(n | BITS_OF_2_52) - TWO_52


cdef inline double nearest_integer(double x) noexcept nogil:
    # For abs(x) < 2**51.
    return (x + 1.5 * TWO_52) - 1.5 * TWO_52


cdef inline double power_of_two(double k) noexcept nogil:
    # For whole k from -1022 to 1023.
    return as_double(as_bits(k + (TWO_52 + 1023.0)) << 52)


cdef inline Py_ssize_t padded(Py_ssize_t count) noexcept nogil:
    # Whole vectors: one more is cheaper than the two or three scalars that it replaces.
    return (count + 3) & ~3 if count > 1 else count
