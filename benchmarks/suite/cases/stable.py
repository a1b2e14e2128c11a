"""The stable law where no table lasts: a law for each point, or a new law for each call."""

from functools import partial

import scipy.stats

import ggdfast as gf

from .registry import Calls, add, generator

PEER_POINTS = 20


def alpha_per_point(name: str, low: float, high: float, count: int) -> Calls:
    rng = generator()
    alpha = rng.uniform(low, high, count)
    x = rng.random(count) if name == "ppf" else rng.stable(alpha, 0.5, method="cms")
    ours = partial(getattr(gf.stats.levy_stable, name), x, alpha, 0.5)
    peer = partial(
        getattr(scipy.stats.levy_stable, name), x[:PEER_POINTS], alpha[:PEER_POINTS], 0.5
    )
    return Calls(ours, peer, PEER_POINTS / count)


def likelihood(alpha: float, count: int) -> Calls:
    x = generator().stable(alpha, 0.5, size=count, method="cms")
    ours = partial(gf.stats.levy_stable.logpdf, x, alpha, 0.5)
    peer = partial(scipy.stats.levy_stable.logpdf, x[:PEER_POINTS], alpha, 0.5)
    return Calls(ours, peer, PEER_POINTS / count)


GROUP = "stable integral"
for name, low, high in (("pdf", 1.1, 1.9), ("pdf", 0.5, 2.0), ("ppf", 1.1, 1.9)):
    label = f"{name}, an alpha per point from {low} to {high}"
    add(GROUP, label, "SciPy", None, 2000, alpha_per_point, name, low, high, 2000)
for alpha, count in ((1.5, 300), (1.5, 2500), (0.95, 2500)):
    label = f"logpdf of {count} points, alpha={alpha}"
    add(GROUP, label, "SciPy", None, count, likelihood, alpha, count)
