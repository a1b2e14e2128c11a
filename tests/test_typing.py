"""What a type checker makes of a program that uses the samplers."""

import re
import subprocess
import sys
from pathlib import Path

import ggdfast as gf

# A line that ends in "# error" must be refused, and no other.
CLIENT = """
from typing import Literal, assert_type

import dask.array
import numpy as np
from numpy.typing import NDArray

import ggdfast as gf

Doubles = NDArray[np.float64]
Singles = NDArray[np.float32]
rng = gf.default_rng(1)
out: Singles = np.empty(3, np.float32)

assert_type(rng.gennorm(1.5), float)
assert_type(rng.stable(1.5, 0, 0, np.float32(2), parameterization="S0", method="cms"), float)
assert_type(rng.gennorm(1.5, size=3), Doubles)
assert_type(rng.gennorm(1.5, 0, 1, (2, 3), dtype=np.float64), Doubles)
assert_type(rng.gennorm([1.5, 2.0], method="gamma"), Doubles)
assert_type(rng.truncated_gennorm(2, 0, 1, size=3, dtype=np.float32), Singles)
assert_type(rng.stable(1.5, out=out, workers=2), Singles)
assert_type(rng.lp_ball(2, 3), Doubles)
assert_type(rng.multivariate_gennorm(1, [0, 0], np.eye(2), dtype="float32"), Singles)
assert_type(rng.normal(), float)
assert_type(gf.simd_level(), Literal["baseline", "avx2", "avx512"])
assert_type(gf.gennorm_scale(2.0), np.float64 | Doubles)
assert_type(gf.dask.default_rng(1).lp_sphere(2, 3, 10, chunks=5), dask.array.Array)
assert_type(gf.special.gammainc_quadrature(1, 2), np.float64 | Doubles)

rng.gennorm(1.5, method="zigurat")  # error
rng.stable(1.5, parameterization="std")  # error
rng.genorm(1.5)  # error
len(rng.gennorm(1.5))  # error
gf.dask.default_rng(1).stable(1.5, workers=2)  # error
gf.special.gamainc  # error
gf.statz  # error
"""


def test_mypy_on_a_client(tmp_path):
    (tmp_path / "client.py").write_text(CLIENT)
    command = [sys.executable, "-m", "mypy", "--config-file=", "--follow-imports=silent"]
    command += [f"--cache-dir={tmp_path / 'cache'}", str(tmp_path / "client.py")]
    root = Path(gf.__file__).parent.parent
    report = subprocess.run(command, cwd=root, capture_output=True, text=True, check=False).stdout
    refused = {int(line) for line in re.findall(r"client\.py:(\d+): error", report)}
    marked = {k for k, line in enumerate(CLIENT.splitlines(), 1) if line.endswith("# error")}
    assert refused == marked, report[:3000]
