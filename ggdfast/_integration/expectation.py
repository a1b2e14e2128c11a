"""The expectation of a user's function, with the options of ``scipy.integrate.quad``."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import quad

from .adaptive import AIM, MAX_PANELS, Integral, Integrand, integrate
from .stretches import Array, LawFunctions, cut_range

_WAVES = {"cos": np.cos, "sin": np.sin}


class Options(NamedTuple):
    """The keywords of ``quad`` that SciPy's ``expect`` passes on."""

    epsabs: float = 0.0
    epsrel: float = AIM
    limit: int = MAX_PANELS
    points: Iterable[float] | None = None
    complex_func: bool = False
    full_output: int = 0
    weight: str | None = None
    wvar: Any = None
    wopts: Any = None
    maxp1: int = 50
    limlst: int = 50


def _point_by_point(func: Callable[[Any], Any] | None) -> Integrand:
    """Call `func` on one number at a time, as SciPy does.

    Trying an array first is not safe: a function written for numbers may take one, and mix up its
    elements.
    """
    if func is None:
        return lambda x: x

    def call(x: np.float64) -> Any:
        try:
            return func(x)
        except OverflowError:  # The functions of `math` raise where NumPy's return inf.
            return math.nan

    def integrand(x: Array) -> Array:
        values = np.array([call(one) for one in x])
        if values.dtype.kind == "c":
            raise TypeError("func must return real numbers, unless complex_func=True")
        if values.size != x.size or (values.dtype.kind == "O" and None in values):
            raise TypeError("func must return one number")
        return values.astype(np.float64).reshape(x.shape)

    return integrand


def expectation(
    law: LawFunctions,
    func: Callable[[Any], Any] | None,
    lower: float,
    upper: float,
    conditional: bool,
    options: Options,
) -> Integral:
    """Integrate ``func(x) * pdf(x)``; if `conditional`, divide by the probability of the range."""
    if lower > upper:
        value, converged = expectation(law, func, upper, lower, conditional, options)
        return Integral(value if conditional else -value, converged)
    f = _point_by_point(func)
    with np.errstate(all="ignore"):
        points = () if options.points is None else map(float, options.points)
        stretches, log_unit = cut_range(law, lower, upper, points)
        if not stretches:
            return Integral(math.nan, False) if conditional else Integral(0.0, True)
        # The unit of the weights is applied as two factors, since it may underflow as one.
        root = np.exp(log_unit / 2)
        mass = integrate(np.ones_like, stretches) if conditional else Integral(1.0, True)
        factor = np.float64(1.0) if conditional else root
        absolute = float(options.epsabs * mass.value / factor / factor) if options.epsabs else 0.0
        limits = absolute, max(options.epsrel, 1e-14), max(options.limit, MAX_PANELS)
        if options.weight is None:
            total = integrate(f, stretches, *limits)
        elif wave := _WAVES.get(options.weight):
            total = integrate(lambda x: f(x) * wave(options.wvar * x), stretches, *limits)
        if options.weight is not None and not (wave and total.converged):
            total = _weighted(law, f, lower, upper, log_unit, options)
        value = total.value * factor * factor if math.isfinite(total.value) else total.value
        return Integral(float(np.divide(value, mass.value)), total.converged and mass.converged)


def _weighted(
    law: LawFunctions, f: Integrand, lower: float, upper: float, log_unit: float, options: Options
) -> Integral:
    """Use QUADPACK's rules for a singular weight, or for a wave that runs through a heavy tail."""

    def integrand(x: float) -> float:
        return float(f(np.array([x]))[0] * np.exp(law.logpdf(x) - log_unit))

    cuts = [lower, upper]
    if options.weight in _WAVES:
        # QUADPACK must be shown where the mass lies. The other weights depend on the two ends.
        tails = 0.5 * 0.1 ** np.arange(13.0)
        quantiles = np.unique([law.ppf(tails), law.isf(tails)])
        near = np.abs(options.wvar * (quantiles - law.ppf(0.5))) < 100
        cuts[1:1] = quantiles[near & (lower < quantiles) & (quantiles < upper)].tolist()
    keywords = {name: getattr(options, name) for name in ("weight", "wvar", "maxp1", "limlst")}
    keywords.update(epsabs=options.epsabs or AIM, epsrel=options.epsrel, limit=options.limit)
    results = [quad(integrand, a, b, full_output=1, **keywords) for a, b in pairwise(cuts)]
    # With full_output, quad reports a failure by a fourth item in place of a warning.
    return Integral(sum(one[0] for one in results), all(len(one) == 3 for one in results))
