# Written by tools/coefficients.py; change that script, not this file.
# Polynomials are evaluated by Estrin's scheme: p1_k sums a pair of terms, p2_k a pair of those
# sums, and so on. "Within" gives the absolute error of a fit before its coefficients are rounded.


cdef inline double log_remainder(double x) noexcept nogil:
    # (2 atanh(s) - 2 s) / s**3 for x = s**2 on [0, 0.0295], within 2e-18
    cdef double p1_0 = 0.6666666666666666 + x * 0.4000000000000089
    cdef double p1_1 = 0.2857142857079543 + x * 0.2222222239356661
    cdef double p1_2 = 0.18181795442371984 + x * 0.1538625044794019
    cdef double p1_3 = 0.13268485680654427 + x * 0.13089629160674623
    cdef double x2 = x * x
    cdef double p2_0 = p1_0 + x2 * p1_1
    cdef double p2_1 = p1_2 + x2 * p1_3
    cdef double x4 = x2 * x2
    return p2_0 + x4 * p2_1


cdef inline double exp_remainder(double x) noexcept nogil:
    # (exp(x) - 1 - x) / x**2 on [-0.3466, 0.3466], within 1e-18
    cdef double p1_0 = 0.5 + x * 0.1666666666666667
    cdef double p1_1 = 0.04166666666666667 + x * 0.008333333333326136
    cdef double p1_2 = 0.001388888888888375 + x * 0.00019841269874815834
    cdef double p1_3 = 2.480158732554432e-05 + x * 2.7557255406285044e-06
    cdef double p1_4 = 2.7557273647451087e-07 + x * 2.5105214474751413e-08
    cdef double x2 = x * x
    cdef double p2_0 = p1_0 + x2 * p1_1
    cdef double p2_1 = p1_2 + x2 * p1_3
    cdef double p2_2 = p1_4 + x2 * 2.0914685161418067e-09
    cdef double x4 = x2 * x2
    cdef double p4_0 = p2_0 + x4 * p2_1
    cdef double x8 = x4 * x4
    return p4_0 + x8 * p2_2


cdef inline double sin_remainder(double x) noexcept nogil:
    # (sin(t) - t) / t**3 for x = t**2 on [0, 2.4675], within 3e-19
    cdef double p1_0 = -0.16666666666666666 + x * 0.008333333333333316
    cdef double p1_1 = -0.00019841269841254971 + x * 2.7557319219162273e-06
    cdef double p1_2 = -2.5052107616873647e-08 + x * 1.6058977304519656e-10
    cdef double p1_3 = -7.643970043159376e-13 + x * 2.731441604451164e-15
    cdef double x2 = x * x
    cdef double p2_0 = p1_0 + x2 * p1_1
    cdef double p2_1 = p1_2 + x2 * p1_3
    cdef double x4 = x2 * x2
    return p2_0 + x4 * p2_1


cdef inline double atan_remainder(double x) noexcept nogil:
    # (atan(t) - t) / t**3 for x = t**2 on [0, 0.1716], within 3e-17
    cdef double p1_0 = -0.3333333333333333 + x * 0.19999999999995513
    cdef double p1_1 = -0.1428571428466518 + x * 0.11111111015146714
    cdef double p1_2 = -0.0909090457366906 + x * 0.07692183087342026
    cdef double p1_3 = -0.06664509989818045 + x * 0.058581362519061465
    cdef double p1_4 = -0.05085383488842831 + x * 0.03922974453661223
    cdef double x2 = x * x
    cdef double p2_0 = p1_0 + x2 * p1_1
    cdef double p2_1 = p1_2 + x2 * p1_3
    cdef double p2_2 = p1_4 + x2 * -0.019174543572021332
    cdef double x4 = x2 * x2
    cdef double p4_0 = p2_0 + x4 * p2_1
    cdef double x8 = x4 * x4
    return p4_0 + x8 * p2_2
