"""The vector bit generator."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import ggdfast as gf

from laws import SAMPLERS, assert_distinct, assert_independent, assert_uniform, state_of
from scripted import scripted


@pytest.mark.parametrize(
    "seed", [0, [1, 2**70], np.random.SeedSequence(5, spawn_key=(3,), pool_size=8)]
)
def test_each_lane_is_numpys_sfc64(seed):
    words = gf.SFC64x8(seed).random_raw((1000, 8))
    parent = (
        pickle.loads(pickle.dumps(seed)) if hasattr(seed, "spawn") else np.random.SeedSequence(seed)
    )
    for lane, child in zip(words.T, parent.spawn(8), strict=True):
        assert_array_equal(lane, np.random.SFC64(child).random_raw(1000))


@pytest.mark.parametrize("name", SAMPLERS)
@pytest.mark.parametrize("skip", [0, 3])
def test_blocks_get_the_words_of_single_calls(name, skip):
    lanes, words = gf.SFC64x8(1), gf.SFC64x8(1).random_raw(100_000)[skip:]
    lanes.random_raw(skip)
    one_by_one = scripted(words.tolist())
    assert_array_equal(
        SAMPLERS[name](gf.Generator(lanes), size=4001), SAMPLERS[name](one_by_one, size=4001)
    )
    assert lanes.random_raw() == words[one_by_one.bit_generator.taken]


def test_with_numpys_generator():
    words = gf.SFC64x8(1).random_raw(10)
    assert_array_equal(np.random.Generator(gf.SFC64x8(1)).random(10), (words >> 11) / 2**53)
    halves = np.random.Generator(gf.SFC64x8(1)).integers(2**32, size=20, dtype=np.uint32)
    assert_array_equal(halves, words.astype("<u8").view("<u4"))


def test_lanes_and_children_are_uncorrelated_and_never_repeat():
    parent = gf.SFC64x8(2)
    words = np.hstack([source.random_raw((100_000, 8)) for source in (parent, *parent.spawn(2))])
    assert_distinct(words)
    u = words / 2**64
    assert_uniform(u)
    assert abs(np.corrcoef(u.T) - np.eye(24)).max() < 5 / np.sqrt(len(u))
    assert_independent(u.ravel()[:-1], u.ravel()[1:])


@pytest.mark.parametrize("halves", [0, 1, 5, 16])
def test_state_and_pickle(halves):
    source = gf.SFC64x8(3)
    np.random.Generator(source).integers(2**32, size=halves, dtype=np.uint32)
    assigned, unpickled = gf.SFC64x8(), pickle.loads(pickle.dumps(source))
    assigned.state = source.state
    draws = [
        np.random.Generator(each).random(30, np.float32) for each in (source, assigned, unpickled)
    ]
    assert_array_equal(draws[1:], [draws[0]] * 2)
    assert_array_equal(unpickled.spawn(1)[0].random_raw(3), source.spawn(1)[0].random_raw(3))


def test_malformed_states_change_nothing():
    rng, good = gf.Generator(gf.SFC64x8(4)), gf.SFC64x8(5).state
    lanes, before = good["state"]["lanes"], state_of(rng)
    changes = [{"bit_generator": "SFC64"}, {"version": 2}, {"has_uint32": 2}, {"uinteger": -1}]
    changes += [{"state": state} for state in (None, {}, lanes)]
    changes += [
        {"state": {**good["state"], **change}}
        for change in (
            {"lanes": lanes[:7]},
            {"lanes": lanes[:, :3]},
            {"lanes": lanes.astype(float)},
            {"lanes": lanes[[0] * 8]},
            {"pending": [1] * 8},
            {"pending": [2**64]},
        )
    ]
    for change in changes:
        with pytest.raises(ValueError, match="state"):
            rng.bit_generator.state = {**good, **change}
    with pytest.raises(TypeError, match="state"):
        rng.bit_generator.state = 7
    assert state_of(rng) == before
