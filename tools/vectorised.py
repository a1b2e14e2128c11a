"""List the loops of the kernels that GCC does not vectorise.

After a build, run ``python tools/vectorised.py [level] [module ...]`` from the project's root, for
example ``python tools/vectorised.py avx2 stable/cms``. Loops over ``i`` or ``j`` are listed; those
that scatter, gather, sum or call are scalar by design, and plain copies become memcpy.
"""

import ast
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np

STAGE = Path("build/cython/ggdfast/_kernels")


def build_setting(name: str) -> object:
    """A literal of setup.py, which cannot be imported without running a build."""
    for node in ast.parse(Path("setup.py").read_text()).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == name:
            return ast.literal_eval(node.value)
    raise KeyError(name)


def is_loop(path: str, number: str) -> bool:
    """Cython credits the loops of its own helpers to the lines that need them."""
    return Path(path).read_text().splitlines()[int(number) - 1].lstrip().startswith("for ")


def scalar_loops(c_file: Path, level: str) -> list[str]:
    includes = ["src", np.get_include(), sysconfig.get_path("include")]
    command = ["gcc", "-c", str(c_file), "-o", "/dev/null", "-fopt-info-vec-optimized", "-fwrapv"]
    command += ["-O3", *build_setting("FLAGS"), *build_setting("LEVEL_FLAGS")[level]]
    command += [f"-D{name}={value}" for name, value in build_setting("MACROS")]
    command += [f"-I{path}" for path in includes]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    vectorised = {int(n) for n in re.findall(r"\.c:(\d+):\d+: optimized: loop vectorized", report)}
    loops, origin, lines = [], "", c_file.read_text().splitlines()
    for number, line in enumerate(lines, 1):
        if match := re.search(r'/\* "ggdfast/_kernels/(\S+)":(\d+)', line):
            origin = f"src/{match[1]}:{match[2]}"
        elif re.match(r"\s*__pyx_v_[ij] = ", line) and number - 1 not in vectorised:
            loops += [origin] * lines[number - 2].lstrip().startswith("for (")
    return [loop for loop in loops if is_loop(*loop.split(":"))]


if __name__ == "__main__":
    level, *modules = sys.argv[1:] or ["avx2"]
    for path in [STAGE / f"{name}.c" for name in modules] or sorted(STAGE.glob("*/*.c")):
        for loop in dict.fromkeys(scalar_loops(path, level)):
            print(loop)
