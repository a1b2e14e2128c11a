"""Data with few distinct values: what stands in for a maximum, and what cannot be told."""

import numpy as np
import pytest
import pywt
import scipy.fft
import scipy.stats
from numpy.testing import assert_allclose
from scipy.stats import CensoredData

from ggdfast.stats import gennorm, halfgennorm, levy_stable, multivariate_gennorm, skew_gennorm

from profiles import fit_and_warning, highest_peak, likelihood


def pixel_differences(image, side, stride):
    """Some square blocks of the differences along the rows of a photograph."""
    steps, count = np.diff(getattr(pywt.data, image)().astype(float), prepend=0), 512 // side
    blocks = steps.reshape(count, side, count, side).swapaxes(1, 2).reshape(count**2, -1)
    return [block for block in blocks[1::stride] if np.ptp(block) and abs(block).min() < 2]


def test_rounded_normal_values_give_a_nearly_normal_law():
    x = np.random.default_rng(0).normal(0, 1, 1000).round()
    found, warning = fit_and_warning(levy_stable, x)
    normal = 2, 0, x.mean(), x.std() / np.sqrt(2)
    assert likelihood(levy_stable, found, x) >= likelihood(levy_stable, normal, x)
    assert_allclose(np.delete(found, 1), np.delete(normal, 1), atol=0.05)
    assert "tied at" in warning and "quick" not in warning


@pytest.mark.parametrize("image", ["camera", "ascent"])
@pytest.mark.parametrize("fixed", [{}, {"floc": 0}], ids=str)
def test_a_stable_fit_of_pixels_is_never_below_the_normal_law(fixed, image):
    searched = 0
    for x in pixel_differences(image, 16, 37):
        found, warning = fit_and_warning(levy_stable, x, **fixed)
        quick, _ = fit_and_warning(levy_stable, x, method="quantile", **fixed)
        normal = likelihood(scipy.stats.norm, scipy.stats.norm.fit(x, **fixed), x)
        least = max(normal, likelihood(levy_stable, quick, x))
        assert likelihood(levy_stable, found, x) >= least - 1e-3
        assert levy_stable.pdf(x, *found).max() < 100  # It has not collapsed.
        searched += "search found" in warning
    assert searched


@pytest.mark.parametrize("law", [gennorm, halfgennorm, skew_gennorm], ids=lambda law: law.name)
@pytest.mark.parametrize("image", ["camera", "ascent"])
def test_a_warned_fit_of_pixels_is_never_below_a_peak_of_the_profile(image, law):
    warned = 0
    for x in pixel_differences(image, 8, 97):
        x = abs(x) if law is halfgennorm else x
        found, warning = fit_and_warning(law, x, **({"fxi": 1} if law is skew_gennorm else {}))
        if warning:
            peak = highest_peak(x, half=law is halfgennorm, ripple=0.05)
            assert likelihood(law, found, x) >= peak - 1e-3
            warned += 1
    assert warned > 5


@pytest.mark.parametrize(
    ("law", "counts"),
    [(gennorm, [13, 48, 75, 55, 9]), (halfgennorm, [75, 103, 22])],
    ids=["gennorm", "halfgennorm"],
)
def test_a_peak_stands_in_for_a_uniform_law_that_wins_by_ties(law, counts):
    x = np.repeat(np.arange(len(counts)), counts)
    found, warning = fit_and_warning(law, x)
    assert "tied" in warning and "search found" in warning
    assert 0 <= likelihood(law, found, x) - highest_peak(x, half=law is halfgennorm) < 0.01


def test_a_multivariate_maximum_stands_in_only_if_it_beats_the_moments():
    law, searched = multivariate_gennorm, 0
    for x in np.random.default_rng(1).normal(0, 0.8, (12, 30, 2)).round():
        found, warning = fit_and_warning(law, x)
        if "search found" in warning:
            moments = x.mean(axis=0), np.cov(x.T, bias=True)
            rivals = [likelihood(law, (beta, *moments), x) for beta in np.geomspace(1, 20, 30)]
            assert likelihood(law, found, x) >= max(rivals)
            searched += 1
    assert searched


