"""Draws with scalar parameters for compiled callers, with the values that ``Generator`` gives.

No lock is taken. The GIL is taken only to fetch a table that Python caches, and to move the state
of a large draw to a replica and back.
"""

from cpython.exc cimport PyErr_SetInterrupt
from cpython.object cimport PyObject
from libc.math cimport fabs

from ..bits.borrowing cimport REPLICA_FROM, borrow_state, return_state
from ..bits.replicas cimport Replica, next_replica_word
from ..bits.words cimport bitgen_t
from ..gennorm.banded cimport draw_one_banded
from ..gennorm.banded_samplers cimport Banded
from ..gennorm.bands cimport LOWEST_BANDED_BETA, OWN_TABLE_FROM
from ..gennorm.units cimport SCIPY, SUBBOTIN, Parameterization, unit_for
from ..sampling.chunks cimport Scalars, draw_with_scalars
from ..sampling.sampler cimport Sampler
from ..stable.angles cimport drift_rate
from ..stable.law cimport is_stable
from ..vector.floats cimport LARGEST
from .held_samplers cimport Held, Request, hold_sampler, release_sampler
from .refusals cimport (
    BAD_ALPHA, BAD_BETA, BAD_COUNT, BAD_LOC, BAD_METHOD, BAD_PARAMETERIZATION, BAD_SCALE, FAILED,
)

from ..gennorm.nardon_pianca import GammaSampler
from ..gennorm.units import PARAMETERIZATIONS
from ..stable.cms import ChambersMallowsStuck

GENNORM_PARAMETERIZATIONS = PARAMETERIZATIONS
GENNORM_METHODS = (
    "auto", "banded", "gamma", "ziggurat", "inverse", "monty_python", "polar", "rejecting_polar"
)
STABLE_PARAMETERIZATIONS = ("S1", "S0")
STABLE_METHODS = ("auto", "cms", "ziggurat", "inverse")

cdef enum:
    AUTO = 0
    BANDED = 1
    GAMMA = 2
    CMS = 1
    S0 = 1
    TABLE_NEVER_BELOW = 4096  # values; for fewer, "auto" picks no table of a single law

cdef int gennorm_methods = len(GENNORM_METHODS), stable_methods = len(STABLE_METHODS)

cdef Sampler banded = Banded()
cdef tuple gamma_samplers = tuple([GammaSampler(name) for name in GENNORM_PARAMETERIZATIONS])
cdef tuple cms_samplers = (ChambersMallowsStuck(False), ChambersMallowsStuck(True))
cdef PyObject* gamma[3]
cdef PyObject* cms[2]
cdef int option
for option in range(3):
    gamma[option] = <PyObject*>gamma_samplers[option]
for option in range(2):
    cms[option] = <PyObject*>cms_samplers[option]

cdef object plan_gennorm = None, plan_stable = None


def connect(gennorm_planner, stable_planner):
    """Say how draws are planned. Compiled callers then share the tables and the choice of auto."""
    global plan_gennorm, plan_stable
    plan_gennorm, plan_stable = gennorm_planner, stable_planner


def _plan_gennorm(_alpha, beta, parameterization, method, size):
    parameterization, method = GENNORM_PARAMETERIZATIONS[parameterization], GENNORM_METHODS[method]
    return plan_gennorm(beta, 0.0, 1.0, size, parameterization, method, None)


def _plan_stable(alpha, beta, parameterization, method, size):
    parameterization, method = STABLE_PARAMETERIZATIONS[parameterization], STABLE_METHODS[method]
    return plan_stable(alpha, beta, 0.0, 1.0, size, parameterization, method, None)


cdef object gennorm_plan = _plan_gennorm, stable_plan = _plan_stable


cdef int draw_on_replica(
    Sampler sampler, bitgen_t* bits, PyObject* owner, const Scalars* scalars, double* out,
    Py_ssize_t n,
) noexcept with gil:
    cdef Replica replica
    cdef bitgen_t interface
    cdef dict state = None
    cdef int status
    # A compiled caller cannot take an exception, so Ctrl-C is passed on to Python's next check.
    try:
        state = borrow_state(<object>owner, &replica, n)
    except KeyboardInterrupt:
        PyErr_SetInterrupt()
    except BaseException:
        return FAILED
    if state is not None:
        interface.state, interface.next_uint64 = &replica, next_replica_word
        bits = &interface
    with nogil:
        status = draw_with_scalars(sampler, bits, scalars, out, n)
    try:
        if state is not None:
            return_state(<object>owner, state, &replica)
    except KeyboardInterrupt:
        PyErr_SetInterrupt()
    except BaseException:
        return FAILED
    return status


