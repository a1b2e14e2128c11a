# All that a law needs in order to define its functions: subclass `Curve`, then pass an instance to
# `make_ufunc`, or one for each quantity to `make_family`.

from .base cimport (
    CDF, ISF, LOGCDF, LOGPDF, LOGSF, MAX_SHAPES, PDF, PPF, SF, Curve, Points, Quantity, TailCurve,
    from_signed_tails,
)
from .factory cimport make_family, make_ufunc
