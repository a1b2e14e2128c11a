"""levy_stable."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from .._generator import Generator
from .._kernels.stable.distribution import by_parameterization, offset
from .._plans.stable import ALPHA, BETA, PARAMETERIZATION
from ._continuous import Continuous, Frozen
from ._fit import StableFit


class FrozenStable(Frozen):
    """A stable law that keeps the parameterization in force when it was made."""

    def __init__(self, dist: "levy_stable_gen", *args: Any, **kwds: Any) -> None:
        super().__init__(dist, *args, **kwds)
        self.parameterization = dist.parameterization

    @property
    def parameterization(self) -> str:
        return str(self.dist.parameterization)

    @parameterization.setter
    def parameterization(self, value: str) -> None:
        self.dist.parameterization = value
        self.a, self.b = self.dist._get_support(*self.dist._parse_args(*self.args, **self.kwds)[0])


class levy_stable_gen(StableFit, Continuous):
    """The alpha-stable law, in place of ``scipy.stats.levy_stable``.

    The shapes are ``0 < alpha <= 2`` and ``-1 <= beta <= 1``. The methods are those of
    ``scipy.stats.rv_continuous``.

    Attributes
    ----------
    parameterization : {"S1", "S0"}
        See `ggdfast.Generator.stable`. A frozen law keeps its own.

    Examples
    --------
    >>> from ggdfast.stats import levy_stable
    >>> print(f"{levy_stable.sf(1000, 1.5, 0):.6e}")
    6.308150e-06
    """

    _domains = MappingProxyType({"alpha": ALPHA, "beta": BETA})
    _parameterization = "S1"

    @property
    def parameterization(self) -> str:
        return self._parameterization

    @parameterization.setter
    def parameterization(self, value: str) -> None:
        PARAMETERIZATION.index(value)
        self._parameterization = value

    def _ufuncs(self) -> Mapping[str, np.ufunc]:
        return by_parameterization[self._parameterization]

    def _argcheck(self, alpha: Any, beta: Any) -> Any:
        return (alpha > 0) & (alpha <= 2) & (beta >= -1) & (beta <= 1)

    def _get_support(self, alpha: Any, beta: Any) -> tuple[Any, Any]:
        return self._ppf(0.0, alpha, beta), self._isf(0.0, alpha, beta)

    def _unpack_loc_scale(self, theta: Any) -> tuple[Any, Any, Any]:
        # SciPy's likelihoods standardise by these, which in S1 at alpha = 1 takes the S0 location.
        loc, scale, (alpha, beta) = super()._unpack_loc_scale(theta)
        if self._parameterization == "S1":
            loc = loc + np.where(alpha == 1, offset(alpha, beta, scale), 0.0)[()]
        return loc, scale, (alpha, beta)

    def _statistic(self, name: str, shapes: list[Any], scale: Any) -> Any:
        alpha, beta = shapes
        shift = offset(alpha, beta, scale)  # NaN for bad parameters
        if name == "m":
            value = np.where(
                alpha > 1, 0.0 - shift if self._parameterization == "S0" else 0.0, np.nan
            )
        elif name in ("v", "std"):
            with np.errstate(over="ignore"):
                spread = 2 * np.square(scale) if name == "v" else math.sqrt(2) * np.asarray(scale)
            value = np.where(alpha == 2, spread, np.inf)
        else:
            value = np.where(alpha == 2, 0.0, np.nan)
        return np.where(np.isnan(shift), np.nan, value)[()]

    def _munp(self, n: Any, alpha: Any, beta: Any) -> Any:
        even = n % 2 == 0
        gaussian = math.prod(range(int(n) // 2 + 1, int(n) + 1)) if even else 0
        return np.where(alpha == 2, float(gaussian), np.inf if even else np.nan)

    def _sample(self, rng: Generator, parameters: list[Any], size: Any) -> Any:
        alpha, beta, loc, scale = parameters
        return rng.stable(alpha, beta, loc, scale, size, parameterization=self._parameterization)

    def freeze(self, *args: Any, **kwds: Any) -> FrozenStable:
        """Fix `alpha`, `beta`, `loc`, `scale` and the parameterization."""
        return FrozenStable(self, *args, **kwds)

    def _settings(self) -> dict[str, Any]:
        return {**super()._settings(), "parameterization": self._parameterization}


levy_stable = levy_stable_gen(name="levy_stable", shapes="alpha, beta")
