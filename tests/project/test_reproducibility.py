"""Pinned streams, equal bits at every SIMD level, and what earlier releases stored."""

import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ggdfast as gf
from ggdfast._kernels import LEVELS, usable_levels

import released_streams
import streams

DATA = Path(__file__).parents[1] / "data"


@pytest.mark.parametrize("level", LEVELS)
def test_every_level_gives_the_pinned_bits(level):
    """After a deliberate change: python tests/support/streams.py > tests/data/streams.json"""
    if level not in usable_levels():
        pytest.skip(f"{level} does not run here")
    command = [sys.executable, streams.__file__]
    result = json.loads(subprocess.check_output(command, env={**os.environ, "GGDFAST_SIMD": level}))
    assert result["level"] == level
    assert result["digests"] == json.loads((DATA / "streams.json").read_text())["digests"]


def test_named_methods_keep_their_released_streams():
    assert released_streams.digests() == json.loads((DATA / "released_streams.json").read_text())


def stored(name, version="0.1.0"):
    """These files were written by that version. Never write them again: add new ones."""
    return pickle.loads((DATA / "pickles" / f"{name}-{version}.pickle").read_bytes())


def test_stored_generator():
    rng, wanted = stored("generator"), np.random.PCG64(1).advance(5)
    assert type(rng) is gf.Generator and rng.bit_generator.state == wanted.state
    assert rng.spawn(1)[0].random() == np.random.default_rng(1).spawn(1)[0].random()


def test_stored_sfc64x8_and_its_state():
    fresh, from_state = gf.SFC64x8(2), gf.SFC64x8()
    np.random.Generator(fresh).random(7, np.float32)
    from_state.state = stored("sfc64x8-state")
    wanted = np.random.Generator(fresh).random(40, np.float32)
    for source in (stored("sfc64x8"), from_state):
        assert type(source) is gf.SFC64x8
        assert_array_equal(np.random.Generator(source).random(40, np.float32), wanted)


def test_stored_distributions():
    normal, half, levy, vector = stored("frozen")
    assert_allclose([normal.mean(), normal.var(), half.mean()], [1, 4.5, 2])
    assert (levy.parameterization, levy.support()) == ("S0", (-2, np.inf))
    assert_allclose(vector.cov, [[1, 0.5], [0.5, 2]])
    for law in (normal, half, levy, vector):
        assert law.random_state.random() == np.random.default_rng(3).random()


def test_stored_skewed_law_and_laws_that_a_user_changed():
    skewed, noted, renamed = stored("frozen", "0.2.0")
    assert_allclose([skewed.mean(), skewed.cdf(3), noted.var()], [4.5, 0.2, 4.5])
    assert (noted.unit, renamed.dist.name) == ("volt", "losses")
    assert (renamed.parameterization, renamed.support()) == ("S0", (0, np.inf))
    for law in (skewed, noted, renamed):
        assert law.random_state.random() == np.random.default_rng(3).random()


def test_a_newer_format_is_refused():
    restore, (_, *rest) = gf.stats.gennorm(2).__reduce__()
    with pytest.raises(ValueError, match="newer ggdfast"):
        restore(99, *rest)
