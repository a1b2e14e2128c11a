"""Large arrays of one law, by each method and function."""

import itertools
from functools import partial
from typing import Any

import numpy as np
import scipy.special
import scipy.stats

import ggdfast as gf

from ..turns import best_times
from .registry import Calls, N, add, generator, optional


def gennorm(beta: Any, method: str, peer: str, lanes: bool = False) -> Calls:
    beta = np.random.default_rng(2).uniform(0.25, 8, N) if beta == "array" else beta
    ours = partial(generator(lanes).gennorm, beta, size=N, method=method)
    if peer == "MKL":
        source = optional("mkl_random").MKLRandomState(1, brng="SFMT19937")  # its fastest
        calls = [partial(source.standard_normal, N, method=m) for m in ("ICDF", "BoxMuller2")]
        times = best_times(*calls, seconds=0.1)
        return Calls(ours, calls[times.index(min(times))])
    if peer == "Generator.random":
        return Calls(ours, partial(generator().random, N))
    return Calls(ours, partial(scipy.stats.gennorm.rvs, beta, size=N, random_state=generator()))


def ten_values() -> Calls:
    rng, shapes = generator(), itertools.count(0.5, 1e-6)
    return Calls(
        lambda: rng.gennorm(next(shapes), size=10),
        lambda: scipy.stats.gennorm.rvs(next(shapes), size=10, random_state=rng),
    )


def two_workers(lanes: bool) -> Calls:
    draw = partial(generator(lanes).gennorm, 1.5, size=30 * N)
    return Calls(partial(draw, workers=2), partial(draw, workers=1))


for beta in (0.25, 0.5, 1, 2, 4, 8, 16):
    for peer, target in (("SciPy", 10), ("Generator.random", 1 / 1.35)):
        add("ziggurat", f"beta={beta}", peer, target, N, gennorm, beta, "ziggurat", peer)
for beta in (0.5, 1, 2, 8):
    for peer, target in (("SciPy", 30), ("MKL", 1)):
        add("SFC64x8", f"gennorm beta={beta}", peer, target, N, gennorm, beta, "auto", peer, True)
add("gamma", "beta=1.5", "SciPy", None, N, gennorm, 1.5, "gamma", "SciPy")
add("gamma", "a shape per value", "SciPy", 3, N, gennorm, "array", "gamma", "SciPy")
add("small steps", "ten values, new shape", "SciPy", 10, 10, ten_values)
for beta in (0.5, 2, 8):
    peer = "Generator.random"
    add("inverse", f"beta={beta}", peer, 1 / 2.5, N, gennorm, beta, "inverse", peer)
for method, target in (("monty_python", 3), ("polar", 2), ("rejecting_polar", 2)):
    for beta in (0.05, 0.25, 0.5, 0.75, 1, 2, 8):
        aim = target if beta >= 0.75 else None
        add(method, f"beta={beta}", "SciPy", aim, N, gennorm, beta, method, "SciPy")
for lanes, name in ((False, "PCG64"), (True, "SFC64x8")):
    add("workers", f"two on {name}", "one worker", 1.7, 30 * N, two_workers, lanes)


def multivariate(dim: int) -> Calls:
    rng, beta, rows = generator(), 1.5, N // dim
    mean, scatter = np.zeros(dim), np.eye(dim) + 0.5

    def recipe() -> object:
        z = rng.standard_normal((rows, dim))
        radius = rng.standard_gamma(dim / beta, rows) ** (1 / beta)
        z *= (radius / np.linalg.norm(z, axis=1))[:, None]
        return mean + z @ np.linalg.cholesky(scatter).T

    return Calls(partial(rng.multivariate_gennorm, beta, mean, scatter=scatter, size=rows), recipe)


