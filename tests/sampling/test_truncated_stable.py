"""truncated_stable, by rejection and by each kind of inversion."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import integrate, special

import ggdfast as gf
from ggdfast._kernels.functions import STABLE

from laws import assert_distinct, assert_independent, assert_uniform, state_of
from scripted import ONES, scripted

INF = np.inf


def shares(log_mass, low, high, x):
    """The truncated law's cdf or sf, from the log of a mass that is monotone on the interval."""
    with np.errstate(divide="ignore"):
        least, most = sorted(log_mass(np.array([low, high], float)))
    return np.expm1(log_mass(x) - most) / np.expm1(least - most)


def cauchy_tail(x):
    return np.log(np.arctan2(1, x))


def normal_tail(x):
    return special.log_ndtr(-x / np.sqrt(2))


def levy_cdf(x):
    return special.log_ndtr(-1 / np.sqrt(np.maximum(x, 0)))


def levy_sf(x):
    return np.log(special.erf(np.sqrt(0.5 / x)))


CLOSED_FORMS = [
    *[(1, 0, cauchy_tail, *ends) for ends in [(-3, 5), (0, INF), (-1e-3, 2e-3), (2, 2.001)]],
    *[(1, 0, cauchy_tail, *ends) for ends in [(1e4, INF), (1e9, 3e9), (1e280, 1e290)]],
    *[(2, 0.7, normal_tail, *ends) for ends in [(-INF, 1), (5, 6), (100, INF), (100, 100.01)]],
    *[(2, 0, normal_tail, *ends) for ends in [(100, 100 + 1e-5), (1e4, INF), (1e4, 1e4 + 3e-4)]],
    *[(0.5, 1, levy_cdf, *ends) for ends in [(-1, 3), (0, 0.03), (0, 1e-4), (1e-8, 1e-8 + 2e-16)]],
    *[(0.5, 1, levy_sf, *ends) for ends in [(1e8, INF), (1e100, 2e100)]],
]


@pytest.mark.parametrize(("alpha", "beta", "log_mass", "low", "high"), CLOSED_FORMS)
@pytest.mark.parametrize("sign", [1, -1])
def test_the_cauchy_normal_and_levy_laws(alpha, beta, log_mass, low, high, sign):
    ends = sorted([sign * low, sign * high])
    x = sign * gf.default_rng(1).truncated_stable(alpha, sign * beta, *ends, size=10_000)
    assert low <= x.min() and x.max() <= high
    assert_uniform(shares(log_mass, low, high, x))


@pytest.mark.parametrize("form", ["S0", "S1"])
@pytest.mark.parametrize(
    ("alpha", "beta"), [(0.05, 0.3), (0.7, -1), (1, 1), (1, -0.4), (1 + 1e-6, 0.5), (1.9999, 1)]
)
def test_any_law_from_its_bulk_to_its_tails(alpha, beta, form):
    functions, rng = STABLE[form], gf.default_rng(2)
    for inverse, mass in [("ppf", "logcdf"), ("isf", "logsf")]:
        for masses in [(0.2, 0.9), (0.4, 0.402), (0.3, 0.30001), (0, 1e-3), (1e-12, 1e-11)]:
            low, high = np.sort(functions[inverse](alpha, beta, masses, 0, 3))
            x = rng.truncated_stable(alpha, beta, low, high, 0, 3, 3000, parameterization=form)
            log_mass = lambda x, f=functions[mass]: f(alpha, beta, x, 0, 3)  # noqa: E731
            assert_uniform(shares(log_mass, low, high, x))


@pytest.mark.parametrize(("alpha", "low"), [(1, -6), (1, -13), (1.5, -40), (1.5, -900)])
def test_a_light_tail_whose_mass_underflows(alpha, low):
    def log_mass(x):
        return STABLE["S1"]["logcdf"](alpha, 1, x, 0, 1)

    assert log_mass(low) < -750
    x = gf.default_rng(3).truncated_stable(alpha, 1, -INF, low, size=3000)
    assert_uniform(np.exp(log_mass(x) - log_mass(low)))


@pytest.mark.parametrize(
    ("alpha", "beta", "low", "high"),
    [(0.05, 0, -1e-30, 3e-29), (0.5, 0.5, -1e-240, 3e-240), (1.3, 0.9, 1, 1 + 1e-10)],
)
def test_an_interval_whose_probabilities_cancel(alpha, beta, low, high):
    grid = np.linspace(low, high, 1001)
    cdf = integrate.cumulative_trapezoid(gf.stats.levy_stable.pdf(grid, alpha, beta), initial=0)
    x = gf.default_rng(4).truncated_stable(alpha, beta, low, high, size=3000)
    assert_uniform(np.interp(x, grid, cdf / cdf[-1]))


