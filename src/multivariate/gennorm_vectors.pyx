"""The samplers of generalized Gaussian vectors, and of points on the l_p sphere and in the ball."""

from libc.math cimport INFINITY, fabs, frexp, ldexp

from ..gennorm_draws.band_table cimport LOWEST_BANDED_BETA
from ..gennorm_draws.gennorm_samplers cimport (
    BETA, LEAST_TABLE_BETA, MOST_TABLE_BETA, has_table, power_inverses, ziggurats,
)
from ..numerics.triangular cimport PANEL_WIDTH
from ..sampling.checks cimport Domain
from ..sampling.kernel cimport Frame, Recipe
from ..sampling.sampler cimport (
    AUTO, BROKEN_RULE, SAMPLERS, Decision, Request, add_stage, any_law, describe_sampler, one_law,
    order_table,
)
from ..vector.floats cimport BLOCK, SMALLEST
from .elliptical cimport NORMALS, RADII
from .gennorm_radius cimport BANDED_RADIUS, GAMMA_RADIUS, INVERSE_RADIUS, fill_gennorm_vectors
from .lp cimport fill_lp_from_tables, fill_lp_in_logarithms

cdef enum:
    INVERSE_FROM = 100000  # vectors; where it overtakes the gamma method, table included
    CHUNK_VALUES = 32768
    MIN_CHUNK_COUNT = 32  # each chunk reads the whole factor, which takes as long as a few vectors

# Between these, neither the power p of a coordinate nor the norm leaves the range of a double.
cdef double LEAST_MODERATE_P = 0.1, MOST_MODERATE_P = 16.0


cdef void choose_elliptical(const Request* request, Decision* decision) noexcept nogil:
    # What elliptical.pyx needs for any law.
    cdef const Frame* frame = request.frame
    cdef Recipe* recipe = &decision.recipe
    cdef double largest = 0.0
    cdef Py_ssize_t i, dim = frame.dim
    cdef int exponent
    order_table(decision, NORMALS, &ziggurats, 2.0, 0.0, 0.0)
    recipe.chunk_count = min(CHUNK_VALUES // dim // 8 * 8, <Py_ssize_t>BLOCK)
    recipe.chunk_count = max(recipe.chunk_count, 1 if frame.diagonal else <int>MIN_CHUNK_COUNT)
    if not (frame.dtrmm or frame.diagonal and dim >= PANEL_WIDTH):
        recipe.scratch_size = min(recipe.chunk_count, request.count) * dim
    for i in range(dim if frame.diagonal else dim * dim):
        largest = max(largest, fabs(frame.factor[i]))
    frexp(largest, &exponent)
    recipe.unit = ldexp(1.0, exponent)


cdef int choose_gennorm_vectors(const Request* request, Decision* decision) noexcept nogil:
    cdef Recipe* recipe = &decision.recipe
    cdef double beta = request.least[0], dim = request.frame.dim
    cdef bint in_bands = beta / dim >= LOWEST_BANDED_BETA
    if recipe.method == AUTO and in_bands:
        recipe.method = BANDED_RADIUS
    elif recipe.method == AUTO:
        recipe.method = GAMMA_RADIUS
        if request.count >= INVERSE_FROM and has_table(request):
            recipe.method = INVERSE_RADIUS
    elif recipe.method == BANDED_RADIUS and not in_bands:
        return BROKEN_RULE
    add_stage(decision, fill_gennorm_vectors)
    choose_elliptical(request, decision)
    recipe.unit = min(recipe.unit, 1.0)  # A large factor never brings a radius back into range.
    if recipe.method == INVERSE_RADIUS:
        # The table holds the gamma quantile or the radius, whichever cannot leave the range.
        recipe.power = 1.0 / beta if dim >= beta else 1.0
        order_table(
            decision, RADII, &power_inverses, dim / beta, 1.0 if dim >= beta else 1.0 / beta,
            dim == 1.0,
        )
    return 0


cdef int choose_lp_sphere(const Request* request, Decision* decision) noexcept nogil:
    cdef Recipe* recipe = &decision.recipe
    cdef Py_ssize_t dim = request.frame.dim
    if dim > 1 and LEAST_MODERATE_P <= request.least[0] and request.most[0] <= MOST_MODERATE_P:
        add_stage(decision, fill_lp_from_tables)
    else:
        add_stage(decision, fill_lp_in_logarithms)
    recipe.chunk_count = max(min(4 * BLOCK // dim, <Py_ssize_t>BLOCK), 1)
    recipe.scratch_size, recipe.solid = 2 * min(recipe.chunk_count, request.count) * dim, False
    return 0


cdef int choose_lp_ball(const Request* request, Decision* decision) noexcept nogil:
    choose_lp_sphere(request, decision)
    decision.recipe.solid = True
    return 0


describe_sampler(
    "multivariate_gennorm", (BETA,), 1, choose_gennorm_vectors, (),
    (
        any_law("auto"), any_law("banded"), any_law("gamma"),
        one_law("inverse", "beta", LEAST_TABLE_BETA, MOST_TABLE_BETA, "gamma"),
    ),
    (
        f"method='banded' takes beta of at least {LOWEST_BANDED_BETA} * dim; "
        "got {got} in {dim} dimensions; use method='gamma'",
    ),
)
describe_sampler("lp_sphere", (Domain("p", SMALLEST, INFINITY, "> 0"),), 1, choose_lp_sphere)
describe_sampler("lp_ball", SAMPLERS["lp_sphere"].domains, 1, choose_lp_ball)
