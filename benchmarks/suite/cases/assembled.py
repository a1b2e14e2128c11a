"""The laws that are built from gennorm and stable: skewed, positive and multivariate."""

from functools import partial

import numpy as np
import scipy.stats

from .registry import Calls, N, add, generator


def skewed(size: int, form: str) -> Calls:
    rng = generator()
    return Calls(
        lambda: rng.skew_gennorm(1.5, 1.3, size=size, parameterization=form),
        lambda: rng.gennorm(1.5, size=size, parameterization=form),
    )


def untilted(size: int) -> Calls:
    rng = generator()
    return Calls(
        partial(rng.positive_stable, 0.7, size=size), partial(rng.stable, 0.7, 1, size=size)
    )


def tilted(alpha: float, weight: float | None) -> Calls:
    rng, size = generator(), N // 10
    time = 10 ** rng.uniform(-1, 2, size) if weight is None else weight
    return Calls(
        partial(rng.positive_stable, alpha, time, 1.0, size), partial(rng.standard_normal, size)
    )


def inverse_gaussian() -> Calls:
    rng, size = generator(), N // 10
    return Calls(partial(rng.positive_stable, 0.5, 2, 1, size), partial(rng.wald, 1, 2, size))


def vectors() -> Calls:
    rng, alpha = generator(), 1.5

    def recipe() -> object:
        scale = np.cos(np.pi * alpha / 4) ** (2 / alpha)
        mixing = scipy.stats.levy_stable.rvs(alpha / 2, 1, 0, scale, (N, 1), random_state=rng)
        return np.sqrt(2 * mixing.reshape(N, 1)) * rng.standard_normal((N, 3))

    return Calls(partial(rng.multivariate_stable, alpha, np.zeros(3), size=N), recipe)


for size in (1000, N):
    for form in ("scipy", "std"):
        add("skew_gennorm", f"{form}, n={size}", "gennorm", 1 / 1.5, size, skewed, size, form)
    add("positive_stable", f"no tilt, n={size}", "stable", 1, size, untilted, size)
for alpha in (0.1, 0.24, 0.25, 0.5, 0.9):
    for weight in (1.49, 1.51, 2, 1e6, None):
        label = f"alpha={alpha}, time * tilt**alpha={weight or 'mixed'}"
        add("positive_stable", label, "standard_normal", 0.1, N // 10, tilted, alpha, weight)
add("positive_stable", "the inverse Gaussian law", "wald", None, N // 10, inverse_gaussian)
add("multivariate_stable", "dim=3", "the SciPy recipe", 15, N, vectors)
