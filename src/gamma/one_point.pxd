from .ratio_formulas cimport Prefactor, Ratio
from .root_formulas cimport Root

# The six functions of ggdfast.special, with SciPy's values at the edges and NaN outside the domain.
# They may raise floating-point flags.
cdef double gammainc(double a, double x) noexcept nogil
cdef double gammaincc(double a, double x) noexcept nogil
cdef double log_gammainc(double a, double x) noexcept nogil
cdef double log_gammaincc(double a, double x) noexcept nogil
cdef double gammaincinv(double a, double p) noexcept nogil
cdef double gammainccinv(double a, double q) noexcept nogil

# The parts that the block code hands single points to.
cdef Prefactor whole_prefactor(double a, double x) noexcept nogil
cdef Ratio ratio_in_regime(
    Py_ssize_t regime, double a, double x, const double* power, bint pinned
) noexcept nogil
cdef double incomplete_gamma(double a, double x, bint upper, bint logarithm) noexcept nogil
cdef Root find_root(double a, double key, bint pinned) noexcept nogil
cdef double incomplete_gamma_root(double a, double y, bint upper) noexcept nogil
