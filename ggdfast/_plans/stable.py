"""Plans for the stable law."""

from functools import lru_cache, partial
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from .._kernels.draw_loops import DRIFT_AT_ONE, ChambersMallowsStuck
from .._kernels.draws import Choice, Domain, Plan, StableInverse, StableZiggurat, extent_of
from .._kernels.foundation import Sampler
from .common import LOC, SCALE, SMALLEST, TABLES_KEPT, neutral_zero, table_shape

StableParameterization: TypeAlias = Literal["S1", "S0"]
StableMethod: TypeAlias = Literal["auto", "cms", "ziggurat", "inverse"]

ALPHA = Domain("alpha", SMALLEST, 2.0, "> 0 and <= 2")
BETA = Domain("beta", -1.0, 1.0, "from -1 to 1")
PARAMETERIZATION = Choice("parameterization", get_args(StableParameterization))
METHOD = Choice("method", get_args(StableMethod))
LOWEST_ALPHA = 0.1  # of the methods with a table
# From here the ziggurat overtakes "cms" within one call, table included. Below this alpha, so many
# draws miss their layer's core that it gains little or nothing.
ZIGGURAT_FROM, ZIGGURAT_FROM_ALPHA = 250_000, 0.25

ziggurat = lru_cache(TABLES_KEPT)(StableZiggurat)
inverse = lru_cache(TABLES_KEPT)(StableInverse)


def table_sampler(method: str, alpha: float, beta: float, centred: bool) -> Sampler:
    return (ziggurat if method == "ziggurat" else inverse)(alpha, beta, centred)


def table_pays(count: int, alpha: Any, *others: Any) -> bool:
    """Whether a draw is large enough for a ziggurat, and of one law that suits it."""
    if count < ZIGGURAT_FROM or not all(isinstance(x, float) for x in (alpha, *others)):
        return False
    return bool(alpha >= ZIGGURAT_FROM_ALPHA)


def _drift(alpha: Any, beta: Any) -> Any:
    """In S1, the multiple of ``scale * log(scale)`` that scaling adds to the location."""
    if isinstance(alpha, float):
        return DRIFT_AT_ONE * beta if alpha == 1 else 0.0
    at_one = alpha == 1
    return np.where(at_one, DRIFT_AT_ONE * beta, 0.0) if at_one.any() else 0.0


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
    alpha, beta = ALPHA.check(alpha), BETA.check(beta)
    loc, scale = neutral_zero(LOC.check(loc)), SCALE.check(scale)
    centred, method = PARAMETERIZATION.check(parameterization) == "S0", METHOD.check(method)
    extent = extent_of(size, out, (loc, alpha, beta, scale))
    drift = 0.0 if centred else _drift(alpha, beta)
    if method == "auto":
        method = "ziggurat" if table_pays(extent.count, alpha, beta) else "cms"
    if method == "cms":
        make_sampler = partial(ChambersMallowsStuck, centred)
        return Plan(extent, make_sampler, (alpha, beta), loc, scale, drift=drift)
    alpha = table_shape("alpha", alpha, method, LOWEST_ALPHA, 2.0, "cms")
    beta = table_shape("beta", beta, method, -1.0, 1.0, "cms")
    return Plan(
        extent, partial(table_sampler, method, alpha, beta, centred), (), loc, scale, drift=drift
    )
