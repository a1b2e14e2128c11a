"""The rows of docs/benchmarks.md and of the README, which report.py measures."""

import itertools

from . import compiled, fitting, functions, gradients, peers, rvs, sampling, vectors
from .common import Call, Compared, N

# A row is the name of a task, its class, and the values of that class's parameters.
SECTIONS = {
    "gennorm": [
        ("gennorm, one value a call", sampling.Shapes, "gennorm", 2, None),
        ("gennorm, 100 values a call", sampling.Shapes, "gennorm", 2, 100),
        ("gennorm, 1,000 values a call", sampling.Shapes, "gennorm", 2, 1000),
        ("gennorm, 10^6 values", peers.ScipyGennorm, 1.5),
        ("The same at `beta=1`, SciPy's best case", peers.ScipyGennorm, 1),
        ("gennorm, 10^6 values", peers.Uniforms, "gennorm", "PCG64"),
        ("gennorm, 10^7 values", peers.NewMemory, "new"),
        ("The same into `out`", peers.NewMemory, "out"),
        ("gennorm, four shapes by column", peers.ScipyGennorm, "per column"),
        ("gennorm, a shape for each value", peers.ScipyGennorm, "per value"),
        ("`stats.gennorm.rvs`, no `random_state`", rvs.Arrays, "gennorm", False, N, "None"),
        ("gennorm on `SFC64x8`", peers.Mkl, "gennorm", N),
        ("gennorm on `SFC64x8`, into `out`", peers.Randompack, "gennorm", N),
        ("The same for 1,000 values a call", peers.Randompack, "gennorm", 1000),
    ],
    "stable": [
        ("symmetric stable, one value a call", sampling.Shapes, "stable", 1.5, None),
        ("symmetric stable, 1,000 values a call", sampling.Shapes, "stable", 1.5, 1000),
        ("symmetric stable, 10^6 values", peers.ScipyStable, 1.5, 0),
        ("symmetric stable, 10^6 values", peers.Diffusionx, 0, N),
        ("symmetric stable, an `alpha` for each value", peers.ScipyStable, "per value", 0),
        ("skewed stable, one value a call", peers.Diffusionx, 0.5, None),
        ("skewed stable, 1,000 values a call", sampling.Sizes, "stable", 1000),
        ("skewed stable, 10^6 values", peers.ScipyStable, 1.5, 0.5),
        ("skewed stable, an `alpha` for each value", peers.ScipyStable, "per value", 0.5),
        ("`truncated_stable` on half of the mass", peers.Untruncated, 0.5),
        ("`truncated_stable` in a tail", peers.ByQuantiles, (1, 1, 500, 2e4), 20_000),
    ],
    "as SciPy": [
        ("`levy_stable.rvs`, 10^6 values", rvs.AsScipy, "levy_stable", N, "None"),
        ("`levy_stable.rvs`, one value", rvs.AsScipy, "levy_stable", None, "None"),
        ("`gennorm.rvs`, 10^6 values", rvs.AsScipy, "gennorm", N, "None"),
        ("`gennorm.rvs`, one value", rvs.AsScipy, "gennorm", None, "None"),
        ("`halfgennorm.rvs`, 10^6 values", rvs.AsScipy, "halfgennorm", N, "None"),
        ("`halfgennorm.rvs`, one value", rvs.AsScipy, "halfgennorm", None, "None"),
    ],
    "other laws": [
        ("`skew_gennorm`, 10^6 values", peers.Unskewed),
        ("`positive_stable`, at its slowest parameters", sampling.Tilted, 0.25, 2, 10**5),
        ("`positive_stable` at `alpha=0.5`, tilted", peers.Wald),
        ("`truncated_gennorm` from -1 to 2", peers.Truncnorm, (-1, 2)),
        ("`multivariate_gennorm`, 3 dimensions", vectors.GennormRecipe, 3),
        ("`multivariate_stable`, 3 dimensions", vectors.StableRecipe, 3),
    ],
    "compiled": [
        ("gennorm in a Numba loop", compiled.Process, "gennorm", "one law"),
        ("symmetric stable in a Numba loop", compiled.Process, "stable", "one law"),
        ("gennorm in a Numba loop", compiled.Loop, "gennorm", "auto", 1),
        ("symmetric stable in a Numba loop", compiled.Loop, "symmetric stable", "auto", 1),
        ("skewed stable in a Numba loop", compiled.Loop, "skewed stable", "auto", 1),
        ('The same with `method="ziggurat"`', compiled.Loop, "skewed stable", "ziggurat", 1),
        ("skewed stable from a buffer", compiled.Buffered, "auto"),
        ('The same with `method="ziggurat"`', compiled.Buffered, "ziggurat"),
    ],
    "functions": [
        ("`gennorm.cdf`, 10^5 points", functions.Laws, "gennorm", "cdf", 10**5),
        ("`gennorm.ppf`, 10^5 points", functions.Laws, "gennorm", "ppf", 10**5),
        ("A frozen gennorm's `ppf`, 300 points", functions.Frozen, "gennorm", "ppf", 300),
        ("`levy_stable.pdf`, one point", functions.Laws, "levy_stable", "pdf", None),
        ("`levy_stable.logpdf`, 2,500 points", functions.Laws, "levy_stable", "logpdf", 2500),
        ("`levy_stable.logpdf_and_grad`, 1,000 points", gradients.StableGradient, 1.5, 1000),
        ("`gammaincinv`, 10^6 points", functions.Gamma, "gammaincinv", 2.5, N),
        ("`gammainc`, a shape for each point", functions.Gamma, "gammainc", "per point", N),
        ("`gammainc`, two points, at our worst shape", functions.Gamma, "gammainc", 0.05, 2),
    ],
    "fits": [
        ("`gennorm.fit`, 300 values", fitting.Gennorm, 0.7, 300),
        ("`gennorm.fit`, a wavelet band", fitting.WaveletBand),
        ("`gennorm.fit`, rows of 256 with `axis`", fitting.Rows, 0.7, "free"),
        ("`levy_stable.fit`, 300 values", fitting.Stable, (1.5, 0.3)),
    ],
}
# The README's rows. Where two rows have the same name, it takes the first.
HEADLINES = [
    "gennorm, 1,000 values a call",
    "gennorm, 10^6 values",
    "gennorm, four shapes by column",
    "symmetric stable, 1,000 values a call",
    "symmetric stable, 10^6 values",
    "`gennorm.ppf`, 10^5 points",
    "`levy_stable.pdf`, one point",
    "`gennorm.fit`, a wavelet band",
]


class Headline(Compared):
    params = ([task.replace("`", "") for task in HEADLINES],)
    param_names = ("task",)
    seconds = 1.0

    def ours(self, task: str) -> Call:
        rows = itertools.chain(*SECTIONS.values())
        _, subject, *self.arguments = next(row for row in rows if row[0].replace("`", "") == task)
        self.case = subject()
        return self.case.ours(*self.arguments)

    def peer(self, task: str) -> Call:
        peer = self.case.peer(*self.arguments)
        self.peer_work = self.case.peer_work
        return peer
