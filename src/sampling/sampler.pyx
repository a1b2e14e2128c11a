"""The description of a sampler: its parameters and their domains, and its choice of method.

Every caller puts its arguments in a `Request`, and gets either a `Decision` or a refusal from
`decide`. That needs no GIL, draws nothing and builds no table.
"""

cimport cython
from libc.math cimport INFINITY

from ..vector.floats cimport BLOCK, LARGEST, SMALLEST
from .checks cimport Domain, one_of
from .kernel cimport MAX_PARAMETERS, MAX_TABLES, Frame, Recipe, Stage
from .table_cache cimport Cache, Order

cdef enum:
    # Refusals, which follow STUCK and NO_MEMORY. Code that Numba has cached holds these numbers,
    # and the positions of the options in their lists, so neither ever changes.
    BAD_PARAMETERIZATION = -7
    BAD_METHOD = -8
    BAD_COUNT = -10
    BAD_PARAMETER = -20  # less the parameter's position
    NOT_ONE_LAW = -30  # likewise
    BEYOND_METHOD = -40  # less the method's position
    BROKEN_RULE = -60  # less the rule's position

cdef enum:
    AUTO = 0  # the first method of every sampler
    MAX_METHODS = 8

cdef struct Request:
    # For each parameter, the least and the greatest of its values. An empty array has inf and -inf.
    const double* least
    const double* most
    int arrays  # bit k is set if parameter k is an array
    Py_ssize_t count  # of items
    int parameterization, method
    const Frame* frame  # NULL for a sampler of single values

cdef struct Decision:
    Recipe recipe
    Order order[MAX_TABLES]
    double zero  # stands for a loc of 0. Adding -0.0 keeps the sign of a value that underflowed

# Adds the stages and tables for a request whose parameters are in their domains. Returns 0, or the
# refusal for a rule.
ctypedef int (*Chooser)(const Request* request, Decision* decision) noexcept nogil
# The same verdict on a rule that ties parameters together, for n values of each.
ctypedef int (*Rule)(const double** parameter, Py_ssize_t n, int parameterization) noexcept nogil

SAMPLERS = {}  # by name


cdef inline void add_stage(Decision* decision, Stage stage) noexcept nogil:
    decision.recipe.stage[decision.recipe.stages] = stage
    decision.recipe.stages += 1


cdef inline void order_table(
    Decision* decision, int k, Cache* cache, double first, double second, double third
) noexcept nogil:
    cdef Order* order = &decision.order[k]
    order.cache, order.key[0], order.key[1], order.key[2] = cache, first, second, third


cdef tuple any_law(str name):
    # A method that takes any parameters. A method is (name, least, most, one law, refusal).
    return name, -INFINITY, INFINITY, False, None


cdef tuple one_law(str name, str shape, double least, double most, str other):
    # A method with a table, which takes one law whose first shape lies in a range.
    limits = f"method={name!r} takes {shape} from {least:g} to {most:g}"
    return name, least, most, True, limits + "; got {got}; use method=" + repr(other)


@cython.final
cdef class Sampler:
    """One sampler, for all callers. ``describe_sampler`` makes it.

    The first ``shapes`` parameters go to the stages. If two more follow, they are loc and scale.
    ``refusals`` has the messages for scalar parameters, as templates for ``str.format``.
    """

    cdef readonly str name
    cdef readonly tuple domains, parameterizations, methods
    cdef readonly dict refusals
    cdef int parameters, shapes, parameterization_count, method_count
    cdef int table_shapes  # how many of the shapes a table depends on
    cdef double[MAX_PARAMETERS] low, high
    cdef double[MAX_METHODS] least_served, most_served
    cdef bint serves_one_law[MAX_METHODS]
    cdef Chooser choose
    cdef Rule rule

    def __init__(self):
        raise TypeError("the samplers are in SAMPLERS")


