"""An ``rv_continuous`` whose common calls go straight to one ufunc or sampler."""

from collections.abc import Callable, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import stats
from scipy.stats.distributions import rv_frozen

from .._generator import Generator, default_rng
from .._kernels.sampling.checks import Domain, real
from .._plans.common import LOC
from .._plans.gennorm import POSITIVE_SCALE
from ._common import check_data, check_random_state, reduce_law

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
    """Subclasses give the domains of their shapes, and the four methods that raise here."""

    _domains: Mapping[str, Domain]

    def _ufuncs(self) -> Mapping[str, np.ufunc]:
        """By name, functions of (*shapes, x, loc, scale)."""
        raise NotImplementedError

    def _statistic(self, name: str, shapes: list[Any], scale: Any) -> Any:
        """For loc = 0, one of "m", "v", "s", "k" and "std"."""
        raise NotImplementedError

    def _sample(self, rng: Generator, parameters: list[Any], size: Any) -> Any:
        raise NotImplementedError

    def _maximise(self, data: NDArray[np.float64], fixed: list[float | None]) -> tuple[float, ...]:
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

    def fit(self, data: Any, *args: Any, **kwds: Any) -> tuple[Any, ...]:
        """Estimate the shapes, `loc` and `scale` by maximum likelihood.

        Parameters
        ----------
        data : array_like
            Finite, and neither empty nor constant.
        *args, loc, scale : float, optional
            Starting values. The search needs none, and ignores them.
        f0, f1, floc, fscale : float, optional
            Parameters to hold fixed. Shapes also go by ``f<name>`` and ``fix_<name>``.
        method, optimizer
            As in SciPy, whose generic code serves these and censored data.

        Returns
        -------
        tuple of float

        Warns
        -----
        RuntimeWarning
            If the likelihood has no interior maximum, as with many tied values.

        Examples
        --------
        >>> from ggdfast.stats import gennorm
        >>> data = gennorm.rvs(0.7, scale=3, size=10**5, random_state=1)
        >>> print(f"{gennorm.fit(data, floc=0)[0]:.1f}")
        0.7
        """
        generic = "optimizer" in kwds or str(kwds.get("method", "mle")).lower() != "mle"
        if isinstance(data, stats.CensoredData):
            return tuple(super().fit(data, *args, **kwds))
        data = check_data(data, "data").ravel()
        if generic:
            return tuple(super().fit(data, *args, **kwds))
        if len(args) > self.numargs:
            raise TypeError("too many starting values: give loc and scale by keyword")
        given = self._fixed_parameters(kwds)
        domains = [*self._domains.values(), LOC, POSITIVE_SCALE]
        fixed = [
            None if value is None else float(domain.check(value))
            for value, domain in zip(given, domains, strict=True)
        ]
        found = self._maximise(data, fixed)
        return tuple(
            np.float64(x) if held is None else held for x, held in zip(found, given, strict=True)
        )

    def _fixed_parameters(self, kwds: dict[str, Any]) -> list[Any]:
        spellings = [(f"f{k}", f"f{name}", f"fix_{name}") for k, name in enumerate(self._domains)]
        fixed = []
        for names in [*spellings, ("floc",), ("fscale",)]:
            values = [value for name in names if (value := kwds.pop(name, None)) is not None]
            if len(values) > 1:
                raise ValueError(f"fit got more than one of {', '.join(names)}")
            fixed.append(values[0] if values else None)
        if unknown := kwds.keys() - {"loc", "scale", "method"}:
            raise TypeError(f"unknown arguments: {', '.join(sorted(unknown))}")
        if all(value is not None for value in fixed):
            raise ValueError("All parameters fixed. There is nothing to optimize.")
        return fixed

    def freeze(self, *args: Any, **kwds: Any) -> Frozen:
        """Fix the shapes, `loc` and `scale`."""
        return Frozen(self, *args, **kwds)

    def _settings(self) -> dict[str, Any]:
        return {"random_state": self.random_state}

    def _copy(self) -> Self:
        return type(self)(**self._updated_ctor_param())

    def __reduce__(self) -> tuple[Any, ...]:
        return reduce_law(self.name, self._settings())
