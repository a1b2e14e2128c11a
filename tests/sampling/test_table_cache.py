"""The cache of the tables of single laws: its size, its evictions, and forks."""

import multiprocessing
import threading

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ggdfast as gf
from ggdfast._kernels.draws import describe_band, describe_table, kept_tables

KEPT = 32
LARGEST_OF_EACH_KIND = {
    "ziggurat": [(2.0,)],
    "monty_python": [(2.0,)],
    "polar": [(2.0,)],
    "inverse": [(a, a, True) for a in (1e-6, 1, 50)],
    "stable ziggurat": [(1.5, 0.5, True)],
    "stable inverse": [(a, b, True) for a in (0.1, 1.0, 2 - 1e-9) for b in (0.3, 1.0)],
}


def test_all_tables_together_are_small():
    total = describe_band(1.0)["nbytes_of_all"] + 15 * 2**20  # see test_stable_bands.py
    for kind, keys in LARGEST_OF_EACH_KIND.items():
        assert len(kept_tables(kind)) == KEPT
        total += KEPT * max(describe_table(kind, *key)["nbytes"] for key in keys)
    assert total < 64 * 2**20


def draw(beta, size=20):
    return gf.default_rng(1).gennorm(beta, size=size, method="polar")


def test_the_laws_used_last_are_kept_and_values_do_not_depend_on_that():
    first = draw(1.001)
    for beta in np.linspace(2, 3, 2 * KEPT):
        draw(beta), draw(1.002)
    kept = dict(kept_tables("polar"))
    assert 1.001 not in kept and {1.002, *np.linspace(2, 3, 2 * KEPT)[1 - KEPT :]} == set(kept)
    assert not any(kept.values())  # no user is left
    assert_array_equal(draw(1.001), first)


def stall(betas):
    """Start draws that borrow their tables and then wait. Returns a function that ends them."""
    source = np.random.PCG64(1)
    source.lock.acquire()
    rng = gf.Generator(source)
    threads = [
        threading.Thread(target=rng.gennorm, args=(beta,), kwargs={"method": "polar"})
        for beta in betas
    ]
    for count, thread in enumerate(threads, 1):
        thread.start()
        while sum(users for _, users in kept_tables("polar")) != count:
            thread.join(0.001)

    def finish():
        source.lock.release()
        for thread in threads:
            thread.join()

    return finish


def test_tables_in_use_stay_and_a_draw_then_has_a_table_of_its_own():
    wanted, betas = draw(7.5), np.linspace(4, 5, KEPT).tolist()
    finish = stall(betas)
    try:
        assert_array_equal(draw(7.5), wanted)
        assert set(dict(kept_tables("polar"))) == set(betas)
    finally:
        finish()


def draw_many_laws():
    return [draw(beta) for beta in np.linspace(4, 5, 2 * KEPT - 1)]


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_fork_while_other_threads_hold_tables():
    finish = stall([4.0, 4.5, 5.0])
    try:
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert_array_equal(pool.apply_async(draw_many_laws).get(timeout=120), draw_many_laws())
    finally:
        finish()
