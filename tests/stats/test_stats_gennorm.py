"""gennorm and halfgennorm in place of SciPy's."""

import copy
import functools
import pickle

import mpmath as mp
import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import lambertw

import ggdfast as gf
from ggdfast import stats
from ggdfast.stats import gennorm, halfgennorm

from arguments import seeded_fit
from laws import THRESHOLD, assert_law
from oracles import EPS, gamma_ratios
from sweeps import grid

both_laws = pytest.mark.parametrize("name", ["gennorm", "halfgennorm"])
X = np.array([np.nan, -np.inf, -2.0, -0.3, 0.0, 0.4, 1.0, 2.5, np.inf])
Q = np.array([np.nan, -0.1, 0.0, 0.01, 0.3, 0.5, 0.9, 1.0, 1.1])
POINTS = {
    **dict.fromkeys(["pdf", "logpdf", "cdf", "logcdf", "sf", "logsf"], X),
    **dict.fromkeys(["ppf", "isf"], Q),
    "interval": np.array([0.0, 0.5, 0.95, 1.0]),
}
PARAMETERS = [
    ((1.5,), {}),
    ((0.6, 1, 2), {}),
    ((), {"beta": 3, "scale": 2}),
    ((np.array([0.5, 2, -1, np.nan]),), {"loc": [[0], [-1]]}),
    ((2.0,), {"scale": [1.0, 0.0, -1.0]}),
]


def assert_same(got, wanted, rtol=1e-11):
    if isinstance(wanted, tuple):
        assert isinstance(got, tuple)
        for pair in zip(got, wanted, strict=True):
            assert_same(*pair, rtol)
    else:
        assert type(got) is type(wanted) and got.shape == wanted.shape and got.dtype == wanted.dtype
        assert_allclose(got, wanted, rtol=rtol, atol=1e-14 if rtol < 1e-9 else rtol)


@functools.cache
def scipys(name):
    """A copy of SciPy's law that integrates each moment only once."""
    law = copy.copy(getattr(scipy.stats, name))
    law.generic_moment = np.vectorize(functools.cache(law.generic_moment), otypes="d")
    return law


@both_laws
@pytest.mark.parametrize(("args", "kwds"), PARAMETERS)
@pytest.mark.filterwarnings("ignore:::scipy")
def test_every_method_agrees_with_scipy(name, args, kwds):
    ours, theirs = getattr(stats, name), scipys(name)
    calls = [(method, (x[:, None, None],), {}) for method, x in POINTS.items()]
    calls += [(method, (point,), {}) for method, x in POINTS.items() for point in x.tolist()]
    calls += [(method, (), {}) for method in ("mean", "var", "std", "median", "entropy", "stats")]
    calls += [("moment", (order,), {}) for order in range(7 if name == "gennorm" else 3)]
    calls += [("stats", (), {"moments": moments}) for moments in ("mvsk", "k", "sm")]
    for method, first, options in calls:
        wanted = getattr(theirs, method)(*first, *args, **kwds, **options)
        # SciPy integrates for the moments of halfgennorm, and some versions do for gennorm.
        rtol = 1e-11 if method in POINTS or (name == "gennorm" and method != "moment") else 1e-6
        assert_same(getattr(ours, method)(*first, *args, **kwds, **options), wanted, rtol)
        assert_same(getattr(ours(*args, **kwds), method)(*first, **options), wanted, rtol)
    ends = np.broadcast_arrays(*ours.support(*args, **kwds), *theirs.support(*args, **kwds))
    assert_array_equal(ends[:2], ends[2:])


