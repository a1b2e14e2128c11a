"""Plot the time of a value against the size of a call, with and without a table at hand.

Run ``python sizes.py`` from this folder; it rewrites docs/sizes.png.
"""

import subprocess
import sys
from collections.abc import Callable
from functools import partial

import matplotlib.pyplot as plt
import numpy as np
from pages import BLUE, GREY, ORANGE, ROOT
from suite.turns import best_times

import ggdfast as gf

# Both sides of each threshold: block fills, the GIL, and the two tables of a single law.
THRESHOLDS = [15, 16, 127, 128, 249_999, 250_000, 10**6 - 1, 10**6]
SIZES = sorted({*(10**k for k in range(8)), *(3 * 10**k for k in range(7)), *THRESHOLDS})
LAWS = [("gennorm", (1.5,)), ("stable", (1.5, 0)), ("stable", (1.5, 0.5))]

# A new process has no tables. Each timed call is the first with its law, and the best one counts.
COLD = """
import time, ggdfast as gf
rng = gf.default_rng(1)
draw, (first, *rest), sizes = rng.{name}, {shapes}, {sizes}
for size in sizes:
    draw(0.3, *rest, size=min(size, 10**6))  # runs the code once, on another law
    times = []
    for _ in range(5 if size < 10**7 else 2):
        first = 1 / (1 / first + 1 / 180)  # the next band
        start = time.perf_counter()
        draw(first, *rest, size=size)
        times.append(time.perf_counter() - start)
    print(min(times))
"""


def cold_times(name: str, shapes: tuple[float, ...]) -> list[float]:
    times = []
    for start in range(0, len(SIZES), 4):  # a few sizes a process keep the shape near its start
        code = COLD.format(name=name, shapes=shapes, sizes=SIZES[start : start + 4])
        times += map(float, subprocess.check_output([sys.executable, "-c", code]).split())
    return times


def warm_times(calls: list[Callable[..., object]]) -> np.ndarray:
    """By size and call. The sizes take turns too, or a slow spell would look like a step."""
    best = np.full((len(SIZES), len(calls)), np.inf)
    for sweep in range(8):
        for row, size in zip(best, SIZES, strict=True):
            if sweep == 0 or size < 10**7:
                times = best_times(*(partial(call, size=size) for call in calls), seconds=0.03)
                np.minimum(row, times, out=row)
    return best


def main() -> None:
    rng = gf.default_rng(1)
    calls = [partial(getattr(rng, name), *shapes) for name, shapes in LAWS]
    calls.append(rng.standard_normal)
    *warm, normals = 1e9 * warm_times(calls).T / SIZES
    chart, panels = plt.subplots(1, 3, figsize=(11, 3.8), sharey=True, layout="constrained")
    for axes, (name, shapes), times in zip(panels, LAWS, warm, strict=True):
        cold = 1e9 * np.divide(cold_times(name, shapes), SIZES)
        axes.loglog(SIZES, normals, color=GREY, linewidth=1, label="NumPy's standard_normal")
        axes.loglog(SIZES, cold, ".--", color=ORANGE, label="first call with this law")
        axes.loglog(SIZES, times, ".-", color=BLUE, label="later calls")
        axes.set(title=f"{name}({', '.join(map(str, shapes))})", xlabel="values in a call")
        axes.grid(alpha=0.2)
        axes.spines[["top", "right"]].set_visible(False)
        for row in zip(SIZES, cold, times, normals, strict=True):
            print(name, "{:>10} values: cold {:9.2f}, warm {:8.2f}, normal {:8.2f} ns".format(*row))
    panels[0].set_ylabel("ns per value")
    panels[0].legend(frameon=False)
    chart.savefig(ROOT / "docs/sizes.png", dpi=100)


if __name__ == "__main__":
    main()
