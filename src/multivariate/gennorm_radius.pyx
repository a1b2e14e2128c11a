"""The radius of the multivariate generalized Gaussian law (Monir et al., section 2).

The direction is uniform on the sphere, and radius**beta has the gamma law of shape dim / beta.
The paper's beta is half of ours.
"""

from libc.math cimport INFINITY, copysign, fabs
from libc.stdint cimport uint64_t

from ..bits.filling cimport fill_words
from ..bits.words cimport STUCK, uniform
from ..gamma.variates cimport draw_gammas, gamma_centre
from ..gennorm.units cimport bounded_shape, log_std_units
from ..gennorm_draws.band_kernel cimport draw_banded, draw_banded_each
from ..sampling.inversion cimport Inverse, invert_words
from ..sampling.kernel cimport Chunk, Recipe
from ..vector.elementary cimport bare_log, exp, log
from ..vector.floats cimport BLOCK
from .elliptical cimport RADII, columns_by_angle, combine_columns, draw_elliptical


cdef int draw_radii(Chunk* chunk, double* radius, double* turn) noexcept nogil:
    # In one dimension the radius is signed. `turn` is filled for Algorithm 1 alone.
    cdef uint64_t words[2 * BLOCK]
    cdef double a[BLOCK]
    cdef double shape[BLOCK]
    cdef double exponent[BLOCK]
    cdef double offset[BLOCK]
    cdef const Recipe* recipe = chunk.recipe
    cdef double dim = recipe.frame.dim, power = recipe.power, size
    cdef Py_ssize_t i, n = chunk.count, distinct = n if chunk.varies else 1
    cdef int status
    for i in range(distinct):
        a[i], offset[i] = 1.0 / bounded_shape(chunk.parameter[0][i]), 0.0
    if recipe.frame.is_cov:
        log_std_units(a, dim, distinct, offset)
    if recipe.method == BANDED_RADIUS:  # radius**dim has the density exp(-v**(beta / dim))
        for i in range(distinct):
            shape[i] = chunk.parameter[0][i] / dim
        if chunk.varies:
            status = draw_banded_each(chunk.bits, shape, radius, n, 0)
        else:
            status = draw_banded(chunk.bits, shape[0], radius, n)
        if status:
            return status
        for i in range(distinct, n):
            offset[i] = offset[0]
        for i in range(n):
            exponent[i] = offset[i] + bare_log(fabs(radius[i])) * (1.0 / dim)
    elif recipe.method == GAMMA_RADIUS:
        for i in range(distinct):
            shape[i] = dim * a[i]
            offset[i] += a[i] * bare_log(gamma_centre(shape[i]))
        for i in range(distinct, n):
            a[i], shape[i], offset[i] = a[0], shape[0], offset[0]
        if draw_gammas(chunk.bits, shape, n, exponent, radius) == STUCK:
            return STUCK
        for i in range(n):  # abs(U)**(1/dim) * Gamma(1 + dim/beta)**(1/beta)
            exponent[i] = offset[i] + a[i] * exponent[i] + bare_log(fabs(radius[i])) / dim
    else:  # The table holds radius**(1 / power).
        fill_words(chunk.bits, words, 2 * n if dim == 2.0 else n)
        if dim == 2.0:
            for i in range(n):
                turn[i], words[i] = uniform(words[2 * i + 1]), words[2 * i]
        invert_words(<const Inverse*>chunk.table[RADII], words, radius, n)
        for i in range(n):
            exponent[i] = offset[0] + power * bare_log(fabs(radius[i]))
    for i in range(n):
        size = exp(exponent[i]) * recipe.unit
        radius[i] = copysign(size, radius[i] if dim == 1.0 else 1.0)
    if recipe.unit < 1.0:
        for i in range(n):
            if fabs(radius[i]) == INFINITY:
                radius[i] = copysign(exp(exponent[i] + log(recipe.unit)), radius[i])
    return 0


cdef int fill_gennorm_vectors(Chunk* chunk) noexcept nogil:
    # Takes the parameter beta.
    cdef double[BLOCK] radius, turn
    cdef Py_ssize_t i, dim = chunk.recipe.frame.dim
    cdef int status = draw_radii(chunk, radius, turn)
    if status:
        return status
    if dim == 1:
        for i in range(chunk.count):
            chunk.out[i] = 1.0
    elif dim == 2 and chunk.recipe.method == INVERSE_RADIUS:
        columns_by_angle(turn, chunk.count, chunk.out)
    else:
        return draw_elliptical(chunk, radius, True)
    combine_columns(chunk, radius)
    return 0