def truncated(low: float, high: float) -> Calls:
    rng = generator()
    return Calls(
        partial(rng.truncated_gennorm, 2, low, high, size=N, parameterization="std"),
        partial(scipy.stats.truncnorm.rvs, low, high, size=N // 10, random_state=rng),
        0.1,
    )


for dim in (2, 3, 10, 30, 100):
    add("multivariate", f"dim={dim}", "the NumPy recipe", 3, N, multivariate, dim)
for low, high in ((-1, 2), (40, np.inf)):
    add("truncated", f"beta=2 on ({low}, {high})", "SciPy truncnorm", None, N, truncated, low, high)


def incomplete_gamma(name: str, a: Any, count: int) -> Calls:
    rng = np.random.default_rng(3)
    a = 10 ** rng.uniform(-1, 3, count) if a == "array" else a
    x = rng.random(count) if name.endswith("inv") else rng.standard_gamma(a, count)
    few = min(count, N // 10)
    peer = partial(getattr(scipy.special, name), a[:few] if np.ndim(a) else a, x[:few])
    return Calls(partial(getattr(gf.special, name), a, x), peer, few / count)


for name, one, many in (("gammaincinv", 50, 3), ("gammainc", 5, 1.5), ("gammaincc", 5, 1.5)):
    for a in (0.5, 1, 2.5, 100):
        add("special", f"{name} a={a}", "SciPy", one, N, incomplete_gamma, name, a, N)
    add(
        "special",
        f"{name}, a shape per value",
        "SciPy",
        many,
        N,
        incomplete_gamma,
        name,
        "array",
        N,
    )
    for count in (1, 10, 1000):
        add(
            "special",
            f"{name} a=2.5, n={count}",
            "SciPy",
            1,
            count,
            incomplete_gamma,
            name,
            2.5,
            count,
        )


for count in (3, 20, 50):  # SciPy's best case
    label = f"gammainc a=1, n={count}"
    add("special", label, "SciPy", 1, count, incomplete_gamma, "gammainc", 1, count)


def stable(method: str, lanes: bool, alpha: Any = 1.5, form: str = "S1") -> Calls:
    alpha = np.random.default_rng(2).uniform(0.5, 2, N) if alpha == "array" else alpha
    ours = partial(
        generator(lanes).stable, alpha, 0.5, size=N, method=method, parameterization=form
    )
    peer = partial(scipy.stats.levy_stable.rvs, alpha, 0.5, size=N, random_state=generator())
    return Calls(ours, peer)


def stable_function(name: str, alpha: float, count: int) -> Calls:
    x = generator().stable(alpha, 0.5, size=count) if count > 1 else 1.0
    ours = partial(getattr(gf.stats.levy_stable, name), x, alpha, 0.5)
    peer = partial(getattr(scipy.stats.levy_stable, name), x[:100] if count > 1 else x, alpha, 0.5)
    return Calls(ours, peer, min(100 / count, 1))


def stable_fit() -> Calls:
    x = generator().stable(1.5, 0.5, size=10**4)
    return Calls(partial(gf.stats.levy_stable.fit, x), partial(optional("levy").fit_levy, x))


add("stable", "cms", "SciPy", 8, N, stable, "cms", False)
add("stable", "cms, S0 at alpha=1.01", "SciPy", 8, N, stable, "cms", False, 1.01, "S0")
add("stable", "cms, an alpha per value", "SciPy", 8, N, stable, "cms", False, "array")
add("stable", "inverse", "SciPy", 20, N, stable, "inverse", False)
add("SFC64x8", "stable cms", "SciPy", 18, N, stable, "cms", True)
add("SFC64x8", "stable inverse", "SciPy", 50, N, stable, "inverse", True)
for name, alpha in itertools.product(("pdf", "cdf"), (0.7, 1.5)):
    for count, target in ((1, 50), (10**5, 10_000)):
        label = f"{name} alpha={alpha}, n={count}"
        add("stable", label, "SciPy", target, count, stable_function, name, alpha, count)
add("stable", "fit", "levy-stable", 3, 10**4, stable_fit)


def distribution(name: str, beta: float, count: int) -> Calls:
    rng = generator()
    x = rng.random(count) if name == "ppf" else rng.gennorm(beta, size=count)
    args = (x,) if name == "fit" else (float(x[0]) if count == 1 else x, beta)
    args = (beta,) if name in ("rvs", "std", "entropy") else args
    return Calls(
        *(partial(getattr(law, name), *args) for law in (gf.stats.gennorm, scipy.stats.gennorm))
    )


def through_stats() -> Calls:
    rng = generator()
    return Calls(
        partial(gf.stats.gennorm.rvs, 1.5, size=10**5, random_state=rng),
        partial(rng.gennorm, 1.5, size=10**5),
    )


for name, target in (("ppf", 50), ("cdf", 10), ("sf", 10), ("pdf", 5), ("logpdf", 5), ("fit", 10)):
    for beta in (0.1, 0.5, 1, 1.5, 2):
        add("stats", f"{name} beta={beta}", "SciPy", target, 10**5, distribution, name, beta, 10**5)
for name in ("pdf", "cdf", "ppf", "rvs", "std", "entropy"):
    add("stats", f"scalar {name}", "SciPy", 5, 1, distribution, name, 1.5, 1)
add("stats", "rvs", "Generator.gennorm", 1 / 1.1, 10**5, through_stats)


def lp_ball(p: float) -> Calls:
    rng, shape = generator(), (N // 4, 4)

    def recipe() -> object:
        x = scipy.stats.gennorm.rvs(p, size=shape, random_state=rng)
        return x * (rng.random(shape[0]) ** 0.25 / np.linalg.norm(x, p, axis=1))[:, None]

    return Calls(partial(rng.lp_ball, p, 4, shape[0]), recipe)


add("multivariate", "lp_ball p=1.5, dim=4", "the SciPy recipe", None, N, lp_ball, 1.5)
