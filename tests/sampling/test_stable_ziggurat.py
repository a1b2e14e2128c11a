"""The table of the stable ziggurat, checked against the density and driven by scripted words."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.polynomial.polynomial import polyval
from numpy.testing import assert_allclose

from ggdfast._kernels.draws import describe_table
from ggdfast._kernels.functions import STABLE

from laws import assert_uniform
from layers import assert_layers_bound, layer_word, unpack
from scripted import ONES, scripted, word_for

near = st.floats(-15, -1).map(lambda power: 10**power)
alphas = st.floats(0.1, 2) | st.floats(0.1, 0.5) | near.map(lambda x: 2 - x)
alphas |= st.builds(lambda x, sign: 1 + sign * x, near, st.sampled_from([-1, 0, 1]))
sizes = st.floats(0, 1) | near | near.map(lambda x: 1 - x) | st.just(1.0)
betas = st.builds(lambda size, sign: sign * size, sizes, st.sampled_from([-1, 1]))


def function_of_distance(name, table):
    peak = table["peak"]
    function = STABLE["S0" if peak["centred"] else "S1"][name]
    return lambda side, distance: function(
        peak["alpha"], peak["beta"], peak["mode"] + (1 - 2 * side) * distance, 0.0, 1.0
    )


@given(alphas, betas)
@example(0.1, 1.0)
@example(0.1, 1e-300)
@example(0.1796875, -0.001)  # It leaves 11 layers unused.
@example(0.8, -1.0)
@example(2.0, 1.0)
@settings(max_examples=settings().max_examples // 3)
def test_the_table_bounds_the_density(alpha, beta):
    table = describe_table("stable ziggurat", alpha, beta, True)
    log_density, peak = function_of_distance("logpdf", table), table["peak"]
    assert log_density(0, peak["radius"] * np.linspace(-1, 1, 21)).max() <= peak["log_ceiling"]
    # The builder stops refining after three passes. An unused layer only wastes its words.
    assert_layers_bound(table, log_density, peak["log_height"], most_unused=20)
    assert any(flank["count"] for flank in table["flank"])
    for side, (flank, tail) in enumerate(zip(table["flank"], table["tail"], strict=True)):
        for stretch in flank["stretch"][: flank["count"]]:
            z = np.linspace(-1, 1, 38)
            distance = np.exp(np.interp(z, [-1, 1], [stretch["start"], stretch["stop"]]))
            miss = log_density(side, distance) - polyval(z, stretch["series"])
            assert abs(miss).max() <= stretch["margin"]
        distance = np.array(tail["distance"])
        assert (log_density(side, distance) <= np.log(tail["height"])).all()
        far_mass = function_of_distance("cdf" if side else "sf", table)(side, distance[-1])
        assert_allclose(far_mass, tail["beyond"][-1], rtol=1e-9)


def draw(table, *words):
    peak, rng = table["peak"], scripted(words)
    form = "S0" if peak["centred"] else "S1"
    x = rng.stable(peak["alpha"], peak["beta"], parameterization=form, method="ziggurat")
    return x - peak["mode"], rng.bit_generator.taken


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("gap", [1e-2, 1e-7], ids=["by the bounds", "by the density"])
def test_core_and_wedge(gap, side):
    table = describe_table("stable ziggurat", 1.4, 0.5, True)
    layers, sign = unpack(table), 1 - 2 * side
    k = np.flatnonzero(layers.side == side)[30]
    width, share = layers.width[k], (1 + layers.share[k]) / 2
    height = function_of_distance("pdf", table)(side, share * width)
    crossing = (height - layers.bottom[k]) * width / table["area"]
    assert 0.02 < crossing < 0.98
    assert_allclose(draw(table, layer_word(k, 0.5)), (sign * width / 2, 1))
    in_wedge = layer_word(k, share)
    assert_allclose(draw(table, in_wedge, word_for(crossing - gap)), (sign * share * width, 2))
    words = in_wedge, word_for(crossing + gap), layer_word(5, 0.25)
    assert_allclose(draw(table, *words), (layers.width[5] / 4, 3))


def into_the_tail(table, side):
    layers, base = unpack(table), table["base"][side]
    k = np.flatnonzero(layers.side == side)[0]
    return layer_word(k, base["edge"] / layers.width[k] + 1e-3 * base["tail_area"] / table["area"])


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize(("alpha", "beta"), [(0.1, 0.3), (0.5, 1), (1, 1), (1.999, 0.5)])
def test_the_tail_has_the_right_law_and_the_right_mass(alpha, beta, side):
    table = describe_table("stable ziggurat", alpha, beta, True)
    base, entry = table["base"][side], into_the_tail(table, side)
    tries = np.random.PCG64(1).random_raw((4000, 3)).tolist()
    draws = [draw(table, entry, *words, layer_word(5, 0.25)) for words in tries]
    distance = np.array([abs(x) for x, taken in draws if taken <= 4])
    beyond = function_of_distance("cdf" if side else "sf", table)
    mass = beyond(side, base["edge"])
    assert_uniform(beyond(side, distance) / mass)
    odds = mass / base["tail_area"]
    assert abs(len(distance) - odds * len(tries)) <= 4.5 * np.sqrt(len(tries) * odds * (1 - odds))


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("word", [0, 2**40, 2**63, ONES])
def test_the_far_tail_is_drawn_by_inversion(word, side):
    table = describe_table("stable ziggurat", 1.5, 0.9, True)
    offset, taken = draw(table, into_the_tail(table, side), 0, word)
    mass = function_of_distance("cdf" if side else "sf", table)(side, abs(offset))
    assert_allclose((mass, taken), (((word >> 12) + 0.5) * 2.0**-73, 3), rtol=1e-9)
