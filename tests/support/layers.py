"""What the tests of the banded and the stable ziggurat share."""

import subprocess
import sys
from typing import NamedTuple

import numpy as np
from numpy.testing import assert_allclose

import ggdfast as gf

from scripted import word_for


class Layers(NamedTuple):
    side: np.ndarray
    width: np.ndarray
    share: np.ndarray  # of the width that is core
    bottom: np.ndarray


def unpack(table):
    """The layers that are in use."""
    entry = np.array(table["entry"], np.uint64)
    used = entry != 0
    width = (entry[used] >> 32 << 32).view(float)
    share = (entry[used] & 0xFFFFFFFF) / 2**32
    return Layers((width < 0).astype(int), abs(width), share, np.array(table["bottom"])[used])


def layer_word(layer, position, sign=1):
    return word_for(position) >> 12 << 12 | (sign < 0) << 11 | int(layer)


def assert_layers_bound(table, log_density, log_peak, most_unused=8):
    """The layers of each side cover the density without a gap, and their cores lie under it."""
    layers = unpack(table)
    assert len(layers.width) >= len(table["entry"]) - most_unused
    for side, base in enumerate(table["base"]):
        _, width, share, bottom = (field[layers.side == side] for field in layers)
        top = bottom + table["area"] / width
        assert bottom[0] == 0 and np.log(top[-1]) >= log_peak
        assert_allclose(bottom[1:], top[:-1], rtol=1e-15)
        assert (width[0] - base["edge"]) * top[0] >= base["tail_area"]
        short = np.flatnonzero(width < base["edge"])  # the others reach the tail's envelope
        assert (log_density(side, width[short]) <= np.log(bottom[short])).all()
        cored = share > 0
        assert (share * width <= base["edge"]).all() and (np.log(top[cored]) <= log_peak).all()
        assert (log_density(side, (share * width)[cored]) >= np.log(top[cored])).all()


RACE = """
import sys
from concurrent.futures import ThreadPoolExecutor
import numpy as np, ggdfast as gf
shapes = np.frombuffer(sys.stdin.buffer.read())
def draw(_):
    return getattr(gf.default_rng(int(sys.argv[2])), sys.argv[1])(shapes)
with ThreadPoolExecutor(8) as pool:
    print(*{x.sum().hex() for x in pool.map(draw, range(8))})
"""


def assert_any_builder_gives_these_values(sampler, shapes, seed):
    """A new process has no tables, and eight threads race for each."""
    wanted = getattr(gf.default_rng(seed), sampler)(shapes).sum().hex()
    command = [sys.executable, "-c", RACE, sampler, str(seed)]
    assert subprocess.check_output(command, input=shapes.tobytes()).decode().split() == [wanted]
