"""An ``rv_continuous`` whose functions go straight to one ufunc."""

from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from .._kernels.draws import real
from .._status_flags import with_flags_cleared
from ._draws import Draws
from ._frozen import Frozen
from ._likelihood import Likelihood
from ._moments import Moments
from ._types import Array, Number, OfParameters, OfPoint, OfProbability


def _public(name: str, argument: str) -> Any:
    """Make a method such as ``pdf``, whose first argument has the given name."""

    def method(self: "Continuous", /, *args: Any, **kwds: Any) -> Any:
        if args:
            point, args = args[0], args[1:]
        elif argument in kwds:
            point = kwds.pop(argument)
        else:
            raise TypeError(f"{name}() missing 1 required positional argument: {argument!r}")
        if name in self._left_to_scipy:
            return self._by_scipy(name, self._parameters(args, kwds), point)
        # This repeats _parameters, because a list and a call would slow down scalar calls.
        shapes, loc, scale = self._parse_args(*args, **kwds)
        return self._ufuncs()[name](
            *map(real, shapes, self._shape_names),
            real(point, argument),
            real(loc, "loc"),
            real(scale, "scale"),
        )

    method.__name__ = method.__qualname__ = name
    method.__doc__ = getattr(stats.rv_continuous, name).__doc__
    return method


def _hook(name: str) -> Any:
    """Make a hook such as ``_pdf``, which is a function of the standard law."""

    def method(self: "Continuous", x: Any, *shapes: Any, **named: Any) -> Any:
        return self._ufuncs()[name](*self._shapes(shapes, named), x, self._standard_loc, 1.0)

    return method


class Continuous(Draws, Moments, Likelihood):
    """A law defines `_sampler`, `_ufuncs`, `_statistic` and `_raw_moment`.

    Its shapes are taken to be positive, unless it overrides `_argcheck` and `_shape_range`.
    """

    pdf: OfPoint = _public("pdf", "x")
    logpdf: OfPoint = _public("logpdf", "x")
    cdf: OfPoint = _public("cdf", "x")
    logcdf: OfPoint = _public("logcdf", "x")
    sf: OfPoint = _public("sf", "x")
    logsf: OfPoint = _public("logsf", "x")
    ppf: OfProbability = _public("ppf", "q")
    isf: OfProbability = _public("isf", "q")

    _pdf, _logpdf = _hook("pdf"), _hook("logpdf")
    _cdf, _logcdf = _hook("cdf"), _hook("logcdf")
    _sf, _logsf = _hook("sf"), _hook("logsf")
    _ppf, _isf = _hook("ppf"), _hook("isf")

    @overload
    def support(self, *args: Number, **kwds: Number) -> tuple[np.float64, np.float64]: ...
    @overload
    def support(self, *args: ArrayLike, **kwds: ArrayLike) -> tuple[Array, Array]: ...
    def support(self, *args: Any, **kwds: Any) -> Any:
        """The ends of the support, given the shapes, `loc` and `scale`."""
        parameters = self._parameters(args, kwds)
        if "support" in self._left_to_scipy:
            return self._by_scipy("support", parameters)
        return self._cut_tails(0.0, parameters)

    @overload
    def interval(
        self, confidence: Number, *args: Number, **kwds: Number
    ) -> tuple[np.float64, np.float64]: ...
    @overload
    def interval(
        self, confidence: ArrayLike, *args: ArrayLike, **kwds: ArrayLike
    ) -> tuple[Array, Array]: ...
    def interval(self, confidence: Any, *args: Any, **kwds: Any) -> Any:
        """The ends of the range that holds `confidence`, with equal tails outside it."""
        confidence = real(confidence, "confidence")
        outside = with_flags_cleared((confidence < 0) | (confidence > 1))
        if outside if isinstance(outside, bool) else outside.any():
            raise ValueError("confidence must be between 0 and 1 inclusive")
        parameters = self._parameters(args, kwds)
        if "interval" in self._left_to_scipy:
            return self._by_scipy("interval", parameters, confidence)
        return self._cut_tails((1 - confidence) / 2, parameters)

    def _cut_tails(self, tail: Any, parameters: list[Any]) -> tuple[Any, Any]:
        ufuncs = self._ufuncs()
        operands = [*parameters]
        operands.insert(-2, tail)
        return ufuncs["ppf"](*operands), ufuncs["isf"](*operands)

    @overload
    def freeze(self, *args: Number, **kwds: Number) -> Frozen[np.float64]: ...
    @overload
    def freeze(self, *args: ArrayLike, **kwds: ArrayLike) -> Frozen[Array]: ...
    def freeze(self, *args: Any, **kwds: Any) -> Any:
        """Fix the shapes, `loc` and `scale`."""
        return Frozen(self, *args, **kwds)

    # SciPy builds these on `ppf` and `freeze`. Only their types are declared here.
    if TYPE_CHECKING:
        median: OfParameters
        __call__ = freeze