@both_laws
def test_the_other_methods_agree_with_scipy(name):
    ours, theirs = getattr(stats, name), scipys(name)
    data = theirs.rvs(1.5, size=50, random_state=1)
    assert isinstance(ours, scipy.stats.rv_continuous)
    assert (ours.name, ours.shapes, ours.numargs, ours.a) == (name, "beta", 1, theirs.a)
    assert_allclose(ours.expect(np.cos, (1.5,), 1, 2), theirs.expect(np.cos, (1.5,), 1, 2))
    assert_allclose(ours.nnlf((1.5, -1, 2), data), theirs.nnlf((1.5, -1, 2), data))
    assert_allclose(ours.fit_loc_scale(data, 1.5), theirs.fit_loc_scale(data, 1.5), rtol=1e-6)
    assert_same(ours.pdf(x=1, beta=2), theirs.pdf(x=1, beta=2))
    assert_same(ours.ppf(q=[], beta=2), theirs.ppf(q=[], beta=2))
    assert_same(ours.stats(2, 0, 1, "v"), theirs.stats(2, 0, 1, "v"), 1e-7)
    for call in (lambda: ours.pdf(), lambda: ours.pdf(1), lambda: ours.cdf(1, 2, shape=3)):
        with pytest.raises(TypeError):
            call()
    for call in (
        lambda: ours.rvs(-1),
        lambda: ours.rvs([1, 2], size=3),
        lambda: ours.interval(2, 1),
    ):
        with pytest.raises(ValueError):
            call()


@both_laws
@pytest.mark.parametrize("size", [None, (), 3, (4, 3)])
def test_rvs_shapes_and_types(name, size):
    ours, theirs = getattr(stats, name), getattr(scipy.stats, name)
    for args in [(2,), (2, 1, 0), (2, np.inf)] + [(2, [1, 2, 3])] * (size != ()):
        got, wanted = ours.rvs(*args, size=size), theirs.rvs(*args, size=size)
        assert type(got) is type(wanted) and got.shape == wanted.shape
    assert np.shape(ours.rvs(2, 0, 1, size)) == np.shape(theirs.rvs(2, 0, 1, size))


@pytest.mark.parametrize("size", [None, (4, 2, 3)])
@pytest.mark.parametrize("scale", [2.0, [[0.5], [3.0]], [0.0, 1.0, 2.0]], ids=str)
@pytest.mark.parametrize("loc", [-5.0, [-5, 0, 7], np.float32([[-1], [2]])], ids=str)
def test_half_draws_are_folded_before_loc_is_added(loc, scale, size):
    shape = size or np.broadcast_shapes(np.shape(loc), np.shape(scale))
    wanted = loc + np.multiply(scale, abs(gennorm.rvs(1.5, size=shape, random_state=1)))
    got = halfgennorm.rvs(1.5, loc, scale, size, random_state=1)
    assert_allclose(got, wanted, rtol=1e-14, strict=True)


@both_laws
def test_random_states(name):
    law = getattr(stats, name)(0.7, 1, 2)
    assert_law(law.rvs(10**5, random_state=1), getattr(scipy.stats, name)(0.7, 1, 2).ppf)
    np.random.seed(5)  # noqa: NPY002
    wanted = law.rvs(4)
    assert_array_equal(law.rvs(4, random_state=5), wanted)
    assert_array_equal(law.rvs(4, random_state=np.random.RandomState(5)), wanted)
    rng = np.random.default_rng(5)
    assert_array_equal(law.rvs(4, random_state=rng), law.rvs(4, random_state=gf.default_rng(5)))
    law.random_state = rng
    twins = copy.deepcopy(law), pickle.loads(pickle.dumps(law))
    assert twins[0].rvs() == twins[1].rvs() == law.rvs()
    assert pickle.loads(pickle.dumps(law.dist)).cdf(1, 2) == law.dist.cdf(1, 2)
    with pytest.raises(ValueError, match="random_state"):
        law.rvs(random_state="seed")


