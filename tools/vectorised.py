"""List the loops of the kernels that GCC does not vectorise.

After a build, run ``python tools/vectorised.py [level] [module ...]`` from the project's root, for
example ``python tools/vectorised.py avx2 draw_loops``. With ``--log FILE`` instead, it compiles
nothing, and reads what a build with ``-fopt-info-vec-optimized`` printed.

Loops over ``i`` or ``j`` are listed; those that scatter, gather, sum or call are scalar by design,
and plain copies become memcpy.
"""

import re
import runpy
import subprocess
import sys
import sysconfig
from pathlib import Path

import joining
import numpy as np

STAGE = Path("build/cython/ggdfast/_kernels")
BUILD = runpy.run_path("setup.py")


def is_loop(path: str, number: str) -> bool:
    """Cython credits the loops of its own helpers to the lines that need them."""
    return Path(path).read_text().splitlines()[int(number) - 1].lstrip().startswith("for ")


def compiler_report(c_file: Path, level: str) -> str:
    includes = ["src", np.get_include(), sysconfig.get_path("include")]
    command = ["gcc", "-c", str(c_file), "-o", "/dev/null", "-fopt-info-vec-optimized", "-fwrapv"]
    command += BUILD["compile_flags"]("gcc", level)
    command += [f"-D{name}={value}" for name, value in BUILD["MACROS"]]
    command += [f"-I{path}" for path in includes]
    return subprocess.run(command, capture_output=True, text=True, check=True).stderr


def scalar_loops(c_file: Path, report: str) -> list[str]:
    success = rf"{re.escape(str(c_file))}:(\d+):\d+: optimized: loop vectorized"
    vectorised = {int(n) for n in re.findall(success, report)}
    loops, origin, lines = [], "", c_file.read_text().splitlines()
    for number, line in enumerate(lines, 1):
        if match := re.search(r'/\* "\S*ggdfast/_kernels/(\S+)":(\d+)', line):
            origin = f"src/{match[1]}:{match[2]}"
        elif re.match(r"\s*__pyx_v_[ij] = ", line) and number - 1 not in vectorised:
            loops += [origin] * lines[number - 2].lstrip().startswith("for (")
    return [loop for loop in loops if loop and is_loop(*loop.split(":"))]


if __name__ == "__main__":
    level, *modules = sys.argv[1:] or ["avx2"]
    log = Path(modules.pop(0)).read_text() if level == "--log" else None
    for name in modules or filter(joining.is_per_level, joining.modules()):
        path = STAGE / f"{name}.c"
        report = compiler_report(path, level) if log is None else log
        for loop in dict.fromkeys(scalar_loops(path, report)):
            print(loop)
