"""Sampling with default arguments, as programs call it: small steps and mixed shapes."""

import itertools
from functools import partial

import numpy as np
import scipy.stats

import ggdfast as gf

from .registry import Calls, N, add, generator, optional


def against_normals(beta: float, size: int | None) -> Calls:
    rng = generator()
    return Calls(lambda: rng.gennorm(beta, size=size), lambda: rng.standard_normal(size=size))


def new_shape_each_call() -> Calls:
    rng, shapes = (
        generator(),
        itertools.cycle(np.random.default_rng(2).uniform(1, 8, 9973).tolist()),
    )
    return Calls(
        lambda: rng.gennorm(next(shapes), size=1000), lambda: rng.standard_normal(size=1000)
    )


def mixed_shapes(by_column: bool) -> Calls:
    beta = np.array([0.5, 1, 2, 4]) if by_column else np.random.default_rng(2).uniform(0.4, 6, N)
    size = (N // 4, 4) if by_column else N
    peer = partial(scipy.stats.gennorm.rvs, beta, size=size, random_state=generator())
    return Calls(partial(generator().gennorm, beta, size=size), peer)


def drop_in() -> Calls:
    return Calls(*(partial(stats.gennorm.rvs, 1.5, size=N) for stats in (gf.stats, scipy.stats)))


def against_scipy(beta: float) -> Calls:
    peer = partial(scipy.stats.gennorm.rvs, beta, size=N, random_state=generator())
    return Calls(partial(generator().gennorm, beta, size=N), peer)


def against_uniforms(beta: float, kind: type) -> Calls:
    rng = gf.Generator(kind(1))
    return Calls(partial(rng.gennorm, beta, size=N), partial(rng.random, N))


def against_randompack(beta: float) -> Calls:
    out, peer = np.empty(N), optional("randompack").Rng("sfc64simd")
    return Calls(partial(generator(True).gennorm, beta, out=out), partial(peer.normal, out=out))


def stable(alpha: float, beta: float, lanes: bool) -> Calls:
    peer = partial(scipy.stats.levy_stable.rvs, alpha, beta, size=N, random_state=generator())
    return Calls(partial(generator(lanes).stable, alpha, beta, size=N), peer)


def first_stable_call(size: int, alpha: float) -> Calls:
    rng, skews = generator(), itertools.count(0.5, 1e-9)  # a new law, so a new table, every time
    return Calls(
        lambda: rng.stable(alpha, next(skews), size=size),
        lambda: rng.stable(alpha, next(skews), size=size, method="cms"),
    )


for (size, aim), beta in itertools.product(
    [(None, 0.77), (100, 1.3), (1000, 2), (10_000, 2.3)], (0.5, 1, 2, 8)
):
    aim *= 2 / 3 if beta < 1 else 1
    label = f"beta={beta}, n={size or 1}"
    add("small steps", label, "standard_normal", aim, size or 1, against_normals, beta, size)
add("small steps", "a new shape a call, n=1000", "standard_normal", 2, 1000, new_shape_each_call)
add("default", "a shape per value", "SciPy", 10, N, mixed_shapes, False)
add("default", "four shapes by column", "SciPy", 12, N, mixed_shapes, True)
add("default", "stats.gennorm.rvs without a random_state", "SciPy", 40, N, drop_in)
for beta in (1, 1.5):
    add("default", f"gennorm beta={beta}", "SciPy", None, N, against_scipy, beta)
for beta in (0.5, 1, 2, 8):
    peer, kind = "Generator.random", np.random.PCG64
    add("default", f"gennorm beta={beta}", peer, 1.15, N, against_uniforms, beta, kind)
    add("SFC64x8", f"gennorm beta={beta} into out", "randompack", 2, N, against_randompack, beta)
for kind in (np.random.PCG64DXSM, np.random.MT19937):
    add(kind.__name__, "gennorm beta=2", "Generator.random", None, N, against_uniforms, 2, kind)
for pair in ((1.5, 0.5), (1.5, 0), (0.7, 1)):
    add("default", f"stable{pair}", "SciPy", 70, N, stable, *pair, False)
    add("SFC64x8", f"stable{pair}", "SciPy", 120, N, stable, *pair, True)
for size, alpha in itertools.product((250_000, N), (0.25, 1.5)):
    label = f"first stable call, alpha={alpha}, n={size}"
    add("default", label, "method cms", 1, size, first_stable_call, size, alpha)