@pytest.mark.parametrize("alpha", [1e-9, 1e-25, 1e-200])
@pytest.mark.parametrize(("low", "high"), [(1, 2), (1e-200, 1e200)])
def test_a_tiny_alpha_is_uniform_in_the_logarithm(alpha, low, high):
    x = gf.default_rng(5).truncated_stable(alpha, 0.3, low, high, size=3000)
    assert_uniform((np.log(x) - np.log(low)) / (np.log(high) - np.log(low)))


def test_a_narrow_interval_far_from_loc_keeps_its_digits():
    x = gf.default_rng(6).truncated_stable(1.5, 0.5, 0, 1e-20, loc=1e6, size=3000)
    assert_uniform(x / 1e-20)


@pytest.mark.parametrize(
    ("args", "share"),
    [
        ((2, 0, 0, 1e-28, -1e4), lambda x: x / 1e-28),
        (
            (1, 0, -1e308, -0.9e308, 1e308, 1e307),
            lambda x: shares(cauchy_tail, 19, 20, 10 - x / 1e307),
        ),
    ],
    ids=["narrow and steep", "further from loc than the largest double"],
)
@pytest.mark.parametrize("size", [100, 3000])
def test_intervals_at_the_limits_of_doubles(args, share, size):
    assert_uniform(share(gf.default_rng(6).truncated_stable(*args, size=size)))


def test_a_value_overflows_only_if_it_does_after_scaling():
    x = gf.default_rng(6).truncated_stable(0.1, 0, 1e289, INF, 0, 1e-10, 10**5)
    beyond = (np.finfo(float).max / 1e289) ** -0.1
    assert abs(np.isinf(x).mean() - beyond) < 4.5 * np.sqrt(beyond / len(x))
    assert_uniform(((x[np.isfinite(x)] / 1e289) ** -0.1 - beyond) / (1 - beyond))


