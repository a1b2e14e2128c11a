"""Plans for the samplers that draw vectors."""

import math
import sys
from typing import Any

from .._kernels.gennorm.elliptical import Elliptical
from .._kernels.gennorm.lp import LpSampler
from .._kernels.sampling.checks import Choice, Domain
from .._kernels.sampling.driver import Sampler
from .._kernels.sampling.plan import Plan, make_plan
from .._matrices import Ellipse
from .common import SMALLEST, check_integer, table_shape
from .gennorm import (
    BETA,
    HIGHEST_BETA,
    LOWEST_BETA,
    ZIGGURAT_FROM,
    has_table,
    power_inverse,
    ziggurat,
)

P = Domain("p", SMALLEST, math.inf, "> 0")
METHOD = Choice("method", ("auto", "gamma", "inverse"))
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
    METHOD.index(method)
    plan = make_plan(size, out, len(ellipse.mean), (0.0, 1.0, beta), (_elliptical, ellipse, None))
    if method == "auto":
        method = "inverse" if plan.count >= INVERSE_FROM and has_table(beta) else "gamma"
    if method == "inverse":
        beta = table_shape("beta", beta, method, LOWEST_BETA, HIGHEST_BETA, "gamma")
        plan.recipe = (_elliptical, ellipse, beta)
    return plan


def _lp(dim: int, solid: bool, p: float | None) -> Sampler:
    return LpSampler(dim, solid, None if p is None else ziggurat(p))


def plan_lp(p: Any, dim: Any, size: Any, solid: bool, out: Any) -> Plan:
    p, dim = P.check(p), check_integer("dim", dim, 1, MAX_DIM)
    plan = make_plan(size, out, dim, (0.0, 1.0, p), (_lp, dim, solid, None))
    # Between these bounds neither a coordinate's power nor the norm leaves the range of a double.
    if plan.count * dim >= ZIGGURAT_FROM and isinstance(p, float) and 0.1 <= p <= 16 and dim > 1:
        plan.recipe = (_lp, dim, solid, p)
    return plan
