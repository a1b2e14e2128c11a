"""Generator.positive_stable."""

import itertools

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

import ggdfast as gf

from laws import assert_law, assert_uniform, tilted_quantile
from scripted import ONES, scripted
from sweeps import grid

# The weight time * tilt**alpha decides the method, which changes at 1.5.
WEIGHTS = [0, 0.3, 1.49, 1.51, 2.5, 30, 1e4, 1e12]


def assert_laplace_transform(x, alpha, time, tilt):
    """At arguments that probe the bulk and both flanks, within 4.5 standard errors."""
    with mp.workdps(60):
        alpha, time, tilt = mp.mpf(alpha), mp.mpf(time), mp.mpf(tilt)
        low, centre, high = np.quantile(x, [0.2, 0.5, 0.8])
        narrow = high - low < centre
        for s in np.array([0.2, 1]) / (high - low) if narrow else 1 / np.array([low, centre, high]):
            shift = mp.mpf(centre if narrow else 0)

            def transform(s, shift=shift):
                return mp.exp(s * shift - time * ((s + tilt) ** alpha - tilt**alpha))

            wanted = transform(mp.mpf(s))
            error = mp.sqrt((transform(2 * mp.mpf(s)) - wanted**2) / len(x))
            with np.errstate(over="ignore"):
                assert abs(np.exp(-s * (x - float(shift))).mean() - wanted) < 4.5 * error


@grid(alpha=[0.01, 0.1, 0.2, 0.3, 0.8, 0.99, 1 - 1e-6], weight=WEIGHTS, one_in=2)
def test_laplace_transform(alpha, weight):
    time = 3.0 if weight == 0 else weight / 7.0**alpha
    x = gf.default_rng(1).positive_stable(alpha, time, 7.0 * bool(weight), 200_000)
    assert_laplace_transform(x, alpha, time, 7.0 * bool(weight))


@pytest.mark.parametrize("weight", WEIGHTS[1:-1])
def test_at_one_half_it_is_the_inverse_gaussian_law(weight):
    time, tilt = weight / 2, 4.0
    mean, shape = time / (2 * tilt**0.5), time**2 / 2
    x = gf.default_rng(2).positive_stable(0.5, time, tilt, 10**6)
    root = np.sqrt(shape / x)
    far = np.exp(2 * shape / mean + special.log_ndtr(-root * (x / mean + 1)))
    assert_uniform(special.ndtr(root * (x / mean - 1)) + far)


@grid(alpha=[0.15, 0.249, 0.25, 0.9], time=[1.49, 1.51, 4, 60], one_in=2)
def test_the_density_is_the_stable_one_tilted(alpha, time):
    """The envelope changes at alpha = 0.25."""
    x = gf.default_rng(10).positive_stable(alpha, time, 1, 10**6)
    assert_law(x, tilted_quantile(alpha, time))


@pytest.mark.parametrize("size", [200_000, 10**6], ids=["Kanter", "ziggurat"])
@pytest.mark.parametrize("alpha", [0.05, 0.3, 0.5, 0.9, 1 - 1e-9])
def test_without_a_tilt_it_is_a_stable_law(alpha, size):
    scale = float((2 * mp.cospi(mp.mpf(alpha) / 2)) ** (1 / mp.mpf(alpha)))
    law = stats.levy(0, 2) if alpha == 0.5 else gf.stats.levy_stable(alpha, 1, 0, scale)
    assert_law(gf.default_rng(3).positive_stable(alpha, 2, size=size), law.ppf)


@pytest.mark.parametrize(("alpha", "variance"), [(0.01, 1e18), (0.6, 1e18), (1 - 1e-4, 1e10)])
def test_a_huge_weight_gives_a_normal_law(alpha, variance):
    time = variance / (alpha * (1 - alpha))
    x = gf.default_rng(4).positive_stable(alpha, time, 1.0, 10**5)
    assert_law(x, stats.norm(alpha * time, variance**0.5).ppf)


def test_arrays_that_mix_all_the_methods():
    laws = [(0.3, 1, 0), (0.3, 1, 1), (0.3, 9, 2), (0.8, 500, 1), (1, 2, 5), (0.5, 0, 50)]
    x = gf.default_rng(5).positive_stable(*np.transpose(laws), size=(10**5, len(laws)))
    for law, column in zip(laws[:4], x.T, strict=False):
        assert_laplace_transform(column, *law)
    assert_array_equal(x[:, 4:], np.broadcast_to([2, 0], (10**5, 2)))


@pytest.mark.parametrize("size", [1, 3, 9])
@pytest.mark.parametrize("time", [1.4, 1.6])
def test_tiny_draws_whose_values_get_several_tries_at_once(time, size):
    rng, times = gf.default_rng(11), time * np.linspace(1, 1.05, size)
    x = np.array([rng.positive_stable(0.5, times, 1.0) for _ in range(30_000 // size)])
    assert_uniform(stats.invgauss.cdf(x, 1 / times, scale=times**2 / 2).ravel())


@pytest.mark.parametrize("tilt", [0, 1, 1e300])
def test_at_alpha_one_it_is_the_time(tilt):
    time = np.geomspace(1e-300, 1e300, 1000)
    assert_array_equal(gf.default_rng(6).positive_stable(1, time, tilt), time)
    assert (gf.default_rng(6).positive_stable(1, 0.1, tilt, 300_000) == 0.1).all()


@pytest.mark.parametrize(("alpha", "time"), [(0.01, 1), (0.01, 1e-4), (0.4, 3), (1 - 1e-12, 3)])
def test_kanters_formula_is_precise_even_at_extreme_words(alpha, time):
    pairs = [*itertools.product([0, 2**40, 2**63, ONES - 2**40, ONES], [0, 2**63, ONES - 2**55])]
    pairs += np.random.PCG64(7).random_raw((50, 2)).tolist()
    got = scripted(np.ravel(np.array(pairs, np.uint64)).tolist()).positive_stable(
        alpha, time, size=len(pairs)
    )
    with mp.workdps(60):
        a, wanted = mp.mpf(alpha), []
        for pair in pairs:
            u, e = (mp.mpf((word >> 12) + 0.5) / 2**52 for word in pair)
            power = (mp.sinpi((1 - a) * u) / -mp.log(e)) ** (1 - a) * time / mp.sinpi(u)
            wanted.append(float(mp.sinpi(a * u) * power ** (1 / a)))
    assert_allclose(got, wanted, rtol=2e-14 / alpha, atol=1e-305)


@pytest.mark.parametrize("weight", [1.49, 1.51, 3, 10, 1e3, 1e30])
@pytest.mark.parametrize("alpha", [1e-9, 0.01, 0.2, 0.249, 0.25, 0.5, 0.9, 1 - 1e-9])
def test_the_number_of_words_is_bounded(alpha, weight):
    rng = gf.Generator(np.random.SFC64(8))
    before = int(rng.bit_generator.state["state"]["state"][3])  # it counts the words
    rng.positive_stable(alpha, weight, 1.0, 10_000)
    assert 10_000 <= int(rng.bit_generator.state["state"]["state"][3]) - before < 15 * 10_000


sizes = st.floats(0, allow_infinity=False) | st.floats(0, 50)


@given(st.floats(0, 1, exclude_min=True), sizes, sizes)
def test_any_parameters_give_a_value(alpha, time, tilt):
    assert (gf.default_rng(9).positive_stable(alpha, time, tilt, 100) >= 0).all()