@pytest.mark.parametrize("size", [127, 128, 1499, 2049, 100_000])
@pytest.mark.parametrize(
    ("alpha", "beta", "log_mass", "low", "high"),
    [
        (1, 0, cauchy_tail, 1, 1.01),
        (1, 0, cauchy_tail, -0.01, 0.03),
        (2, 0, normal_tail, 30, INF),
        (2, 0, normal_tail, 50, 50.0001),
        (0.5, 1, levy_sf, 500, 2e4),
    ],
)
def test_with_and_without_a_table_of_quantiles(alpha, beta, log_mass, low, high, size):
    rng = gf.default_rng(13)
    draws = [
        rng.truncated_stable(alpha, beta, low, high, size=size) for _ in range(4000 // size + 1)
    ]
    assert_uniform(shares(log_mass, low, high, np.concatenate(draws)))
    assert_distinct(draws)


def test_the_table_is_fine_beside_the_interval_and_not_only_beside_the_values():
    """In S1 this law lies near -3e8, where the table of ppf may be off by 0.006."""
    law, masses = (1 + 1e-9, 0.5), np.array([0.3, 0.301])
    low, high = STABLE["S1"]["ppf"](*law, masses, 0, 1)
    x = gf.default_rng(14).truncated_stable(*law, low, high, size=10**5)
    assert_uniform(shares(lambda x: STABLE["S1"]["logcdf"](*law, x, 0, 1), low, high, x))


@pytest.mark.parametrize("sampler", ["truncated_gennorm", "truncated_stable"])
@pytest.mark.parametrize("shape", [0.001, 1, 1.5])
def test_a_scale_of_zero_gives_loc(sampler, shape):
    draw = getattr(gf.default_rng(15), sampler)
    shapes = (shape, 1) if sampler == "truncated_stable" else (shape,)
    x = draw(*shapes, 0, 5, [1, 2, 5], [0.5, 0, 0], (300, 3))
    assert (x[:, 1:] == [2, 5]).all() and x[:, 0].min() >= 0 and x[:, 0].std() > 0
    assert (draw(*shapes, 0, 5, 2, 0, 300) == 2).all() and draw(*shapes, 0, 5, 0, 0) == 0
    assert float(draw(*shapes, 0, 0.1, 0.1, 0, dtype=np.float32)) <= 0.1
    with pytest.raises(ValueError, match="where scale is 0, loc must lie from low to high"):
        draw(*shapes, 0, 5, [1, 6], [1, 0])


@pytest.mark.parametrize("vary_the_law", [False, True])
def test_an_interval_for_each_value(vary_the_law):
    rng = gf.default_rng(7)
    law = (rng.uniform(0.4, 2, 4000), rng.uniform(-0.9, 0.9, 4000)) if vary_the_law else (1.2, 0)
    low = rng.standard_cauchy(4000)
    high, units = low + 10 ** rng.uniform(-5, 2, 4000), (rng.random(4000), 1 + rng.random(4000))
    x = rng.truncated_stable(*law, low, high, *units, parameterization="S0")
    below, at, above = (STABLE["S0"]["cdf"](*law, points, *units) for points in (low, x, high))
    assert_uniform((at - below) / (above - below))
    assert_independent((at - below) / (above - below), above - below)


def test_the_two_sides_of_an_inverted_interval_are_mixed():
    x = gf.default_rng(8).truncated_stable(1.5, 0, -1e-4, 2e-4, size=20_000)
    assert_independent(x[1:], x[:-1])


def test_a_large_draw_takes_its_candidates_from_the_laws_own_table():
    x = gf.default_rng(9).truncated_stable(0.5, 1, 1, 50, size=300_000)
    assert_uniform(shares(levy_cdf, 1, 50, x))


@given(
    st.floats(1e-3, 2) | st.sampled_from([0.5, 1, 2]),
    st.floats(-1, 1) | st.sampled_from([-1, 0, 1]),
    st.lists(st.floats(-1e200, 1e200) | st.floats(-9, 9), min_size=2, max_size=2, unique=True),
    st.floats(-1e6, 1e6),
    st.floats(1e-9, 1e9),
    st.sampled_from(["S0", "S1"]),
)
def test_every_value_lies_in_its_interval(alpha, beta, ends, loc, scale, form):
    (low, high), rng = sorted(ends), gf.default_rng(10)
    try:
        x = rng.truncated_stable(alpha, beta, low, high, loc, scale, 5, parameterization=form)
    except ValueError as error:
        assert (alpha < 1 and abs(beta) == 1) or "1e-280" in str(error) or "use S1" in str(error)
        assume(False)
    assert ((low <= x) & (x <= high)).all()


@pytest.mark.parametrize("high", [0.7, [0.7], 0.1 + 1e-7])
def test_float32_stays_inside(high):
    x = gf.default_rng(11).truncated_stable(1.5, 0, 0.1, high, size=3000, dtype=np.float32)
    assert float(x.min()) >= 0.1 and float(x.max()) <= np.max(high)


@pytest.mark.parametrize("word", [0, ONES])
@pytest.mark.parametrize(("low", "high"), [(1e30, INF), (-1e-9, 1e-9), (-INF, -1e250)])
def test_extreme_words(word, low, high):
    x = scripted([word]).truncated_stable(1.5, 0.5, low, high)
    assert low <= x <= high and np.isfinite(x)


@pytest.mark.parametrize(
    ("args", "form", "message"),
    [
        ((1.5, 0, 2, 2), "S1", "low must be less than high"),
        ((1.5, 0, [0, 3], 2), "S1", "low must be less than high"),
        ((0.5, 1, -3, 0), "S1", "support"),
        ((0.5, 1, -3, -1.001), "S0", "support"),
        ((0.5, [0, -1], 5, INF, 5), "S1", "support"),
        ((1.5, 0, 1e300, INF, 0, 1e-9), "S1", "1e300 scales"),
        ((1.5, 0, 0, 1e-300, 0, 1e9), "S1", "1e-280 scales"),
        ((0.01, 0, 0, 1e300, 0, 1e-20), "S1", "finite bound"),
        ((1.5, 0, 0, 1, 0, -1), "S1", "scale"),
        ((1.5, 0, 0, 1, [0, 2], 0), "S1", "where scale is 0"),
        ((1.5, 0.5, -1e-20, 1e-20, -0.5), "S0", "use S1"),
        ((1.5, 0, np.nan, 1), "S1", "low"),
    ],
)
def test_refusals_come_before_any_draw(args, form, message):
    rng, out = gf.default_rng(12), np.zeros(2)
    with pytest.raises(ValueError, match=message):
        rng.truncated_stable(*args, parameterization=form, out=out)
    assert state_of(rng) == state_of(gf.default_rng(12))
    assert_array_equal(out, 0)
