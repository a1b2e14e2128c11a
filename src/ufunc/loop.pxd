from ..numerics.lazy_table cimport LazyTable
from .base cimport Curve
from .operands cimport Operands, Selection

cdef enum Growth:
    # When the points that a table misses get their pieces.
    NEVER
    ONCE_PAID  # once they have cost as much as the piece would
    EARLY  # sooner, because more points are likely to follow
    ALWAYS  # at once, so that a value does not depend on what the table held


cdef void evaluate_directly(
    Curve curve, const Operands* operands, Selection points, const double* shape
) noexcept nogil
cdef void survey(
    Curve curve, const Operands* operands, Selection points, const double* shape, LazyTable* table,
    double weight,
) noexcept nogil
cdef int evaluate_by_table(
    Curve curve, const Operands* operands, Selection points, const double* shape, LazyTable* table,
    Growth growth, double early_attempts,
) noexcept nogil
