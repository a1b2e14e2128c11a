from ..gamma.complete cimport log_gamma1p
from ..vector.elementary cimport log, log1p, log_normal
from ..vector.floats cimport clamp

cdef enum Parameterization:
    SCIPY, STD, SUBBOTIN


cdef inline Parameterization parameterization_named(str name) except *:
    # For a name that the plan has checked.
    return SCIPY if name == "scipy" else STD if name == "std" else SUBBOTIN


cdef inline double bounded_shape(double beta) noexcept nogil:
    # Beyond these bounds no result changes, and within them beta and 1 / beta are both finite.
    return clamp(beta, 1e-290, 1e290)


cdef inline double log_std_unit(double a, double dim) noexcept nogil:
    # The log of the scale that gives each of `dim` coordinates unit variance; a = 1 / beta.
    return 0.5 * (log_normal(dim + 2.0) + log_gamma1p(dim * a) - log_gamma1p((dim + 2.0) * a))


cdef inline double log_unit(double beta, Parameterization kind) noexcept nogil:
    # The log of SciPy's scale for a scale of 1, for a beta from `bounded_shape`.
    if kind == SCIPY:
        return 0.0
    return log_std_unit(1.0 / beta, 1.0) if kind == STD else log(beta) / beta


cdef double unit_for(double beta, Parameterization kind) noexcept nogil


cdef inline double log_subbotin_centre(double beta) noexcept nogil:
    # log_unit + log(gamma_centre(1 / beta)) / beta, in a form that does not cancel at small beta.
    return log1p(beta * (2.0 / 3.0)) / beta
