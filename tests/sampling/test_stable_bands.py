"""The bands of symmetric stable laws: their law, their bounds, and scripted words."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special

import ggdfast as gf
from ggdfast._kernels.draws import describe_stable_band
from ggdfast.stats import levy_stable

from laws import assert_independent, assert_law, assert_uniform, state_of
from layers import assert_any_builder_gives_these_values, assert_layers_bound, layer_word, unpack
from scripted import scripted, word_for
from sweeps import grid, long

STARTS = np.concatenate([2.0**k * (1 + np.arange(128) / 128) for k in (-2, -1, 0)])
FAR_MASS = 2.0**-21


def from_bands(rng, alpha):
    """A single draw of a million would take the law's own table."""
    return np.concatenate([rng.stable(alpha, size=500_000) for _ in range(6)])


@pytest.mark.parametrize(
    ("alpha", "quantile"),
    [(1, lambda p: np.tan(np.pi * (p - 0.5))), (2, lambda p: np.sqrt(2) * special.ndtri(p))],
)
def test_the_cauchy_and_normal_laws(alpha, quantile):
    assert_law(from_bands(gf.default_rng(1), alpha), quantile)


@pytest.mark.parametrize("alpha", [0.25, 0.5 - 1e-12, 0.5, 0.77, 1 - 1e-12, 1.5, 1.7, 1.9999])
def test_law_at_the_ends_of_bands_and_inside_them(alpha):
    x = from_bands(gf.default_rng(2), alpha)
    assert_law(x, lambda p: levy_stable.ppf(p, alpha, 0))


def test_a_different_alpha_for_every_value():
    rng = gf.default_rng(3)
    alpha = rng.uniform(0.25, 2, 30_000)
    u = levy_stable.cdf(rng.stable(alpha), alpha, 0)
    assert_uniform(u)
    assert_independent(u, alpha)
    assert_independent(u[1:], u[:-1])


def test_an_array_of_alphas_equals_one_call_a_value():
    alpha = np.random.default_rng(4).uniform(0.25, 2, 5000)
    whole, single = gf.default_rng(4), gf.default_rng(4)
    wanted = [single.stable(one, 0, 1, 2) for one in alpha.tolist()]
    assert_array_equal(whole.stable(alpha, np.zeros(5000), 1, 2), wanted)
    assert state_of(whole) == state_of(single)


def test_values_do_not_depend_on_who_built_the_tables():
    assert_any_builder_gives_these_values("stable", np.linspace(1.7, 2, 20_000), seed=5)


def assert_band_bounds(start, shares):
    """Against the density itself, for the laws at these shares of the way across the band."""
    table = describe_stable_band(start)
    (least, most), tail = table["alpha"], table["tail"]
    distance, first = np.array(tail["distance"]), tail["first"]
    assert least == start
    x = np.append(0, np.geomspace(distance[0] / 10, distance[-1] * (1 - 1e-12), 400))
    parabolas = describe_stable_band(start, x)["parabolas"]
    middle, slope, bend, margin = np.array([list(f.values()) for f in parabolas]).T
    for share in shares:
        law, s = levy_stable(least + share * (most - least), 0), 2 * share - 1
        assert (abs(middle + s * (slope + s * bend) - law.pdf(x)) <= margin / 4).all()
        assert_layers_bound(table, lambda side, x, law=law: law.logpdf(x), law.logpdf(0))
        assert (law.pdf(distance[first:]) <= tail["height"][first:]).all()
        assert law.sf(distance[-1]) <= FAR_MASS * (1 + 1e-10)


@pytest.mark.parametrize("step", [16, long(1)])
def test_bands_bound_the_laws_at_their_ends_and_inside(step):
    rng = np.random.default_rng(6)
    for start in [*STARTS[::step], STARTS[127], STARTS[255], STARTS[-1]]:
        assert_band_bounds(start, [0, 1, *rng.random(1 if step > 1 else 8)])


def test_every_band_is_built_and_all_fit_in_the_stated_memory():
    tables = [describe_stable_band(start) for start in STARTS]
    assert [table["alpha"][1] for table in tables] == [*STARTS[1:], 2]
    assert sum(table["nbytes"] for table in tables) < 15 * 2**20


def draw(alpha, *words):
    rng = scripted(words)
    return rng.stable(alpha), rng.bit_generator.taken


@grid(alpha=[0.3, 1.0, 1.5031, 2.0], gap=[1e-3, 1e-7], sign=[1, -1], one_in=2)
def test_core_and_wedge(alpha, gap, sign):
    """The smaller gap lies within the margin, where the density itself decides."""
    table = describe_stable_band(alpha)
    layers, k = unpack(table), 300
    width, height = layers.width[k], table["area"] / layers.width[k]
    shares = np.linspace(layers.share[k] + 1e-9, 1, 99)
    crossings = (levy_stable.pdf(shares * width, alpha, 0) - layers.bottom[k]) / height
    share, crossing = (values[abs(crossings - 0.5).argmin()] for values in (shares, crossings))
    assert 0.01 < crossing < 0.99
    assert_allclose(draw(alpha, layer_word(k, 0.5, sign)), (sign * width / 2, 1))
    in_wedge = layer_word(k, share, sign)
    assert_allclose(draw(alpha, in_wedge, word_for(crossing - gap)), (sign * share * width, 2))
    words = in_wedge, word_for(crossing + gap), layer_word(5, 0.25)
    assert_allclose(draw(alpha, *words), (layers.width[5] / 4, 3))


def into_the_tail(table):
    base = table["base"][0]
    past_the_edge = 1e-5 * base["tail_area"] / table["area"]
    return layer_word(0, base["edge"] / unpack(table).width[0] + past_the_edge)


@pytest.mark.parametrize("alpha", [0.25, 0.5039, 1, 1.5, 1.995])
def test_the_tail_has_the_right_law_and_the_right_mass(alpha):
    table, law = describe_stable_band(alpha), levy_stable(alpha, 0)
    edge, tail_area = table["base"][0]["edge"], table["base"][0]["tail_area"]
    entry, rejected = into_the_tail(table), layer_word(5, 1e-9)
    tries = np.random.PCG64(7).random_raw((3000, 3)).tolist()
    x = np.array([draw(alpha, entry, *words, rejected)[0] for words in tries])
    far = [words[0] / 2**64 * tail_area <= FAR_MASS for words in tries]  # which take two words
    x, odds = x[(x > edge) & ~np.array(far)], law.sf(edge) / tail_area
    assert_uniform(law.sf(x) / law.sf(edge))
    assert abs(len(x) - odds * 3000) <= 4.5 * np.sqrt(3000 * odds * (1 - odds)) + sum(far)


@pytest.mark.parametrize("alpha", [0.503, 1.507, 1.999])
def test_each_law_rejects_its_surplus_of_the_far_mass(alpha):
    table = describe_stable_band(alpha)
    own = levy_stable.sf(table["tail"]["distance"][-1], alpha, 0) / FAR_MASS
    start, after = (into_the_tail(table), 0), layer_word(5, 0.25)
    wanted = levy_stable.isf(0.999 * own * FAR_MASS, alpha, 0)
    assert_allclose(draw(alpha, *start, word_for(0.999 * own), after), (wanted, 3), rtol=1e-9)
    assert draw(alpha, *start, word_for(1.001 * own), after)[1] == 4
