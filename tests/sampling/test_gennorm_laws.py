"""Every gennorm method draws the right law."""

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import gammainc, gammaln

import ggdfast as gf

from laws import (
    BIT_GENERATORS,
    TABLE_METHODS,
    assert_independent,
    assert_law,
    assert_uniform,
    gennorm_quantile,
)
from sweeps import grid

METHODS = ["gamma", *TABLE_METHODS]
SHAPES = [
    0.02,
    0.05,
    0.1,
    0.25,
    0.49,
    0.5,
    0.75,
    1 - 1e-9,
    1,
    1.5,
    2,
    2.01,
    3,
    4,
    8,
    17,
    1e3,
    1e4,
    1e6,
]


@grid(method=METHODS, beta=SHAPES, one_in=3)
def test_every_shape(method, beta):
    assert_law(
        gf.default_rng(1).gennorm(beta, size=2 * 10**6, method=method), gennorm_quantile(beta)
    )


@grid(method=METHODS, kind=BIT_GENERATORS, beta=[0.05, 0.7, 2.5, 1e4], one_in=4)
def test_every_bit_generator(method, kind, beta):
    rng = gf.Generator(kind(2))
    assert_law(rng.gennorm(beta, size=500_001, method=method), gennorm_quantile(beta))


@pytest.mark.parametrize("beta", [0.01, 1e9, 1e300, np.inf])
def test_gamma_method_at_extreme_shapes(beta):
    x = gf.default_rng(3).gennorm(beta, size=10**6, method="gamma")
    assert_law(x, gennorm_quantile(beta if beta < 1e20 else np.inf))
    assert x.all()


@pytest.mark.parametrize("method", ["auto", "gamma"])
def test_array_of_shapes(method):
    shapes = [0.05, 0.6, 2.0, 500.0, np.inf]
    x = gf.default_rng(4).gennorm(shapes, size=(300_000, 5), method=method)
    for beta, column in zip(shapes, x.T, strict=True):
        assert_law(column, gennorm_quantile(beta))


@pytest.mark.parametrize("method", ["banded", *METHODS])
@pytest.mark.parametrize("size", [1, 3])
def test_many_tiny_draws(method, size):
    rng = gf.default_rng(5)
    x = np.concatenate([rng.gennorm(0.8, size=size, method=method) for _ in range(10_000)])
    assert_law(x, gennorm_quantile(0.8))


@grid(method=METHODS, beta=[0.05, 0.75, 2, 3, 1e4], one_in=5)
def test_neighbours_are_independent(method, beta):
    x = gf.default_rng(6).gennorm(beta, size=2 * 10**6, method=method)
    assert_independent(x[0::2], x[1::2])
    assert_independent(x[:-128], x[128:])  # the partners of a block's normal deviates


@pytest.mark.parametrize("beta", [0.05, 0.75, 2, 30])
@pytest.mark.parametrize("method", ["gamma", "ziggurat"])
@pytest.mark.parametrize("form", ["scipy", "std", "subbotin"])
def test_parameterizations(form, method, beta):
    b = mp.mpf(beta)
    unit = {"scipy": 1, "std": mp.sqrt(mp.gamma(1 / b) / mp.gamma(3 / b)), "subbotin": b ** (1 / b)}
    assert_allclose(gf.gennorm_scale(beta, 3, form), 3 * float(unit[form]), rtol=5e-14)
    x = gf.default_rng(7).gennorm(beta, 0, 3, 10**5, parameterization=form, method=method)
    assert_law(x / (3 * float(unit[form])), gennorm_quantile(beta))


def test_scale_at_infinite_shape():
    assert_allclose(gf.gennorm_scale([np.inf, 2], [[1], [2]]), np.sqrt([[3, 2], [12, 8]]))
    assert gf.gennorm_scale(np.inf, parameterization="subbotin") == 1


@pytest.mark.parametrize(("form", "scale"), [("std", 1.0), ("subbotin", 1.0), ("scipy", 1e-300)])
def test_scaled_values_are_in_range_where_standard_ones_overflow(form, scale):
    a = 200
    log_unit = {"std": (gammaln(a) - gammaln(3 * a)) / 2, "subbotin": -a * np.log(a), "scipy": 0}
    x = gf.default_rng(8).gennorm(1 / a, 0, scale, 10**5, parameterization=form)
    assert_uniform(gammainc(a, np.exp((np.log(abs(x)) - log_unit[form] - np.log(scale)) / a)))


def test_the_fit_test_sees_a_clipped_tail():
    quantile = gennorm_quantile(1.0)
    x = gf.default_rng(9).gennorm(1.0, size=2 * 10**6)
    with pytest.raises(AssertionError):
        assert_law(np.minimum(x, quantile(np.array(1 - 1e-4))), quantile)
