"""The base classes of the benchmarks, and what their calls are made from."""

import importlib
import inspect
import time
import timeit
from abc import ABC, abstractmethod
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np
from asv_runner.benchmarks.mark import SkipNotImplemented

import ggdfast as gf

from .turns import best_times, calls_in

N = 10**6
SIZES = [None, 100, 1000, 10_000, 30_000, N]  # None draws one value
SAMPLERS = {
    "gennorm": (1.5,),
    "stable": (1.5, 0.5),
    "skew_gennorm": (1.5, 1.3),
    "positive_stable": (0.7,),
    "truncated_gennorm": (1.5, -1.0, 2.0),
    "truncated_stable": (1.5, 0.0, -1.0, 2.0),
}
LAWS = {
    "gennorm": (1.5,),
    "halfgennorm": (1.5,),
    "skew_gennorm": (1.5, 1.3),
    "levy_stable": (1.5, 0.5),
}
Call = Callable[[], object]


def call(function: Callable[..., object], *args: Any, **keywords: Any) -> Call:
    """Like `partial`, whose dictionary of keywords would weigh on the time of a short call."""
    positional = {f"argument_{k}": value for k, value in enumerate(args)}
    arguments = ", ".join([*positional, *(f"{name}={name}" for name in keywords)])
    return eval(f"lambda: function({arguments})", {"function": function, **positional, **keywords})


def generator(source: str = "PCG64") -> gf.Generator:
    return gf.Generator(getattr(gf if source == "SFC64x8" else np.random, source)(1))


def draw(sampler: str, source: str = "PCG64", **keywords: Any) -> Call:
    """A call of one of `SAMPLERS` at its usual shapes."""
    return call(getattr(generator(source), sampler), *SAMPLERS[sampler], **keywords)


def optional(module: str) -> ModuleType:
    """Import a module, or skip the case."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise SkipNotImplemented(f"{module} is not installed") from None


def scipy_law(name: str) -> Any:
    import scipy.stats

    if not hasattr(scipy.stats, name):
        raise SkipNotImplemented(f"SciPy has no {name}")
    return getattr(scipy.stats, name)


class Timed(ABC):
    """Gives asv the time of the call that `ours` returns.

    Where there is a ``setup``, asv repeats it before every call and times each call alone, which
    overstates a short one. So the call is prepared once, each sample is a loop over it, and the
    clock is divided by the length of that loop.
    """

    number, repeat, warmup_time = 1, (3, 10, 1.0), 0
    loops = 0

    @abstractmethod
    def ours(self, *params: Any) -> Call: ...

    def __init_subclass__(cls) -> None:
        def setup(self: Timed, *params: Any) -> None:
            if not self.loops:
                self.prepared = self.ours(*params)
                self.loop = timeit.Timer(self.prepared)
                self.loops = calls_in(0.01, self.loop)

        # asv shows this source on its site, and drops earlier results when it changes.
        makers = [getattr(cls, name) for name in ("ours", "peer") if hasattr(cls, name)]
        setup.pretty_source = "\n".join(map(inspect.getsource, makers))
        cls.setup = setup

    def timer(self) -> float:
        return time.perf_counter() / self.loops

    def time_ours(self, *params: Any) -> None:
        self.loop.timeit(self.loops)


class Compared(Timed):
    """Also gives our time over that of the call that `peer` returns. Lower is better."""

    seconds = 0.1  # for which the two take turns
    peer_name = "SciPy"
    values = 0  # in one call of ours, if that is not the size of its result
    peer_work = 1.0  # A slow peer does only this part of our work, and its time is scaled up.

    @abstractmethod
    def peer(self, *params: Any) -> Call: ...

    def both_times(self, ours: Call, peer: Call) -> tuple[float, float]:
        our_time, peer_time = best_times(ours, peer, seconds=self.seconds)
        return our_time, peer_time / self.peer_work

    def track_share_of_peer(self, *params: Any) -> float:
        ours, peer = self.both_times(self.prepared, self.peer(*params))
        return float(f"{ours / peer:.3g}")

    track_share_of_peer.unit = "our time / the peer's"


class BesideNormals(Compared):
    """For a class whose last parameter is the size of the draw."""

    peer_name = "NumPy's `standard_normal`"

    def peer(self, *params: Any) -> Call:
        return call(generator().standard_normal, size=params[-1])
