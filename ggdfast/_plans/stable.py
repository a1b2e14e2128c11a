"""Plans for the stable law."""

from functools import lru_cache
from typing import Any

from .._kernels.sampling.checks import Choice, Domain
from .._kernels.sampling.driver import Sampler
from .._kernels.sampling.plan import Plan, make_plan
from .._kernels.stable.cms import ChambersMallowsStuck
from .._kernels.stable.inverse_sampler import StableInverse
from .common import LOC, SCALE, SMALLEST, TABLES_KEPT, table_shape

ALPHA = Domain("alpha", SMALLEST, 2.0, "> 0 and <= 2")
BETA = Domain("beta", -1.0, 1.0, "from -1 to 1")
PARAMETERIZATION = Choice("parameterization", ("S1", "S0"))
METHOD = Choice("method", ("auto", "cms", "inverse"))
LOWEST_ALPHA = 0.1  # of "inverse"
INVERSE_FROM = 2_000_000  # values; where it overtakes "cms", table included

inverse = lru_cache(TABLES_KEPT)(StableInverse)


def _inverse_sampler(alpha: float, beta: float, centred: bool) -> Sampler:
    return inverse(alpha, beta, centred)


def plan_stable(
    alpha: Any,
    beta: Any,
    loc: Any,
    scale: Any,
    size: Any,
    parameterization: str,
    method: str,
    out: Any,
) -> Plan:
    alpha, beta, loc, scale = (
        ALPHA.check(alpha),
        BETA.check(beta),
        LOC.check(loc),
        SCALE.check(scale),
    )
    PARAMETERIZATION.index(parameterization)
    METHOD.index(method)
    centred = parameterization == "S0"
    plan = make_plan(size, out, 0, (loc, 1.0, alpha, beta, scale), (ChambersMallowsStuck, centred))
    if method == "auto":
        bulk = plan.count >= INVERSE_FROM and isinstance(alpha, float) and isinstance(beta, float)
        method = "inverse" if bulk and alpha >= LOWEST_ALPHA else "cms"
    if method == "cms":
        return plan
    alpha = table_shape("alpha", alpha, method, LOWEST_ALPHA, 2.0, "cms")
    beta = table_shape("beta", beta, method, -1.0, 1.0, "cms")
    plan.operands = (loc, 1.0, scale)
    plan.recipe = (_inverse_sampler, alpha, beta, centred)
    return plan
