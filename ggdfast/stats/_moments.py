"""Moments, entropy and expectations of a univariate law."""

import math
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Literal, TypedDict, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.integrate import IntegrationWarning

from .._integration.adaptive import Integral
from .._integration.expectation import Options, expectation
from .._integration.stretches import LawFunctions
from .._kernels.draws import real, real_array
from ._base import Base
from ._types import Array, Number, OfParameters, OneMoment

# A moment comes from quadrature if its binomial sum is this much smaller than the sum's terms.
_CANCELLATION = 1e-5


class QuadOptions(TypedDict, total=False):
    """The keywords of ``scipy.integrate.quad`` that `expect` takes, apart from `complex_func`."""

    epsabs: float
    epsrel: float
    limit: int
    points: Iterable[float] | None
    full_output: int
    weight: str | None
    wvar: float | tuple[float, float] | None
    wopts: object
    maxp1: int
    limlst: int


def warn_of_failure(integrals: Iterable[Integral]) -> None:
    """Warn once, from a public method that calls this one, if any integral failed."""
    failed = [value for value, converged in integrals if not converged]
    if not all(map(math.isfinite, failed)):
        message = "the integral diverges, overflows or is undefined"
    elif failed:
        message = "the integral did not converge, so the result may be inaccurate"
    else:
        return
    warnings.warn(message, IntegrationWarning, stacklevel=3)


def _summary_method(name: str, statistic: str, doc: str) -> Any:
    def method(self: "Moments", /, *args: Any, **kwds: Any) -> Any:
        if name in self._left_to_scipy:
            return self._by_scipy(name, self._parameters(args, kwds))
        return self._summary(statistic, self._parameters(args, kwds))

    method.__name__ = method.__qualname__ = name
    method.__doc__ = doc
    return method


