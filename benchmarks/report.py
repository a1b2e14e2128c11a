"""Measure the cases that the manual shows, and rewrite its tables and the README's from them.

suite/published.py lists them. They are cases of the asv suite, timed by the same code.
"""

import os
import platform
import re
from pathlib import Path

import suite  # isort: skip  # noqa: F401  (it holds the BLAS to one thread)

import numpy as np
import scipy
from pages import replace_section, table
from suite.common import Compared
from suite.published import HEADLINES, SECTIONS

import ggdfast as gf

PAGE = "docs/benchmarks.md"
SECONDS = 3.0  # for each row


def figure(value: float) -> str:
    """Two digits: the third would be noise."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{value:#.2g}"


def measure(task: str, subject: type[Compared], *params: object) -> list[str]:
    case = subject()
    case.seconds = SECONDS
    our_call = case.ours(*params)
    ours, peer = case.both_times(our_call, case.peer(*params))
    values = case.values or np.size(our_call())
    line = [task, case.peer_name, figure(1e9 * ours / values), f"{figure(peer / ours)}x"]
    print(*line, sep=" | ", flush=True)
    return line


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return re.sub(r"\(R\)|\(TM\)", "", found[1]) if found else platform.processor()


def main() -> None:
    header, ratios = ["Task", "Peer", "Our ns a value", "Our speed over the peer's"], {}
    for section, rows in SECTIONS.items():
        lines = [measure(*row) for row in rows]
        replace_section(PAGE, section, table(header, lines, 2))
        for task, peer, _, ratio in lines:
            ratios.setdefault(task, [task, peer, ratio])
    headlines = [ratios[task] for task in HEADLINES]
    replace_section("README.md", "headlines", table([*header[:2], header[3]], headlines, 2))
    versions = (
        f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}"
    )
    machine = f"{processor()} ({gf.simd_level()}), {os.cpu_count()} cores; {versions}."
    replace_section(PAGE, "machine", machine)


if __name__ == "__main__":
    main()
