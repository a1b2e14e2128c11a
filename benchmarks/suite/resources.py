"""SIMD levels, memory, and the delay of Ctrl-C."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from asv_runner.benchmarks.mark import SkipNotImplemented

from .common import SAMPLERS, N, generator

LEVEL_SCRIPT = """
try:
    import ggdfast
except ImportError:  # only higher levels are built
    print(None, None)
    raise SystemExit
from suite.common import draw
from suite.turns import best_times

print(ggdfast.simd_level(), *best_times(draw({!r}, {!r}, size={}), seconds=0.1))
"""


class Levels:
    """The level is chosen at import, so each case starts a new interpreter."""

    params = (list(SAMPLERS), ["PCG64", "SFC64x8"], [30_000, N], ["baseline", "avx2", "avx512"])
    param_names = ("sampler", "bit generator", "size", "level")
    unit = "seconds"

    def track_best_time(self, sampler: str, source: str, size: int, level: str) -> float:
        used, seconds = subprocess.check_output(
            [sys.executable, "-c", LEVEL_SCRIPT.format(sampler, source, size)],
            cwd=Path(__file__).parent.parent,
            env=os.environ | {"GGDFAST_SIMD": level},
            text=True,
        ).split()
        if used != level:
            raise SkipNotImplemented(f"{level} is not built, or does not run here")
        return float(seconds)


class Memory:
    """The peak of a process that draws 400 MB."""

    def peakmem_values(self) -> None:
        generator().gennorm(0.7, 1.0, 2.0, size=100 * N, dtype=np.float32)

    def peakmem_vectors(self) -> None:
        generator().multivariate_gennorm(1.5, np.zeros(20), np.eye(20), 5 * N, dtype=np.float32)


class Interrupt:
    params = ([None, 2],)
    param_names = ("workers",)
    unit = "seconds"

    def track_delay(self, workers: int | None) -> float:
        if not hasattr(signal, "setitimer"):
            raise SkipNotImplemented("this system has no interval timer")
        rng, out = generator(), np.empty(100 * N, np.float32)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        due = time.perf_counter() + 0.3
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        try:
            rng.gennorm(0.05, method="polar", out=out, workers=workers)
        except KeyboardInterrupt:
            return time.perf_counter() - due
        raise RuntimeError("the draw ended before the interrupt")
