# Double-double arithmetic: a number is the unevaluated sum hi + lo of two doubles. Fused
# multiply-add is not available at every SIMD level and all levels must round alike, so products
# split their factors instead (Dekker, "A floating-point technique for extending the available
# precision").

from .floats cimport as_bits, as_double


cdef struct Extended:
    double hi
    double lo


cdef inline Extended extended(double hi, double lo) noexcept nogil:
    cdef Extended result
    result.hi = hi
    result.lo = lo
    return result


cdef inline Extended negated(Extended x) noexcept nogil:
    return extended(-x.hi, -x.lo)


cdef inline double upper_half(double x) noexcept nogil:
    # The leading 26 bits of x. Dekker splits by a multiplication, which can overflow; a mask
    # cannot.
    return as_double(as_bits(x) & 0xfffffffff8000000ULL)


cdef inline Extended ordered_sum(double large, double small) noexcept nogil:
    # Fast2Sum: the rounded sum and its rounding error, for abs(large) >= abs(small).
    cdef double total = large + small
    return extended(total, small - (total - large))


cdef inline Extended exact_sum(double x, double y) noexcept nogil:
    # Knuth's 2Sum: the rounded sum and its rounding error, for operands of any size.
    cdef double total = x + y
    cdef double part = total - x
    return extended(total, (x - (total - part)) + (y - part))


cdef inline Extended exact_product(double x, double y) noexcept nogil:
    # Dekker's product: the rounded product and its rounding error.
    cdef double x1 = upper_half(x), y1 = upper_half(y)
    cdef double x2 = x - x1, y2 = y - y1
    cdef double product = x * y
    return extended(product, (((x1 * y1 - product) + x1 * y2) + x2 * y1) + x2 * y2)


cdef inline Extended add(Extended x, Extended y) noexcept nogil:
    cdef Extended total = exact_sum(x.hi, y.hi)
    return ordered_sum(total.hi, total.lo + (x.lo + y.lo))


cdef inline Extended scaled(Extended x, double factor) noexcept nogil:
    # A double-double times a double. The result is not renormalised.
    cdef Extended product = exact_product(x.hi, factor)
    return extended(product.hi, product.lo + x.lo * factor)


cdef inline Extended multiply(Extended x, Extended y) noexcept nogil:
    cdef Extended product = scaled(x, y.hi)
    return ordered_sum(product.hi, product.lo + x.hi * y.lo)


cdef inline Extended divide(Extended x, Extended y) noexcept nogil:
    cdef double quotient = x.hi / y.hi
    return ordered_sum(quotient, add(x, scaled(y, -quotient)).hi / y.hi)
