"""The two-piece generalized Gaussian law."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._kernels import functions
from .._kernels.draws import SAMPLERS
from .._kernels.fits import SkewGennorm
from .._status_flags import with_flags_cleared
from ._continuous import Continuous
from ._fit import Fit


class skew_gennorm_gen(Fit, Continuous):
    """The skewed generalized Gaussian law, with the shapes `beta` and `xi`.

    It is `gennorm` with the scale ``scale * xi`` right of the mode `loc`, and ``scale / xi`` left
    of it. The standard density is ``exp(-y**beta) / ((xi + 1/xi) * gamma(1 + 1/beta))``, where
    `y` is ``x / xi`` for ``x >= 0`` and ``-x * xi`` otherwise. It needs ``beta > 0`` and
    ``1e-300 <= xi <= 1e300``. The methods are those of ``scipy.stats.rv_continuous``.

    References
    ----------
    Fernandez and Steel, "On Bayesian modeling of fat tails and skewness".

    Examples
    --------
    >>> from ggdfast.stats import skew_gennorm
    >>> print(f"{skew_gennorm.cdf(0, 1.5, 2):.6f} {skew_gennorm(1, 2).mean():.6f}")
    0.200000 1.500000
    """

    _sampler = SAMPLERS["skew_gennorm"]
    _quick_method = "MM"

    def _argcheck(self, beta: Any, xi: Any) -> Any:
        return (beta > 0) & (xi >= 1e-300) & (xi <= 1e300)

    def _model(self) -> SkewGennorm:
        return SkewGennorm()

    def _ufuncs(self) -> Mapping[str, np.ufunc]:
        return functions.SKEW_GENNORM

    def _statistic(self, name: str, shapes: list[Any], scale: Any) -> Any:
        return self._raw_moment(functions.STATISTICS[name], shapes, scale)

    def _raw_moment(self, order: int, shapes: list[Any], scale: Any) -> Any:
        with np.errstate(all="ignore"):
            return with_flags_cleared(functions.skew_gennorm_statistic(*shapes, scale, order))


skew_gennorm = skew_gennorm_gen(name="skew_gennorm")
