"""Standard errors under censoring: 95% intervals cover about that often, or the error is NaN."""

from itertools import starmap

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.stats import CensoredData

from ggdfast.stats import gennorm, halfgennorm, levy_stable, skew_gennorm

from profiles import fit_and_warning
from sweeps import long


def fit_once(law, shapes, kind, share, rng):
    """Fit 1,000 values of which a share is censored, or which are binned in a share of the IQR."""
    frozen = law(*shapes)
    x = frozen.rvs(1000, random_state=rng)
    if kind == "exact":
        return fit_and_warning(law, x, cov=True)[0]
    if kind == "binned":
        step = share * (frozen.ppf(0.75) - frozen.ppf(0.25))
        x = step * (np.round(x / step - 0.2) + 0.2)
        return fit_and_warning(law, x, resolution=step, cov=True)[0]
    if kind == "left":
        limit = frozen.ppf(share)
        data = CensoredData.left_censored(np.maximum(x, limit), x < limit)
    else:
        limit = frozen.ppf(rng.random(1000) ** share) if kind == "random" else frozen.isf(share)
        data = CensoredData.right_censored(np.minimum(x, limit), x > limit)
    return fit_and_warning(law, data, cov=True)[0]


def coverage(law, shapes, kind, share, count):
    """For each parameter that has an error in most fits, the share of intervals that cover."""
    rng = np.random.default_rng(0)
    found, cov = zip(*(fit_once(law, shapes, kind, share, rng) for _ in range(count)), strict=True)
    errors = np.sqrt(np.einsum("kii->ki", cov))
    given = np.isfinite(errors).sum(axis=0)
    hits = (abs(np.subtract(found, [*shapes, 0, 1])) < 1.96 * errors).sum(axis=0)
    return (hits / np.maximum(given, 1))[given > count / 2]


@pytest.mark.parametrize(
    ("law", "shapes", "kind", "share", "errors"),
    [
        (halfgennorm, [1.5], "left", 0.3, 3),
        (halfgennorm, [1.5], "binned", 0.3, 3),
        (skew_gennorm, [0.8, 3], "exact", 0, 4),
        *starmap(
            long,
            [
                (gennorm, [0.6], "right", 0.01, 3),
                (gennorm, [0.3], "binned", 1, 3),
                (gennorm, [0.3], "right", 0.01, 2),
                (gennorm, [0.6], "left", 0.6, 3),
                (gennorm, [1], "random", 0.5, 3),
                (gennorm, [4], "left", 0.3, 3),
                (halfgennorm, [1.5], "left", 0.003, 2),
                (halfgennorm, [1.5], "random", 0.5, 2),
                (skew_gennorm, [0.8, 1.3], "right", 0.01, 4),
                (skew_gennorm, [2, 1.3], "right", 0.1, 4),
                (skew_gennorm, [0.8, 1.3], "binned", 0.3, 4),
                (skew_gennorm, [1, 5], "exact", 0, 4),
                (skew_gennorm, [2, 1.3], "left", 0.05, 4),
                (levy_stable, [1.85, 0], "exact", 0, 4),
                (levy_stable, [1.5, 0.3], "right", 0.1, 4),
                (levy_stable, [0.6, -0.4], "random", 0.5, 4),
                (levy_stable, [1.5, 0.3], "binned", 0.3, 4),
            ],
        ),
    ],
    ids=lambda value: getattr(value, "name", str(value)),
)
def test_intervals_cover(law, shapes, kind, share, errors, request):
    count = 2500 if request.node.get_closest_marker("long") else 800
    covered = coverage(law, shapes, kind, share, count)
    assert len(covered) == errors
    assert (abs(covered - 0.95) <= 0.03).all(), covered  # Of 800 fits, 3.9 standard errors.


@pytest.mark.parametrize(("law", "shapes"), [(gennorm, [0.6]), (skew_gennorm, [0.8, 1.3])])
def test_light_censoring_leaves_the_error_of_a_cusp_as_it_is(law, shapes):
    for seed in range(10):
        x = np.sort(law.rvs(*shapes, size=1000, random_state=seed))
        _, cov = law.fit(CensoredData(x[:990], right=np.full(10, x[990])), cov=True)
        assert 0.7 < np.sqrt(cov[-2, -2] / law.fit(x, cov=True)[1][-2, -2]) < 1.4


def test_the_interval_of_a_very_uncertain_scale_covers():
    found, cov = gennorm.fit(gennorm.rvs(0.2, size=(800, 1000), random_state=1), axis=1, cov=True)
    assert abs(np.mean(abs(found[2] - 1) < 1.96 * np.sqrt(cov[:, 2, 2])) - 0.95) <= 0.03


@pytest.mark.parametrize(
    ("law", "shapes", "kind", "share", "is_nan"),
    [
        (skew_gennorm, [2, 1.3], "left", 0.3, [True] * 4),
        (skew_gennorm, [1, 10], "exact", 0, [True] * 4),
        (levy_stable, [1.5, 0.3], "left", 0.3, [True] * 4),
        (levy_stable, [1.5, 0.97], "exact", 0, [False, True, False, False]),
        (levy_stable, [1.98, 0], "exact", 0, [True, True, False, False]),
        (levy_stable, [0.6, -0.4], "right", 0.3, [True] * 4),
        (halfgennorm, [1.5], "left", 0.003, [False, True, False]),
        (gennorm, [0.3], "right", 0.1, [False, True, False]),
    ],
)
def test_an_error_that_is_not_normal_is_nan(law, shapes, kind, share, is_nan):
    found, cov = fit_once(law, shapes, kind, share, np.random.default_rng(0))
    assert abs(found[0] / shapes[0] - 1) < 0.3
    assert_array_equal(np.isnan(cov.diagonal()), is_nan)


def test_a_mode_that_censoring_hides_gets_no_error():
    # By chance, the fit often puts the mode well inside the exact values.
    rng = np.random.default_rng(0)
    for _ in range(40):
        assert np.isnan(fit_once(skew_gennorm, [2, 5], "left", 0.12, rng)[1]).all()
