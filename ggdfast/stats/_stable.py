"""The stable law, frozen or not."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._integration.stable_entropy import stable_entropy
from .._kernels import functions
from .._kernels.draws import SAMPLERS, Plan, check_option, real, transform_variates
from .._kernels.fits import Stable
from .._kernels.functions import STABLE, stable_offset
from .._status_flags import with_flags_cleared
from ._common import adopt_setting
from ._continuous import Continuous
from ._draws import variates
from ._fit import Fit
from ._frozen import Frozen
from ._moments import warn_of_failure
from ._stable_gradient import FrozenGradient, Gradient
from ._types import Array, Number, Parameterization, State, Value


class FrozenStable(Frozen[Value], FrozenGradient[Value]):
    """A stable law that keeps the parameterization that was in force when it was made."""

    dist: "levy_stable_gen"

    def __init__(self, dist: "levy_stable_gen", *args: Any, **kwds: Any) -> None:
        super().__init__(dist, *args, **kwds)
        self.parameterization = dist.parameterization

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self.parameterization = self.dist.parameterization

    @property
    def parameterization(self) -> Parameterization:
        """Which of "S1" and "S0" this frozen law uses."""
        return self.dist.parameterization

    @parameterization.setter
    def parameterization(self, value: Parameterization) -> None:
        law: levy_stable_gen = self.dist
        law.parameterization = value
        *shapes, _, scale = law._parameters(self.args, self.kwds)
        self.a, self.b = law._get_support(*shapes)
        # The samplers of scipy.stats.sampling apply loc and scale to the hooks of `dist`, which
        # would lose the shift of S1 at alpha = 1. So the hooks describe (X - loc) / scale.
        single = all(isinstance(number, float) for number in (*shapes, scale))
        drifts = single and shapes[0] == 1 and math.isfinite(scale) and scale > 0
        if drifts and not law._left_to_scipy:
            law._standard_loc = float(law._drift(shapes, scale) / scale)


FrozenStable.__name__ = "levy_stable_frozen"  # as in SciPy; see `Frozen`


class levy_stable_gen(Fit, Gradient, Continuous):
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

    _sampler = SAMPLERS["stable"]
    _scipy_sampler = SAMPLERS["stable_of_variates"]
    _quick_method = "quantile"
    _parameterization: Parameterization = "S1"

    # These settings of SciPy's have its defaults, for programs that read them. They have no effect.
    pdf_default_method: str = "piecewise"
    cdf_default_method: str = "piecewise"
    quad_eps: float = 1.2e-14
    piecewise_x_tol_near_zeta: float = 0.005
    piecewise_alpha_tol_near_one: float = 0.005
    pdf_fft_min_points_threshold: int | None = None
    pdf_fft_grid_spacing: float = 0.001
    pdf_fft_n_points_two_power: int | None = None
    pdf_fft_interpolation_level: int = 3
    pdf_fft_interpolation_degree: int = 3

    def __init_subclass__(cls, **kwds: Any) -> None:
        super().__init_subclass__(**kwds)
        adopt_setting(cls, "parameterization", cls._sampler.parameterizations)

    @property
    def parameterization(self) -> Parameterization:
        """Which of "S1" and "S0" the methods use."""
        return self._parameterization

    @parameterization.setter
    def parameterization(self, value: Parameterization) -> None:
        check_option("parameterization", self._sampler.parameterizations, value)
        self._parameterization = value

    def _model(self) -> Stable:
        return Stable(self._parameterization == "S0")

    def _ufuncs(self) -> Mapping[str, np.ufunc]:
        return STABLE[self._parameterization]

    def _argcheck(self, alpha: Any, beta: Any) -> Any:
        return (alpha > 0) & (alpha <= 2) & (beta >= -1) & (beta <= 1)

    def _sample_as_scipy(self, plan: Plan, state: State) -> Any:
        uniforms = variates(state, "uniform", plan)
        return transform_variates(plan, uniforms, variates(state, "standard_exponential", plan))

    def _as_result(self, values: Any) -> Any:
        # For this law alone, SciPy returns one value as an array without axes.
        return np.asarray(values) if self._rvs_method == "scipy" else super()._as_result(values)

    def _get_support(self, *shapes: Any, **named: Any) -> tuple[Any, Any]:
        alpha, beta = map(real, self._shapes(shapes, named), self._domains)
        return self._ppf(0.0, alpha, beta), self._isf(0.0, alpha, beta)

    def _shape_range(self, name: str) -> tuple[tuple[float, float], tuple[bool, bool]]:
        return ((0, 2), (False, True)) if name == "alpha" else ((-1, 1), (True, True))

    def _drift(self, shapes: list[Any], scale: Any) -> Any:
        alpha, beta = shapes[:2]
        applies = (self._parameterization == "S1") & (alpha == 1) & (scale > 0)
        return np.where(applies, stable_offset(alpha, beta, scale), 0.0)[()]

    def _statistic(self, name: str, shapes: list[Any], scale: Any) -> Any:
        alpha, beta = shapes
        if name == "entropy":
            return _entropy(alpha, beta, scale)
        shift = stable_offset(alpha, beta, scale)  # It is NaN for invalid parameters.
        if name == "m":
            mean = 0.0 - shift if self._parameterization == "S0" else 0.0
            value = np.where(alpha > 1, mean, _divergent_odd_moment(beta))
        elif name in ("v", "std"):
            with np.errstate(over="ignore"):
                spread = 2 * np.square(scale) if name == "v" else math.sqrt(2) * np.asarray(scale)
            value = np.where(alpha == 2, spread, np.inf)
        else:
            value = np.where(alpha == 2, 0.0, np.nan)
        return np.where(np.isnan(shift), np.nan, value)[()]

    def _raw_moment(self, order: int, shapes: list[Any], scale: Any) -> Any:
        if order == 1:
            return self._statistic("m", shapes, scale)
        alpha, beta = shapes
        if order % 2:
            value = np.where(alpha == 2, 0.0, _divergent_odd_moment(beta))
        elif order:
            value = np.where(alpha == 2, _gaussian_moment(order, scale), np.inf)
        else:
            value = np.ones(())
        valid = with_flags_cleared(self._argcheck(alpha, beta) & (scale > 0))
        return np.where(valid, value, np.nan)[()]

    @overload
    def freeze(self, *args: Number, **kwds: Number) -> FrozenStable[np.float64]: ...
    @overload
    def freeze(self, *args: ArrayLike, **kwds: ArrayLike) -> FrozenStable[Array]: ...
    def freeze(self, *args: Any, **kwds: Any) -> Any:
        """Fix `alpha`, `beta`, `loc`, `scale` and the parameterization."""
        return FrozenStable(self, *args, **kwds)

    if TYPE_CHECKING:
        __call__ = freeze

    def _settings(self) -> dict[str, Any]:
        return {**super()._settings(), "parameterization": self._parameterization}


def _divergent_odd_moment(beta: Any) -> Any:
    """At beta = 1 or -1 only one tail is heavy, and it gives the sign. Otherwise there is none."""
    if isinstance(beta, float):
        return beta * math.inf if abs(beta) == 1 else math.nan
    return np.where(np.abs(beta) == 1, np.copysign(np.inf, beta), np.nan)


def _gaussian_moment(order: int, scale: Any) -> Any:
    """At alpha = 2 the law is the gennorm law with beta = 2 and twice the scale."""
    with np.errstate(over="ignore"):
        return functions.gennorm_statistic(2.0, np.multiply(2.0, scale), order)


def _entropy(alpha: Any, beta: Any, scale: Any) -> Any:
    # Each distinct pair of shapes costs an integral. The sign of beta only mirrors the law.
    alphas, betas = np.broadcast_arrays(alpha, np.abs(beta))
    pairs = list(zip(alphas.ravel().tolist(), betas.ravel().tolist(), strict=True))
    found = {(a, b): stable_entropy(a, b) for a, b in set(pairs) if 0 < a <= 2 and b <= 1}
    warn_of_failure(found.values())
    standard = [found[pair].value if pair in found else math.nan for pair in pairs]
    return np.reshape(standard, alphas.shape) + np.log(np.where(scale > 0, scale, np.nan))


levy_stable = levy_stable_gen(name="levy_stable")
