"""What a program pays once: the import, and the tables."""

import itertools
import timeit

from .common import Call, Timed, call, generator


class Import:
    params = (["ggdfast", "ggdfast.stats"],)
    param_names = ("module",)

    def timeraw_after_numpy(self, module: str) -> tuple[str, str]:
        return f"import {module}", "import numpy"


class Tables(Timed):
    """One value of a law that is new on every call, by a method that builds a table for it."""

    params = (["gennorm", "stable"], ["ziggurat", "inverse"], [0.1, 0.5, 1.5, 1.99])
    param_names = ("sampler", "method", "shape")

    def ours(self, sampler: str, method: str, shape: float) -> Call:
        draw, shapes = getattr(generator(), sampler), itertools.count(shape, 1e-9)
        skew = (0.5,) if sampler == "stable" else ()
        return lambda: draw(next(shapes), *skew, method=method)


class Bands:
    """The default method's first call in a band of shapes. Each case has a process of its own."""

    params = (["gennorm", "stable"], [0.5, 1.5])
    param_names = ("sampler", "shape")
    unit = "seconds"

    def track_first_call(self, sampler: str, shape: float) -> float:
        draw = getattr(generator(), sampler)
        draw(1.9, size=100)  # runs the code once, in another band
        return min(timeit.timeit(call(draw, shape + k / 20, size=100), number=1) for k in range(5))