cdef inline int draw_scalars(
    PyObject* sampler, bitgen_t* bits, PyObject* owner, const Scalars* scalars, double* out,
    Py_ssize_t n,
) noexcept nogil:
    if owner and n >= REPLICA_FROM:
        return draw_on_replica(<Sampler>sampler, bits, owner, scalars, out, n)
    return draw_with_scalars(<Sampler>sampler, bits, scalars, out, n)


cdef int draw_as_planned(
    Request request, bitgen_t* bits, PyObject* owner, Scalars* scalars, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Held* held
    cdef int status = hold_sampler(&request, bits.state, &held)
    if status:
        return status
    scalars.unit = held.unit
    status = draw_scalars(held.sampler, bits, owner, scalars, out, n)
    release_sampler(held)
    return status


cdef inline int check_the_rest(double loc, double scale, Py_ssize_t n) noexcept nogil:
    if not fabs(loc) <= LARGEST:
        return BAD_LOC
    if not 0.0 <= scale <= LARGEST:
        return BAD_SCALE
    return BAD_COUNT if n < 0 else 0


cdef int draw_any_gennorm(
    bitgen_t* bits, PyObject* owner, double beta, double loc, double scale, int parameterization,
    int method, double* out, Py_ssize_t n,
) noexcept nogil:
    cdef int status = check_the_rest(loc, scale, n) if beta > 0.0 else BAD_BETA
    cdef double unit = 1.0
    cdef Scalars scalars
    if status:
        return status
    if parameterization < 0 or parameterization > <int>SUBBOTIN:
        return BAD_PARAMETERIZATION
    if not 0 <= method < gennorm_methods:
        return BAD_METHOD
    cdef bint in_bands = method <= BANDED and beta >= LOWEST_BANDED_BETA
    if in_bands and parameterization != <int>SCIPY:
        unit = unit_for(beta, <Parameterization>parameterization)
    scalars = Scalars(loc, scale, 0.0, unit, beta, 0.0)
    if in_bands and (method == BANDED or n < OWN_TABLE_FROM):
        return draw_scalars(<PyObject*>banded, bits, owner, &scalars, out, n)
    if method == GAMMA or method == AUTO and n < TABLE_NEVER_BELOW:
        return draw_scalars(gamma[parameterization], bits, owner, &scalars, out, n)
    return draw_as_planned(
        Request(<PyObject*>gennorm_plan, 0.0, beta, parameterization, method, 1 if method else n),
        bits, owner, &scalars, out, n,
    )


cdef int draw_gennorm(
    bitgen_t* bits, PyObject* owner, double beta, double loc, double scale, int parameterization,
    int method, double* out, Py_ssize_t n,
) noexcept nogil:
    # One value with the default options, the step of a simulation, goes straight to the table.
    if n == 1 and not (parameterization | method) and beta >= LOWEST_BANDED_BETA:
        if not check_the_rest(loc, scale, 1):
            return draw_one_banded(bits, beta, loc, scale, out)
    return draw_any_gennorm(bits, owner, beta, loc, scale, parameterization, method, out, n)


cdef int draw_stable(
    bitgen_t* bits, PyObject* owner, double alpha, double beta, double loc, double scale,
    int parameterization, int method, double* out, Py_ssize_t n,
) noexcept nogil:
    if not is_stable(alpha, beta):
        return BAD_BETA if is_stable(alpha, 0.0) else BAD_ALPHA
    cdef int status = check_the_rest(loc, scale, n)
    if status:
        return status
    if not 0 <= parameterization <= S0:
        return BAD_PARAMETERIZATION
    if not 0 <= method < stable_methods:
        return BAD_METHOD
    cdef double drift = 0.0 if parameterization == S0 else drift_rate(alpha, beta)
    cdef Scalars scalars = Scalars(loc, scale, drift, 1.0, alpha, beta)
    if method == CMS or method == AUTO and n < TABLE_NEVER_BELOW:
        return draw_scalars(cms[parameterization], bits, owner, &scalars, out, n)
    return draw_as_planned(
        Request(<PyObject*>stable_plan, alpha, beta, parameterization, method, 1 if method else n),
        bits, owner, &scalars, out, n,
    )
