"""Plans for the stable law."""

from functools import cache, lru_cache
from typing import Any

from .._kernels.core.checks import Domain
from .._kernels.core.driver import Sampler
from .._kernels.core.plan import Plan
from .._kernels.stable.cms import ChambersMallowsStuck
from .._kernels.stable.quantiles import StableInverse
from .common import LOC, SCALE, SMALLEST, TABLES_KEPT, check_choice, table_shape

ALPHA = Domain("alpha", SMALLEST, 2.0, "> 0 and <= 2")
BETA = Domain("beta", -1.0, 1.0, "from -1 to 1")
PARAMETERIZATIONS = ("S1", "S0")
METHODS = ("auto", "cms", "inverse")
LOWEST_ALPHA = 0.1  # of "inverse"
INVERSE_FROM = 5_000_000  # values; where it overtakes "cms", table included

inverse = lru_cache(TABLES_KEPT)(StableInverse)
_cms = cache(ChambersMallowsStuck)


def _cms_sampler(centred: bool) -> Sampler:
    return _cms(centred)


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
    alpha, beta, loc, scale = ALPHA.check(alpha), BETA.check(beta), LOC.check(loc), SCALE.check(scale)
    check_choice("parameterization", parameterization, PARAMETERIZATIONS)
    check_choice("method", method, METHODS)
    centred = parameterization == "S0"
    plan = Plan(size, out, 0, (loc, 1.0, alpha, beta, scale))
    if method == "auto":
        bulk = plan.count >= INVERSE_FROM and isinstance(alpha, float) and isinstance(beta, float)
        method = "inverse" if bulk and alpha >= LOWEST_ALPHA else "cms"
    if method == "cms":
        plan.recipe = (_cms_sampler, centred)
        return plan
    alpha = table_shape("alpha", alpha, method, LOWEST_ALPHA, 2.0, "cms")
    beta = table_shape("beta", beta, method, -1.0, 1.0, "cms")
    plan.operands = (loc, 1.0, scale)
    plan.recipe = (_inverse_sampler, alpha, beta, centred)
    return plan
