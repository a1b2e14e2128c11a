# Written by tools/coefficients.py; change that script, not this file.


cdef inline void gumbel_rule(double* node, double* weight) noexcept nogil:
    # The 3-point Gauss rule for the weight exp(y - exp(y))
    node[0], weight[0] = -5.442060962388406, 0.0238751837864446
    node[1], weight[1] = -1.5209907665894997, 0.47986179911129734
    node[2], weight[2] = 0.5694156056396343, 0.49626301710225806
