"""Plans for the commonest calls of gennorm, which would spend half of their time in Python."""

from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_CheckExact
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_CheckExact
from libc.math cimport NAN, fabs

from ..sampling.plan cimport Extent, Plan, extent_of, new_plan
from ..vector.floats cimport LARGEST
from .banded_samplers cimport Banded
from .bands cimport LOWEST_BANDED_BETA, OWN_TABLE_FROM
from .skewness cimport checked_xi
from .units cimport SCIPY, Parameterization, unit_for

from .nardon_pianca import GammaSampler
from .skew_sampler import Skewed
from .units import PARAMETERIZATIONS

from functools import partial

cdef object sampler = Banded()
cdef tuple skewed = (Skewed(sampler, False), Skewed(sampler, True))
cdef dict kinds = {name: kind for kind, name in enumerate(PARAMETERIZATIONS)}
cdef tuple gamma_makers = tuple([partial(GammaSampler, name) for name in PARAMETERIZATIONS])
cdef Extent ONE_VALUE = extent_of(None, None, ())


cdef inline double plain_number(value) noexcept:
    # NaN unless it is a float or a small int.
    cdef int overflow = 0
    cdef long long whole
    if isinstance(value, float):
        return PyFloat_AS_DOUBLE(value)
    if not PyLong_CheckExact(value):
        return NAN
    whole = PyLong_AsLongLongAndOverflow(value, &overflow)
    return NAN if overflow else <double>whole


cdef inline as_float(value, double number):
    return value if PyFloat_CheckExact(value) else number


cpdef Plan quick_plan(beta, loc, scale, size, parameterization, method, out):
    """What ``plan_gennorm`` gives for a small draw of one shape in the bands; otherwise None."""
    cdef double shape = plain_number(beta), centre = plain_number(loc), width = plain_number(scale)
    if not (shape >= LOWEST_BANDED_BETA and fabs(centre) <= LARGEST and 0.0 <= width <= LARGEST):
        return None
    if type(method) is not str or type(parameterization) is not str:
        return None
    cdef bint banded = <str>method == "auto" or <str>method == "banded"
    if not banded and <str>method != "gamma":
        return None
    position = kinds.get(parameterization)
    if position is None:
        return None
    cdef Parameterization kind = position
    cdef Extent extent = ONE_VALUE if size is None and out is None else extent_of(size, out, ())
    if extent.count >= OWN_TABLE_FROM:
        return None
    if not banded:
        # The gamma method applies the unit itself. A loc of -0.0 keeps the sign of a zero.
        return new_plan(
            extent, gamma_makers[<int>kind], (as_float(beta, shape),),
            -0.0 if centre == 0.0 else centre, as_float(scale, width), 1.0, 0.0,
        )
    return new_plan(
        extent, sampler, (as_float(beta, shape),), as_float(loc, centre), as_float(scale, width),
        1.0 if kind == SCIPY else <object>unit_for(shape, kind), 0.0,
    )


def quick_skew_plan(beta, xi, loc, scale, size, parameterization, method, out, /):
    """The same for ``plan_skew_gennorm``, with the banded method alone."""
    cdef double skewness = checked_xi(plain_number(xi))
    if not skewness > 0.0:
        return None
    cdef Plan plan = quick_plan(beta, loc, scale, size, parameterization, method, out)
    if plan is None or plan.make_sampler is not sampler:
        return None
    return new_plan(
        plan.extent, skewed[<str>parameterization == "std"],
        (plan.parameters[0], as_float(xi, skewness), plan.unit), plan.loc, plan.scale, 1.0, 0.0,
    )
