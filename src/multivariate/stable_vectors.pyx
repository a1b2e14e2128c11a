"""The description of multivariate_stable."""

from ..sampling.sampler cimport (
    AUTO, Decision, Request, add_stage, any_law, describe_sampler, one_law,
)
from ..stable_draws.stable_samplers cimport (
    ALPHA, LEAST_TABLE_ALPHA, STABLE_ZIGGURAT, choose_stable_ziggurat, table_pays,
)
from .gennorm_vectors cimport choose_elliptical
from .stable_mixture cimport fill_stable_vectors, mix_normal_vectors


cdef int choose_stable_vectors(const Request* request, Decision* decision) noexcept nogil:
    cdef double index = 0.5 * request.least[0]
    cdef int method = request.method
    # At alpha = 2 the mixing value is a constant, which Kanter's formula gives.
    if index < 1.0 and (
        method == STABLE_ZIGGURAT or method == AUTO and table_pays(request, 1, index)
    ):
        choose_stable_ziggurat(decision, index, 1.0, False)
        add_stage(decision, mix_normal_vectors)
    else:
        add_stage(decision, fill_stable_vectors)
    choose_elliptical(request, decision)
    return 0


describe_sampler(
    "multivariate_stable", (ALPHA,), 1, choose_stable_vectors, (),
    (
        any_law("auto"), any_law("cms"),
        one_law("ziggurat", "alpha", 2.0 * LEAST_TABLE_ALPHA, 2.0, "cms"),
    ),
)
