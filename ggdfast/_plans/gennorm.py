"""Plans for the univariate generalized Gaussian law."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

import numpy as np

from .._kernels import draws, function_loops, functions
from .._kernels.draw_loops import GammaSampler, MontyPython, Polar, Truncated, Ziggurat
from .._kernels.draws import Choice, Domain, GammaPowerInverse, Plan, extent_of, real
from .._kernels.foundation import Folded, Sampler
from .common import LARGEST, LOC, SCALE, SMALLEST, TABLES_KEPT, neutral_zero, table_shape

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

GennormParameterization: TypeAlias = Literal["scipy", "std", "subbotin"]
GennormMethod: TypeAlias = Literal[
    "auto", "banded", "gamma", "ziggurat", "inverse", "monty_python", "polar", "rejecting_polar"
]

BETA = Domain("beta", SMALLEST, math.inf, "> 0")
LOW = Domain("low", -math.inf, LARGEST, "a number below inf")
HIGH = Domain("high", -LARGEST, math.inf, "a number above -inf")
POSITIVE_SCALE = Domain("scale", SMALLEST, LARGEST, "finite and > 0")
PARAMETERIZATION = Choice("parameterization", get_args(GennormParameterization))
METHOD = Choice("method", get_args(GennormMethod))
LOWEST_BETA, HIGHEST_BETA = 0.02, 1e6  # of the methods that take one shape
ZIGGURAT_FROM = 50_000  # values of a shape below the bands; where it overtakes the gamma method
BANDED_BETA = Domain(
    "beta",
    draws.LOWEST_BETA,
    math.inf,
    f"at least {draws.LOWEST_BETA} for method='banded', or use method='gamma'",
)

ziggurat = lru_cache(TABLES_KEPT)(Ziggurat)
monty_python = lru_cache(TABLES_KEPT)(MontyPython)
power_inverse = lru_cache(TABLES_KEPT)(GammaPowerInverse)


def _gamma_for_low_shapes(parameterization: str) -> Sampler:
    return draws.BandedOrElse(GammaSampler(parameterization))


def _unit(beta: Any, parameterization: str) -> Any:
    """SciPy's scale for a scale of 1."""
    if isinstance(beta, float):
        return function_loops.unit(beta, parameterization)
    return functions.scipy_scale[parameterization](beta, 1.0)


def _table_sampler(method: str, beta: float) -> Sampler:
    return _TABLE_METHODS[method](beta)


_TABLE_METHODS: dict[str, Callable[[float], Sampler]] = {
    "ziggurat": ziggurat,
    "inverse": lambda beta: power_inverse(1 / beta, 1 / beta, True),
    "monty_python": monty_python,
    "polar": lambda beta: Polar(beta, True),
    "rejecting_polar": lambda beta: Polar(beta, False),
}


def has_table(beta: Any) -> bool:
    return isinstance(beta, float) and LOWEST_BETA <= beta <= HIGHEST_BETA


def plan_gennorm(
    beta: Any, loc: Any, scale: Any, size: Any, parameterization: str, method: str, out: Any
) -> Plan:
    beta = real(beta, "beta")
    in_bands = BANDED_BETA.contains(beta)
    if not in_bands:  # which saves a second pass over a long array
        BETA.check(beta)
    loc, scale = LOC.check(loc), SCALE.check(scale)
    parameterization, method = PARAMETERIZATION.check(parameterization), METHOD.check(method)
    extent = extent_of(size, out, (loc, beta, scale))
    bulk = draws.BULK if in_bands else ZIGGURAT_FROM
    if method == "auto" and extent.count >= bulk and has_table(beta):
        method = "ziggurat"
    if method == "banded" and not in_bands:
        BANDED_BETA.check(beta)
    if method in ("auto", "banded") and in_bands:
        unit = 1.0 if parameterization == "scipy" else _unit(beta, parameterization)
        return Plan(extent, draws.Banded, (beta,), loc, scale, unit)
    if method == "auto" and not isinstance(beta, float):
        unit = 1.0
        if parameterization != "scipy":  # the gamma method converts its own shapes, in logarithms
            unit = np.where(beta < draws.LOWEST_BETA, 1.0, _unit(beta, parameterization))
        make_sampler = partial(_gamma_for_low_shapes, parameterization)
        return Plan(extent, make_sampler, (beta,), loc, scale, unit)
    if method in ("auto", "gamma"):
        return Plan(
            extent, partial(GammaSampler, parameterization), (beta,), neutral_zero(loc), scale
        )
    beta = table_shape("beta", beta, method, LOWEST_BETA, HIGHEST_BETA, "gamma")
    unit = function_loops.unit(beta, parameterization)
    return Plan(extent, partial(_table_sampler, method, beta), loc=loc, scale=scale, unit=unit)


def plan_halfgennorm(beta: Any, loc: Any, scale: Any, size: Any) -> Plan:
    plan = plan_gennorm(beta, loc, scale, size, "scipy", "auto", None)
    return Plan(
        plan.extent, lambda: Folded(plan.make_sampler()), plan.parameters, plan.loc, plan.scale
    )


def _any(condition: Any) -> bool:
    """``np.any``, which would take microseconds for a bool."""
    return condition if isinstance(condition, bool) else bool(condition.any())


def plan_truncated(
    beta: Any, low: Any, high: Any, loc: Any, scale: Any, size: Any, parameterization: str, out: Any
) -> Plan:
    beta, low, high = BETA.check(beta), LOW.check(low), HIGH.check(high)
    loc, scale = LOC.check(loc), POSITIVE_SCALE.check(scale)
    parameterization = PARAMETERIZATION.check(parameterization)
    parameters = beta, low, high, loc, scale
    extent = extent_of(size, out, parameters)
    if _any(low >= high):
        raise ValueError("low must be less than high")
    if _any(beta == math.inf):
        reach = functions.scipy_scale[parameterization](math.inf, scale)
        with np.errstate(over="ignore"):
            if np.any((beta == math.inf) & ((low - loc >= reach) | (loc - high >= reach))):
                raise ValueError("at beta=inf, low and high must overlap the uniform law's support")
    return Plan(extent, partial(Truncated, parameterization), parameters)


def gennorm_scale(
    beta: "ArrayLike", scale: "ArrayLike" = 1.0, parameterization: GennormParameterization = "std"
) -> "np.float64 | NDArray[np.float64]":
    """Convert the scale of a generalized Gaussian law to SciPy's.

    Parameters
    ----------
    beta : array_like
        Shape, positive; ``inf`` is the uniform law.
    scale : array_like
        Scale in the given parameterization, finite and at least 0.
    parameterization : {"std", "subbotin", "scipy"}
        See `Generator.gennorm`.

    Returns
    -------
    float or ndarray
        The scale for which the density is proportional to ``exp(-abs(x/scale)**beta)``.
        For ``"std"`` it underflows to 0 below about beta=0.007.

    Examples
    --------
    >>> import ggdfast as gf
    >>> print(f"{gf.gennorm_scale(2.0):.6f}")
    1.414214
    """
    convert = functions.scipy_scale[PARAMETERIZATION.check(parameterization)]
    result: np.float64 | NDArray[np.float64] = convert(BETA.check(beta), SCALE.check(scale))
    return result
