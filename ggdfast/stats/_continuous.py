"""An ``rv_continuous`` whose common calls go straight to one ufunc or sampler."""

from collections.abc import Callable, Mapping
from typing import Any, Self

import numpy as np
from scipy import stats
from scipy.stats.distributions import rv_frozen

from .._generator import Generator, default_rng
from .._kernels.sampling.checks import Domain, real
from ._common import check_random_state, reduce_law

# SciPy does not export the class of a frozen continuous law.
_ScipyFrozen: Any = next(kind for kind in rv_frozen.__subclasses__() if hasattr(kind, "pdf"))


class Frozen(_ScipyFrozen):  # type: ignore[misc]
    """A distribution with its parameters."""

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_law(self.dist.name, self.dist._settings(), (self.args, self.kwds))


def _public(name: str, argument: str) -> Callable[..., Any]:
    def method(self: "Continuous", /, *args: Any, **kwds: Any) -> Any:
        if args:
            point, args = args[0], args[1:]
        elif argument in kwds:
            point = kwds.pop(argument)
        else:
            raise TypeError(f"{name}() missing 1 required positional argument: {argument!r}")
        *shapes, loc, scale = self._parameters(args, kwds)
        return self._ufuncs()[name](*shapes, real(point, argument), loc, scale)

    method.__name__ = method.__qualname__ = name
    method.__doc__ = getattr(stats.rv_continuous, name).__doc__
    return method


def _standard(name: str) -> Callable[..., Any]:
    def method(self: "Continuous", x: Any, *shapes: Any, **named: Any) -> Any:
        return self._ufuncs()[name](*self._shapes(shapes, named), x, 0.0, 1.0)

    return method


class Continuous(stats.rv_continuous):  # type: ignore[misc]
    """Subclasses give the domains of their shapes, and the three methods that raise here."""

    _domains: Mapping[str, Domain]

    def _ufuncs(self) -> Mapping[str, np.ufunc]:
        """By name, functions of (*shapes, x, loc, scale)."""
        raise NotImplementedError

    def _statistic(self, name: str, shapes: list[Any], scale: Any) -> Any:
        """For loc = 0, one of "m", "v", "s", "k" and "std"."""
        raise NotImplementedError

    def _sample(self, rng: Generator, parameters: list[Any], size: Any) -> Any:
        raise NotImplementedError

    pdf, logpdf = _public("pdf", "x"), _public("logpdf", "x")
    cdf, logcdf = _public("cdf", "x"), _public("logcdf", "x")
    sf, logsf = _public("sf", "x"), _public("logsf", "x")
    ppf, isf = _public("ppf", "q"), _public("isf", "q")

    # SciPy's generic code, and make_distribution, build on these.
    _pdf, _logpdf = _standard("pdf"), _standard("logpdf")
    _cdf, _logcdf = _standard("cdf"), _standard("logcdf")
    _sf, _logsf = _standard("sf"), _standard("logsf")
    _ppf, _isf = _standard("ppf"), _standard("isf")

    def _shapes(self, shapes: tuple[Any, ...], named: dict[str, Any]) -> list[Any]:
        return [*shapes, *(named[name] for name in self._domains if name in named)]

    def _stats(self, *shapes: Any, **named: Any) -> tuple[Any, ...]:
        return tuple(self._statistic(name, self._shapes(shapes, named), 1.0) for name in "mvsk")

    def _rvs(self, *shapes: Any, size: Any = None, random_state: Any = None, **named: Any) -> Any:
        return self._sample(
            default_rng(random_state), [*self._shapes(shapes, named), 0.0, 1.0], size
        )

    def _shape_info(self) -> Any:
        return getattr(stats, self.name)._shape_info()

    def _parameters(self, args: tuple[Any, ...], kwds: dict[str, Any]) -> list[Any]:
        shapes, loc, scale = self._parse_args(*args, **kwds)
        return [*map(real, shapes, self._domains), real(loc, "loc"), real(scale, "scale")]

    def _summary(self, name: str, parameters: list[Any]) -> Any:
        *shapes, loc, scale = parameters
        value = self._statistic(name, shapes, scale)
        if name == "m":
            return value + loc
        if isinstance(loc, float) and loc == loc:
            return value
        return np.where(np.isnan(loc), np.nan, value)[()]

    def stats(self, *args: Any, **kwds: Any) -> Any:
        """Those of mean, variance, skewness and excess kurtosis that ``moments="mvsk"`` names."""
        if len(args) > self.numargs + 2:
            args, moments = args[:-1], args[-1]
        else:
            moments = kwds.pop("moments", "mv")
        parameters = self._parameters(args, kwds)
        values = tuple(self._summary(name, parameters) for name in "mvsk" if name in moments)
        return values[0] if len(values) == 1 else values

    def mean(self, *args: Any, **kwds: Any) -> Any:
        """The mean, given the shapes, `loc` and `scale`."""
        return self._summary("m", self._parameters(args, kwds))

    def var(self, *args: Any, **kwds: Any) -> Any:
        """The variance, given the shapes, `loc` and `scale`."""
        return self._summary("v", self._parameters(args, kwds))

    def std(self, *args: Any, **kwds: Any) -> Any:
        """The standard deviation, which may be finite where the variance overflows."""
        return self._summary("std", self._parameters(args, kwds))

    def support(self, *args: Any, **kwds: Any) -> tuple[Any, Any]:
        """The ends of the support, given the shapes, `loc` and `scale`."""
        return self.interval(1.0, *args, **kwds)

    def interval(self, confidence: Any, *args: Any, **kwds: Any) -> tuple[Any, Any]:
        """The ends of the range that holds `confidence`, with equal tails outside it."""
        confidence = real(confidence, "confidence")
        outside = (confidence < 0) | (confidence > 1)
        if outside if isinstance(outside, bool) else outside.any():
            raise ValueError("confidence must be between 0 and 1 inclusive")
        *shapes, loc, scale = self._parameters(args, kwds)
        operands, ufuncs = (*shapes, (1 - confidence) / 2, loc, scale), self._ufuncs()
        return ufuncs["ppf"](*operands), ufuncs["isf"](*operands)

    def rvs(self, *args: Any, **kwds: Any) -> Any:
        """Draw values, given the shapes, `loc`, `scale`, `size` and `random_state`.

        A seed gives the same law as in SciPy, but other values.
        """
        seed = kwds.pop("random_state", None)
        state = self.random_state if seed is None else check_random_state(seed)
        if len(args) > self.numargs + 2:
            args, size = args[:-1], args[-1]
        else:
            size = kwds.pop("size", None)
        parameters = self._parameters(args, kwds)
        try:
            values = self._sample(default_rng(state), parameters, size)
        except ValueError:  # SciPy allows a little more, such as loc=inf, and words the errors
            return super().rvs(*parameters, size=size, random_state=state)
        return np.asarray(values)[()]

    def freeze(self, *args: Any, **kwds: Any) -> Frozen:
        """Fix the shapes, `loc` and `scale`."""
        return Frozen(self, *args, **kwds)

    def _settings(self) -> dict[str, Any]:
        return {"random_state": self.random_state}

    def _copy(self) -> Self:
        return type(self)(**self._updated_ctor_param())

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_law(self.name, self._settings())
