"""The descriptions of truncated_gennorm and truncated_stable."""

from libc.math cimport INFINITY

from ..gennorm.units cimport unit_for
from ..gennorm_draws.gennorm_samplers cimport BETA, GENNORM_FORMS
from ..sampling.kernel cimport LONG_CHUNK, Recipe
from ..sampling.sampler cimport (
    BROKEN_RULE, HIGH, LOC, LOW, POINT_OUTSIDE, SCALE, Decision, Request, Sampler, add_stage,
    describe_sampler,
)
from ..stable_draws.cms cimport fill_cms
from ..stable_draws.stable_samplers cimport ALPHA, SKEWNESS, choose_standard_stable
from ..vector.floats cimport BLOCK
from .gennorm_rejection cimport TRUNCATED_CHUNK, fill_truncated_gennorm
from .stable_rejection cimport check_stable_interval, fill_truncated_stable, plan_inversion


cdef int choose_truncated_gennorm(const Request* request, Decision* decision) noexcept nogil:
    add_stage(decision, fill_truncated_gennorm)
    decision.recipe.chunk_count = TRUNCATED_CHUNK
    return 0


cdef int check_gennorm_interval(const double** parameter, Py_ssize_t n, int kind) noexcept nogil:
    cdef double beta, low, high, loc, reach
    cdef Py_ssize_t i
    for i in range(n):
        beta, low, high, loc = parameter[0][i], parameter[1][i], parameter[2][i], parameter[3][i]
        if low >= high:
            return BROKEN_RULE
        if parameter[4][i] == 0.0:
            if not low <= loc <= high:
                return BROKEN_RULE - 2
        elif beta == INFINITY:
            reach = parameter[4][i] * unit_for(beta, kind)
            if low - loc >= reach or loc - high >= reach:
                return BROKEN_RULE - 1
    return 0


cdef int choose_truncated_stable(const Request* request, Decision* decision) noexcept nogil:
    cdef Recipe* recipe = &decision.recipe
    choose_standard_stable(request, decision)
    recipe.proposal, recipe.proposal_count = recipe.stage[0], recipe.chunk_count
    recipe.proposal_varies = request.arrays & 0b11 != 0
    recipe.stage[0] = fill_truncated_stable
    recipe.chunk_count = BLOCK if request.arrays else LONG_CHUNK
    if not request.arrays:
        plan_inversion(recipe, request.count, recipe.proposal == fill_cms)
    return 0


cdef Sampler TRUNCATED_GENNORM = describe_sampler(
    "truncated_gennorm", (BETA, LOW, HIGH, LOC, SCALE), 5, choose_truncated_gennorm,
    GENNORM_FORMS, (),
    (
        "low must be less than high",
        "at beta=inf, low and high must overlap the uniform law's support",
        POINT_OUTSIDE,
    ),
)
TRUNCATED_GENNORM.rule = check_gennorm_interval
cdef Sampler TRUNCATED_STABLE = describe_sampler(
    "truncated_stable", (ALPHA, SKEWNESS, LOW, HIGH, LOC, SCALE), 6,
    choose_truncated_stable, ("S1", "S0"), (),
    (
        "low must be less than high",
        "low and high must overlap the support, which is a half-line for alpha < 1 and beta = +-1",
        "low and high must be at least 1e-280 scales apart, and come within 1e300 scales of loc; "
        "for alpha < 0.1, each finite bound must lie within 1e308 scales of it",
        POINT_OUTSIDE,
        "in S0, an interval at the origin of S1 must be wider than 1e-13 of its distance from loc; "
        "use S1",
    ),
)
TRUNCATED_STABLE.rule = check_stable_interval