class Moments(Base):
    """A law defines `_statistic` and `_raw_moment`. Both give NaN for invalid parameters."""

    def _statistic(self, name: str, shapes: list[Any], scale: Any) -> Any:
        """Return one of "m", "v", "s", "k", "std" and "entropy", for loc = 0."""
        raise NotImplementedError

    def _raw_moment(self, order: int, shapes: list[Any], scale: Any) -> Any:
        """Return the mean of ``X**order``, for loc = 0."""
        raise NotImplementedError

    def _stats(self, *shapes: Any, **named: Any) -> tuple[Any, ...]:
        return tuple(self._statistic(name, self._shapes(shapes, named), 1.0) for name in "mvsk")

    def _munp(self, n: Any, *shapes: Any, **named: Any) -> Any:
        return self._raw_moment(n, self._shapes(shapes, named), 1.0)

    def _entropy(self, *shapes: Any, **named: Any) -> Any:
        return self._statistic("entropy", self._shapes(shapes, named), 1.0)

    def _summary(self, name: str, parameters: list[Any]) -> Any:
        *shapes, loc, scale = parameters
        value = self._statistic(name, shapes, scale)
        if name == "m":
            return value + loc
        if isinstance(loc, float) and loc == loc:
            return value
        return np.where(np.isnan(loc), np.nan, value)[()]

    mean: OfParameters = _summary_method("mean", "m", "The mean, given shapes, `loc` and `scale`.")
    var: OfParameters = _summary_method("var", "v", "The variance, given the same arguments.")
    std: OfParameters = _summary_method(
        "std", "std", "The standard deviation, which may be finite where the variance overflows."
    )
    entropy: OfParameters = _summary_method(
        "entropy", "entropy", "The differential entropy, given shapes, `loc` and `scale`."
    )

    @overload
    def stats(self, *args: Number, moments: OneMoment, **kwds: Number) -> np.float64: ...  # type: ignore[overload-overlap]
    @overload
    def stats(self, *args: ArrayLike, moments: OneMoment, **kwds: ArrayLike) -> Array: ...  # type: ignore[overload-overlap]
    @overload
    def stats(
        self, *args: Number, moments: str = ..., **kwds: Number
    ) -> tuple[np.float64, ...]: ...
    @overload
    def stats(
        self, *args: ArrayLike, moments: str = ..., **kwds: ArrayLike
    ) -> tuple[Array, ...]: ...
    def stats(self, *args: Any, **kwds: Any) -> Any:
        """The mean, variance, skewness or excess kurtosis, as chosen by ``moments="mvsk"``."""
        if len(args) > self.numargs + 2:
            args, moments = args[:-1], args[-1]
        else:
            moments = kwds.pop("moments", "mv")
        parameters = self._parameters(args, kwds)
        if "stats" in self._left_to_scipy:
            return self._by_scipy("stats", parameters, moments=moments)
        values = tuple(self._summary(name, parameters) for name in "mvsk" if name in moments)
        return values[0] if len(values) == 1 else values

    @overload
    def moment(self, order: int, *args: Number, **kwds: Number) -> np.float64: ...
    @overload
    def moment(self, order: int, *args: ArrayLike, **kwds: ArrayLike) -> Array: ...
    def moment(self, order: Any, *args: Any, **kwds: Any) -> Any:
        """The raw moment of a whole order, given shapes, `loc` and `scale`.

        A moment that diverges is infinite where its sign is known, and NaN otherwise.
        """
        parameters = self._parameters(args, kwds)
        if type(order) is not int or order < 0:
            order = _check_order(order)
        if "moment" in self._left_to_scipy:
            return self._by_scipy("moment", parameters, order)
        *shapes, loc, scale = parameters
        if isinstance(loc, float) and loc == 0:
            return self._raw_moment(order, shapes, scale)
        with np.errstate(all="ignore"):
            moment, cancelled = self._shifted_moment(order, shapes, loc, scale)
        if cancelled.any():
            cases = np.stack(np.broadcast_arrays(*parameters), axis=-1)[cancelled].tolist()
            integrals = [self._integral(lambda x: x**order, case) for case in cases]
            warn_of_failure(integrals)
            moment[cancelled] = [integral.value for integral in integrals]
        return moment[()]

    def _shifted_moment(self, order: int, shapes: list[Any], loc: Any, scale: Any) -> Any:
        """Return E (loc + X)**order by the binomial theorem, and where it has lost its digits."""
        total: Any = 0.0
        size: Any = 0.0
        for k in range(order + 1):
            moment, power = self._raw_moment(k, shapes, scale), np.power(loc, order - k)
            term = special.comb(order, k) * moment * power
            term = np.where((moment == 0) | (power == 0), 0.0, term)
            total, size = total + term, size + np.abs(term)
        # Where terms are infinite or undefined, the highest power of X or else of loc decides.
        leading = np.where(np.isfinite(moment), np.power(loc, order) * np.inf, moment)
        total = np.where(np.isnan(loc), np.nan, np.where(np.isnan(total), leading, total))
        # Up to the second order, a small sum only means that the moment is near zero.
        return total, (np.abs(total) < _CANCELLATION * size) & np.isfinite(size) & (order > 2)

    def _integral(
        self,
        func: Callable[[Any], Any] | None,
        parameters: list[float],
        lower: float = -math.inf,
        upper: float = math.inf,
        conditional: bool = False,
        options: Options = Options(),  # noqa: B008
    ) -> Integral:
        def evaluate(name: str, x: Any) -> Any:
            return getattr(self, name)(x, *parameters)

        law = LawFunctions(*(partial(evaluate, name) for name in LawFunctions._fields))
        if np.isnan([law.logcdf(0.0), lower, upper]).any() or np.isinf(parameters[-2:]).any():
            return Integral(math.nan, True)  # As in every method, invalid input gives a quiet NaN.
        return expectation(law, func, lower, upper, conditional, options)

    @overload
    def expect(
        self,
        func: Callable[[float], Number | bool | np.bool_] | None = ...,
        args: tuple[Number, ...] = ...,
        loc: Number = ...,
        scale: Number = ...,
        lb: Number | None = ...,
        ub: Number | None = ...,
        conditional: bool = ...,
        *,
        complex_func: Literal[False] = ...,
        **kwds: Unpack[QuadOptions],
    ) -> np.float64: ...
    @overload
    def expect(
        self,
        func: Callable[[float], complex] | None = ...,
        args: tuple[Number, ...] = ...,
        loc: Number = ...,
        scale: Number = ...,
        lb: Number | None = ...,
        ub: Number | None = ...,
        conditional: bool = ...,
        *,
        complex_func: Literal[True],
        **kwds: Unpack[QuadOptions],
    ) -> np.complex128: ...
    def expect(
        self,
        func: Any = None,
        args: Any = (),
        loc: Any = 0,
        scale: Any = 1,
        lb: Any = None,
        ub: Any = None,
        conditional: bool = False,
        **kwds: Any,
    ) -> Any:
        """Integrate ``func(x) * pdf(x)`` from `lb` to `ub`.

        The integral runs over probability, so it finds the mass at any location and scale, and
        between remote bounds. On a function that is smooth on the scale of the law, its error is
        below 1e-9 of the integral of the absolute value.

        Parameters
        ----------
        func : callable, optional
            It is called on one number at a time. The default is ``lambda x: x``.
        args : tuple of float
            The shapes.
        loc, scale : float, optional
            The location and the scale.
        lb, ub : float, optional
            The bounds. The defaults are the ends of the support.
        conditional : bool, optional
            Whether to divide by the probability between the bounds.
        **kwds
            Keywords of ``scipy.integrate.quad``. `points` names jumps or narrow peaks of `func`,
            and `limit` can raise the number of subintervals above 1000.

        Returns
        -------
        float
            If the integral diverges, this is infinite where its sign is known, and NaN otherwise.

        Warns
        -----
        scipy.integrate.IntegrationWarning
            If the integral diverges or does not converge.

        Notes
        -----
        - `func` is called out to a tail probability of 1e-300. Where that probability is below
          1e-15 of the range's, an inf or NaN from it is taken for overflow, and the rest of the
          tail is extrapolated.
        - Single jumps and kinks are found. A peak or a window that is much narrower than the law
          may be missed without a warning, so name it in `points`, or make its ends `lb` and `ub`.
          A pole anywhere but at 0 may keep the integral from converging.
        - `func` gets `x` rounded to a double. If `loc` is many orders of magnitude above `scale`,
          a function of ``x - loc`` loses those digits, and the integral may warn.
        - A `weight` other than "cos" and "sin" goes to ``scipy.integrate.quad``, with its accuracy.
          So do those two over a heavy tail.

        Examples
        --------
        The expected shortfall of Laplace noise, in its worst 1% of cases:

        >>> from ggdfast.stats import gennorm
        >>> law = gennorm(1, scale=0.01)
        >>> print(f"{law.expect(ub=law.ppf(0.01), conditional=True):.8f}")
        -0.04912023
        """
        if "expect" in self._left_to_scipy:
            return super().expect(func, args, loc, scale, lb, ub, conditional, **kwds)
        if unknown := kwds.keys() - Options._fields:
            raise TypeError(f"expect() got unknown arguments: {', '.join(sorted(unknown))}")
        options = Options(**kwds)
        parameters = self._parameters(tuple(args), {"loc": loc, "scale": scale})
        bounds = (
            real(-math.inf if lb is None else lb, "lb"),
            real(math.inf if ub is None else ub, "ub"),
        )
        if any(np.size(value) != 1 for value in (*parameters, *bounds)):
            raise ValueError("the shapes, loc, scale, lb and ub of expect must be single numbers")
        *parameters, lower, upper = (np.asarray(value).item() for value in (*parameters, *bounds))
        parts = [func]
        if options.complex_func:
            func = func or complex
            parts = [lambda x: np.real(func(x)), lambda x: np.imag(func(x))]
        integrals = [
            self._integral(f, parameters, lower, upper, conditional, options) for f in parts
        ]
        warn_of_failure(integrals)
        kind = np.complex128 if options.complex_func else np.float64
        return kind(*(integral.value for integral in integrals))

    def fit_loc_scale(self, data: ArrayLike, *args: Number) -> tuple[np.float64, np.float64]:
        """Estimate `loc` and `scale`, given the shapes, from the mean and variance of the data.

        For a law with no finite variance, the median and the quartiles take their place.
        """
        sample, spread = real_array(data, "data"), self.std(*args)
        with np.errstate(all="ignore"):
            if spread == math.inf:
                low, middle, high = np.quantile(sample, [0.25, 0.5, 0.75])
                scale = (high - low) / (self.isf(0.25, *args) - self.ppf(0.25, *args))
                centre = self.median
            else:
                unit = np.abs(sample).max() or 1.0  # The squares of the data may not fit.
                middle, scale = (sample / unit).mean() * unit, (sample / unit).std() * unit / spread
                centre = self.mean
            usable = 0 < scale < math.inf
            loc = middle - centre(*args, 0.0, scale) if usable else middle
        # SciPy gives 0 and 1 where the data do not determine an estimate.
        return np.float64(loc if np.isfinite(loc) else 0), np.float64(scale if usable else 1)


def _check_order(order: Any) -> int:
    number = real(order, "order")
    if not (isinstance(number, float) and number.is_integer()):
        raise ValueError(f"order must be an integer; got {order!r}")
    if number < 0:
        raise ValueError(f"order must be positive or zero; got {order!r}")
    return int(number)
