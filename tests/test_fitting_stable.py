"""Maximum likelihood for the stable law."""

import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

from ggdfast.stats import levy_stable

from profiles import likelihood

STABLE_LAWS = [
    (0.25, 0.3),
    (0.5, 1),
    (0.7, -1),
    (0.95, 0.6),
    (1, -0.5),
    (1.3, 1),
    (1.7, 0.2),
    (1.97, -1),
    (2, 0),
]


@pytest.mark.parametrize(("alpha", "beta"), STABLE_LAWS)
def test_stable_fit_finds_the_maximum(alpha, beta, monkeypatch):
    monkeypatch.setattr(levy_stable, "parameterization", "S0")
    truth = alpha, beta, 0.001, 0.005
    data = levy_stable.rvs(*truth, size=2000, random_state=1)
    found = levy_stable.fit(data)
    best = likelihood(levy_stable, found, data)
    assert best >= likelihood(levy_stable, truth, data)
    assert abs(found[0] - alpha) < 0.1
    polished = minimize(
        lambda point: -max(likelihood(levy_stable, point, data), -1e100),
        found,
        method="Nelder-Mead",
        bounds=[(0.1, 2), (-1, 1), (None, None), (1e-6, None)],
        options={"maxfev": 150},
    )
    assert -polished.fun < best + 1e-3


@pytest.mark.parametrize(("alpha", "beta"), [(0.16, -1), (0.18, 1), (0.35, -1), (0.27, 0.99)])
@pytest.mark.parametrize("size", [200, 2000])
def test_stable_fit_of_a_spiky_lopsided_law(alpha, beta, size):
    data = levy_stable.rvs(alpha, beta, 0, 0.005, size=size, random_state=3)
    best = likelihood(levy_stable, levy_stable.fit(data), data)
    assert best >= likelihood(levy_stable, (alpha, beta, 0, 0.005), data)


def test_stable_fit_is_the_same_law_in_both_parameterizations(monkeypatch):
    data = levy_stable.rvs(1.2, 0.5, 3, 2, size=1000, random_state=1)
    first = levy_stable(*levy_stable.fit(data))
    monkeypatch.setattr(levy_stable, "parameterization", "S0")
    assert_allclose(first.pdf(data), levy_stable.pdf(data, *levy_stable.fit(data)), rtol=1e-9)


@pytest.mark.parametrize("form", ["S0", "S1"])
@pytest.mark.parametrize(
    "truth", [(1, 0.8, 3, 0.01), (0.5, 1, 3, 7), (1.6, -0.5, 3, 7), (0.9, 0.5, 3, 7)]
)
@pytest.mark.parametrize("held", [[0], [1], [2], [3], [0, 1], [0, 1, 2], [2, 3]])
def test_stable_fit_with_fixed_parameters(held, truth, form, monkeypatch):
    monkeypatch.setattr(levy_stable, "parameterization", form)
    data = levy_stable.rvs(*truth, size=400, random_state=2)
    found = levy_stable.fit(data, **{["falpha", "f1", "floc", "fscale"][k]: truth[k] for k in held})
    assert all(found[k] == truth[k] for k in held)
    assert likelihood(levy_stable, found, data) >= likelihood(levy_stable, truth, data)
