"""Repeat the study of Kalke and Richter (section 4) with six methods, and rewrite its page.

Their shapes, numbers of samples and parameterization are kept. It takes a few minutes.
"""

from functools import partial

import matplotlib.pyplot as plt
import numpy as np
from pages import BLUE, ORANGE, ROOT, replace_section, table
from scipy import special, stats
from suite.turns import best_times

import ggdfast as gf

PAGE = "docs/study.md"
METHODS = ["polar", "rejecting_polar", "monty_python", "ziggurat", "gamma", "inverse"]
SHAPES = [0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 5, 8]
TAIL_MASS = 0.005
rng = gf.Generator(np.random.MT19937(2011))  # the paper's generator


def draw(method: str, p: float, size: tuple[int, ...]) -> np.ndarray:
    return rng.gennorm(p, size=size, parameterization="subbotin", method=method)


def rejection_rate(method: str, n: int) -> float:
    """Test 1: how often Kolmogorov and Smirnov reject at 5%, in 1000 samples for each shape."""
    rejected, limit, steps = 0, stats.kstwo.isf(0.05, n), np.arange(n) / n
    for p in SHAPES:
        cdf = gf.stats.gennorm.cdf(np.sort(draw(method, p, (1000, n))), p, scale=p ** (1 / p))
        rejected += np.count_nonzero(
            np.maximum(cdf - steps, steps + 1 / n - cdf).max(axis=1) > limit
        )
    return rejected / (1000 * len(SHAPES))


def set_of(p: float, centre: bool) -> tuple[float, float]:
    """The bound on abs(x1)**p + abs(x2)**p, and the mass inside it (centre) or outside it."""
    if centre:
        return 1.0, special.gammainc(2 / p, 1 / p)
    return p * special.gammainccinv(2 / p, TAIL_MASS), TAIL_MASS


def hit_rate(method: str, centre: bool, n: int, epsilon: float) -> float:
    """Test 2: how often n pairs estimate a set's mass within epsilon, in 100 samples a shape."""
    hits = 0
    for p in SHAPES:
        bound, mass = set_of(p, centre)
        inside = (np.abs(draw(method, p, (100, n, 2))) ** p).sum(axis=2) <= bound
        counts = np.count_nonzero(inside == centre, axis=1)
        hits += np.count_nonzero(np.abs(counts - n * mass) < n * epsilon - 1e-9)
    return hits / (100 * len(SHAPES))


def exact_hit_rate(centre: bool, n: int, epsilon: float) -> float:
    counts = np.arange(n + 1)
    masses = [set_of(p, centre)[1] for p in SHAPES]
    near = [counts[np.abs(counts - n * mass) < n * epsilon - 1e-9] for mass in masses]
    return np.mean([stats.binom.pmf(k, n, m).sum() for k, m in zip(near, masses, strict=True)])


def draw_histograms() -> None:
    chart, panels = plt.subplots(
        2, 3, figsize=(9, 5), sharex=True, sharey=True, layout="constrained"
    )
    edges, law = np.linspace(-30, 30, 82), stats.gennorm(0.75, scale=0.75 ** (1 / 0.75))
    x = np.linspace(-30, 30, 601)
    for method, axes in zip(METHODS, panels.flat, strict=True):
        counts = np.histogram(draw(method, 0.75, (10**7,)), edges)[0]
        axes.stairs(
            counts / 10**7 / np.diff(edges), edges, fill=True, color=BLUE, label="10^7 values"
        )
        axes.plot(x, law.pdf(x), color=ORANGE, linewidth=1.2, label="density")
        axes.set(title=method, yscale="log", ylim=(1e-7, 1))
    panels[0, 0].legend(frameon=False, fontsize=8)
    chart.savefig(ROOT / "docs/histograms.png", dpi=100)


def main() -> None:
    sizes = [10, 50, 100, 1000, 10_000]
    rows = [[m, *(f"{rejection_rate(m, n):.3f}" for n in sizes)] for m in METHODS]
    replace_section(PAGE, "test 1", table(["method", *(f"n={n:,}" for n in sizes)], rows))

    trials = [(True, 1000, 1e-2), (True, 50_000, 1e-3), (False, 2000, 1e-3), (False, 50_000, 1e-4)]
    header = [f"{'centre' if c else 'tail'}, n={n:,}, eps={e:g}" for c, n, e in trials]
    rows = [[m, *(f"{hit_rate(m, *trial):.3f}" for trial in trials)] for m in METHODS]
    rows.append(["exact", *(f"{exact_hit_rate(*trial):.3f}" for trial in trials)])
    replace_section(PAGE, "test 2", table(["method", *header], rows))

    shapes = [0.25, 0.45, 0.75, 1, 1.5, 2, 3, 5, 8]
    times = [best_times(*(partial(draw, m, p, (10**6,)) for m in METHODS)) for p in shapes]
    rows = [[m, *(f"{1e3 * column[k]:.1f}" for column in times)] for k, m in enumerate(METHODS)]
    replace_section(PAGE, "test 3", table(["method", *(f"p={p}" for p in shapes)], rows))
    draw_histograms()


if __name__ == "__main__":
    main()
