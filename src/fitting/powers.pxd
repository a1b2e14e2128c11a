cdef enum:
    LANES = 8  # Sums run in this many partial sums, in an order that every SIMD level can follow.
    RUNGS = 21  # The ladder of shapes is 2**((k - 20) / 3) for k below this, from 0.0098 to 1.

cdef struct Terms:
    # Distances z between 0 and 1, with their weights. The count is a multiple of LANES.
    double* z
    double* log_z
    double* weight
    Py_ssize_t count

cdef struct ShapeSums:
    # The weighted sums of z**beta times 1, log(z) and log(z)**2.
    double plain
    double first
    double second

cdef struct LocationSums:
    # The weighted sums of z**beta, z**(beta - 1) and z**(beta - 2).
    double plain
    double pull
    double stiffness

cdef struct Extremes:
    double low
    double high

cdef struct AbsoluteMoments:
    double first
    double second


cdef void copy_distances(
    const double* x, const double* weight, Py_ssize_t n, double loc, Terms* terms
) noexcept nogil
cdef void take_logarithms(Terms* terms, double unit) noexcept nogil
cdef double power_sum(const Terms* terms, double beta) noexcept nogil
cdef void add_shape_sums(const Terms* terms, double beta, ShapeSums* sums) noexcept nogil
cdef LocationSums location_sums(const Terms* terms, double beta) noexcept nogil
cdef void add_ladder_sums(const Terms* terms, double* sums) noexcept nogil
cdef Extremes extremes(const double* x, Py_ssize_t n) noexcept nogil
cdef AbsoluteMoments absolute_sums(
    const double* x, const double* weight, Py_ssize_t n, double loc, double factor
) noexcept nogil
cdef void standard_powers(
    const double* x, Py_ssize_t n, double log_scale, double beta, double* logs, double* powers
) noexcept nogil
