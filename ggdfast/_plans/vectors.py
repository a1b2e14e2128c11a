"""Plans for the samplers that draw vectors."""

import math
import sys
from functools import partial
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from .._kernels import draws
from .._kernels.draw_loops import LpSampler, MultivariateGennorm
from .._kernels.draws import Choice, Domain, Plan, extent_of
from .._kernels.foundation import Sampler
from .._matrices import Ellipse
from .common import SMALLEST, check_integer, table_shape
from .gennorm import (
    BANDED_BETA,
    BETA,
    HIGHEST_BETA,
    LOWEST_BETA,
    has_table,
    power_inverse,
    ziggurat,
)

RadiusMethod: TypeAlias = Literal["auto", "banded", "gamma", "inverse"]

P = Domain("p", SMALLEST, math.inf, "> 0")
# Between these bounds neither a coordinate's power nor the norm leaves the range of a double.
MODERATE_P = Domain("p", 0.1, 16.0, "from 0.1 to 16")
METHOD = Choice("method", get_args(RadiusMethod))
INVERSE_FROM = 100_000  # vectors; where it overtakes "gamma", table included
MAX_DIM = sys.maxsize // 64  # a vector and its scratch must be addressable


def _elliptical(ellipse: Ellipse, method: str, beta: float | None = None) -> Sampler:
    """``beta`` is the one shape of the method "inverse"."""
    make = partial(MultivariateGennorm, ellipse.mean, ellipse.factor, ziggurat(2.0), ellipse.is_cov)
    if beta is None:
        return make(banded=method == "banded")
    dim = len(ellipse.mean)
    # The table holds the gamma quantile or the radius, whichever cannot leave the range.
    tabulated, power = (1.0, 1 / beta) if dim >= beta else (1 / beta, 1.0)
    return make(radii=power_inverse(dim / beta, tabulated, dim == 1), radius_power=power)


def plan_multivariate(beta: Any, ellipse: Ellipse, size: Any, method: str, out: Any) -> Plan:
    beta, method, dim = BETA.check(beta), METHOD.check(method), len(ellipse.mean)
    extent = extent_of(size, out, (beta,), dim)
    in_bands = method in ("auto", "banded") and BANDED_BETA.contains(beta / dim)
    if method == "auto":
        bulk = extent.count >= INVERSE_FROM and has_table(beta)
        method = "banded" if in_bands else "inverse" if bulk else "gamma"
    if method == "banded" and not in_bands:
        raise ValueError(
            f"method='banded' takes beta of at least {draws.LOWEST_BETA} * dim; "
            f"got {np.min(beta)} in {dim} dimensions; use method='gamma'"
        )
    if method != "inverse":
        return Plan(extent, partial(_elliptical, ellipse, method), (beta,))
    beta = table_shape("beta", beta, method, LOWEST_BETA, HIGHEST_BETA, "gamma")
    return Plan(extent, partial(_elliptical, ellipse, method, beta), (beta,))


def plan_lp(p: Any, dim: Any, size: Any, solid: bool, out: Any) -> Plan:
    p, dim = P.check(p), check_integer("dim", dim, 1, MAX_DIM)
    moderate = dim > 1 and MODERATE_P.contains(p)
    return Plan(extent_of(size, out, (p,), dim), partial(LpSampler, dim, solid, moderate), (p,))
