"""Draws on PCG64, PCG64DXSM and MT19937 take their words from a replica, in blocks."""

import contextlib
import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ggdfast as gf
from ggdfast._kernels.draws import recognise

from alarms import every_few_milliseconds
from laws import SAMPLERS, assert_distinct, state_of
from sweeps import grid

KINDS = [np.random.PCG64, np.random.PCG64DXSM, np.random.MT19937]
every_kind = pytest.mark.parametrize("kind", KINDS)


@contextlib.contextmanager
def without_replica(kind):
    """As if NumPy had changed this kind's private state, so that it is called for each word."""
    assert not recognise(KINDS.index(kind), np.random.SFC64)
    try:
        yield
    finally:
        assert recognise(KINDS.index(kind), kind)


def twins(kind, half_words=0):
    rngs = [gf.Generator(kind(1)) for _ in range(2)]
    for rng in rngs:
        rng.random(half_words, np.float32)
    return rngs


def assert_same_state(first, second):
    np.testing.assert_equal(first.bit_generator.state, second.bit_generator.state)


@grid(name=list(SAMPLERS), half_words=[0, 1, 2, 623], kind=KINDS, one_in=3)
def test_same_values_and_state_as_through_the_c_interface(name, half_words, kind):
    fast, plain = twins(kind, half_words)
    sizes = 1, 7, 15, 16, 47, 48, 20_001
    with without_replica(kind):
        wanted = [(SAMPLERS[name](plain, size=size), state_of(plain)) for size in sizes]
    for size, (values, state) in zip(sizes, wanted, strict=True):
        assert_array_equal(SAMPLERS[name](fast, size=size), values)
        assert state_of(fast) == state


@every_kind
def test_every_length_and_position(kind):
    """One word a value, so the draws end on each lane, and at each place in MT19937's key."""
    fast, plain = twins(kind)
    for size in range(700):
        fast.gennorm(2, size=size, method="inverse")
        plain.integers(2**64, size=size, dtype=np.uint64)
        assert_same_state(fast, plain)
        assert fast.random(dtype=np.float32) == plain.random(dtype=np.float32)


def test_a_class_whose_words_differ_from_the_replicas_is_not_recognised():
    """PCG64DXSM has the layout of PCG64, so only the trial fill can tell them apart."""
    try:
        assert not recognise(0, np.random.PCG64DXSM)
        assert not recognise(0, np.random.MT19937) and not recognise(2, np.random.Philox)
    finally:
        assert recognise(0, np.random.PCG64) and recognise(2, np.random.MT19937)


def test_a_random_state_keeps_its_spare_normal():
    shared, alone = np.random.RandomState(2), np.random.RandomState(2)
    assert shared.standard_normal() == alone.standard_normal()
    gf.stats.gennorm.rvs(1.5, size=10**5, random_state=shared)
    assert shared.standard_normal() == alone.standard_normal()


@every_kind
def test_threads_that_mix_our_draws_with_numpys_neither_repeat_nor_lose_a_word(kind):
    shared, alone = twins(kind)

    def draw(k):
        if k % 3 == 0:
            return shared.integers(2**64, size=1000, dtype=np.uint64)[:0]
        return shared.gennorm(2, size=[5, 30_000][k % 3 - 1], method="inverse")

    with ThreadPoolExecutor(6) as pool:
        x = np.concatenate(list(pool.map(draw, range(150))))
    every = alone.gennorm(2, size=len(x) + 50 * 1000, method="inverse")
    assert_distinct(x)
    every.sort()
    assert_array_equal(every[np.searchsorted(every, np.sort(x))], np.sort(x))
    assert_same_state(shared, alone)


@every_kind
@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
def test_after_ctrl_c_the_stream_goes_on_where_the_values_end(kind):
    rng, out = gf.Generator(kind(3)), np.zeros(10**8, np.float32)

    def interrupt(*_):
        if out[0]:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    with every_few_milliseconds(interrupt), pytest.raises(KeyboardInterrupt):
        rng.stable(1.5, out=out, method="cms")
    drawn, fresh = np.count_nonzero(out), gf.Generator(kind(3))
    assert 0 < drawn < len(out)
    assert fresh.stable(1.5, size=drawn, dtype=np.float32, method="cms")[-1] == out[drawn - 1]
    assert state_of(rng) == state_of(fresh)


def test_a_subclass_that_overrides_its_capsule_and_its_lock():
    class Borrowing(np.random.PCG64):
        lender = np.random.Philox(1)
        capsule = property(lambda self: self.lender.capsule)
        lock = property(lambda self: taken.append(True) or self.lender.lock)

    taken = []
    rng, plain = gf.Generator(Borrowing(2)), gf.Generator(np.random.Philox(1))
    taken.clear()
    assert_array_equal(rng.gennorm(1.5, size=50), plain.gennorm(1.5, size=50))
    assert taken and rng.normal() == plain.normal()
