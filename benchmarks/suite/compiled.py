"""Numba loops that draw one value a step, beside the recipes that users write there by hand."""

import math
from typing import Any, ClassVar

import numpy as np

from .common import SAMPLERS, Call, Compared, call, generator, optional

OTHER_SHAPES = {"gennorm": (), "symmetric stable": (0.0,), "skewed stable": (0.5,)}


def gennorm_by_hand(rng: Any, steps: int, beta: float) -> float:
    total = 0.0
    for _ in range(steps):
        size = rng.standard_gamma(1 / beta) ** (1 / beta)
        total += size if rng.random() < 0.5 else -size
    return total


def stable_by_hand(rng: Any, steps: int, alpha: float, beta: float) -> float:
    """Weron's (3.8), with its constants outside the loop."""
    shift, total = beta * math.tan(math.pi * alpha / 2), 0.0
    turn, factor = math.atan(shift), (1 + shift * shift) ** (0.5 / alpha)
    for _ in range(steps):
        v, w = math.pi * (rng.random() - 0.5), rng.standard_exponential()
        angle = alpha * v + turn
        tail = (math.cos(v - angle) / w) ** (1 / alpha - 1)
        total += factor * math.sin(angle) / math.cos(v) ** (1 / alpha) * tail
    return total


class Loop(Compared):
    """Our steps take one law, or a dozen in turn. The recipe's always take one."""

    params = (list(OTHER_SHAPES), ["auto", "ziggurat"], [1, 12])
    param_names = ("sampler", "method", "laws")
    values = 10**5

    def ours(self, sampler: str, method: str, laws: int) -> Call:
        def gennorm(rng: Any, betas: np.ndarray) -> float:
            total = 0.0
            for beta in betas:
                total += rng.gennorm(beta, method=method)
            return total

        def stable(rng: Any, alphas: np.ndarray, beta: float) -> float:
            total = 0.0
            for alpha in alphas:
                total += rng.stable(alpha, beta, method=method)
            return total

        loop = optional("numba").njit(gennorm if sampler == "gennorm" else stable)
        shapes = np.resize(np.linspace(1.5, 1.9, laws), self.values)
        return call(loop, generator(), shapes, *OTHER_SHAPES[sampler])

    def peer(self, sampler: str, method: str, laws: int) -> Call:
        if sampler == "gennorm":
            recipe, self.peer_name = gennorm_by_hand, "a gamma variate and a power, in Numba"
        else:
            recipe, self.peer_name = stable_by_hand, "the formula by hand, in Numba"
        loop = optional("numba").njit(recipe)
        return call(loop, generator(), self.values, 1.5, *OTHER_SHAPES[sampler])


class Step(Compared):
    """One value of each sampler a step, beside the normal that Numba draws itself."""

    params = (list(SAMPLERS),)
    param_names = ("sampler",)
    values = 10**5
    peer_name = "standard_normal, in Numba"

    def compiled(self, step: str) -> Call:
        # Numba needs the name of a method when it compiles, so the loop is written out.
        source = f"lambda rng, steps: sum([rng.{step} for _ in range(steps)])"
        return call(optional("numba").njit(eval(source)), generator(), self.values)

    def ours(self, sampler: str) -> Call:
        return self.compiled(f"{sampler}{SAMPLERS[sampler]}")

    def peer(self, sampler: str) -> Call:
        return self.compiled("standard_normal()")


class Process(Compared):
    """A process whose step may depend on its state, beside the same process with normal steps."""

    STEPS: ClassVar = {
        "one law": "rng.{sampler}(1.5)",
        "changing loc and scale": "rng.{sampler}(1.5, loc=0.5 * x, scale=1 + 1e-6 * i)",
        "three laws": "rng.{sampler}(1.3 + 0.2 * (i % 3))",
        "changing shape": "rng.{sampler}(1.3 + 1e-6 * i)",
    }
    params = (["gennorm", "stable"], list(STEPS))
    param_names = ("sampler", "loop")
    values = 10**5
    peer_name = "`standard_normal`, in Numba"

    def compiled(self, step: str) -> Call:
        lines = ["def process(rng, steps):", "x = 0.0", "for i in range(steps):"]
        scope: dict[str, Any] = {}
        exec("\n    ".join([*lines, f"    x = 0.1 * x + {step}", "return x"]), scope)
        return call(optional("numba").njit(scope["process"]), generator(), self.values)

    def ours(self, sampler: str, loop: str) -> Call:
        return self.compiled(self.STEPS[loop].format(sampler=sampler))

    def peer(self, sampler: str, loop: str) -> Call:
        return self.compiled("rng.standard_normal()")


class Buffered(Compared):
    """Skewed stable values, read one by one from a buffer that `out` refills."""

    params = (["auto", "ziggurat"],)
    param_names = ("method",)
    values = 10**5
    peer_name = "our default, one value a call"

    def ours(self, method: str) -> Call:
        def loop(rng: Any, steps: int) -> float:
            total, buffer = 0.0, np.empty(1024)
            for i in range(steps):
                if i % 1024 == 0:
                    rng.stable(1.5, 0.5, method=method, out=buffer)
                total += buffer[i % 1024]
            return total

        return call(optional("numba").njit(loop), generator(), self.values)

    def peer(self, method: str) -> Call:
        return Loop().ours("skewed stable", "auto", 1)
