"""The derivatives of the incomplete gamma function that ggdfast.torch uses, against mpmath."""

import mpmath as mp
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from ggdfast import special
from ggdfast._gradients.gamma import gammainc_gradient

from oracles import gamma_density, gamma_tail


def test_against_mpmath():
    rng = np.random.default_rng(34)
    a, mass = 10 ** rng.uniform(-8, 10, 80), 10 ** -(10 ** rng.uniform(-0.5, 2.3, 80))
    x = np.where(rng.random(80) < 0.5, special.gammaincinv(a, mass), special.gammainccinv(a, mass))
    x = np.maximum(x, 1e-200)
    for shape, point, *got in zip(a, x, *gammainc_gradient(a, x), strict=True):
        with mp.workdps(45):
            value, change, _ = gamma_tail(shape, point, False)
            exact = -value * change / shape, gamma_density(mp.mpf(shape), mp.mpf(point)) / point
        assert_allclose(got, np.array(exact, float), rtol=1e-8)


def test_edges():
    a = np.array([0.5, 1, 2, 1000, 2, 1000, 2, 0, -1, 2, np.nan, np.inf])
    x = np.array([0, 0, 0, 0, np.inf, np.inf, 1e300, 1, 1, -1, 1, 1])
    by_a, by_x = gammainc_gradient(a, x)
    assert_array_equal(by_a, [0] * 7 + [np.nan] * 5)
    assert_array_equal(by_x, [np.inf, 1] + [0] * 5 + [np.nan] * 5)
