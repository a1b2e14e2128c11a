"""Plans for the skewed generalized Gaussian law, on top of those for the symmetric one."""

from functools import partial
from typing import Any

from .._kernels.draw_loops import Skewed
from .._kernels.draws import Domain, Plan, extent_of, real
from .gennorm import plan_gennorm

XI = Domain("xi", 1e-300, 1e300, "> 0, from 1e-300 to 1e300")


def plan_skew_gennorm(
    beta: Any,
    xi: Any,
    loc: Any,
    scale: Any,
    size: Any,
    parameterization: str,
    method: str,
    out: Any,
) -> Plan:
    beta, xi = real(beta, "beta"), XI.check(xi)
    if not isinstance(xi, float):
        size = extent_of(size, out, (beta, xi, real(loc, "loc"), real(scale, "scale"))).shape
    plan = plan_gennorm(beta, loc, scale, size, parameterization, method, out)
    make_sampler = partial(Skewed, plan.make_sampler, parameterization == "std")
    return Plan(plan.extent, make_sampler, (beta, xi, plan.unit), plan.loc, plan.scale)
