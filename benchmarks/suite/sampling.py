"""The samplers of single values, by size, shape, keyword and method."""

import inspect
import itertools

import numpy as np
from asv_runner.benchmarks.mark import SkipNotImplemented

from .common import SAMPLERS, SIZES, BesideNormals, Call, N, Timed, call, draw, generator


class Sizes(BesideNormals):
    params = (list(SAMPLERS), SIZES)
    param_names = ("sampler", "size")

    def ours(self, sampler: str, size: int | None) -> Call:
        return draw(sampler, size=size)


class Shapes(BesideNormals):
    """The two symmetric laws. The shape is gennorm's ``beta`` or stable's ``alpha``."""

    params = (["gennorm", "stable"], [0.5, 1, 1.5, 2], SIZES)
    param_names = ("sampler", "shape", "size")

    def ours(self, sampler: str, shape: float, size: int | None) -> Call:
        return call(getattr(generator(), sampler), shape, size=size)


class Tilted(BesideNormals):
    """The algorithm and its cost depend on ``time * tilt**alpha``. Here the tilt is 1."""

    params = ([0.1, 0.25, 0.9], [1, 2, 1e6], [None, 10**5])
    param_names = ("alpha", "time", "size")

    def ours(self, alpha: float, time: float, size: int | None) -> Call:
        return call(generator().positive_stable, alpha, time, 1.0, size=size)


class Keywords(BesideNormals):
    params = (list(SAMPLERS), ["loc and scale", "parameterization", "method", "float32"], [None])
    param_names = ("sampler", "keyword", "size")

    def ours(self, sampler: str, keyword: str, size: int | None) -> Call:
        keywords = {
            "loc and scale": {"loc": 0.5, "scale": 2.0},
            "parameterization": {"parameterization": "S0" if "stable" in sampler else "std"},
            "method": {"method": "ziggurat"},
            "float32": {"dtype": np.float32},
        }[keyword]
        if keywords.keys() - inspect.signature(getattr(generator(), sampler)).parameters.keys():
            raise SkipNotImplemented(f"{sampler} takes no {keyword}")
        return draw(sampler, size=size, **keywords)


class NewShapeEachCall(BesideNormals):
    params = (["gennorm", "stable"], [None, 1000])
    param_names = ("sampler", "size")

    def ours(self, sampler: str, size: int | None) -> Call:
        rng = generator()
        shapes = rng.uniform(1, 8 if sampler == "gennorm" else 2, 9973).tolist()
        method, cycle = getattr(rng, sampler), itertools.cycle(shapes)
        for shape in shapes:  # builds the tables that nearby shapes share
            method(shape, size=size)
        return lambda: method(next(cycle), size=size)


class GennormMethods(Timed):
    params = (
        ["banded", "ziggurat", "gamma", "inverse", "monty_python", "polar", "rejecting_polar"],
        [0.25, 1, 1.5, 8],
    )
    param_names = ("method", "beta")

    def ours(self, method: str, beta: float) -> Call:
        return call(generator().gennorm, beta, size=N, method=method)


class StableMethods(Timed):
    params = (["cms", "ziggurat", "inverse"], [0.25, 1, 1.01, 1.5])
    param_names = ("method", "alpha")

    def ours(self, method: str, alpha: float) -> Call:
        return call(generator().stable, alpha, 0.5, size=N, method=method, parameterization="S0")


class Workers(Timed):
    params = (["PCG64", "SFC64x8"], [None, 1, 2])
    param_names = ("bit generator", "workers")

    def ours(self, source: str, workers: int | None) -> Call:
        return draw("gennorm", source, size=30 * N, workers=workers)