def test_tied_quartiles_are_named():
    rows = levy_stable.rvs(1.5, 0, size=(3, 1000), random_state=1)
    rows[1, :600] = 0
    with pytest.warns(RuntimeWarning, match="60% of the data are tied at 0") as caught:
        found = levy_stable.fit(rows[1], method="quantile")
    assert caught[0].filename == __file__
    assert_allclose(found, levy_stable.fit(np.unique(rows[1]), method="quantile"), rtol=1e-9)
    assert found == levy_stable._fitstart(rows[1])  # It gives no warning, as in SciPy.
    with pytest.warns(RuntimeWarning, match="tied at 0.* 1 of 3 samples"):
        levy_stable.fit(rows, axis=1, method="quantile")


@pytest.mark.parametrize(
    ("law", "counts", "fixed"),
    [
        (gennorm, [45, 3998, 53], {}),
        (gennorm, [45, 3998, 53], {"floc": 1}),
        (gennorm, [500, 3000, 500], {"floc": 1}),
        (gennorm, [3998, 98], {"f0": 2}),
        (halfgennorm, [3998, 98], {"floc": 0}),
        (skew_gennorm, [45, 3998, 53], {}),
        (skew_gennorm, [45, 3998, 53], {"f0": 4}),
        (levy_stable, [3998, 98], {}),
    ],
    ids=lambda value: getattr(value, "name", str(value)),
)
def test_too_few_bins_hide_the_shape(law, counts, fixed):
    values = np.arange(len(counts))
    x = values.repeat(counts)
    with pytest.warns(RuntimeWarning, match="rounding hides the shape") as caught:
        found, cov = law.fit(x, resolution=1, cov=True, **fixed)
    assert caught[0].filename == __file__
    assert np.isnan(cov[-1, -1])
    # The law still gives each bin its share, as no other could do better.
    shares = np.divide(counts, len(x))
    shares = (shares + shares[::-1]) / 2 if fixed == {"floc": 1} else shares
    masses = np.diff(law.cdf(values[:, None] + [-0.5, 0.5], *found))[:, 0]
    assert counts @ np.log(masses / shares) > -0.1
    with pytest.warns(RuntimeWarning, match="hides the shape"):
        law.fit(CensoredData.interval_censored(x - 0.5, x + 0.5), **fixed)


def test_empty_bins_can_tell_the_shape():
    # A heavier tail would have put values beyond the three bins.
    x = np.repeat([-1, 0, 1], [450, 3000, 530])
    assert levy_stable.fit(x, resolution=1)[0] == 2


@pytest.mark.parametrize("fixed", [{}, {"floc": 0}], ids=str)
def test_a_band_of_a_jpeg_warns_if_its_profile_is_flat(fixed):
    blocks = pywt.data.camera().reshape(64, 8, 64, 8).swapaxes(1, 2).reshape(-1, 8, 8)
    bands = scipy.fft.dctn(blocks, axes=(1, 2), norm="ortho").reshape(-1, 64).T[1:]
    hidden = []
    for x in (x for x in (bands / 60).round() if np.ptp(x)):
        values, counts = np.unique(x, return_counts=True)
        found, warning = fit_and_warning(gennorm, x, resolution=1, **fixed)
        rival, _ = fit_and_warning(gennorm, x, resolution=1, f0=2 * min(found[0], 10), **fixed)
        ends = values[:, None] + [-0.5, 0.5]
        own, other = (np.diff(scipy.stats.gennorm.cdf(ends, *law)) for law in (found, rival))
        with np.errstate(divide="ignore"):
            loss = counts @ np.log(own / other)[:, 0]
        hidden.append("hides the shape" in warning)
        assert loss < 0.2 if hidden[-1] else loss > 0.05 or warning
    assert 5 < sum(hidden) < len(hidden) - 5


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("scale", [3, 30])
def test_a_short_side_within_one_bin_gives_the_bound_of_xi(scale, side):
    x = side * np.random.default_rng(1).exponential(scale, 1000).round()
    with pytest.warns(RuntimeWarning, match="one side of their mode"):
        beta, xi, _, width = skew_gennorm.fit(x, resolution=1)
    assert xi == 1000.0**side
    half = halfgennorm.fit(abs(x), resolution=1)
    assert_allclose([beta, 1000 * width], half[::2], rtol=0.01)
