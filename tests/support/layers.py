"""What the tests of the banded and the stable ziggurat share."""

from typing import NamedTuple

import numpy as np
from numpy.testing import assert_allclose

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


def assert_layers_bound(table, log_density, log_peak):
    """The layers of each side cover the density without a gap, and their cores lie under it."""
    layers = unpack(table)
    assert len(layers.width) >= len(table["entry"]) - 8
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
