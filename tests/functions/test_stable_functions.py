"""The functions of levy_stable; tests/functions/test_reference_values.py has the hard cases."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

from ggdfast.stats import levy_stable

from arguments import OF_POINT
from laws import assert_law
from sweeps import grid

alphas = st.floats(0.1, 2) | st.sampled_from([1.0, 2.0, 1 - 1e-15, 1 + 1e-9, 2 - 1e-15])
betas = st.floats(-1, 1) | st.sampled_from([-1.0, 0.0, 1.0])


@pytest.fixture
def s0(monkeypatch):
    monkeypatch.setattr(levy_stable, "parameterization", "S0")


CLOSED_FORMS = {
    "Gauss": (2, 0.5, stats.norm(0, 2**0.5), np.append(np.linspace(-50, 50, 501), [1e4, -1e100])),
    "Cauchy": (1, 0, stats.cauchy(), np.sinh(np.linspace(-300, 300, 2001))),
    "Levy": (0.5, 1, stats.levy(), np.geomspace(1e-3, 1e100, 2000)),
    "Landau": (1, 1, stats.landau(), np.sinh(np.linspace(-2.2, 60, 2000))),
}


@pytest.mark.parametrize("route", ["direct", "table"])
@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name, route):
    alpha, beta, law, x = CLOSED_FORMS[name]

    def evaluate(function, points):
        method = getattr(levy_stable, function)
        if route == "direct":  # No table pays for a single point.
            return [method(point, alpha, beta) for point in points]
        return method(np.repeat(points, 200), alpha, beta)[::200]

    for function in OF_POINT if name == "Gauss" else ["pdf", "cdf", "sf"]:
        assert_allclose(evaluate(function, x), getattr(law, function)(x), 1e-10, 1e-300)
    p = np.append(np.geomspace(1e-100, 0.5, 200), 0.5 - np.geomspace(1e-15, 0.1, 20))
    for function in ("ppf", "isf"):
        assert_allclose(evaluate(function, p), getattr(law, function)(p), rtol=1e-10, atol=5e-16)


def test_symmetric_quantiles_keep_their_digits_next_to_the_median():
    p = 0.5 + np.geomspace(2e-16, 0.1, 50)
    assert_allclose(levy_stable.ppf(p, 1, 0), np.tan(np.pi * (p - 0.5)), rtol=1e-11)
    assert levy_stable.median(0.7, 0) == 0


def nolan(name):
    path = Path(stats.__file__).parent / f"tests/data/levy_stable/stable-{name}-sample-data.npy"
    if not path.exists():
        pytest.skip("this SciPy ships no test data")
    return np.load(path)


def test_nolans_densities():
    x, density, alpha, beta, _ = nolan("Z1-pdf").T
    assert_allclose(levy_stable.pdf(x, alpha, beta), density, rtol=3e-9)  # its own accuracy


def test_nolans_probabilities():
    x, probability, alpha, beta, percentile = nolan("Z1-cdf").T
    agrees = np.isclose(levy_stable.cdf(x, alpha, beta), probability, rtol=1e-9, atol=0)
    known_wrong = (alpha == 1) & (abs(beta) <= 0.3) & np.isin(percentile, [0.01, 0.99])
    assert agrees[~known_wrong].all()
    assert (~agrees).sum() == 6


def test_nolans_locations_and_scales():
    for row in nolan("loc-scale"):
        law = levy_stable(row["alpha"], row["beta"], row["delta"], row["gamma"])
        law.parameterization = f"S{row['param']}"
        assert_allclose([law.pdf(row["x"]), law.cdf(row["x"])], [row["pdf"], row["cdf"]], rtol=1e-5)


@given(alphas, betas, st.floats(1e-300, 1 - 1e-16) | st.floats(-690, -1).map(np.exp))
def test_quantiles_invert_the_cdf(alpha, beta, p):
    law = levy_stable(alpha, beta)
    law.parameterization = "S0" if alpha > 0.8 else "S1"
    x = law.ppf(p)
    margin = 1e-10 * abs(x) + 1e-300
    if np.isfinite(x):
        assert law.cdf(x - margin) <= p * (1 + 1e-10) and law.cdf(x + margin) >= p * (1 - 1e-10)
    else:
        assert law.cdf(-1.7e308) > p


@given(
    st.floats(0, 2, exclude_min=True) | alphas, betas, st.floats(allow_nan=False) | st.floats(-9, 9)
)
def test_any_valid_input_gives_a_consistent_result(alpha, beta, x):
    law = levy_stable(alpha, beta)
    for law.parameterization in ("S0", "S1"):
        with np.errstate(all="raise"):
            assert law.pdf(x) >= 0 and abs(law.cdf(x) + law.sf(x) - 1) < 1e-15
            assert law.ppf(0.2) <= law.ppf(0.7)
    assert_allclose(levy_stable.cdf(x, alpha, beta), levy_stable.sf(-x, alpha, -beta), rtol=1e-12)


@grid(
    alpha=[0.1, 0.45, 0.79, 0.8, 0.93, 1, 1.02, 1.5, 1.99, 2 - 1e-13],
    beta=[-1, -0.99, 0, 0.4],
    one_in=2,
)
def test_tables_agree_with_direct_values(alpha, beta):
    law = levy_stable(alpha, beta)
    law.parameterization = "S0" if alpha > 0.85 else "S1"
    p = np.append(np.random.default_rng(1).random(20_000), np.geomspace(1e-25, 1, 20_000))
    p[::2] = 1 - np.maximum(p[::2], 1e-16)
    x = law.ppf(p)
    for name, points in (("ppf", p), ("pdf", x), ("cdf", x), ("logsf", x)):
        function = getattr(law, name)
        # An unfrozen call on one point uses no table, and shares no nodes with other points.
        direct = [getattr(law.dist, name)(point, alpha, beta) for point in points[::67]]
        slack = 1e-12 if name == "ppf" and alpha > 0.5 else 1e-300
        assert_allclose(function(points)[::67], direct, rtol=5e-11, atol=slack, equal_nan=False)


@pytest.mark.parametrize("form", ["S0", "S1"])
def test_methods_agree_at_alpha_one(form, monkeypatch):
    monkeypatch.setattr(levy_stable, "parameterization", form)
    law, shift = levy_stable(1, 1, loc=1, scale=3), 6 / np.pi * np.log(3) * (form == "S1")
    assert_allclose(law.cdf(2), stats.landau.cdf(2, 1 + shift, 3), rtol=1e-11)
    assert_allclose([law.cdf(2) + law.sf(2), law.ppf(law.cdf(2)), law.isf(law.sf(2))], [1, 2, 2])
    assert_allclose(integrate.quad(law.pdf, -3, 2)[0], law.cdf(2) - law.cdf(-3))
    assert_allclose([law.median(), *law.interval(0.5)], law.ppf([0.5, 0.25, 0.75]))
    assert_allclose(levy_stable.nnlf((1, 1, 1, 3), [2.0]), -law.logpdf(2))
    assert_law(law.rvs(10**5, random_state=1), law.ppf)


def test_support_and_moments_in_s1():
    assert levy_stable.support(0.5, 1, loc=2) == (2, np.inf)
    assert levy_stable.support(0.5, -1) == (-np.inf, 0)
    assert levy_stable.support(1, 1) == levy_stable.support(0.5, 0.99) == (-np.inf, np.inf)
    assert levy_stable.stats(2, 0.3, 1, 3, moments="mvsk") == (1, 18, 0, 0)
    assert_array_equal(levy_stable.stats([1, 1.5], 0.5, 1), [[np.nan, 1], [np.inf, np.inf]])
    assert levy_stable.moment(6, 2, 0) == 120
    assert_allclose(levy_stable.entropy(1, 0, scale=2), np.log(8 * np.pi), rtol=1e-7)


def test_support_and_moments_in_s0(s0):
    assert levy_stable.support(0.5, 1) == (-1, np.inf)
    assert_allclose(levy_stable.mean(1.5, 0.5, 1, 2), 2)
    assert levy_stable.pdf(-1.5, 0.5, 1) == levy_stable.cdf(-1, 0.5, 1) == 0


def test_frozen_law_keeps_its_parameterization(monkeypatch):
    first = levy_stable(1.5, 0.5)
    monkeypatch.setattr(levy_stable, "parameterization", "S0")
    second = pickle.loads(pickle.dumps(levy_stable(1.5, 0.5)))
    assert (first.parameterization, second.parameterization) == ("S1", "S0")
    assert_allclose(first.cdf(0.0), second.cdf(0.5))
    with pytest.raises(ValueError, match="parameterization"):
        levy_stable.parameterization = "S2"


@pytest.mark.parametrize("name", [*OF_POINT, "ppf", "isf"])
def test_nan_outside_the_domain(name):
    function = getattr(levy_stable, name)
    assert np.isnan(function(0.5, [0, 2.1, 1, 1, np.nan], [0, 0, 1.1, np.nan, 0])).all()
    assert np.isnan([function(0.5, 1, 0, scale=0), function(np.nan, 1, 0)]).all()


def test_quantiles_where_the_gaussian_bulk_meets_the_power_tail():
    alpha = [1.999999999944954, 1.9999882625550622, 1.999875414701668]
    beta = [0.31785097544016483, -1.0, 0.40505825145258045]
    p = [4.028379767770859e-13, 8.254527887236195e-07, 3.1867356266945054e-06]
    assert_allclose(levy_stable.cdf(levy_stable.ppf(p, alpha, beta), alpha, beta), p, rtol=1e-10)


@pytest.mark.parametrize("alpha", [1e-15, 1e-70, 1e-300])
def test_limit_of_vanishing_alpha(alpha):
    # abs(X)**-alpha becomes a standard exponential.
    assert_allclose(levy_stable.pdf(2, alpha, 0.5), 0.75 * alpha / 2 / np.e, rtol=1e-10)
    assert_allclose(levy_stable.cdf(2, alpha, 0.5), 0.25 + 0.75 / np.e, rtol=1e-10)
    assert_array_equal(levy_stable.ppf([0.1, 0.47, 0.53, 0.9], alpha, 0), [-np.inf, 0, 0, np.inf])
