"""The radius of the multivariate generalized Gaussian law (Monir et al., section 2).

The direction is uniform on the sphere, and radius**beta has the gamma law of shape dim / beta.
The paper's beta is half of ours.
"""

from libc.math cimport copysign, fabs
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport STUCK, uniform
from ..gamma.variates cimport draw_gammas, gamma_centre
from ..sampling.inversion cimport InverseSampler
from ..sampling.sampler cimport Chunk
from ..vector.elementary cimport bare_log, exp
from ..vector.floats cimport BLOCK
from .banded cimport draw_banded, draw_banded_each
from .elliptical cimport Elliptical
from .units cimport bounded_shape, log_std_units


cdef class MultivariateGennorm(Elliptical):
    """Takes the parameter beta.

    If ``unit_variance``, ``factor`` is a root of the covariance, and otherwise of the scatter.
    ``radii`` draws radius**(1 / ``radius_power``) by inversion. If it is None, the radius comes
    from the ``banded`` ziggurat or the gamma method.
    """

    cdef bint unit_variance, banded
    cdef InverseSampler radii
    cdef double radius_power

    def __init__(
        self, mean, factor, normals, bint unit_variance, bint banded=False,
        InverseSampler radii=None, double radius_power=1.0,
    ):
        Elliptical.__init__(self, mean, factor, normals)
        self.on_sphere, self.by_angle = True, self.dim == 2 and radii is not None
        self.unit_variance, self.banded = unit_variance, banded
        self.radii, self.radius_power = radii, radius_power

    cdef int draw_radii(self, Chunk* chunk, double* radius, double* turn) noexcept nogil:
        # In one dimension the radius is signed. `turn` is filled for Algorithm 1 alone.
        cdef uint64_t words[2 * BLOCK]
        cdef double a[BLOCK]
        cdef double shape[BLOCK]
        cdef double exponent[BLOCK]
        cdef double offset[BLOCK]
        cdef double dim = self.dim, power = self.radius_power
        cdef Py_ssize_t i, n = chunk.count, distinct = n if chunk.varies else 1
        cdef int status
        for i in range(distinct):
            a[i], offset[i] = 1.0 / bounded_shape(chunk.parameter[0][i]), 0.0
        if self.unit_variance:
            log_std_units(a, dim, distinct, offset)
        if self.banded:  # radius**dim has the density exp(-v**(beta / dim))
            for i in range(distinct):
                shape[i] = chunk.parameter[0][i] / dim
            if chunk.varies:
                status = draw_banded_each(chunk.bits, shape, radius, n)
            else:
                status = draw_banded(chunk.bits, shape[0], radius, n)
            if status:
                return status
            for i in range(distinct, n):
                offset[i] = offset[0]
            for i in range(n):
                exponent[i] = offset[i] + bare_log(fabs(radius[i])) * (1.0 / dim)
        elif self.radii is None:
            for i in range(distinct):
                shape[i] = dim * a[i]
                offset[i] += a[i] * bare_log(gamma_centre(shape[i]))
            for i in range(distinct, n):
                a[i], shape[i], offset[i] = a[0], shape[0], offset[0]
            if draw_gammas(chunk.bits, shape, n, exponent, radius) == STUCK:
                return STUCK
            for i in range(n):  # abs(U)**(1/dim) * Gamma(1 + dim/beta)**(1/beta)
                exponent[i] = offset[i] + a[i] * exponent[i] + bare_log(fabs(radius[i])) / dim
        else:
            fill_words(chunk.bits, words, 2 * n if self.dim == 2 else n)
            for i in range(n if self.dim == 2 else 0):
                turn[i], words[i] = uniform(words[2 * i + 1]), words[2 * i]
            self.radii.transform(words, radius, n)
            for i in range(n):
                exponent[i] = offset[0] + power * bare_log(fabs(radius[i]))
        for i in range(n):
            radius[i] = copysign(exp(exponent[i]), radius[i] if dim == 1.0 else 1.0)
        return 0
