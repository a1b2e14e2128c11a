"""The method ``logpdf_and_grad`` of the stable law, frozen or not."""

from typing import Any, Generic, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike

from .._gradients.stable import stable_gradient
from .._kernels.draws import real
from ._frozen_functions import _is_replaced
from ._types import Array, Number, Value

WithGradient: TypeAlias = tuple[Value, tuple[Value, Value, Value, Value, Value]]


class Gradient:
    @overload
    def logpdf_and_grad(
        self, x: Number, alpha: Number, beta: Number, loc: Number = ..., scale: Number = ...
    ) -> WithGradient[np.float64]: ...
    @overload
    def logpdf_and_grad(
        self,
        x: ArrayLike,
        alpha: ArrayLike,
        beta: ArrayLike,
        loc: ArrayLike = ...,
        scale: ArrayLike = ...,
    ) -> WithGradient[Array]: ...
    def logpdf_and_grad(
        self: Any, x: Any, alpha: Any, beta: Any, loc: Any = 0, scale: Any = 1
    ) -> Any:
        """The log density, and its derivatives in all five arguments.

        The derivatives are finite differences of the log density, in the law's `parameterization`.
        On a bound of `alpha` or `beta` they are one-sided. The manual gives their errors.

        Parameters
        ----------
        x, alpha, beta, loc, scale : array_like
            As for ``logpdf``. They broadcast together.

        Returns
        -------
        logpdf : float or ndarray
        (dx, dalpha, dbeta, dloc, dscale) : tuple
            The derivatives at each point, with the shape of `logpdf`. They are NaN where `logpdf`
            is not finite. In S1 at ``alpha=1``, so is `dalpha`, unless ``beta=0``.

        Examples
        --------
        >>> from ggdfast.stats import levy_stable
        >>> logpdf, (dx, dalpha, dbeta, dloc, dscale) = levy_stable.logpdf_and_grad(2, 1, 0)
        >>> print(f"{logpdf:.6f} {dx:.6f} {dscale:.6f}")
        -2.754168 -0.800000 0.600000
        """
        if _is_replaced(self, "logpdf"):
            raise NotImplementedError("logpdf_and_grad cannot follow a density that you replaced")
        names = "x", "alpha", "beta", "loc", "scale"
        x, alpha, beta, loc, scale = map(real, (x, alpha, beta, loc, scale), names)
        logpdf = self.logpdf(x, alpha, beta, loc, scale)
        return logpdf, stable_gradient(x, alpha, beta, loc, scale, self.parameterization)


class FrozenGradient(Generic[Value]):
    @overload
    def logpdf_and_grad(self, x: Number) -> WithGradient[Value]: ...
    @overload
    def logpdf_and_grad(self, x: ArrayLike) -> WithGradient[Array]: ...
    def logpdf_and_grad(self: Any, x: Any) -> Any:
        """The log density at `x`, and its derivatives in x, alpha, beta, loc and scale."""
        return self.dist.logpdf_and_grad(x, *self.args, **self.kwds)