def exact(name, half, beta, x):
    a = 1 / beta
    if name.endswith("pdf"):
        value = mp.exp(-(abs(x) ** beta)) / mp.gamma(1 + a) / (1 if half else 2)
        return mp.log(value) if name.startswith("log") else value
    level = abs(x) ** beta
    inner, outer = gamma_ratios(a, level)
    if not half:
        inner, outer = (1 - outer / 2, outer / 2) if x > 0 else (outer / 2, 1 - outer / 2)
    value, other = (inner, outer) if name.endswith("cdf") else (outer, inner)
    return (mp.log(value) if value < 0.5 else mp.log1p(-other)) if name.startswith("log") else value


def condition(name, half, beta, x):
    """The value, and the sum of its condition numbers in beta and in x."""
    value, step = exact(name, half, beta, x), mp.mpf(10) ** -20
    moved = exact(name, half, beta * (1 + step), x), exact(name, half, beta, x * (1 + step))
    return value, [abs(other / value - 1) / step for other in moved]


@pytest.mark.parametrize("repeats", [1, 1500], ids=["direct", "table"])
@grid(beta=[0.02, 0.07, 0.3, 0.5, 1.3, 2, 9, 700, 1e5], half=[False, True], one_in=2)
def test_accuracy(beta, repeats, half):
    law = halfgennorm if half else gennorm
    masses = [1e-290, 1e-40, 1e-7, 0.02, 0.2, 0.4, 0.5 - 1e-5, 0.5 - 1e-15]
    with mp.workdps(45):
        for inverse, forward in (("ppf", "cdf"), ("isf", "sf")):
            roots = getattr(law, inverse)(np.repeat(masses, repeats), beta)[::repeats]
            for mass, x in zip(masses, roots, strict=True):
                value, (by_beta, by_x) = condition(forward, half, mp.mpf(beta), mp.mpf(x))
                assert abs(mass / value - 1) < 16 * EPS * (by_x + by_beta + 1), (inverse, mass)
            for name in ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf"):
                got = getattr(law, name)(np.repeat(roots, repeats), beta)[::repeats]
                for x, result in zip(roots, got, strict=True):
                    value, conditions = condition(name, half, mp.mpf(beta), mp.mpf(x))
                    assert (
                        abs(result - value)
                        <= 16 * EPS * (1 + sum(conditions)) * abs(value) + 1e-300
                    ), (name, x)


@pytest.mark.parametrize("half", [False, True])
def test_density_at_small_shapes(half):
    # Near abs(x)**beta = 1/beta the density hardly depends on beta, so the bound is tightest.
    law, beta = halfgennorm if half else gennorm, np.geomspace(0.01, 0.199, 60)
    for x in (0 * beta, 1e-310 + 0 * beta, 1 + beta, beta ** (-1 / beta)):
        with mp.workdps(45):
            wanted = [
                float(exact("pdf", half, *map(mp.mpf, pair))) for pair in zip(beta, x, strict=True)
            ]
        assert_allclose(law.pdf(x, beta), wanted, rtol=8 * EPS)
        assert_array_equal(law.pdf(x, beta), list(map(law.pdf, x, beta)))
    assert_array_equal(law.pdf([np.inf, np.nan, 1e308], 0.1), [0, np.nan, 0])


def test_points_that_a_table_leaves_out_keep_their_places():
    rng, n = np.random.default_rng(1), 9001
    p = np.where(rng.random(n) < 0.5, rng.random(n), 10 ** rng.uniform(-250, 0, n))
    p[::97] = np.nan
    loc, scale = rng.uniform(-2, -1, n), rng.uniform(1, 2, n)
    alone = np.array([gennorm.ppf(one, 0.7) for one in p])
    assert_allclose(gennorm.ppf(p, 0.7, loc, scale) - loc, scale * alone, rtol=1e-13, atol=1e-15)
    wanted, view = [gf.special.gammaincinv(2.5, one) for one in p], np.repeat(p, 2)[::2]
    assert_allclose(gf.special.gammaincinv(2.5, view, out=view), wanted, rtol=1e-13)


