"""Compile client.pyx and the manual's Cython example against the installed ggdfast, and run them.

It needs Cython and setuptools, and works in a temporary folder.
"""

import importlib
import itertools
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from Cython.Build import cythonize
from numpy.testing import assert_equal
from setuptools import Extension, setup

import ggdfast as gf

HERE = Path(__file__).resolve().parent
NAN, INF = np.nan, np.inf


def build():
    shutil.copy(HERE / "client.pyx", ".")
    page = (HERE.parent.parent / "docs/compiled.md").read_text("utf-8")
    Path("flight.pyx").write_text(re.search(r"```cython\n(.*?)```", page, re.DOTALL)[1])
    names, flags = ["client", "flight"], [] if os.name == "nt" else ["-O0", "-g0"]
    options = {"include_dirs": [np.get_include()], "extra_compile_args": flags}
    modules = [Extension(name, [f"{name}.pyx"], **options) for name in names]
    setup(ext_modules=cythonize(modules, quiet=True), script_args=["-q", "build_ext", "-i"])
    sys.path.insert(0, os.getcwd())
    return map(importlib.import_module, names)


def check_draws(client):
    for kind, size in itertools.product((np.random.PCG64, gf.SFC64x8), (None, 1, 700, 200_000)):
        ours, theirs = gf.Generator(kind(1)), gf.Generator(kind(1))
        out = None if size is None else np.empty(size)
        for beta in (0.005, 0.05, 0.7, INF):
            result = client.gennorm(ours, beta, 1, 1e-100, out)
            wanted = theirs.gennorm(beta, 1, 1e-100, size)
            assert_equal((result, out), (wanted, None) if size is None else (0, wanted))
        for alpha, form in itertools.product((0.05, 1, 1.5), ("S0", "S1")):
            result = client.stable(ours, alpha, 0.5, 1, 3, form == "S0", out)
            wanted = theirs.stable(alpha, 0.5, 1, 3, size, parameterization=form)
            assert_equal((result, out), (wanted, None) if size is None else (0, wanted))
        for _ in range(500 if size is None else 0):
            assert client.gennorm(ours, 0.7, 1, 3, None) == theirs.gennorm(0.7, 1, 3)
            assert client.stable(ours, 0.7, 0, 1, 3, False, None) == theirs.stable(0.7, 0, 1, 3)
        assert_equal(ours.bit_generator.state, theirs.bit_generator.state)


def check_other_draws(client):
    theirs, out = gf.default_rng(3), np.empty(700)
    results = client.others(gf.default_rng(3), out)
    for name, args in [
        ("skew_gennorm", (0.7, 2, 1, 3)),
        ("positive_stable", (0.7, 2, 1)),
        ("truncated_gennorm", (0.7, -1, 2, 1, 3)),
    ]:
        assert next(results) == getattr(theirs, name)(*args)
        assert next(results) == 0
        assert_equal(out, getattr(theirs, name)(*args, len(out)))
    wanted = theirs.truncated_stable(0.7, 0.5, -1, 2, 1, 3, parameterization="S0")
    assert next(results) == wanted and next(results) == 0
    assert_equal(out, theirs.truncated_stable(0.7, 0.5, -1, 2, 1, 3, len(out)))


def check_refusals(client):
    rng, out = gf.default_rng(2), np.zeros(3)
    bad = [(client.gennorm, args) for args in [(0, 0, 1), (NAN, 0, 1), (1, INF, 1), (1, 0, -1)]]
    bad += [
        (client.stable, (*args, False)) for args in [(3, 0, 0, 1), (1, 2, 0, 1), (1, 0, 0, NAN)]
    ]
    for draw, args in bad:
        assert np.isnan(draw(rng, *args)) and draw(rng, *args, out) < 0
    assert not out.any() and rng.random() == gf.default_rng(2).random()


def check_functions(client):
    points = (-1.0, 0.0, 0.3, 1.0, 40.0, INF, NAN)
    for x, shape in itertools.product(points, (-1.0, 0.5, 1.0, 1.7, NAN)):
        for name, value in client.special(shape, x).items():
            assert_equal(value, getattr(gf.special, name)(shape, x))
        for units in [(0, 1), (0.1, 3), (0, -1)]:
            for name, value in client.gennorm_functions(x, shape, *units).items():
                assert_equal(value, getattr(gf.stats.gennorm, name)(x, shape, *units))
            for form in ("S0", "S1"):
                gf.stats.levy_stable.parameterization = form
                values = client.stable_functions(x, shape, 0.4, *units, form == "S0")
                for name, value in values.items():
                    assert_equal(value, getattr(gf.stats.levy_stable, name)(x, shape, 0.4, *units))


def check_flight(flight):
    for seed in range(20):
        walk = np.cumsum([1, *gf.default_rng(seed).stable(1.5, size=50)])
        wanted = min([*np.flatnonzero(walk <= 0), 50])
        assert flight.steps_to_the_wall(gf.default_rng(seed), 1.5, 50) == wanted


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.chdir(folder)
        client, flight = build()
        for check in (check_draws, check_other_draws, check_refusals, check_functions):
            check(client)
        check_flight(flight)
        os.chdir(HERE)
    print(f"The Cython client agrees with ggdfast in {Path(gf.__file__).parent}")