cdef Sampler describe_sampler(
    str name, tuple domains, int shapes, Chooser choose, tuple parameterizations=(),
    tuple methods=(), tuple rules=(),
):
    cdef Sampler sampler = Sampler.__new__(Sampler)
    cdef Domain domain
    cdef int k
    sampler.name, sampler.domains, sampler.parameters = name, domains, len(domains)
    sampler.shapes, sampler.table_shapes, sampler.choose = shapes, 1, choose
    sampler.parameterizations = parameterizations
    sampler.methods = tuple([method[0] for method in methods])
    sampler.parameterization_count = max(len(parameterizations), 1)
    sampler.method_count = max(len(methods), 1)
    sampler.refusals = refusals = {
        BAD_PARAMETERIZATION: one_of("parameterization", parameterizations) + "; got {got!r}",
        BAD_METHOD: one_of("method", sampler.methods) + "; got {got!r}",
    }
    for k, domain in enumerate(domains):
        sampler.low[k], sampler.high[k] = domain.low, domain.high
        refusals[BAD_PARAMETER - k] = domain.requirement + "; got {got}"
    for k, method in enumerate(methods):
        _, sampler.least_served[k], sampler.most_served[k], sampler.serves_one_law[k], text = method
        if text is not None:
            refusals[BEYOND_METHOD - k] = text
    for k, text in enumerate(rules):
        refusals[BROKEN_RULE - k] = text
    SAMPLERS[name] = sampler
    return sampler


cdef int check_method(Sampler sampler, const Request* request) noexcept nogil:
    cdef int k, method = request.method
    if not 0 <= method < sampler.method_count:
        return BAD_METHOD
    if sampler.serves_one_law[method]:
        for k in range(sampler.table_shapes):
            if request.least[k] < request.most[k]:
                return NOT_ONE_LAW - k
    if request.least[0] < sampler.least_served[method]:
        return BEYOND_METHOD - method
    return BEYOND_METHOD - method if request.most[0] > sampler.most_served[method] else 0


cdef int check_rule(Sampler sampler, const Request* request) noexcept nogil:
    cdef const double* parameter[MAX_PARAMETERS]
    cdef int k
    for k in range(sampler.parameters):
        parameter[k] = request.least + k
    return sampler.rule(parameter, 1, request.parameterization)


cdef inline bint in_domain(Sampler sampler, const Request* request, int k) noexcept nogil:
    return sampler.low[k] <= request.least[k] and request.most[k] <= sampler.high[k]


cdef inline bint knows_parameterization(Sampler sampler, const Request* request) noexcept nogil:
    return <unsigned>request.parameterization < <unsigned>sampler.parameterization_count


cdef inline int decide(Sampler sampler, const Request* request, Decision* decision) noexcept nogil:
    # Returns 0 or a refusal. If a parameter is an array, the caller must apply `sampler.rule`.
    cdef int k, status = 0
    for k in range(sampler.parameters):
        if not in_domain(sampler, request, k):
            return BAD_PARAMETER - k
    if not knows_parameterization(sampler, request):
        return BAD_PARAMETERIZATION
    if request.method != AUTO:
        status = check_method(sampler, request)
    if sampler.rule and not (status or request.arrays):
        status = check_rule(sampler, request)
    cdef Recipe* recipe = &decision.recipe
    recipe.stages, recipe.chunk_count, recipe.scratch_size = 0, BLOCK, 0
    recipe.parameterization, recipe.method = request.parameterization, request.method
    recipe.frame, decision.zero = request.frame, 0.0
    decision.order[0].cache = decision.order[1].cache = NULL
    return status or sampler.choose(request, decision)


cdef Domain LOC = Domain("loc", -LARGEST, LARGEST, "finite")
cdef Domain SCALE = Domain("scale", 0.0, LARGEST, "finite and >= 0")
# For the truncated laws, and the fits.
cdef Domain LOW = Domain("low", -INFINITY, LARGEST, "a number below inf")
cdef Domain HIGH = Domain("high", -LARGEST, INFINITY, "a number above -inf")
FIXED_LOC, FIXED_SCALE = LOC, Domain("scale", SMALLEST, LARGEST, "finite and > 0")
cdef str POINT_OUTSIDE = "where scale is 0, loc must lie from low to high"
