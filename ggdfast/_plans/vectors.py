"""Plans for the samplers that draw vectors."""

import math
import sys
from typing import Any

from .._kernels.core.checks import Domain
from .._kernels.core.driver import Sampler
from .._kernels.core.plan import Plan
from .._kernels.gennorm.elliptical import Elliptical
from .._kernels.gennorm.lp import LpSampler
from .._matrices import Ellipse
from .common import SMALLEST, check_choice, check_integer, table_shape
from .gennorm import BETA, HIGHEST_BETA, LOWEST_BETA, power_inverse, ziggurat

P = Domain("p", SMALLEST, math.inf, "> 0")
METHODS = ("auto", "gamma", "inverse")
INVERSE_FROM = 100_000  # vectors; where it overtakes "gamma", table included
MAX_DIM = sys.maxsize // 64  # a vector and its scratch must be addressable


def _elliptical(ellipse: Ellipse, beta: float | None) -> Sampler:
    dim = len(ellipse.mean)
    radii, power = None, 1.0
    if beta is not None:
        # The table holds the gamma quantile or the radius, whichever cannot leave the range.
        tabulated, power = (1.0, 1 / beta) if dim >= beta else (1 / beta, 1.0)
        radii = power_inverse(dim / beta, tabulated, dim == 1)
    return Elliptical(ellipse.mean, ellipse.factor, ellipse.is_cov, ziggurat(2.0), radii, power)


def plan_multivariate(beta: Any, ellipse: Ellipse, size: Any, method: str, out: Any) -> Plan:
    beta = BETA.check(beta)
    check_choice("method", method, METHODS)
    plan = Plan(size, out, len(ellipse.mean), (0.0, 1.0, beta))
    if method == "auto":
        bulk = plan.count >= INVERSE_FROM and isinstance(beta, float)
        method = "inverse" if bulk and LOWEST_BETA <= beta <= HIGHEST_BETA else "gamma"
    if method == "gamma":
        plan.recipe = (_elliptical, ellipse, None)
    else:
        beta = table_shape("beta", beta, method, LOWEST_BETA, HIGHEST_BETA, "gamma")
        plan.recipe = (_elliptical, ellipse, beta)
    return plan


def plan_lp(p: Any, dim: Any, size: Any, solid: bool, out: Any) -> Plan:
    p, dim = P.check(p), check_integer("dim", dim, 1, MAX_DIM)
    plan = Plan(size, out, dim, (0.0, 1.0, p))
    plan.recipe = (LpSampler, dim, solid)
    return plan
