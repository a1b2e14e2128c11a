"""The limit that the recipe for the Gumbel copula states."""

import numpy as np
import pytest

import ggdfast as gf


@pytest.mark.parametrize("theta", [30, 100, 200])
def test_how_often_the_shared_value_overflows(theta):
    count = 200_000
    overflows = np.isinf(gf.default_rng(4).positive_stable(1 / theta, size=count)).sum()
    wanted = count * np.exp(-710 / theta)
    assert abs(overflows - wanted) <= 4 * np.sqrt(wanted)
