# The constants of a stable law, in a form that loses nothing near alpha = 1, alpha = 2 or
# beta = +-1. With Weron's gamma_0, the angle gamma runs from gamma_0 to pi/2 on the positive side.

from libc.math cimport fabs, sqrt

from ..vector.elementary cimport atan2, sin
from ..vector.floats cimport HALF_PI, PI


cdef extern from *:
    # In S0 the law is continuous at alpha = 1, so that case is computed with this tiny alpha - 1.
    # Every formula takes alpha - 1 as a separate number, and results move by less than 1e-18.
    const double EXCESS_AT_ONE "0x1p-80"
    const double LEAST_ALPHA "1e-30"  # below it, no draw or probability changes any more

cdef struct Arc:
    # The range of the angle on one side. Both members have full relative accuracy.
    double span  # alpha * (pi/2 - gamma_0)
    double gap  # pi - span

cdef struct Angles:
    double alpha
    double excess  # alpha - 1
    double shift  # beta * tan(pi alpha / 2): a value in S1, less the same in S0
    double hypot  # sqrt(1 + shift**2), which is 1 / cos(alpha gamma_0)
    Arc right, left


cdef inline double drift_rate(double alpha, double beta) noexcept nogil:
    # In S1 at alpha = 1, scaling adds this multiple of scale * log(scale) to the location.
    return (2.0 / PI) * beta if alpha == 1.0 else 0.0


cdef inline Arc make_arc(double excess, double tangent, double beta) noexcept nogil:
    # The span is pi alpha / 2 + atan(shift). The addition formula for tangents gives whichever of
    # the span and the gap is smaller without cancellation.
    cdef double x = 1.0 - beta * tangent * tangent
    cdef double small = atan2(tangent * (1.0 + beta), fabs(x))
    cdef bint small_span = x * excess < 0.0
    cdef Arc arc
    arc.span = small if small_span else PI - small
    arc.gap = PI - small if small_span else small
    return arc


cdef inline double excess_of(double alpha) noexcept nogil:
    return alpha - 1.0 if alpha != 1.0 else EXCESS_AT_ONE


cdef inline double tangent_of(double alpha) noexcept nogil:
    # abs(tan(pi alpha / 2))
    cdef double nearer = min(max(alpha, LEAST_ALPHA), 2.0 - alpha)
    return sin(HALF_PI * nearer) / sin(HALF_PI * fabs(excess_of(alpha)))


cdef inline Angles angles_from(
    double alpha, double beta, double tangent, Arc right, Arc left
) noexcept nogil:
    cdef Angles angles
    angles.alpha, angles.excess = max(alpha, LEAST_ALPHA), excess_of(alpha)
    angles.shift = beta * tangent if alpha < 1.0 else -beta * tangent
    angles.hypot = sqrt(1.0 + angles.shift * angles.shift)
    angles.right, angles.left = right, left
    return angles


cdef inline Angles make_angles(double alpha, double beta) noexcept nogil:
    cdef double excess = excess_of(alpha), tangent = tangent_of(alpha)
    return angles_from(
        alpha, beta, tangent, make_arc(excess, tangent, beta), make_arc(excess, tangent, -beta)
    )
