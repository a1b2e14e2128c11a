"""The samplers of single stable values, and of a subordinator."""

from libc.stdlib cimport free

from ..gennorm_draws.finishing cimport apply_unit
from ..gennorm_draws.gennorm_samplers cimport OWN_TABLE_FROM
from ..sampling.checks cimport Domain
from ..sampling.inverse_table cimport free_inverse
from ..sampling.inversion cimport fill_inverse
from ..sampling.kernel cimport LONG_CHUNK
from ..sampling.sampler cimport (
    AUTO, LOC, SCALE, Decision, Request, Sampler, add_stage, any_law, describe_sampler, one_law,
    order_table,
)
from ..sampling.table_cache cimport Cache
from ..vector.elementary cimport pow, sin
from ..vector.floats cimport HALF_PI, LARGEST, SMALLEST
from .cms cimport S0, add_drift, fill_cms, transform_cms
from .positive cimport fill_positive_stable
from .single_ziggurat cimport build_stable_ziggurat, fill_stable_ziggurat
from .stable_inverse cimport build_stable_inverse
from .symmetric_bands cimport LEAST_PAYING_ALPHA, fill_symmetric_stable

cdef enum:
    # The methods after "auto". Those of multivariate_stable are the first two.
    CMS = 1
    STABLE_ZIGGURAT
    STABLE_INVERSE

cdef enum:
    STABLE_TABLE_FROM = 250000  # values; here the ziggurat overtakes "cms", table included

cdef double LEAST_TABLE_ALPHA = 0.1

cdef Cache stable_ziggurats, stable_inverses
stable_ziggurats.build, stable_ziggurats.destroy = build_stable_ziggurat, free
stable_inverses.build, stable_inverses.destroy = build_stable_inverse, free_inverse


cdef inline bint table_pays(const Request* request, int shapes, double alpha) noexcept nogil:
    # Whether a draw is large enough for a ziggurat, and of one law that suits it.
    cdef bint is_one_law = not request.arrays & ((1 << shapes) - 1)
    return request.count >= STABLE_TABLE_FROM and is_one_law and alpha >= LEAST_PAYING_ALPHA


cdef void choose_stable_ziggurat(
    Decision* decision, double alpha, double beta, bint centred
) noexcept nogil:
    add_stage(decision, fill_stable_ziggurat)
    order_table(decision, 0, &stable_ziggurats, alpha, beta, centred)
    decision.recipe.chunk_count = LONG_CHUNK


cdef inline bint is_symmetric(const Request* request) noexcept nogil:
    return request.least[1] == 0.0 == request.most[1]


cdef inline bint suits_bands(const Request* request) noexcept nogil:
    # In a large draw of one law, that law's own ziggurat is faster still.
    if request.count >= OWN_TABLE_FROM and not request.arrays & 0b11:
        return False
    return is_symmetric(request) and request.least[0] >= LEAST_PAYING_ALPHA


cdef inline void choose_standard_stable(const Request* request, Decision* decision) noexcept nogil:
    cdef double alpha = request.least[0], beta = request.least[1]
    cdef bint centred = request.parameterization == S0
    cdef int method = request.method
    if method == AUTO and suits_bands(request):
        add_stage(decision, fill_symmetric_stable)
        decision.recipe.chunk_count = LONG_CHUNK
    elif method == STABLE_ZIGGURAT or method == AUTO and table_pays(request, 2, alpha):
        choose_stable_ziggurat(decision, alpha, beta, centred)
    elif method == STABLE_INVERSE:
        add_stage(decision, fill_inverse)
        order_table(decision, 0, &stable_inverses, alpha, beta, centred)
    else:
        add_stage(decision, fill_cms)


cdef inline void choose_drift(const Request* request, Decision* decision) noexcept nogil:
    if request.least[0] <= 1.0 <= request.most[0] and request.parameterization != S0:
        if not is_symmetric(request):
            add_stage(decision, add_drift)


cdef int choose_stable(const Request* request, Decision* decision) noexcept nogil:
    choose_standard_stable(request, decision)
    choose_drift(request, decision)
    decision.zero = -0.0
    return 0


cdef int choose_given_angles(const Request* request, Decision* decision) noexcept nogil:
    add_stage(decision, transform_cms)
    choose_drift(request, decision)
    return 0


cdef int choose_positive_stable(const Request* request, Decision* decision) noexcept nogil:
    cdef double alpha = request.least[0], time = request.least[1], scale
    if table_pays(request, 3, alpha) and alpha < 1.0 and request.least[2] == 0.0:
        # Without a tilt, this is the law in S1 with beta = 1.
        scale = pow(time * sin(HALF_PI * (1.0 - alpha)), 1.0 / alpha)
        if 1e-200 < scale < 1e200:
            choose_stable_ziggurat(decision, alpha, 1.0, False)
            decision.recipe.unit = scale
            add_stage(decision, apply_unit)
            return 0
    add_stage(decision, fill_positive_stable)
    decision.recipe.chunk_count = LONG_CHUNK
    return 0


cdef Domain ALPHA = Domain("alpha", SMALLEST, 2.0, "> 0 and <= 2")
cdef Domain SKEWNESS = Domain("beta", -1.0, 1.0, "from -1 to 1")

cdef Sampler STABLE = describe_sampler(
    "stable", (ALPHA, SKEWNESS, LOC, SCALE), 2, choose_stable, ("S1", "S0"),
    (
        any_law("auto"), any_law("cms"),
        one_law("ziggurat", "alpha", LEAST_TABLE_ALPHA, 2.0, "cms"),
        one_law("inverse", "alpha", LEAST_TABLE_ALPHA, 2.0, "cms"),
    ),
)
STABLE.table_shapes = 2
describe_sampler(
    "stable_of_variates", (ALPHA, SKEWNESS, LOC, SCALE), 2, choose_given_angles, ("S1", "S0")
)
cdef Sampler POSITIVE_STABLE = describe_sampler(
    "positive_stable",
    (
        Domain("alpha", SMALLEST, 1.0, "> 0 and <= 1"),
        Domain("time", 0.0, LARGEST, "finite and >= 0"),
        Domain("tilt", 0.0, LARGEST, "finite and >= 0"),
    ),
    3, choose_positive_stable,
)