def test_values_that_scipy_gets_wrong():
    got = gennorm.cdf(0.3, 1000), gennorm.ppf(0.65, 1000), gennorm.std(0.01), halfgennorm.mean(1000)
    assert_allclose(
        got, [0.650086483961749, 0.299827131745379, 1.04553618317428e228, 0.499712707037], 1e-12
    )
    assert gennorm.rvs(1000, size=1000, random_state=1).all()


def test_wicklins_values_and_the_lambert_quantile():
    law = gennorm(0.5, scale=gf.gennorm_scale(0.5))
    assert_allclose([law.cdf(-5), law.ppf(0.975)], [0.0025654, 2.0543476], rtol=0, atol=5e-8)
    q = np.geomspace(1e-200, 0.45, 20_000)
    assert_allclose(
        law.isf(q), (1 + lambertw(-2 * q / np.e, -1, tol=1e-15).real) ** 2 / 120**0.5, 1e-13
    )


def test_infinite_shape_is_uniform():
    law, uniform = gennorm(np.inf), scipy.stats.uniform(-1, 2)
    for name in ("pdf", "cdf", "sf"):
        assert_allclose(
            getattr(law, name)([-2, -0.5, 0.1, 3]), getattr(uniform, name)([-2, -0.5, 0.1, 3])
        )
    assert_allclose(law.ppf([0, 0.2, 0.9, 1]), [-1, -0.6, 0.8, 1])
    assert_allclose([law.entropy(), *law.stats("vk")], [np.log(2), 1 / 3, -1.2])


@both_laws
def test_inside_scipys_own_tools(name):
    ours, theirs = getattr(stats, name), getattr(scipy.stats, name)
    data = ours.rvs(1.5, size=300, random_state=2)
    assert scipy.stats.kstest(data, ours.cdf, args=(1.5,)).pvalue > THRESHOLD
    assert_allclose(*(scipy.stats.probplot(data, (1.5,), law)[0] for law in (ours, theirs)))
    found = seeded_fit(ours, data, {"beta": (0.5, 4)}).params
    assert_allclose(found.beta, ours.fit(data, floc=0, fscale=1)[0], rtol=1e-3)
    test = scipy.stats.goodness_of_fit(ours, data, known_params={"loc": 0}, n_mc_samples=30, rng=1)
    assert test.pvalue > 0.04
    variable = scipy.stats.make_distribution(ours)(beta=1.5)
    got = variable.cdf(0.7), variable.icdf(0.3), variable.variance(), variable.entropy()
    assert_allclose(got, [ours.cdf(0.7, 1.5), ours.ppf(0.3, 1.5), ours.var(1.5), ours.entropy(1.5)])
    assert_law(variable.sample(10**4, rng=1), theirs(1.5).ppf)
    points = scipy.stats.qmc.Sobol(2, rng=1).random(4096)
    assert_allclose(ours.ppf(points, 1.5), theirs.ppf(points, 1.5), rtol=1e-11)


def test_half_draws_whose_standard_values_overflow():
    x = halfgennorm.rvs(0.005, 0, 1e-300, 10**5, random_state=1)
    assert_law(np.exp((np.log(x) + 300 * np.log(10)) / 200), scipy.stats.gamma(200).ppf)


@pytest.mark.parametrize(("beta", "scale"), [(0.02, 1), (0.007, 1e-290), (0.3, 1e100), (3, 1e-140)])
def test_huge_and_tiny_moments_keep_their_digits(beta, scale):
    with mp.workdps(40):
        a = 1 / mp.mpf(beta)
        first, second = (mp.mpf(scale) ** k * mp.gamma((k + 1) * a) / mp.gamma(a) for k in (1, 2))
        wanted = [float(x) for x in (first, second - first**2, mp.sqrt(second))]
    got = [*stats.halfgennorm.stats(beta, scale=scale), stats.gennorm.std(beta, scale=scale)]
    assert_allclose(got, wanted, rtol=3e-15)
