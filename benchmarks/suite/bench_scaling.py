"""Set-up, memory and very large draws. Each figure's name ends with its unit."""

import resource
import signal
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np

import ggdfast as gf
from ggdfast._kernels.gennorm.power_inverse import GammaPowerInverse
from ggdfast._kernels.gennorm.ziggurat import Ziggurat
from ggdfast._kernels.stable.inverse_sampler import StableInverse
from ggdfast._kernels.stable.ziggurat_sampler import StableZiggurat

MIB = 2**20


def peak_memory() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / MIB


def slowest_table(make: Callable[[float], object], shapes: list[float]) -> float:
    return 1e3 * max(min(timeit.repeat(partial(make, x), number=1, repeat=5)) for x in shapes)


def time_per_value(count: int) -> float:
    rng, out = gf.Generator(gf.SFC64x8(1)), np.ones(count, np.float32)
    times = timeit.repeat(
        partial(rng.gennorm, 2.0, out=out), number=1, repeat=max(3, 10**8 // count)
    )
    return 1e9 * min(times) / count


def extra_memory(draw: Callable[..., object], shape: tuple[int, ...]) -> float:
    out = np.ones(shape, np.float32)
    draw(out=out[:200_000])
    before = peak_memory()
    draw(out=out)
    return peak_memory() - before


def import_time() -> float:
    code = "import numpy, time; t = time.time(); import ggdfast; print(time.time() - t)"
    return 1e3 * min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(7))


def interrupt_delay(workers: int | None) -> float:
    rng, out = gf.default_rng(1), np.empty(10**8, np.float32)
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.3)
    start = time.perf_counter()
    try:
        rng.gennorm(0.05, method="polar", out=out, workers=workers)
    except KeyboardInterrupt:
        return 1e3 * (time.perf_counter() - start - 0.3)
    raise RuntimeError("the draw ended before the interrupt")


DASK_SCRIPT = """
import resource, distributed, ggdfast.dask

def peak():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024

options = dict(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}  # any free port
with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
    noise = ggdfast.dask.default_rng(ggdfast.SFC64x8(1)).gennorm(2.0, size=10**10)
    assert abs(noise.mean().compute()) < 1e-4
    print(max(client.run(peak).values()))
"""


def dask_worker_memory() -> float:
    return float(subprocess.check_output([sys.executable, "-c", DASK_SCRIPT]))


SHAPES = [0.05, 0.25, 1, 2, 16, 1e4]
FIGURES: dict[str, Callable[[], float]] = {
    "slowest ziggurat table, ms": partial(slowest_table, Ziggurat, SHAPES),
    "slowest gennorm inverse table, ms": partial(
        slowest_table, lambda beta: GammaPowerInverse(1 / beta, 1 / beta, True), SHAPES
    ),
    "slowest stable ziggurat table, ms": partial(
        slowest_table, lambda alpha: StableZiggurat(alpha, 0.5, False), [0.1, 0.5, 1, 1.5, 1.99]
    ),
    "slowest stable inverse table, ms": partial(
        slowest_table, lambda alpha: StableInverse(alpha, 0.5, False), [0.1, 0.5, 1, 1.5, 1.99]
    ),
    **{
        f"10^{k} float32 values on SFC64x8, ns per value": partial(time_per_value, 10**k)
        for k in (6, 7, 8, 9)
    },
    "memory beyond 10^8 float32 values, MiB": partial(
        extra_memory, partial(gf.default_rng(1).gennorm, 0.7, 1.0, 2.0), (10**8,)
    ),
    "memory beyond 5 x 10^6 vectors of 20, MiB": partial(
        extra_memory,
        partial(gf.default_rng(1).multivariate_gennorm, 1.5, np.zeros(20), np.eye(20)),
        (5 * 10**6, 20),
    ),
    "peak of a Dask worker in the mean of 10^10 values, MiB": dask_worker_memory,
    "import after NumPy, ms": import_time,
    "delay of Ctrl-C, ms": partial(interrupt_delay, None),
    "delay of Ctrl-C with two workers, ms": partial(interrupt_delay, 2),
}


class Scaling:
    params = (list(FIGURES),)
    param_names = ("figure",)

    def track_figure(self, figure: str) -> float:
        return FIGURES[figure]()
