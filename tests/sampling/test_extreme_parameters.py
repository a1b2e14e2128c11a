"""Parameters at which a step leaves the range of a double, although the result does not."""

import numpy as np
import scipy.stats
from numpy.testing import assert_allclose

import ggdfast as gf


def test_a_tilted_law_of_tiny_alpha_is_a_gamma_law():
    x = gf.default_rng(1).positive_stable(1e-31, 2e31, 1.0, size=20_000)
    assert scipy.stats.kstest(x, scipy.stats.gamma(2).cdf).pvalue > 1e-3


def test_a_tiny_tilt_of_values_that_overflow():
    """At alpha = 1/2, tilt * X is inverse Gaussian, with the mean 1/2 and the shape 1/2."""
    x = gf.default_rng(2).positive_stable(0.5, 1e154, 1e-308, size=100_000)
    wanted = scipy.stats.invgauss(1.0, scale=0.5).sf(1e-308 * np.finfo(float).max)
    assert_allclose(np.isinf(x).mean(), wanted, rtol=0.08)
    assert (gf.default_rng(2).positive_stable(0.5, 1e155, 1e-310, size=100) > 1e300).all()


def test_a_tiny_scatter_brings_a_huge_radius_into_range():
    small, smaller = (
        gf.default_rng(3).multivariate_gennorm(0.008, [0, 0], size=5000, scatter=s * np.eye(2))
        for s in (1.0, 1e-200)
    )
    finite = np.isfinite(small)
    assert not finite.all() and np.isfinite(smaller).all()
    assert_allclose(smaller[finite], 1e-100 * small[finite], rtol=1e-12)
