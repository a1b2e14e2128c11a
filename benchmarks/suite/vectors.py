"""The samplers of vectors."""

import numpy as np

from .common import SIZES, Call, Compared, N, call, generator, scipy_law

ELLIPTICAL = ["multivariate_gennorm", "multivariate_stable"]
SHAPE = 1.5


def full_scatter(dim: int) -> np.ndarray:
    return np.eye(dim) + 0.5


def vectors(sampler: str, dim: int, size: int | None, scatter: str) -> Call:
    method = getattr(generator(), sampler)
    if sampler not in ELLIPTICAL:
        return call(method, SHAPE, dim, size=size)
    matrix = full_scatter(dim)
    if scatter == "diagonal":  # which only multivariate_stable takes as a vector
        matrix = np.ones(dim) if sampler == "multivariate_stable" else np.eye(dim)
    return call(method, SHAPE, np.zeros(dim), scatter=matrix, size=size)


class OneVector(Compared):
    params = (ELLIPTICAL, ["diagonal", "full"], [2, 3, 10])
    param_names = ("sampler", "scatter", "dim")

    def ours(self, sampler: str, scatter: str, dim: int) -> Call:
        return vectors(sampler, dim, None, scatter)

    def peer(self, sampler: str, scatter: str, dim: int) -> Call:
        if scatter == "diagonal":
            return call(generator().standard_normal, size=dim)
        return call(generator().multivariate_normal, np.zeros(dim), full_scatter(dim))


class Pairs(Compared):
    params = ([*ELLIPTICAL, "lp_sphere", "lp_ball"], SIZES)
    param_names = ("sampler", "size")

    def ours(self, sampler: str, size: int | None) -> Call:
        return vectors(sampler, 2, size, "diagonal")

    def peer(self, sampler: str, size: int | None) -> Call:
        return call(generator().standard_normal, size=2 * (size or 1))


class GennormRecipe(Compared):
    params = ([3, 10, 100],)
    param_names = ("dim",)
    peer_name = "NumPy by hand"

    def ours(self, dim: int) -> Call:
        return vectors("multivariate_gennorm", dim, N // dim, "full")

    def peer(self, dim: int) -> Call:
        rng, size, mean, scatter = generator(), N // dim, np.zeros(dim), full_scatter(dim)

        def recipe() -> np.ndarray:
            z = rng.standard_normal((size, dim))
            radius = rng.standard_gamma(dim / SHAPE, size) ** (1 / SHAPE)
            z *= (radius / np.linalg.norm(z, axis=1))[:, None]
            return mean + z @ np.linalg.cholesky(scatter).T

        return recipe


class StableRecipe(GennormRecipe):
    peer_name = "SciPy by hand"

    def ours(self, dim: int) -> Call:
        return call(generator().multivariate_stable, SHAPE, np.zeros(dim), size=N // dim)

    def peer(self, dim: int) -> Call:
        rng, size, law = generator(), N // dim, scipy_law("levy_stable")
        scale = np.cos(np.pi * SHAPE / 4) ** (2 / SHAPE)

        def recipe() -> np.ndarray:
            mixing = law.rvs(SHAPE / 2, 1, 0, scale, size, random_state=rng)
            return np.sqrt(2 * mixing)[:, None] * rng.standard_normal((size, dim))

        return recipe
