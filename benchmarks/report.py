"""Measure the cases that the manual shows, and rewrite its tables and the README's from them.

They are a selection from the asv suite, timed by the same code.
"""

import os
import platform
import re
from pathlib import Path
from typing import NamedTuple

import suite  # isort: skip  # noqa: F401  (it holds the BLAS to one thread)

import numpy as np
import scipy
from pages import replace_section, table
from suite.cases import CASES
from suite.turns import best_times

import ggdfast as gf

PAGE = "docs/benchmarks.md"
SECONDS = 3.0  # for each row


class Row(NamedTuple):
    task: str
    case: str
    peer: str = "SciPy"
    headline: bool = False


NORMALS = "NumPy's `standard_normal`"
SECTIONS = {
    "gennorm": [
        Row(
            "gennorm, one value a call",
            "small steps: beta=2, n=1, against standard_normal",
            NORMALS,
        ),
        Row(
            "gennorm, 100 values a call",
            "small steps: beta=2, n=100, against standard_normal",
            NORMALS,
        ),
        Row(
            "gennorm, 1,000 values a call",
            "small steps: beta=2, n=1000, against standard_normal",
            NORMALS,
            True,
        ),
        Row("gennorm, 10^6 values", "default: gennorm beta=1.5, against SciPy", headline=True),
        Row("The same at `beta=1`, SciPy's best case", "default: gennorm beta=1, against SciPy"),
        Row(
            "gennorm, 10^6 values",
            "default: gennorm beta=2, against Generator.random",
            "NumPy's uniform `random`",
        ),
        Row(
            "gennorm, four shapes by column",
            "default: four shapes by column, against SciPy",
            headline=True,
        ),
        Row("gennorm, a shape for each value", "default: a shape per value, against SciPy"),
        Row(
            "`stats.gennorm.rvs`, no `random_state`",
            "default: stats.gennorm.rvs without a random_state, against SciPy",
        ),
        Row(
            "gennorm on `SFC64x8`",
            "SFC64x8: gennorm beta=2, against MKL",
            "MKL's normals on SFMT19937",
        ),
        Row(
            "gennorm on `SFC64x8`, into `out`",
            "SFC64x8: gennorm beta=2 into out, against randompack",
            "randompack's normals on sfc64simd",
        ),
    ],
    "other laws": [
        Row("stable, 10^6 values", "default: stable(1.5, 0.5), against SciPy", headline=True),
        Row("stable, an `alpha` for each value", "stable: cms, an alpha per value, against SciPy"),
        Row(
            "`skew_gennorm`, 10^6 values",
            "skew_gennorm: scipy, n=1000000, against gennorm",
            "our `gennorm`",
        ),
        Row(
            "`positive_stable`, at its slowest parameters",
            "positive_stable: alpha=0.25, time * tilt**alpha=2, against standard_normal",
            NORMALS,
        ),
        Row(
            "`positive_stable` at `alpha=0.5`, tilted",
            "positive_stable: the inverse Gaussian law, against wald",
            "NumPy's `wald`",
        ),
        Row(
            "`truncated_gennorm` from -1 to 2",
            "truncated: beta=2 on (-1, 2), against SciPy truncnorm",
            "SciPy's `truncnorm`",
        ),
        Row(
            "`multivariate_gennorm`, 3 dimensions",
            "multivariate: dim=3, against the NumPy recipe",
            "NumPy by hand",
        ),
        Row(
            "`multivariate_stable`, 3 dimensions",
            "multivariate_stable: dim=3, against the SciPy recipe",
            "SciPy by hand",
        ),
    ],
    "compiled": [
        Row(
            "gennorm in a Numba loop",
            "Numba: gennorm beta=1.5, against Numba by hand",
            "a gamma variate and a power, in Numba",
        ),
        Row(
            "stable in a Numba loop",
            "Numba: stable, against Numba by hand",
            "the formula by hand, in Numba",
        ),
        Row(
            'The same with `method="ziggurat"`',
            "Numba: stable ziggurat, against Numba by hand",
            "the formula by hand, in Numba",
        ),
    ],
    "functions": [
        Row("`gennorm.cdf`, 10^5 points", "stats: cdf beta=1.5, against SciPy"),
        Row("`gennorm.ppf`, 10^5 points", "stats: ppf beta=1.5, against SciPy", headline=True),
        Row(
            "A frozen gennorm's `ppf`, 300 points",
            "frozen: gennorm.ppf, 300 points, warm, against SciPy",
        ),
        Row(
            "`levy_stable.pdf`, one point",
            "stable: pdf alpha=1.5, n=1, against SciPy",
            headline=True,
        ),
        Row(
            "`levy_stable.logpdf`, 2,500 points",
            "stable integral: logpdf of 2500 points, alpha=1.5, against SciPy",
        ),
        Row("`gammaincinv`, 10^6 points", "special: gammaincinv a=2.5, against SciPy"),
        Row(
            "`gammainc`, a shape for each point",
            "special: gammainc, a shape per value, against SciPy",
        ),
        Row(
            "`gammainc`, two points, at our worst shape",
            "short arrays: gammainc a=0.05, n=2, against SciPy",
        ),
    ],
    "fits": [
        Row("`gennorm.fit`, 300 values", "fitting: 300 values, beta=0.7, against SciPy"),
        Row(
            "`gennorm.fit`, a wavelet band",
            "fitting: wavelet band of camera, against SciPy",
            headline=True,
        ),
        Row(
            "`gennorm.fit`, rows of 256 with `axis`",
            "fitting: rows of 256, beta=0.7, against SciPy",
            "a loop over SciPy",
        ),
        Row(
            "`levy_stable.fit`, 300 values",
            "fitting: 300 stable values, against one likelihood in SciPy",
            "one likelihood in SciPy",
        ),
    ],
}


def figure(value: float) -> str:
    """Two digits: the third would be noise."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{value:#.2g}"


def measure(row: Row) -> list[str]:
    case = CASES[row.case]
    calls = case.make()
    ours, peer = best_times(calls.ours, calls.peer, seconds=SECONDS)
    ratio = peer / calls.peer_share / ours
    print(f"{row.case}: {ratio:.3g}", flush=True)
    return [row.task, row.peer, figure(1e9 * ours / case.values), f"{figure(ratio)}x"]


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return re.sub(r"\(R\)|\(TM\)", "", found[1]) if found else platform.processor()


def main() -> None:
    header, headlines = ["Task", "Peer", "Our ns a value", "Our speed over the peer's"], []
    for section, rows in SECTIONS.items():
        lines = list(map(measure, rows))
        replace_section(PAGE, section, table(header, lines, 2))
        headlines += [
            [*line[:2], line[3]] for row, line in zip(rows, lines, strict=True) if row.headline
        ]
    replace_section("README.md", "headlines", table([*header[:2], header[3]], headlines, 2))
    versions = (
        f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}"
    )
    machine = f"{processor()} ({gf.simd_level()}), {os.cpu_count()} cores; {versions}."
    replace_section(PAGE, "machine", machine)


if __name__ == "__main__":
    main()
