from ..gamma.quantile cimport GammaQuantile
from ..gamma.ratios cimport Tails
from ..ufunc.curve cimport Curve, Points, Quantity
from ..vector.extended cimport Extended


cdef class Quantile(GammaQuantile):
    cdef bint half

    cdef void shares(self, const Points* points, double* inner, double* outer) noexcept nogil


cdef void find_tails(const Points* points, bint half, Tails* tails) noexcept nogil
cdef void find_remote_tail(double beta, Extended log_size, Tails* tails) noexcept nogil
cdef Curve gennorm_curve(Quantity quantity, bint half)
