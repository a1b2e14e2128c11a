"""Draws inside Numba, against the recipes that users write there by hand."""

import math
from functools import partial
from typing import Any

from .registry import Calls, N, add, generator, optional

STEPS = 10**5


def our_gennorm(rng: Any, beta: float) -> float:
    total = 0.0
    for _ in range(STEPS):
        total += rng.gennorm(beta)
    return total


def gennorm_by_hand(rng: Any, beta: float) -> float:
    total = 0.0
    for _ in range(STEPS):
        size = rng.standard_gamma(1 / beta) ** (1 / beta)
        total += size if rng.random() < 0.5 else -size
    return total


def our_stable(rng: Any, alpha: float, beta: float) -> float:
    total = 0.0
    for _ in range(STEPS):
        total += rng.stable(alpha, beta)
    return total


def our_stable_ziggurat(rng: Any, alpha: float, beta: float) -> float:
    total = 0.0
    for _ in range(STEPS):
        total += rng.stable(alpha, beta, method="ziggurat")
    return total


def stable_by_hand(rng: Any, alpha: float, beta: float) -> float:
    """Weron's (3.8), with its constants outside the loop."""
    shift, total = beta * math.tan(math.pi * alpha / 2), 0.0
    turn, factor = math.atan(shift), (1 + shift * shift) ** (0.5 / alpha)
    for _ in range(STEPS):
        v, w = math.pi * (rng.random() - 0.5), rng.standard_exponential()
        angle = alpha * v + turn
        tail = (math.cos(v - angle) / w) ** (1 / alpha - 1)
        total += factor * math.sin(angle) / math.cos(v) ** (1 / alpha) * tail
    return total


def loops(ours: Any, by_hand: Any, *shapes: float) -> Calls:
    njit = optional("numba").njit
    return Calls(*(partial(njit(loop), generator(), *shapes) for loop in (ours, by_hand)))


def array(name: str, size: int) -> Calls:
    draws = {
        "gennorm": lambda rng, size: rng.gennorm(1.5, size=size),
        "stable": lambda rng, size: rng.stable(1.5, 0.5, size=size),
    }
    draw = draws[name]
    compiled = optional("numba").njit(draw)
    return Calls(partial(compiled, generator(), size), partial(draw, generator(), size))


PEER = "Numba by hand"
for beta in (0.7, 1.5):
    add("Numba", f"gennorm beta={beta}", PEER, 8, STEPS, loops, our_gennorm, gennorm_by_hand, beta)
add("Numba", "stable", PEER, 1.3, STEPS, loops, our_stable, stable_by_hand, 1.5, 0.5)
add(
    "Numba",
    "stable ziggurat",
    PEER,
    None,
    STEPS,
    loops,
    our_stable_ziggurat,
    stable_by_hand,
    1.5,
    0.5,
)
for name in ("gennorm", "stable"):
    add("Numba", f"an array of {name}", "Python", 1 / 1.3, N, array, name, N)
