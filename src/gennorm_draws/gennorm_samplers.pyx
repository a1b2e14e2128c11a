"""The samplers of single generalized Gaussian values: plain, folded and skewed."""

from libc.math cimport INFINITY
from libc.stdlib cimport free

from ..gennorm.units cimport SCIPY, STD, unit_for
from ..kalke_richter.monty_python cimport fill_monty_python
from ..kalke_richter.monty_python_table cimport build_rectangle
from ..kalke_richter.polar cimport fill_polar
from ..kalke_richter.polar_table cimport build_polar
from ..kalke_richter.ziggurat cimport fill_ziggurat
from ..kalke_richter.ziggurat_table cimport build_ziggurat
from ..sampling.checks cimport Domain
from ..sampling.inverse_table cimport free_inverse
from ..sampling.inversion cimport fill_inverse
from ..sampling.kernel cimport LONG_CHUNK
from ..sampling.sampler cimport (
    AUTO, BROKEN_RULE, LOC, SCALE, Decision, Request, Sampler, add_stage, any_law, describe_sampler,
    one_law, order_table,
)
from ..sampling.table_cache cimport Cache
from ..vector.elementary cimport log
from ..vector.floats cimport BLOCK, SMALLEST
from .band_kernel cimport fill_banded
from .band_table cimport LOWEST_BANDED_BETA
from .finishing cimport apply_unit, apply_units, fold
from .given_gammas cimport transform_gammas
from .mixed_shapes cimport fill_banded_or_gamma
from .nardon_pianca cimport fill_by_gammas
from .power_inverse cimport build_power_inverse
from .skewing cimport skew

cdef enum:
    # The methods after "auto", in the order of GENNORM_METHODS.
    BANDED = 1
    GAMMA
    ZIGGURAT
    INVERSE
    MONTY_PYTHON
    POLAR
    REJECTING_POLAR

cdef enum:
    # From so many values of one shape, "auto" takes that shape's own ziggurat, whose table takes a
    # millisecond. It misses its cores less often than a band's, and beats the gamma method.
    OWN_TABLE_FROM = 1000000
    OWN_TABLE_BELOW_BANDS_FROM = 50000

cdef double LEAST_TABLE_BETA = 0.02, MOST_TABLE_BETA = 1e6

cdef Cache ziggurats, power_inverses, rectangles, polars
ziggurats.build, ziggurats.destroy = build_ziggurat, free
power_inverses.build, power_inverses.destroy = build_power_inverse, free_inverse
rectangles.build, rectangles.destroy = build_rectangle, free
polars.build, polars.destroy = build_polar, free


cdef inline bint has_table(const Request* request) noexcept nogil:
    return not request.arrays & 1 and LEAST_TABLE_BETA <= request.least[0] <= MOST_TABLE_BETA


cdef inline int gennorm_method(const Request* request) noexcept nogil:
    # For an array of shapes on both sides of LOWEST_BANDED_BETA, the result stays AUTO.
    cdef bint in_bands = request.least[0] >= LOWEST_BANDED_BETA
    if request.method != AUTO:
        return request.method
    if request.count >= (OWN_TABLE_FROM if in_bands else OWN_TABLE_BELOW_BANDS_FROM):
        if has_table(request):
            return ZIGGURAT
    return BANDED if in_bands else AUTO if request.arrays & 1 else GAMMA


cdef void choose_table(int method, double beta, Decision* decision) noexcept nogil:
    if method == ZIGGURAT:
        add_stage(decision, fill_ziggurat)
        order_table(decision, 0, &ziggurats, beta, 0.0, 0.0)
        decision.recipe.chunk_count = LONG_CHUNK
    elif method == INVERSE:
        add_stage(decision, fill_inverse)
        order_table(decision, 0, &power_inverses, 1.0 / beta, 1.0 / beta, True)
    elif method == MONTY_PYTHON:
        add_stage(decision, fill_monty_python)
        order_table(decision, 0, &rectangles, beta, 0.0, 0.0)
    else:
        add_stage(decision, fill_polar)
        order_table(decision, 0, &polars, beta, method == POLAR, 0.0)
        decision.recipe.chunk_count = 2 * BLOCK


cdef int choose_gennorm(const Request* request, Decision* decision) noexcept nogil:
    cdef int method = gennorm_method(request)
    cdef double beta = request.least[0]
    if method == BANDED:
        add_stage(decision, fill_banded)
        decision.recipe.chunk_count = LONG_CHUNK
    elif method == GAMMA:  # It converts the parameterization itself, in logarithms.
        add_stage(decision, fill_by_gammas)
        decision.zero = -0.0
        return 0
    elif method == AUTO:
        add_stage(decision, fill_banded_or_gamma)
    else:
        choose_table(method, beta, decision)
    if request.parameterization == SCIPY:
        return 0
    if beta == request.most[0] and method != AUTO:
        decision.recipe.unit = unit_for(beta, request.parameterization)
        add_stage(decision, apply_unit)
    else:
        add_stage(decision, apply_units)
    return 0


cdef int choose_halfgennorm(const Request* request, Decision* decision) noexcept nogil:
    choose_gennorm(request, decision)
    add_stage(decision, fold)
    return 0


cdef int choose_given_gammas(const Request* request, Decision* decision) noexcept nogil:
    add_stage(decision, transform_gammas)
    return 0


cdef bint overflows_before_scaling(const Request* request) noexcept nogil:
    # A standard value is stretched by xi or 1 / xi before the scale can shrink it. Its size is
    # below (2 a + 60)**a, and the gamma method keeps sizes above exp(650) in logarithms.
    cdef double a = 1.0 / request.least[0], stretch = max(request.most[1], 1.0 / request.least[1])
    if stretch < 1e25 or request.least[3] >= 1.0 or request.parameterization == STD:
        return False
    return log(stretch) + min(a * log(2.0 * a + 60.0), 650.0) > 709.0


cdef int choose_skew_gennorm(const Request* request, Decision* decision) noexcept nogil:
    if overflows_before_scaling(request):
        return BROKEN_RULE
    choose_gennorm(request, decision)
    add_stage(decision, skew)
    return 0


cdef Domain BETA = Domain("beta", SMALLEST, INFINITY, "> 0")
cdef Domain XI = Domain("xi", 1e-300, 1e300, "> 0, from 1e-300 to 1e300")
cdef tuple GENNORM_FORMS = ("scipy", "std", "subbotin")
cdef tuple GENNORM_METHODS = (
    any_law("auto"),
    (
        "banded", LOWEST_BANDED_BETA, INFINITY, False,
        f"beta must be at least {LOWEST_BANDED_BETA} for method='banded', or use method='gamma'"
        "; got {got}",
    ),
    any_law("gamma"),
    *[
        one_law(name, "beta", LEAST_TABLE_BETA, MOST_TABLE_BETA, "gamma")
        for name in ("ziggurat", "inverse", "monty_python", "polar", "rejecting_polar")
    ],
)

cdef Sampler GENNORM = describe_sampler(
    "gennorm", (BETA, LOC, SCALE), 1, choose_gennorm, GENNORM_FORMS, GENNORM_METHODS
)
describe_sampler("gennorm_of_variates", (BETA, LOC, SCALE), 1, choose_given_gammas)
describe_sampler("halfgennorm", (BETA, LOC, SCALE), 1, choose_halfgennorm)
cdef Sampler SKEW_GENNORM = describe_sampler(
    "skew_gennorm", (BETA, XI, LOC, SCALE), 2, choose_skew_gennorm, GENNORM_FORMS, GENNORM_METHODS,
    ("xi must be nearer to 1, or scale at least 1: the values would overflow before scaling",),
)
