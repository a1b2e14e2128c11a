"""The multivariate fit of light-tailed data with few points for their dimension."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ggdfast.stats import multivariate_gennorm

from profiles import fit_and_warning


@pytest.mark.parametrize(("count", "dim"), [(600, 60), (800, 30), (110, 10), (12, 10)])
@pytest.mark.parametrize("fixed", [[], ["fix_beta"], ["fix_mean"]], ids=str)
def test_the_fit_solves_the_likelihood_equations(count, dim, fixed):
    truth = {"fix_beta": 20, "fix_mean": np.arange(dim)}
    x = multivariate_gennorm.rvs(*truth.values(), np.eye(dim) + 0.5, size=count, random_state=1)
    options = {name: truth[name] for name in fixed}
    (beta, mean, cov), warning = fit_and_warning(multivariate_gennorm, x, **options)
    assert "converged" not in warning
    white = np.linalg.solve(np.linalg.cholesky(cov), (x - mean).T).T
    radii = np.linalg.norm(white, axis=1)
    weights = (radii / radii.max()) ** (beta - 2)
    second = (white.T * weights) @ white
    assert_allclose(dim * second / second.trace(), np.eye(dim), atol=1e-3)
    if "fix_mean" not in fixed:
        assert_allclose(weights @ white / weights.sum(), 0, atol=1e-3)
