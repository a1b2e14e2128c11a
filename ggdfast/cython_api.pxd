# The kernels of ggdfast for Cython code; docs/compiled.md has an example. None needs the GIL.
#
# A function that returns a double gives NaN for bad parameters. A fill returns 0, or a negative
# number if it failed; for bad parameters, nothing is drawn and `out` is untouched. `s0` is 0 for
# the parameterization S1, and 1 for S0.

from numpy.random cimport bitgen_t

# The values that the methods of Generator give from the same state, with their default method and,
# but for `s0`, their default parameterization. As with NumPy's own C functions, the caller must
# hold the bit generator's lock if other threads use it.
cdef double random_gennorm(bitgen_t* bits, double beta, double loc, double scale) noexcept nogil
cdef int random_gennorm_fill(
    bitgen_t* bits, double beta, double loc, double scale, Py_ssize_t count, double* out
) noexcept nogil
cdef double random_stable(
    bitgen_t* bits, double alpha, double beta, double loc, double scale, int s0
) noexcept nogil
cdef int random_stable_fill(
    bitgen_t* bits, double alpha, double beta, double loc, double scale, int s0, Py_ssize_t count,
    double* out,
) noexcept nogil
cdef double random_skew_gennorm(
    bitgen_t* bits, double beta, double xi, double loc, double scale
) noexcept nogil
cdef int random_skew_gennorm_fill(
    bitgen_t* bits, double beta, double xi, double loc, double scale, Py_ssize_t count, double* out
) noexcept nogil
cdef double random_positive_stable(
    bitgen_t* bits, double alpha, double time, double tilt
) noexcept nogil
cdef int random_positive_stable_fill(
    bitgen_t* bits, double alpha, double time, double tilt, Py_ssize_t count, double* out
) noexcept nogil
cdef double random_truncated_gennorm(
    bitgen_t* bits, double beta, double low, double high, double loc, double scale
) noexcept nogil
cdef int random_truncated_gennorm_fill(
    bitgen_t* bits, double beta, double low, double high, double loc, double scale,
    Py_ssize_t count, double* out,
) noexcept nogil
cdef double random_truncated_stable(
    bitgen_t* bits, double alpha, double beta, double low, double high, double loc, double scale,
    int s0,
) noexcept nogil
cdef int random_truncated_stable_fill(
    bitgen_t* bits, double alpha, double beta, double low, double high, double loc, double scale,
    int s0, Py_ssize_t count, double* out,
) noexcept nogil

# The ufuncs of ggdfast.special at one point.
cdef double gammainc(double a, double x) noexcept nogil
cdef double gammaincc(double a, double x) noexcept nogil
cdef double log_gammainc(double a, double x) noexcept nogil
cdef double log_gammaincc(double a, double x) noexcept nogil
cdef double gammaincinv(double a, double p) noexcept nogil
cdef double gammainccinv(double a, double q) noexcept nogil

# The methods of ggdfast.stats.gennorm and levy_stable at one point.
cdef double gennorm_logpdf(double x, double beta, double loc, double scale) noexcept nogil
cdef double gennorm_cdf(double x, double beta, double loc, double scale) noexcept nogil
cdef double gennorm_ppf(double p, double beta, double loc, double scale) noexcept nogil
cdef double stable_logpdf(
    double x, double alpha, double beta, double loc, double scale, int s0
) noexcept nogil
cdef double stable_cdf(
    double x, double alpha, double beta, double loc, double scale, int s0
) noexcept nogil
cdef double stable_ppf(
    double p, double alpha, double beta, double loc, double scale, int s0
) noexcept nogil
