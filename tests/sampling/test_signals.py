"""Signal handlers that use the generator in the middle of a long draw."""

import bisect
import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ggdfast as gf

from alarms import every_few_milliseconds
from laws import state_of

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
KINDS = [np.random.PCG64, np.random.PCG64DXSM, np.random.MT19937, np.random.Philox, gf.SFC64x8]


def draw_until_handled(rng, handle):
    """Run `handle` once in the middle of a draw. Returns the values, and how many came before."""
    out, before, handled = np.zeros(10**8, np.float32), [], []

    def handler(*_):
        if out[0] and not before:
            before.append(None)  # A further signal may arrive while this one is handled.
            before[0] = bisect.bisect_left(out, True, key=lambda x: x == 0)
            handle()
            handled.append(True)
        elif handled and out[before[0]]:
            handled.clear()
            raise TimeoutError

    with every_few_milliseconds(handler), pytest.raises(TimeoutError):
        rng.stable(1.5, out=out, method="cms")
    return out, before[0]


@pytest.mark.parametrize("kind", KINDS)
def test_a_handler_sees_the_current_state_and_takes_the_next_values(kind):
    rng, seen = gf.Generator(kind(1)), []
    out, before = draw_until_handled(
        rng, lambda: seen.extend([state_of(rng), rng.stable(1.5, size=9, method="cms")])
    )
    alone = gf.Generator(kind(1))
    alone.stable(1.5, size=before, dtype=np.float32, method="cms")
    assert seen[0] == state_of(alone)
    assert_array_equal(seen[1], alone.stable(1.5, size=9, method="cms"))
    assert_array_equal(out[before:][:9], alone.stable(1.5, size=9, dtype="f", method="cms"))


def test_a_handler_runs_with_the_lock_free():
    rng, free = gf.default_rng(1), []
    lock = rng.bit_generator.lock

    def is_free():  # asked on another thread, since the lock may be re-entrant
        return lock.acquire(blocking=False) and not lock.release()

    with ThreadPoolExecutor(1) as pool:
        draw_until_handled(rng, lambda: free.append(pool.submit(is_free).result()))
    assert free == [True]


def test_a_draw_of_slow_values_does_not_hold_a_signal_back():
    """A value takes some ten microseconds, and a chunk of them about as long as a turn."""
    out = np.zeros(10**7)

    def handler(*_):
        if out[0]:
            raise TimeoutError

    with every_few_milliseconds(handler), pytest.raises(TimeoutError):
        gf.default_rng(1).truncated_stable(2, 0, 60, np.inf, out=out)
    assert np.count_nonzero(out) < 64 * 2048
