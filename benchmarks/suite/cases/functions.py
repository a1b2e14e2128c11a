"""Distribution functions in several layouts, of frozen laws, and of the skewed law."""

from functools import partial
from typing import Any

import numpy as np
import scipy.stats

import ggdfast.stats

from .registry import Calls, N, add

SHAPES = np.array([0.7, 1.2, 1.5, 1.7, 1.9])
OTHER_SHAPES = {"gennorm": (), "levy_stable": (0.3,)}


def points(function: str, size: Any) -> Any:
    rng = np.random.default_rng(1)
    return rng.random(size) if function == "ppf" else rng.standard_t(3, size)


def few_shapes(law: str, function: str, by_column: bool) -> Calls:
    method, others = getattr(getattr(ggdfast.stats, law), function), OTHER_SHAPES[law]
    x = points(function, (N // 5, 5) if by_column else (5, N // 5))

    def by_hand() -> Any:
        out = np.empty_like(x)
        parts, results = (x.T, out.T) if by_column else (x, out)
        for k, shape in enumerate(SHAPES):
            results[k] = method(parts[k], shape, *others)
        return out

    return Calls(partial(method, x, SHAPES if by_column else SHAPES[:, None], *others), by_hand)


def strided(law: str, function: str) -> Calls:
    method, shapes = getattr(getattr(ggdfast.stats, law), function), (1.5, *OTHER_SHAPES[law])
    view = points(function, (N // 4, 6))[:, :4]
    return Calls(partial(method, view, *shapes), partial(method, view.copy(), *shapes))


def frozen(law: str, function: str, peer_points: int) -> Calls:
    x, shapes = points(function, 300), (1.5, *OTHER_SHAPES[law])
    ours = getattr(getattr(ggdfast.stats, law)(*shapes), function)
    peer = getattr(getattr(scipy.stats, law)(*shapes), function)
    ours(x)
    return Calls(partial(ours, x), partial(peer, x[:peer_points]), peer_points / len(x))


def first_call(law: str, function: str) -> Calls:
    """The law is frozen beforehand, but its tables are dropped before each call."""
    shapes = 1.5, *OTHER_SHAPES[law]
    ours, peer = (getattr(module, law)(*shapes) for module in (ggdfast.stats, scipy.stats))

    def cold() -> Any:
        ours._kept = {}
        return getattr(ours, function)(0.3)

    return Calls(cold, partial(getattr(peer, function), 0.3))


def skewed(function: str, beta: float, size: int) -> Calls:
    """Each law gets the same quantiles of its own."""
    p = np.random.default_rng(1).random(size)

    def call(law: Any, *shapes: float) -> Any:
        x = p if function in ("ppf", "isf") else law.ppf(p, *shapes)
        return partial(getattr(law, function), x, *shapes)

    return Calls(call(ggdfast.stats.skew_gennorm, beta, 1.7), call(ggdfast.stats.gennorm, beta))


for size in (1000, N):
    for function, beta in (("pdf", 1.5), ("logpdf", 2), ("cdf", 1.5), ("logsf", 0.7), ("ppf", 1.5)):
        label = f"skew_gennorm.{function}, beta={beta}, {size} points"
        add("skewed functions", label, "gennorm", 1 / 1.5, size, skewed, function, beta, size)

for law in OTHER_SHAPES:
    for function in ("ppf", "cdf"):
        name = f"{law}.{function}"
        for by_column, layout in ((True, "column"), (False, "row")):
            label = f"{name}, five shapes by {layout}"
            add(
                "layouts", label, "a loop by hand", 1 / 1.3, N, few_shapes, law, function, by_column
            )
        add("layouts", f"{name}, strided", "a packed copy", 0.5, N, strided, law, function)
        add("frozen", f"{name}, first scalar call", "SciPy", 1, 1, first_call, law, function)

for law, function, peer_points in (
    ("levy_stable", "ppf", 3),
    ("levy_stable", "logpdf", 30),
    ("gennorm", "ppf", 300),
):
    label = f"{law}.{function}, 300 points, warm"
    add("frozen", label, "SciPy", None, 300, frozen, law, function, peer_points)
