# The keys by which a table of quantiles is indexed.


cdef extern from *:
    const double LEFT_KEY_FACTOR "0x1p1023"
    const double LAST_KEY "0x1.fffffffffffffp-2"


cdef inline double mass_key(double inner, double outer) noexcept nogil:
    # The key of a point on one side of a law's centre, from the shares of that side's mass that
    # lie nearer and further out. It is the smaller of the two, negated if that is the outer one.
    # Keys of the left side are then multiplied by LEFT_KEY_FACTOR, which gives them own octaves.
    cdef double key = min(inner, outer)
    key = LAST_KEY if key > LAST_KEY else key
    return key if inner < outer else -key
