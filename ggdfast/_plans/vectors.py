"""Plans for the samplers that draw vectors."""

import math
import sys
from functools import partial
from typing import Any, Literal, TypeAlias, get_args

from .._kernels.gennorm.elliptical import Elliptical
from .._kernels.gennorm.lp import LpSampler
from .._kernels.sampling.checks import Choice, Domain
from .._kernels.sampling.plan import Plan, extent_of
from .._kernels.sampling.sampler import Sampler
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

RadiusMethod: TypeAlias = Literal["auto", "gamma", "inverse"]

P = Domain("p", SMALLEST, math.inf, "> 0")
METHOD = Choice("method", get_args(RadiusMethod))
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
    beta, method = BETA.check(beta), METHOD.check(method)
    extent = extent_of(size, out, (beta,), len(ellipse.mean))
    if method == "auto":
        method = "inverse" if extent.count >= INVERSE_FROM and has_table(beta) else "gamma"
    if method == "gamma":
        return Plan(extent, partial(_elliptical, ellipse, None), (beta,))
    beta = table_shape("beta", beta, method, LOWEST_BETA, HIGHEST_BETA, "gamma")
    return Plan(extent, partial(_elliptical, ellipse, beta), (beta,))


def _lp(dim: int, solid: bool, p: float | None) -> Sampler:
    return LpSampler(dim, solid, None if p is None else ziggurat(p))


def plan_lp(p: Any, dim: Any, size: Any, solid: bool, out: Any) -> Plan:
    p, dim = P.check(p), check_integer("dim", dim, 1, MAX_DIM)
    extent = extent_of(size, out, (p,), dim)
    # Between these bounds neither a coordinate's power nor the norm leaves the range of a double.
    moderate = isinstance(p, float) and 0.1 <= p <= 16 and dim > 1
    on_table = moderate and extent.count * dim >= ZIGGURAT_FROM
    return Plan(extent, partial(_lp, dim, solid, p if on_table else None), (p,))
