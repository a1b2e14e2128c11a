"""Run the asv suite in this environment, and rewrite the benchmark tables and the chart from it.

With --reuse, skip the run and read the results that asv last stored.
"""

import ast
import itertools
import json
import math
import subprocess
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import scipy
from pages import BLUE, GREY, ORANGE, ROOT, replace_section, table
from suite.cases import CASES

import ggdfast as gf

HERE = Path(__file__).resolve().parent
PAGE = "docs/benchmarks.md"
HEADLINES = {
    "gennorm sampling, beta=2": "ziggurat: beta=2, against SciPy",
    "gennorm sampling, beta=1 (SciPy's best case)": "ziggurat: beta=1, against SciPy",
    "gennorm sampling, beta=2, on SFC64x8": "SFC64x8: gennorm beta=2, against SciPy",
    "stable sampling": "stable: cms, against SciPy",
    "stable sampling by inversion, on SFC64x8": "SFC64x8: stable inverse, against SciPy",
    "stable pdf, one point": "stable: pdf alpha=1.5, n=1, against SciPy",
    "stable pdf, 10^5 points": "stable: pdf alpha=1.5, n=100000, against SciPy",
    "gennorm.fit, 10^5 points": "stats: fit beta=1.5, against SciPy",
    "gammaincinv, 10^6 values": "special: gammaincinv a=2.5, against SciPy",
    "gammaincinv, one value": "special: gammaincinv a=2.5, n=1, against SciPy",
}


def run_suite() -> None:
    asv = [sys.executable, "-m", "asv"]
    commit = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=HERE, text=True).strip()
    subprocess.run([*asv, "machine", "--yes"], cwd=HERE, check=True)
    options = ["--python=same", f"--set-commit-hash={commit}", "--bench=track_"]
    subprocess.run([*asv, "run", *options], cwd=HERE, check=True)


def stored_results() -> tuple[dict[str, Any], dict[str, dict[tuple[str, ...], float]]]:
    """The machine, and for each benchmark its results by parameters. Skipped ones are left out."""
    files = [path for path in HERE.glob(".asv/results/*/*.json") if path.name != "machine.json"]
    stored = json.loads(max(files, key=lambda path: path.stat().st_mtime).read_text())
    results = {}
    for name, (values, parameters, *_) in stored["results"].items():
        keys = itertools.product(*([ast.literal_eval(p) for p in axis] for axis in parameters))
        pairs = zip(keys, values, strict=True)
        results[name.split(".")[-1]] = {
            k: v for k, v in pairs if v is not None and not math.isnan(v)
        }
    return stored["params"], results


def figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}" if value < 1e6 else f"{value:,.0f}"


def case_table(ratios: dict[str, float], times: dict[tuple[str, ...], float]) -> str:
    rows = []
    for name, case in CASES.items():
        if name in ratios:
            missed = case.target is not None and ratios[name] < case.target
            ratio = figure(ratios[name])
            rows.append(
                [
                    name.split(", against")[0],
                    case.peer,
                    figure(times[(name,)] / case.values * 1e9),
                    f"**{ratio}** (missed)" if missed else ratio,
                    "" if case.target is None else figure(case.target),
                ]
            )
    return table(["case", "peer", "our ns per value", "peer's time / ours", "aim"], rows, 2)


def level_table(times: dict[tuple[str, ...], float]) -> str:
    levels = ["baseline", "avx2", "avx512"]
    rows = [
        [*pair, *(figure(times[(*pair, v)]) if (*pair, v) in times else "not run" for v in levels)]
        for pair in dict.fromkeys(key[:2] for key in times)
    ]
    return table(["sampler", "bit generator", *levels], rows, 2)


def draw_chart(headlines: dict[str, float], cpu: str) -> None:
    chart, axes = plt.subplots(figsize=(8.5, 4), layout="constrained")
    ratios = np.array(list(headlines.values()))
    axes.barh(list(headlines), ratios - 1, 0.6, 1, color=np.where(ratios < 1, ORANGE, BLUE))
    for row, ratio in enumerate(ratios):
        axes.text(max(ratio, 1) * 1.1, row, f"{figure(ratio)}x", va="center")
    axes.axvline(1, color=GREY, linewidth=1)
    axes.set(xscale="log", xlim=(0.5, ratios.max() * 6), xlabel=f"SciPy's time over ours, on {cpu}")
    axes.invert_yaxis()
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.tick_params(left=False)
    chart.savefig(ROOT / "docs/speed.png", dpi=110)


def main() -> None:
    if "--reuse" not in sys.argv:
        run_suite()
    machine, results = stored_results()
    ratios = {name: 1 / share for (name,), share in results["track_share_of_peer"].items()}
    headlines = {label: ratios[name] for label, name in HEADLINES.items()}
    cpu = f"{machine['cpu']} ({gf.simd_level()})"
    versions = f"Python {sys.version.split()[0]}, NumPy {np.__version__}, SciPy {scipy.__version__}"
    replace_section(PAGE, "machine", f"{cpu}, {machine['num_cpu']} cores; {versions}.")
    replace_section(PAGE, "cases", case_table(ratios, results["track_best_time"]))
    replace_section(PAGE, "levels", level_table(results["track_level"]))
    rows = [[name, figure(value)] for (name,), value in results["track_figure"].items()]
    replace_section(PAGE, "scaling", table(["figure", "value"], rows))
    rows = [[label, f"{figure(ratio)}x"] for label, ratio in headlines.items()]
    replace_section(
        "README.md", "headlines", table(["task", f"speed against SciPy, on {cpu}"], rows)
    )
    draw_chart(headlines, cpu)


if __name__ == "__main__":
    main()
