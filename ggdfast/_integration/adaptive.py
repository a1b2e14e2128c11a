"""Adaptive Gauss-Legendre quadrature over stretches, which tells when an integral diverges."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from .stretches import Array, LawStretch

Integrand = Callable[[Array], Array]

AIM = 1e-10  # The default tolerance, relative to the integral of abs(f).
GOOD_ENOUGH = 1e-8  # Rounding in f can keep an integral from the aim. This still counts as done.
MAX_PANELS = 1000
NEGLIGIBLE_WEIGHT = 1e-15

_ORDER = 20
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
_TO_COEFFICIENTS = legendre.legvander(_NODES, _ORDER - 1) * np.outer(
    _WEIGHTS, np.arange(_ORDER) + 0.5
)
# A jump between the last node and the edge of a panel would go unseen, so two more points stand
# guard just inside the edges. They count towards the error alone.
_GUARDS = np.array([-1 + 1e-6, 1 - 1e-6])
_TO_GUARDS = _TO_COEFFICIENTS @ legendre.legvander(_GUARDS, _ORDER - 1).T
_POINTS = np.concatenate([_NODES, _GUARDS])


class Integral(NamedTuple):
    value: float
    converged: bool


class _Panel(NamedTuple):
    start: float
    end: float
    value: float
    size: float  # The integral of the absolute value.
    error: float


class _Sample(NamedTuple):
    t: Array
    x: Array
    weight: Array
    product: Array  # The integrand times the weight, or NaN where x is not finite.


def _sample(f: Integrand, stretch: LawStretch, t: Array) -> _Sample:
    x, weight = stretch.locate(t)
    product = np.full_like(t, np.nan)
    finite = np.isfinite(x)
    product[finite] = f(x[finite]) * weight[finite]
    return _Sample(t, x, weight, product)


def _sample_panels(f: Integrand, stretch: LawStretch, starts: Array, ends: Array) -> _Sample:
    """Sample with one row for each panel."""
    return _sample(f, stretch, starts[:, None] + np.outer(ends - starts, (_POINTS + 1) / 2))


def _measure(starts: Array, ends: Array, product: Array) -> list[_Panel]:
    nodes, guards = product[:, :_ORDER], product[:, _ORDER:]
    # Where the highest Legendre coefficients are small, the polynomial has resolved the function.
    error = np.abs(nodes @ _TO_COEFFICIENTS[:, -4:]).sum(axis=1)
    surprise = np.nan_to_num(np.abs(guards - nodes @ _TO_GUARDS), posinf=0.0)
    error += surprise.sum(axis=1) * (1 + _NODES[0])
    sums = np.array([nodes @ _WEIGHTS, np.abs(nodes) @ _WEIGHTS, error]) * (ends - starts) / 2
    return list(map(_Panel, starts.tolist(), ends.tolist(), *sums.tolist()))


def _doubling_edges(length: float) -> tuple[Array, Array]:
    edges = np.array([0.0, *(2.0**k for k in range(11) if 2.0**k < length), length])
    return edges[:-1], edges[1:]


def _first_panels(f: Integrand, stretch: LawStretch) -> tuple[list[_Panel], _Panel]:
    """Cover the stretch as far as x and f are finite. Also return what lies beyond that."""
    length = min(stretch.length, stretch.reach)
    for _ in range(8):
        starts, ends = _doubling_edges(length)
        sample = _sample_panels(f, stretch, starts, ends)
        t, x, weight, product = (part[:, :_ORDER].ravel() for part in sample)
        bad = np.flatnonzero(~np.isfinite(product))
        if not bad.size:
            rest = _extrapolate(f, stretch, length) if length < stretch.length else _rest(0.0, 0.0)
            return _measure(starts, ends, sample.product), rest
        # Far out in a tail, f is expected to overflow. Anywhere else its inf or NaN is the answer.
        counts = (np.isfinite(x[bad]) | (bad == 0)) & ~(weight[bad] < NEGLIGIBLE_WEIGHT)
        if counts.any():
            return [], _rest(float(product[bad[counts]].sum()), math.inf)
        if bad[0] == 0:
            return [], _rest(0.0, 0.0)
        length = float(t[bad[0] - 1])
    return [], _rest(math.nan, math.inf)


def _rest(value: float, error: float) -> _Panel:
    return _Panel(0.0, 0.0, value, abs(value), error)


def _extrapolate(f: Integrand, stretch: LawStretch, length: float) -> _Panel:
    """Integrate beyond `length`, where a power of x in a power tail is an exponential in t."""
    step = length / 8
    product = _sample(f, stretch, length - step * np.arange(2.0, -1.0, -1.0)).product
    last = float(product[-1])
    if last == 0:
        return _rest(0.0, 0.0)
    # These two rates of decay are NaN if the sign changes.
    earlier, later = (np.log(product[:-1] / product[1:]) / step).tolist()
    noise, remaining = 1e-12 / step, stretch.length - length
    # The integrals of exp(-rate * t). The last two show how far the first can be trusted.
    rates = np.array([later, earlier, later - noise])
    areas = np.where(rates == 0, remaining, -np.expm1(-rates * remaining) / rates)
    if -math.inf < earlier <= noise and areas[2] == math.inf:
        return _rest(math.copysign(math.inf, last), math.inf)
    if np.isfinite(rates).all() and np.isfinite(areas).all():
        return _rest(last * float(areas[0]), abs(last) * float(np.ptp(areas)))
    return _rest(0.0, float(np.abs(product[1:]).max()) * length)


def _halve(f: Integrand, stretch: LawStretch, panels: list[_Panel]) -> list[list[_Panel]]:
    """Return the two halves of each panel."""
    edges = np.array([(p.start, (p.start + p.end) / 2, p.end) for p in panels])
    starts, ends = edges[:, :2].ravel(), edges[:, 1:].ravel()
    halves = _measure(starts, ends, _sample_panels(f, stretch, starts, ends).product)
    return [halves[k : k + 2] for k in range(0, len(halves), 2)]


def integrate(
    f: Integrand,
    stretches: Sequence[LawStretch],
    absolute: float = 0.0,
    relative: float = AIM,
    max_panels: int = MAX_PANELS,
) -> Integral:
    """Sum the integrals of `f`, a function of an array, over the stretches.

    The caller must silence NumPy's floating-point warnings.
    """
    first = [_first_panels(f, stretch) for stretch in stretches]
    active = [panels for panels, _ in first]
    settled = [rest for _, rest in first]  # Halving cannot improve these.
    while True:
        splittable = [panel for panels in active for panel in panels]
        everything = settled + splittable
        value = sum((panel.value for panel in everything), 0.0)
        if not math.isfinite(value):
            return Integral(value, False)
        size = sum(panel.size for panel in everything)
        tolerance = max(absolute, relative * size)
        if not sum(p.error for p in splittable) > tolerance or len(everything) >= max_panels:
            error = sum(panel.error for panel in everything)
            return Integral(value, error <= max(tolerance, GOOD_ENOUGH * size))
        worst = max(panel.error for panel in splittable)
        threshold = min(worst, max(worst / 100, tolerance / len(splittable)))
        for stretch, panels in zip(stretches, active, strict=True):
            chosen = [panel for panel in panels if panel.error >= threshold]
            if not chosen:
                continue
            panels[:] = [panel for panel in panels if not panel.error >= threshold]
            for panel, halves in zip(chosen, _halve(f, stretch, chosen), strict=True):
                # Halving stops at the resolution of t, and where a node has hit a pole of f.
                wide = panel.end - panel.start > 1e-14 * max(panel.end, min(stretch.length, 1.0))
                if wide and math.isfinite(halves[0].size + halves[1].size):
                    panels += halves
                else:
                    settled.append(panel)
