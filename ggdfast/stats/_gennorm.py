"""The generalized Gaussian law, and the law of its absolute value."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._kernels import functions
from .._kernels.draws import SAMPLERS, Plan, transform_variates
from .._kernels.fits import Gennorm
from ._continuous import Continuous
from ._draws import variates
from ._fit import Fit
from ._types import State


class _Family(Fit, Continuous):
    """What the law and its absolute value share."""

    _quick_method = "MM"
    _half: bool

    def _model(self) -> Gennorm:
        return Gennorm(self._half)

    def _ufuncs(self) -> Mapping[str, np.ufunc]:
        return functions.HALFGENNORM if self._half else functions.GENNORM

    def _statistic(self, name: str, shapes: list[Any], scale: Any) -> Any:
        ufunc = functions.halfgennorm_statistic if self._half else functions.gennorm_statistic
        return ufunc(shapes[0], scale, functions.STATISTICS[name])

    def _raw_moment(self, order: int, shapes: list[Any], scale: Any) -> Any:
        ufunc = functions.halfgennorm_statistic if self._half else functions.gennorm_statistic
        return ufunc(shapes[0], scale, order)


class gennorm_gen(_Family):
    """The generalized Gaussian law, in place of ``scipy.stats.gennorm``.

    The standard density is ``exp(-abs(x)**beta) / (2 * gamma(1 + 1/beta))``, for ``beta > 0``.
    The methods are those of ``scipy.stats.rv_continuous``.

    Examples
    --------
    >>> from ggdfast.stats import gennorm
    >>> print(f"{gennorm.logsf(40, 2):.6f} {gennorm(1000).cdf(0.3):.6f}")
    -1604.954704 0.650086
    """

    _half = False
    _sampler = SAMPLERS["gennorm"]
    _scipy_sampler = SAMPLERS["gennorm_of_variates"]

    def _sample_as_scipy(self, plan: Plan, state: State) -> Any:
        gammas = state.gamma(1 / plan.arguments()[0], size=plan.shape or None)
        return transform_variates(plan, gammas, variates(state, "random", plan))


class halfgennorm_gen(_Family):
    """The absolute value of a generalized Gaussian, in place of ``scipy.stats.halfgennorm``.

    The standard density is ``exp(-x**beta) / gamma(1 + 1/beta)``, for ``x >= 0`` and ``beta > 0``.
    The methods are those of ``scipy.stats.rv_continuous``.

    Examples
    --------
    >>> from ggdfast.stats import halfgennorm
    >>> print(f"{halfgennorm.mean(1000):.6f}")
    0.499713
    """

    _half = True
    _sampler = SAMPLERS["halfgennorm"]
    _lowest = 0.0


gennorm = gennorm_gen(name="gennorm")
halfgennorm = halfgennorm_gen(name="halfgennorm")
