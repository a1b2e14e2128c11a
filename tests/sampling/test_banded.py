"""The banded ziggurat of gennorm: its law, its tables, and scripted words."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import gamma, gammainc

import ggdfast as gf
from ggdfast._kernels.draws import describe_band

from laws import (
    BIT_GENERATORS,
    assert_independent,
    assert_law,
    assert_uniform,
    gamma_power_quantile,
    gennorm_quantile,
    state_of,
)
from layers import assert_any_builder_gives_these_values, assert_layers_bound, layer_word, unpack
from oracles import gamma_ratios
from scripted import scripted, word_for
from sweeps import grid

# Values of 1 / beta at which bands end. The bands double in width at 1, 3 and 7.
ENDS = [1 / 256, 0.5, 1, 1 + 1 / 128, 3, 7, 10]
SHAPES = [(1 + k * 1e-13) / a for a in ENDS[:-1] for k in (-1, 1)]
SHAPES += [0.1, 0.1002, 0.37, 1.5, 8, 1e4, np.inf]


@pytest.mark.parametrize("beta", SHAPES)
def test_law_at_the_ends_of_bands_and_inside_them(beta):
    x = gf.default_rng(1).gennorm(beta, size=3 * 10**6, method="banded")
    assert_law(x, gennorm_quantile(beta))


@grid(lowest=[0.1, 0.02], kind=BIT_GENERATORS, one_in=2)
def test_a_different_shape_for_every_value(lowest, kind):
    """Shapes below 0.1 go to the gamma method."""
    beta = np.exp(np.random.default_rng(2).uniform(np.log(lowest), np.log(20), 500_000))
    x = gf.Generator(kind(2)).gennorm(beta)
    u = 0.5 + 0.5 * np.sign(x) * gammainc(1 / beta, abs(x) ** beta)
    assert_uniform(u)
    assert_independent(u, beta)
    assert_independent(u[1:], u[:-1])


@pytest.mark.parametrize("form", ["std", "subbotin"])
def test_parameterizations_by_column(form):
    shapes, scales = [0.05, 0.1, 0.8, 3, np.inf], np.arange(1.0, 6.0)
    x = gf.default_rng(3).gennorm(shapes, 0, scales, (10**5, 5), parameterization=form)
    for beta, scale, column in zip(shapes, scales, x.T, strict=True):
        assert_law(column / gf.gennorm_scale(beta, scale, form), gennorm_quantile(beta))


def test_standard_values_that_overflow_keep_their_places_among_the_others():
    x = gf.default_rng(4).gennorm([2, 0.005], 0, [1, 1e-300], (20_000, 2))
    assert_law(x[:, 0], gennorm_quantile(2))
    assert_uniform(gammainc(200, np.exp((np.log(abs(x[:, 1])) + 300 * np.log(10)) / 200)))


@pytest.mark.parametrize("kind", [np.random.PCG64, np.random.SFC64, gf.SFC64x8])
@pytest.mark.parametrize("form", ["scipy", "std", "subbotin"])
def test_an_array_of_shapes_equals_one_call_a_value(form, kind):
    beta = np.random.default_rng(5).uniform(0.1, 3, 5000)
    whole, single = gf.Generator(kind(5)), gf.Generator(kind(5))
    wanted = [single.gennorm(one, 1, 2, parameterization=form) for one in beta.tolist()]
    assert_array_equal(whole.gennorm(beta, 1, 2, parameterization=form), wanted)
    assert state_of(whole) == state_of(single)


def test_values_do_not_depend_on_who_built_the_tables():
    assert_any_builder_gives_these_values("gennorm", np.geomspace(0.1, 300, 20_000), seed=6)


def test_every_band_bounds_both_of_its_end_shapes():
    def check(a):
        table = describe_band(1 / a)
        assert table["a"][0] <= a < table["a"][1]
        for end in table["a"]:
            beta = 1 / max(end, 1e-300)
            with np.errstate(over="ignore", under="ignore"):
                assert_layers_bound(table, lambda side, x, beta=beta: -(x**beta), 0.0)

    octaves = [2.0**k * (1 + (np.arange(256) + 0.5) / 256) - 1 for k in range(4)]
    centres = np.concatenate(octaves)
    for a in [*centres[centres < 10], 10.0]:
        check(a)


@given(st.floats(0.1, 5) | st.floats(0.1, 1e6))
def test_the_tail_envelope_covers_the_band(beta):
    table = describe_band(beta)
    a, (energy, log_height, rate) = table["a"][1], table["tail"]
    t = energy + np.geomspace(1e-9, 1e3, 300)
    assert ((a - 1) * np.log(t) - t <= log_height - rate * (t - energy) + 1e-12).all()
    assert energy > 1  # where the greatest a has the highest density
    wanted = {"edge": energy**a, "tail_area": a * np.exp(log_height) / rate}
    assert table["base"][0] == pytest.approx(wanted, rel=1e-13)


def draw(beta, *words):
    rng = scripted(words)
    return rng.gennorm(beta, method="banded"), rng.bit_generator.taken


@pytest.mark.parametrize("sign", [1, -1])
def test_core_and_wedge(sign):
    table = describe_band(1.5)
    layers, k = unpack(table), 300
    width, share = layers.width[k], (1 + layers.share[k]) / 2
    crossing = (np.exp(-((share * width) ** 1.5)) - layers.bottom[k]) * width / table["area"]
    assert 0.01 < crossing < 0.99
    assert_allclose(draw(1.5, layer_word(k, 0.5, sign)), (sign * width / 2, 1))
    in_wedge = layer_word(k, share, sign)
    assert_allclose(draw(1.5, in_wedge, word_for(crossing - 1e-6)), (sign * share * width, 2))
    # After a rejection the layer is new as well.
    words = in_wedge, word_for(crossing + 1e-6), layer_word(5, 0.25)
    assert_allclose(draw(1.5, *words), (layers.width[5] / 4, 3))


def test_the_wedge_is_tested_against_the_shape_itself():
    least, most = describe_band(0.7)["a"]
    layers = unpack(describe_band(0.7))
    x = (-np.log(layers.bottom[10:12].mean())) ** ((least + most) / 2)
    words = layer_word(10, x / layers.width[10]), word_for(0.5), layer_word(5, 0.25)
    assert [draw(1 / a, *words)[1] for a in (most - 1e-9, least + 1e-9)] == [2, 3]


def test_an_unused_layer_rejects():
    beta = next(b for b in np.arange(1, 3, 0.01) if not describe_band(b)["entry"][-1])
    wanted = unpack(describe_band(beta)).width[5] / 4
    assert_allclose(draw(beta, layer_word(1023, 0.5), layer_word(5, 0.25)), (wanted, 2))


@pytest.mark.parametrize("beta", [0.1, 0.4985, 1, 2.01, 20])
def test_the_tail_has_the_right_law_and_the_right_mass(beta):
    table = describe_band(beta)
    edge, tail_area = table["base"][0]["edge"], table["base"][0]["tail_area"]
    entry = layer_word(0, edge / unpack(table).width[0] + 1e-5 * tail_area / table["area"])
    words = np.random.PCG64(7).random_raw((20_000, 2)).tolist()
    script = [word for pair in words for word in (entry, *pair, layer_word(5, 0.25))]
    x = scripted(script).gennorm(beta, size=40_000, method="banded")
    # A rejection makes one value from the four words, and an acceptance two.
    x = x[: np.flatnonzero(x < edge)[len(words) - 1]]
    x = x[x > edge]
    mass = float(gamma_ratios(1 / beta, edge**beta)[1])
    a = 1 / beta
    assert_law(x, lambda p: gamma_power_quantile(a, a, 1 - mass * (1 - p), mass * (1 - p)))
    odds = mass * gamma(1 + a) / tail_area
    assert abs(len(x) - odds * len(words)) <= 4.5 * np.sqrt(len(words) * odds * (1 - odds) + 1)
