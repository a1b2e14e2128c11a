"""SciPy's generalized Gaussian values, from the variates that SciPy would draw.

Those are a gamma value G of shape a = 1 / beta, and a uniform one U. The value is G**a, and it is
negative where U < 1/2.
"""

from libc.math cimport copysign, fabs

from ..sampling.given cimport Variates, take_variates
from ..sampling.kernel cimport Chunk, report_extreme
from ..vector.elementary cimport bare_exp, log, pow
from ..vector.floats cimport BLOCK, SMALLEST, SMALLEST_NORMAL, clamp


cdef double power_of_subnormal(double gamma, double a, double position) noexcept nogil:
    # At a large beta, G often underflows: 47% of the time at beta = 1000. It then only tells which
    # cell of the subnormal grid held the true value. So close to 0 the density is flat, and G**a is
    # uniform over the image of that cell. `position`, from 0 to 1, picks a point there.
    cdef double cell = gamma / SMALLEST
    cdef double low = pow(cell - 0.5, a) if cell else 0.0, high = pow(cell + 0.5, a)
    return pow(SMALLEST, a) * (low + position * (high - low))


cdef int transform_gammas(Chunk* chunk) noexcept nogil:
    # Takes the parameter beta. The power is as precise as the rounding of 1 / beta lets SciPy's be.
    cdef Variates given = take_variates(chunk)
    cdef const double* beta = chunk.parameter[0]
    cdef double* x = chunk.out
    cdef double[BLOCK] log_size
    cdef double signed_position
    cdef Py_ssize_t i, n = chunk.count
    for i in range(n):
        x[i] = 1.0 / beta[i] if chunk.varies else 1.0 / beta[0]
    for i in range(n):
        log_size[i] = x[i] * log(given.first[i])
    for i in range(n):
        x[i] = bare_exp(clamp(log_size[i], -700.0, 700.0))
    for i in range(n):
        # The size of this is independent of its sign. So it spares us a further variate, and the
        # generator ends in SciPy's state.
        signed_position = 2.0 * given.second[i] - 1.0
        if given.first[i] < SMALLEST_NORMAL:
            x[i] = power_of_subnormal(
                given.first[i], 1.0 / beta[i * chunk.varies], fabs(signed_position)
            )
        elif fabs(log_size[i]) > 700.0:
            x[i] = 0.0
            report_extreme(chunk, i, signed_position, log_size[i])
        x[i] = copysign(x[i], signed_position)
    return 0
