cdef struct Tail:
    double beta, start
    double energy  # start**beta
    # At start + t the envelope is exp(-rate t) for beta >= 1, and (1 + rate t)**-decay otherwise.
    double rate, decay
