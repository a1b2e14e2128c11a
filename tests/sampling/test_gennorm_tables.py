"""The tables behind the gennorm methods, checked directly and driven by scripted words."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import ggdfast as gf
from ggdfast._kernels.draws import describe_table

from laws import SAMPLERS, assert_law, gamma_power_quantile, gennorm_quantile
from oracles import gamma_ratios
from scripted import ONES, scripted, word_for
from sweeps import long

LAYERS = 2048
shapes = st.floats(np.log(0.02) + 1e-9, np.log(1e6) - 1e-9).map(np.exp) | st.floats(0.5, 5)


def assert_envelope_covers(tail):
    beta, start = tail["beta"], tail["start"]
    t = start * np.geomspace(1e-9, 1e60, 4000) / max(beta, 1)
    with np.errstate(over="ignore"):
        log_density = -tail["energy"] * np.expm1(beta * np.log1p(t / start))
    log_envelope = -tail["rate"] * t if beta >= 1 else -tail["decay"] * np.log1p(tail["rate"] * t)
    assert (log_density <= log_envelope * (1 - 1e-12)).all()
    area = 1 / tail["rate"] / (1 if beta >= 1 else tail["decay"] - 1)
    mass = (
        gamma_ratios(1 / beta, tail["energy"])[1] * mp.gamma(1 + 1 / beta) * mp.exp(tail["energy"])
    )
    assert 0.15 < mass / area <= 1 + 1e-9


@given(shapes)
def test_ziggurat_layers_have_equal_areas(beta):
    table = describe_table("ziggurat", beta)
    edge, height = np.array(table["edge"]), np.array(table["height"])
    # Compare logarithms, since exp magnifies the rounding of an energy, which can exceed 70.
    assert_allclose(-np.log(height[1:]), edge[1:] ** beta, rtol=1e-15, atol=1e-13 * max(beta, 1))
    tail_area = mp.gamma(1 + 1 / beta) * gamma_ratios(1 / beta, -np.log(height[1]))[1]
    areas, wanted = edge[:-1] * np.diff(height), edge[1] * height[1] + float(tail_area)
    assert_allclose(areas[:-1], wanted, rtol=1e-12)
    # The top layer takes up the rounding errors of all the others.
    assert_allclose(areas[-1], wanted, rtol=LAYERS * 4e-14 * (1 + 1 / beta))
    assert table["tail"]["start"] == edge[1]
    assert_envelope_covers(table["tail"])


def monty_python_clearance(beta, corner):
    """The left side of (16) less its right side, on a fine grid."""
    area = float(mp.gamma(1 + 1 / beta))
    width = area * np.exp(corner**beta)
    x = corner * np.append(np.linspace(0, 1, 5000), 1 - np.geomspace(1e-6, 1e-3, 100))
    other = corner + (corner - x) * (width / corner - 1)  # no cancellation where width >> corner
    return 1 - (corner * np.exp(-(x**beta)) + (width - corner) * np.exp(-(other**beta))) / area


@given(shapes)
def test_monty_python_cap_fits(beta):
    box = describe_table("monty_python", beta)
    tail = box["tail"]
    assert_allclose(
        box["width"] * np.exp(-box["energy"]), float(mp.gamma(1 + 1 / beta)), rtol=1e-12
    )
    assert monty_python_clearance(beta, box["corner"]).min() > -1e-12
    assert tail["start"] == box["width"]
    assert_envelope_covers(tail)


@pytest.mark.parametrize("beta", [0.05, 0.5, 1, 2, 2.5, 3, 3.5, 4, 8])
def test_monty_python_rectangle_is_the_widest(beta):
    corner = describe_table("monty_python", beta)["corner"]
    assert monty_python_clearance(beta, corner).min() > -1e-12
    for wider in corner * np.linspace(1.002, 2, 50):
        with np.errstate(over="ignore"):
            assert not monty_python_clearance(beta, wider).min() >= -1e-15


def ziggurat_word(layer, position):
    return word_for((1 + position) / 2) >> 12 << 12 | layer


@pytest.mark.parametrize("sign", [1, -1])
def test_ziggurat_core_and_wedge(sign):
    edge = describe_table("ziggurat", 1.5)["edge"]
    in_wedge = sign * (1 + edge[701] / edge[700]) / 2

    def draw(*words):
        rng = scripted(words)
        return rng.gennorm(1.5, method="ziggurat"), rng.bit_generator.taken

    assert_allclose(draw(ziggurat_word(700, sign * 0.5)), (sign * edge[700] / 2, 1))
    assert_allclose(draw(ziggurat_word(700, in_wedge), word_for(0.4)), (in_wedge * edge[700], 2))
    # After a rejection the layer is new as well.
    words = ziggurat_word(700, in_wedge), word_for(0.6), ziggurat_word(5, 0.25)
    assert_allclose(draw(*words), (edge[5] / 4, 3))


@pytest.mark.parametrize("beta", [long(0.05), 0.5, long(1), 2, long(1e4)])
def test_ziggurat_tail(beta):
    tail = describe_table("ziggurat", beta)["tail"]
    words = np.random.PCG64(1).random_raw((20_000, 15)).tolist()
    entry = ziggurat_word(0, 1)
    x = np.array([scripted([entry, *rest]).gennorm(beta, method="ziggurat") for rest in words])
    mass = float(gamma_ratios(1 / beta, tail["energy"])[1])
    assert_law(
        x, lambda p: gamma_power_quantile(1 / beta, 1 / beta, 1 - mass * (1 - p), mass * (1 - p))
    )


@pytest.mark.parametrize("word", [0, ONES, 2**63, 2**63 - 1])
@pytest.mark.parametrize("name", SAMPLERS)
def test_constant_words_give_numbers_or_an_error(name, word):
    try:
        x = SAMPLERS[name](scripted([word]), size=5)
    except RuntimeError as error:
        assert "not random" in str(error)
        assert name not in ("inverse", "stable inverse", "cms", "positive")  # They never reject.
    else:
        assert np.isfinite(x).all()


@pytest.mark.parametrize("beta", [0.02, 0.05, 0.3, 1, 2, 7, 1e4, 1e6])
def test_inverse_is_monotone_in_its_one_word(beta):
    # Runs of neighbouring keys across every end of a piece, in all four quarters.
    ends = [int(2**e * (1 + k / 16)) for e in range(5, 63) for k in range(16)]
    steps = {max(n + j * max(n >> 53, 1), 0) for n in ends for j in range(-3, 4)} | set(range(40))
    steps |= {2**61 + 12345 * 2**40 + 256 * j for j in range(3000)}
    words = sorted({w % 2**64 for n in steps for w in (n, ONES - n, 2**63 + n, 2**63 - 1 - n)})
    rng = scripted(words)
    x = rng.gennorm(beta, size=len(words), method="inverse")
    assert rng.bit_generator.taken == len(words)
    assert (np.diff(x) >= 0).all()
    assert (x == -x[::-1]).all()


@pytest.mark.parametrize("beta", [0.05, 0.5, 2, 1e4])
def test_inverse_is_the_quantile(beta):
    words = [0, 1, 2**20, 2**40, 2**61, 2**62, 2**63 - 2**40, 2**63 - 2**12]
    x = scripted(words).gennorm(beta, size=len(words), method="inverse")
    inner = np.array([(2**63 - w - 0.5) / 2**63 for w in words])
    outer = np.array([(w + 0.5) / 2**63 for w in words])
    assert_allclose(-x, gamma_power_quantile(1 / beta, 1 / beta, inner, outer), rtol=2e-13)
    p = gf.default_rng(1).random(1000)
    x = gf.default_rng(1).gennorm(beta, size=1000, method="inverse")
    assert_allclose(x, gennorm_quantile(beta)(p), rtol=1e-10)
