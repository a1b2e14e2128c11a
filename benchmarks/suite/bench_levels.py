"""The main samplers at every SIMD level, each in a process of its own."""

import os
import subprocess
import sys

from ggdfast._kernels import LEVELS, usable_levels

DRAWS = {
    "banded": "rng.gennorm(2.0, out=out, method='banded')",
    "stable ziggurat": "rng.stable(1.5, 0.5, out=out, method='ziggurat')",
    "ziggurat": "rng.gennorm(2.0, out=out, method='ziggurat')",
    "gamma": "rng.gennorm(2.0, out=out, method='gamma')",
    "inverse": "rng.gennorm(2.0, out=out, method='inverse')",
    "cms": "rng.stable(1.5, 0.5, out=out, method='cms')",
    "stable inverse": "rng.stable(1.5, 0.5, out=out, method='inverse')",
}
SCRIPT = """
import timeit, numpy as np, ggdfast as gf
from numpy.random import PCG64
from ggdfast import SFC64x8
rng, out = gf.Generator({source}(1)), np.empty(10**6)
print(1e3 * min(timeit.repeat(lambda: {draw}, number=1, repeat=40)))
"""


class Levels:
    params = (list(DRAWS), ["PCG64", "SFC64x8"], list(LEVELS))
    param_names = ("sampler", "bit generator", "level")
    unit = "ns per value"

    def setup(self, sampler: str, source: str, level: str) -> None:
        if level not in usable_levels():
            raise NotImplementedError(f"{level} does not run here")

    def track_level(self, sampler: str, source: str, level: str) -> float:
        command = [sys.executable, "-c", SCRIPT.format(source=source, draw=DRAWS[sampler])]
        return float(subprocess.check_output(command, env={**os.environ, "GGDFAST_SIMD": level}))
