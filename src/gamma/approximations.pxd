# Written by tools/coefficients.py; change that script, not this file.
# Polynomials are evaluated by Estrin's scheme: p1_k sums a pair of terms, p2_k a pair of those
# sums, and so on. "Within" gives the absolute error of a fit before its coefficients are rounded.


cdef inline double reciprocal_gamma_slope(double x) noexcept nogil:
    # (1 / Gamma(1 + x) - 1) / x on [-0.5, 0.5], within 6e-19
    cdef double p1_0 = 0.5772156649015329 + x * -0.6558780715202539
    cdef double p1_1 = -0.042002635034095515 + x * 0.1665386113822915
    cdef double p1_2 = -0.04219773455552084 + x * -0.00962197152787899
    cdef double p1_3 = 0.007218943245911072 + x * -0.0011651675917944975
    cdef double p1_4 = -0.00021524166229467653 + x * 0.0001280502813722699
    cdef double p1_5 = -2.01349556850396e-05 + x * -1.250484796492716e-06
    cdef double p1_6 = 1.1335045480626792e-06 + x * -2.056750434568255e-07
    cdef double p1_7 = 4.939580133523849e-09 + x * 5.1041498417163275e-09
    cdef double x2 = x * x
    cdef double p2_0 = p1_0 + x2 * p1_1
    cdef double p2_1 = p1_2 + x2 * p1_3
    cdef double p2_2 = p1_4 + x2 * p1_5
    cdef double p2_3 = p1_6 + x2 * p1_7
    cdef double x4 = x2 * x2
    cdef double p4_0 = p2_0 + x4 * p2_1
    cdef double p4_1 = p2_2 + x4 * p2_3
    cdef double x8 = x4 * x4
    return p4_0 + x8 * p4_1


cdef inline double stirling_series(double x) noexcept nogil:
    # Stirling's series for a * log_gamma_star(a), with x = 1 / a**2 and a >= 16
    cdef double p1_0 = 0.08333333333333333 + x * -0.002777777777777778
    cdef double p1_1 = 0.0007936507936507937 + x * -0.0005952380952380953
    cdef double p1_2 = 0.0008417508417508417 + x * -0.0019175269175269176
    cdef double x2 = x * x
    cdef double p2_0 = p1_0 + x2 * p1_1
    cdef double x4 = x2 * x2
    return p2_0 + x4 * p1_2


cdef inline double scaled_erfc(double x) noexcept nogil:
    # (1 + 2 z) exp(z**2) erfc(z) for x = (z - 4) / (z + 4) on [-1, 1], within 5e-17
    cdef double p1_0 = 1.2329951186255526 + x * -0.1396211168405625
    cdef double p1_1 = 0.015379652102610162 + x * 0.0680970542546862
    cdef double p1_2 = -0.10103906603585294 + x * 0.09373283499865172
    cdef double p1_3 = -0.06633036582050367 + x * 0.0371675155318432
    cdef double p1_4 = -0.01619773397992426 + x * 0.005031970032548695
    cdef double p1_5 = -0.0007577737141838885 + x * -0.00019925700412184815
    cdef double p1_6 = 0.0001506231178516207 + x * -2.439811794207995e-05
    cdef double p1_7 = -1.1225140354449658e-05 + x * 5.707239573693257e-06
    cdef double p1_8 = 2.980596055322769e-07 + x * -8.218020654813044e-07
    cdef double p1_9 = 7.111912428010423e-08 + x * 1.0683442926744586e-07
    cdef double p1_10 = -1.6357383982124768e-08 + x * -1.2544825403855518e-08
    cdef double p1_11 = 1.5712153638319064e-09 + x * 9.655408225482863e-10
    cdef double x2 = x * x
    cdef double p2_0 = p1_0 + x2 * p1_1
    cdef double p2_1 = p1_2 + x2 * p1_3
    cdef double p2_2 = p1_4 + x2 * p1_5
    cdef double p2_3 = p1_6 + x2 * p1_7
    cdef double p2_4 = p1_8 + x2 * p1_9
    cdef double p2_5 = p1_10 + x2 * p1_11
    cdef double x4 = x2 * x2
    cdef double p4_0 = p2_0 + x4 * p2_1
    cdef double p4_1 = p2_2 + x4 * p2_3
    cdef double p4_2 = p2_4 + x4 * p2_5
    cdef double x8 = x4 * x4
    cdef double p8_0 = p4_0 + x8 * p4_1
    cdef double x16 = x8 * x8
    return p8_0 + x16 * p4_2


cdef inline double temme_sum(double eta, double inverse_a) noexcept nogil:
    # S_a(eta) of Gil, Segura and Temme, for abs(eta) <= 1 and a >= 16. It is the sum of
    # b_n eta**n, divided by 1 + b_1 / a. Here b_n = d_(n+1) + (n + 2) b_(n+2) / a, and
    # d_n are the Taylor coefficients of eta / (lambda - 1). Even and odd n sum apart.
    cdef double eta2 = eta * eta
    cdef double b_odd = 2.5305430097478883e-18, odd = b_odd
    cdef double b_even = -1.6522531216398162e-16, even = b_even
    b_odd = 8.099521156704561e-16 + 27.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = -1.9752288294349442e-15 + 26.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = -5.139111834242572e-16 + 25.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = 2.8534893807047445e-14 + 24.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = -1.392388722418162e-13 + 23.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = 3.371763262400985e-13 + 22.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = 1.1004392031956135e-13 + 21.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = -5.0276692801141755e-12 + 20.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = 2.4361948020667415e-11 + 19.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = -5.830772132550426e-11 + 18.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = -2.5514193994946248e-11 + 17.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = 9.14769958223679e-10 + 16.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = -4.382036018453353e-09 + 15.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = 1.0261809784240309e-08 + 14.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = 6.707853543401498e-09 + 13.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = -1.7665952736826078e-07 + 12.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = 8.296711340953087e-07 + 11.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = -1.85406221071516e-06 + 10.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = -2.185448510679992e-06 + 9.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = 3.919263178522438e-05 + 8.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = -0.0001787551440329218 + 7.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = 0.0003527336860670194 + 6.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = 0.0011574074074074073 + 5.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = -0.014814814814814815 + 4.0 * inverse_a * b_even
    even = b_even + eta2 * even
    b_odd = 0.08333333333333333 + 3.0 * inverse_a * b_odd
    odd = b_odd + eta2 * odd
    b_even = -0.3333333333333333 + 2.0 * inverse_a * b_even
    even = b_even + eta2 * even
    return (even + eta * odd) / (1.0 + inverse_a * b_odd)
