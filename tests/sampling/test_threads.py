"""workers=, shared generators, processes and interrupts."""

import linecache
import multiprocessing
import signal
import sys
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ggdfast as gf
from ggdfast._kernels import draws
from ggdfast._workers import BLOCK_VALUES, draw_key, draw_range

from alarms import handling
from laws import BIT_GENERATORS, SAMPLERS, assert_distinct, assert_law, gennorm_quantile, state_of
from scripted import scripted


@pytest.mark.parametrize("name", SAMPLERS)
def test_any_number_of_workers_gives_the_same_values(name):
    rngs = [gf.default_rng(1) for _ in range(3)]
    values = [
        SAMPLERS[name](rng, size=2 * BLOCK_VALUES + 77, workers=n)
        for rng, n in zip(rngs, (1, 3, -1), strict=True)
    ]
    assert_array_equal(values[1:], [values[0]] * 2)
    assert len({state_of(rng) for rng in rngs}) == 1


def test_array_parameters_follow_their_blocks():
    loc = np.arange(3 * BLOCK_VALUES, dtype=float).reshape(-1, 3).T
    x = gf.default_rng(1).gennorm([[5], [9], [np.inf]], loc, 0.1, workers=2)
    assert_array_equal(np.round(x), loc)


@pytest.mark.parametrize("kind", BIT_GENERATORS)
def test_blocks_and_calls_are_uncorrelated_and_never_repeat(kind):
    rng = gf.Generator(kind(2))
    blocks = np.vstack([rng.gennorm(2, size=(3, BLOCK_VALUES), workers=2) for _ in range(2)])
    assert_distinct(blocks)
    assert abs(np.corrcoef(blocks) - np.eye(6)).max() < 5 / np.sqrt(BLOCK_VALUES)
    assert_law(blocks, gennorm_quantile(2))


def test_bit_generators_that_cannot_be_reseeded_are_refused():
    class Stubborn(np.random.PCG64):
        def __init__(self, seed=None):
            super().__init__(1)

    for rng in (scripted([1, 2, 3]), gf.Generator(Stubborn())):
        with pytest.raises(TypeError, match="workers needs a bit generator"):
            rng.gennorm(1, size=3, workers=2)


def test_positions_past_two_to_the_31():
    loc = np.arange(2.0**18)[:, None]
    plan = draws.make_plan(
        draws.SAMPLERS["gennorm"], (np.inf, loc, 0.1), (2**18, 2**18), "scipy", "auto", None, None
    )
    part = draw_range(plan, draw_key(np.random.PCG64(1)), 2**35 - 2, 2**35 + 2, np.float64)
    assert_array_equal(np.round(part), [2**17 - 1, 2**17 - 1, 2**17, 2**17])


@pytest.mark.parametrize("kind", [np.random.PCG64, gf.SFC64x8])
def test_threads_that_share_a_generator_neither_repeat_nor_lose_a_word(kind):
    shared, alone = gf.Generator(kind(3)), gf.Generator(kind(3))
    sizes = [1, 7, 1000, 30_000] * 100
    with ThreadPoolExecutor(8) as pool:
        parts = list(pool.map(lambda n: shared.gennorm(0.7, size=n), sizes))
    wanted = alone.gennorm(0.7, size=sum(sizes), method="banded")  # as "auto" is for small calls
    assert_array_equal(np.sort(np.concatenate(parts)), np.sort(wanted))
    assert state_of(shared) == state_of(alone)


def draw_in_child(rng):
    return rng.gennorm(0.7, size=2 * BLOCK_VALUES, workers=2)[-5:]


@pytest.mark.parametrize(
    "start", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_child_processes(start):
    wanted = draw_in_child(gf.Generator(gf.SFC64x8(4)))
    with multiprocessing.get_context(start).Pool(1) as pool:
        result = pool.apply_async(draw_in_child, [gf.Generator(gf.SFC64x8(4))])
        assert_array_equal(result.get(timeout=120), wanted)


def interrupt_when(condition):
    def watch():
        while not condition():
            time.sleep(0.001)
        signal.raise_signal(signal.SIGINT)

    watcher = threading.Thread(target=watch)
    watcher.start()
    return watcher


@pytest.fixture
def ctrl_c():
    with handling(signal.SIGINT, signal.default_int_handler):
        yield


@pytest.mark.parametrize("workers", [None, 1, 2])
def test_ctrl_c_stops_a_draw_and_leaves_the_generator_usable(workers, ctrl_c):
    rng, out = gf.default_rng(5), np.zeros(10**8, np.float32)
    threads = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        watcher = interrupt_when(lambda: out[0] != 0)
        rng.gennorm(0.03, scale=1e-50, method="polar", out=out, workers=workers)
    watcher.join()
    assert out[-1] == 0 and threading.active_count() == threads
    with ThreadPoolExecutor(1) as pool:  # another thread would wait for a lock left held
        assert pool.submit(rng.gennorm, 1.0).result(timeout=60) != 0


@pytest.mark.parametrize("name", ["gennorm", "levy_stable"])
def test_ctrl_c_stops_a_fit_inside_its_compiled_search(name, ctrl_c):
    data, thread = gf.default_rng(6).stable(1.2, size=5 * 10**6), threading.get_ident()

    def is_searching():
        frame = sys._current_frames()[thread]
        return "batch.run(" in linecache.getline(frame.f_code.co_filename, frame.f_lineno)

    watcher = interrupt_when(is_searching)
    with pytest.raises(KeyboardInterrupt) as caught:
        getattr(gf.stats, name).fit(data)
    watcher.join()
    assert traceback.extract_tb(caught.tb)[-1].filename.endswith("sample.pyx")
