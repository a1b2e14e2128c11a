"""The multivariate fit at the ends of the range of a double."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ggdfast.stats import multivariate_gennorm

POINTS = np.random.default_rng(0).normal(size=(200, 2))


@pytest.mark.parametrize("units", [[1e-170, 1e-170], [1, 1e-170], [1e-158, 1], [1e-170]], ids=str)
def test_a_covariance_that_underflows_is_refused(units):
    with pytest.raises(ValueError, match="x must be scaled up"):
        multivariate_gennorm.fit(POINTS[:, : len(units)] * units)


def test_the_smallest_covariances_keep_their_digits():
    wanted = 1e-300 * multivariate_gennorm.fit(POINTS)[2]
    assert_allclose(multivariate_gennorm.fit(1e-150 * POINTS)[2], wanted, rtol=1e-5)
