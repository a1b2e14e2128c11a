"""Threads that ask for the same lazily built tables at the same moment.

`tools/sanitize.sh thread` runs this file under ThreadSanitizer. Without it, a race shows as a wrong
value or a crash.
"""

import itertools
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from ctypes import c_double, c_int, c_ssize_t, c_void_p
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ggdfast as gf
from ggdfast import cython_api

from exported import exported

THREADS = 6
SUPPORT = Path(__file__).parents[1] / "support"


def assert_threads_agree(work, rounds):
    """All threads start each round together, and must get what one gets afterwards alone."""
    barrier = threading.Barrier(THREADS, timeout=300)

    def run(_):
        try:
            return [(barrier.wait(), work(k))[1] for k in range(rounds)]
        except BaseException:
            barrier.abort()
            raise

    with ThreadPoolExecutor(THREADS) as pool:
        results = list(pool.map(run, range(THREADS)))
    for k in range(rounds):
        alone = work(k)
        assert not np.isnan(alone).any()
        assert_array_equal([result[k] for result in results], [alone] * THREADS)


def race_for_bands():
    # The bands are at least 1/256 wide in 1 / beta. A round has 64 shapes, which are new to all.
    shapes = 1 / np.linspace(1e-3, 10, 64 * 48).reshape(64, 48, order="F")
    assert_threads_agree(lambda k: gf.default_rng(k).gennorm(shapes[:, k], size=(20, 64)), 48)
    alphas = np.linspace(0.25, 2, 24)
    assert_threads_agree(lambda k: gf.default_rng(k).stable(alphas[k::4], size=(500, 6)), 4)


def test_bands():
    """A band is built once in a process, so this needs a new one."""
    code = "import sys; sys.path += sys.argv[1:]; import test_races as t; t.race_for_bands()"
    subprocess.run([sys.executable, "-c", code, Path(__file__).parent], cwd=SUPPORT, check=True)


@pytest.mark.parametrize("method", ["ziggurat", "inverse", "monty_python"])
def test_tables_of_one_shape(method):
    """There are more laws than a cache keeps, so tables are dropped as well."""
    assert_threads_agree(
        lambda k: gf.default_rng(k).gennorm(0.41 + k / 7, size=5000, method=method), 40
    )


@pytest.mark.parametrize("method", ["ziggurat", "inverse"])
def test_stable_tables(method):
    assert_threads_agree(
        lambda k: gf.default_rng(k).stable(0.71 + k / 3, 0.3, size=50_000, method=method), 4
    )


@pytest.mark.parametrize("name", ["cdf", "ppf"])
def test_tables_that_a_frozen_law_keeps(name):
    laws = [gf.stats.gennorm(0.7), gf.stats.skew_gennorm(3, 2), gf.stats.levy_stable(1.4, 0.5)]
    points = np.random.default_rng(1).random((8, 1000)) ** np.arange(1, 9)[:, None]
    assert_threads_agree(lambda k: getattr(laws[k % 3], name)(points[k // 3]), 24)


def test_tables_of_one_ufunc_call():
    y = np.random.default_rng(2).random(20_000)
    assert_threads_agree(lambda k: gf.special.gammaincinv(0.5 + k, y), 6)


def test_tables_that_compiled_callers_hold():
    """Without the GIL, threads borrow tables from the cache and replace them."""
    fill = exported(
        cython_api, "random_gennorm_fill", c_int, c_void_p, *[c_double] * 3, c_ssize_t, c_void_p
    )

    def work(k):
        source, out = np.random.PCG64(k), np.empty((2, 50_000))
        for row, beta in zip(out, (0.05, 0.06 + k / 1000), strict=True):
            assert not fill(source.ctypes.bit_generator, beta, 0, 1, len(row), row.ctypes.data)
        return out

    assert_threads_agree(work, 40)


def test_what_each_thread_remembers_of_its_last_law():
    turns = itertools.count()

    def work(_):
        values, first = np.empty((5, 2, 300)), next(turns)
        for k in np.roll(range(5), first):  # The threads take the laws in different orders.
            rng = gf.default_rng(k)
            values[k, 0] = rng.stable(0.5 + k / 4, 0.2, size=300)
            values[k, 1] = rng.truncated_gennorm(1 + k, -1, 2, size=300, parameterization="std")
        return values

    assert_threads_agree(work, 30)


def test_threads_that_each_start_workers():
    def work(k):
        rng = gf.default_rng(k)
        return rng.skew_gennorm(0.9 + k, 2, size=600_000, workers=2)[::1000]

    assert_threads_agree(work, 2)


def test_fits():
    data = gf.default_rng(3).stable(1.6, size=400)
    laws = [gf.stats.gennorm, gf.stats.halfgennorm, gf.stats.skew_gennorm, gf.stats.levy_stable]
    assert_threads_agree(lambda k: laws[k].fit(data), 4)
    assert_threads_agree(lambda k: laws[k].fit(data.round(1), resolution=0.1), 4)
