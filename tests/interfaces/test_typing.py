"""What a type checker tells a user of the samplers, ``ggdfast.stats`` and ``ggdfast.special``."""

import os
import subprocess
import sys
from pathlib import Path

import ggdfast

# An ignore that is not needed is an error too, so each one asserts that its line is refused.
SAMPLERS = """
from typing import Literal, assert_type

import dask.array.core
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
assert_type(gf.dask.default_rng(1).lp_sphere(2, 3, 10, chunks=5), dask.array.core.Array)
assert_type(gf.special.gammainc_quadrature(1, 2), np.float64 | Doubles)

rng.gennorm(1.5, method="zigurat")  # type: ignore
rng.stable(1.5, parameterization="std")  # type: ignore
rng.genorm(1.5)  # type: ignore
len(rng.gennorm(1.5))  # type: ignore
gf.dask.default_rng(1).stable(1.5, workers=2)  # type: ignore
gf.special.gamainc  # type: ignore
gf.statz  # type: ignore
"""
LAWS = """
import math
from typing import Any, Literal, assert_type

import numpy as np
from numpy.typing import NDArray

from ggdfast import special
from ggdfast.stats import gennorm, halfgennorm, levy_stable, multivariate_gennorm, skew_gennorm

Float = np.float64
Array = NDArray[np.float64]
x: Array = np.zeros(3)

assert_type(gennorm.pdf(0.5, 2), Float)
assert_type(gennorm.logsf(x, 2, scale=3), Array)
assert_type(halfgennorm.ppf(q=0.5, beta=[1, 2]), Array)
assert_type((skew_gennorm.sf(x, 2, xi=3), skew_gennorm(2, 3).mean()), tuple[Array, Float])
assert_type(levy_stable.cdf(1, 1.5, 0), Float)
assert_type((gennorm.mean(2), gennorm.median(x), gennorm.entropy(2)), tuple[Float, Array, Float])
assert_type((gennorm.var(2), gennorm.std(x), gennorm.moment(4, 2)), tuple[Float, Array, Float])
assert_type(gennorm.stats(2), tuple[Float, ...])
assert_type(gennorm.stats(x, moments="mvsk"), tuple[Array, ...])
assert_type(gennorm.stats(2, moments="k"), Float)
assert_type(gennorm.interval(0.9, 2), tuple[Float, Float])
assert_type(levy_stable.support(x, 1), tuple[Array, Array])
assert_type(gennorm.rvs(2, random_state=1), Float)
assert_type(gennorm.rvs(2, size=(2, 3), random_state=np.random.default_rng()), Array)
assert_type(gennorm.expect(math.cos, (2,), lb=0, epsrel=1e-6), Float)
assert_type(gennorm.nnlf((2, 0, 1), x), Float)
assert_type(gennorm.fit_loc_scale(x, 2), tuple[Float, Float])
assert_type((gennorm.name, gennorm.numargs, levy_stable.quad_eps), tuple[str, int, float])

one, many = gennorm(2, scale=3), halfgennorm.freeze(x)
assert_type((one.pdf(0), one.isf(x), many.cdf(0)), tuple[Float, Array, Array])
assert_type((one.mean(), one.moment(2), many.entropy()), tuple[Float, Float, Array])
assert_type((one.rvs(), one.rvs(5), many.rvs()), tuple[Float, Array, Array])
assert_type((one.stats("v"), one.stats()), tuple[Float, tuple[Float, ...]])
assert_type(one.interval(0.5), tuple[Float, Float])
assert_type(many.support(), tuple[Array, Array])
assert_type(one.expect(lambda v: v > 1, ub=2, conditional=True), Float)
assert_type(one.expect(lambda v: 1j * v, complex_func=True), np.complex128)
one.random_state = 1

stable = levy_stable(1.5, 0.5)
assert_type(stable.parameterization, Literal["S0", "S1"])
assert_type(levy_stable.parameterization, Literal["S0", "S1"])
assert_type((stable.ppf(0.1), levy_stable(x, 0).median()), tuple[Float, Array])

vector = multivariate_gennorm(1.5, [0, 0], 1.0)
assert_type((vector.cov, vector.mean, vector.entropy()), tuple[Array, Array, Float])
assert_type(vector.logpdf(x), Float | Array)
assert_type(multivariate_gennorm.rvs(1.5, [0, 0], 1.0, size=3), Array)

assert_type(special.gammainc(1.5, 2), np.floating[Any])
assert_type(special.log_gammaincc(np.float32(1), np.int64(2)), np.floating[Any])
assert_type(special.gammaincinv(1.5, x), NDArray[np.floating[Any]])
assert_type(special.gammainccinv([1, 2], 0.5, dtype="f"), NDArray[np.floating[Any]])
assert_type(special.gammaincc(1.5, 2, out=x, where=x > 0), Array)
assert_type((special.log_gammainc(x, x, x), special.gammainc(x, x, out=(x,))), tuple[Array, Array])
ufunc: np.ufunc = special.gammainc

special.gammainc(1.5)  # type: ignore[call-overload]
special.gammainc(1.5, x, out=[0.0])  # type: ignore[call-overload]
stable.parameterization = "S2"  # type: ignore[assignment]
levy_stable.parameterization = "s0"  # type: ignore[assignment]
gennorm.rvs(2, size=1.5)  # type: ignore[call-overload]
one.expect(tolerance=1e-3)  # type: ignore[call-overload]
one.pdf(None)  # type: ignore[call-overload]
"""


# Of Dask, the clients need only the class of arrays. The rest would take most of the time.
SETTINGS = """
[mypy]
strict = True
follow_imports = silent
ignore_missing_imports = True
[mypy-dask.*]
follow_imports = skip
[mypy-dask,dask.array,dask.array.core]
follow_imports = silent
"""


def test_a_client_sees_exact_types(tmp_path):
    for name, text in {"samplers.py": SAMPLERS, "laws.py": LAWS, "mypy.ini": SETTINGS}.items():
        (tmp_path / name).write_text(text)
    root = Path(ggdfast.__file__).parent.parent
    # Mypy finds an installed package by itself, and refuses to have site-packages on its path.
    path = {"MYPYPATH": str(root)} if (root / "pyproject.toml").exists() else {}
    result = subprocess.run(
        [sys.executable, "-m", "mypy", "--cache-dir", os.devnull, "samplers.py", "laws.py"],
        cwd=tmp_path,
        env={**os.environ, **path},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout + result.stderr
