"""rvs_method="scipy", beside the installed SciPy."""

import copy
import pickle

import mpmath
import numpy as np
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize

import ggdfast as gf
from ggdfast import stats

from laws import assert_distinct, assert_law, gennorm_quantile, skew_quantile

SHAPES = {"gennorm": (1.5,), "halfgennorm": (1.5,), "levy_stable": (1.5, 0.5)}
every_law = pytest.mark.parametrize("name", SHAPES)
STATES = {
    "RandomState": np.random.RandomState,
    "RandomState on PCG64": lambda seed: np.random.RandomState(np.random.PCG64(seed)),
    "Generator": np.random.default_rng,
    "Generator on MT19937": lambda seed: np.random.Generator(np.random.MT19937(seed)),
    "Generator on PCG64DXSM": lambda seed: np.random.Generator(np.random.PCG64DXSM(seed)),
    "ours": lambda seed: gf.Generator(gf.SFC64x8(seed)),
}
# SciPy's own values are right here. Its stable draws lose digits beside alpha = 1.
RANGES = {
    "gennorm": [st.floats(0.05, 20)],
    "halfgennorm": [st.floats(0.05, 20)],
    "levy_stable": [
        st.floats(0.2, 0.99) | st.floats(1.01, 2) | st.sampled_from([0.5, 1.0, 2.0]),
        st.floats(-1, 1) | st.sampled_from([-1.0, 0.0, 1.0]),
    ],
}


def ours(name, parameterization="S1"):
    law = copy.copy(getattr(stats, name))
    law.rvs_method, law.random_state = "scipy", None
    if name == "levy_stable":
        law.parameterization = parameterization
    return law


def theirs(name, parameterization="S1"):
    law = type(getattr(scipy.stats, name))(name=name, a=getattr(scipy.stats, name).a)
    if name == "levy_stable":
        law.parameterization = parameterization
    return law


def assert_same(found, wanted, scale=1.0):
    assert (type(found), found.shape, found.dtype) == (type(wanted), wanted.shape, wanted.dtype)
    assert_allclose(found, wanted, rtol=1e-8, atol=1e-10 * scale)


@st.composite
def calls(draw, name):
    """Parameters that broadcast, and a size that suits them."""
    elements = [*RANGES[name], st.floats(-10, 10), st.floats(0.01, 100)]
    shapes = draw(arrays.mutually_broadcastable_shapes(num_shapes=len(elements), max_dims=3))
    parameters = [
        draw(arrays.arrays(float, shape, elements=element) if shape else element)
        for shape, element in zip(shapes.input_shapes, elements, strict=True)
    ]
    whole = shapes.result_shape
    sizes = [None, whole, (300, *whole), (0, *whole), np.squeeze(np.empty(whole)).shape, 7]
    return parameters, draw(st.sampled_from(sizes))


@every_law
@given(data=st.data())
def test_values_types_and_final_state_are_scipys(name, data):
    parameters, size = data.draw(calls(name))
    form, frozen = data.draw(st.sampled_from(["S0", "S1"])), data.draw(st.booleans())
    make_state, seed = (
        STATES[data.draw(st.sampled_from(list(STATES)))],
        data.draw(st.integers(0, 99)),
    )

    def outcome(law):
        state = make_state(seed)
        try:
            if frozen:
                return law(*parameters).rvs(size, state), state.bytes(16)
            return law.rvs(*parameters, size=size, random_state=state), state.bytes(16)
        except ValueError:  # The size does not suit the parameters.
            return np.empty(0), state.bytes(16)

    (found, our_next), (wanted, their_next) = outcome(ours(name, form)), outcome(theirs(name, form))
    assert our_next == their_next
    assert_same(found, wanted, scale=100)


@every_law
@pytest.mark.parametrize("size", [None, 5000])
def test_every_way_to_give_a_seed(name, size):
    def draws(law):
        shapes = SHAPES[name]
        np.random.seed(3)  # noqa: NPY002
        yield law.rvs(*shapes, size=size)
        yield law(*shapes).rvs(size)
        yield law.rvs(*shapes, 1, 2, size, random_state=np.random)
        for seed in (5, 5, np.int64(6), 2**32 - 1):
            yield law.rvs(*shapes, size=size, random_state=seed)
        law.random_state = 7
        yield law.rvs(*shapes, size=size)
        yield np.array([np.random.random(), law.random_state.random()])  # noqa: NPY002

    for found, wanted in zip([*draws(ours(name))], [*draws(theirs(name))], strict=True):
        assert_same(found, wanted)


@every_law
@pytest.mark.parametrize(
    ("loc", "scale"),
    [(3, 0), ([1, 2], 0), (3, [0, 0]), (3, [0, 2]), (np.inf, 1), (np.nan, 0), ([0, -np.inf], 2)],
)
def test_a_scale_of_zero_and_a_loc_that_is_not_finite(name, loc, scale):
    our_state, their_state = np.random.default_rng(1), np.random.default_rng(1)
    with np.errstate(all="ignore"):
        wanted = theirs(name).rvs(*SHAPES[name], loc, scale, random_state=their_state)
    assert_same(ours(name).rvs(*SHAPES[name], loc, scale, random_state=our_state), wanted)
    assert our_state.random() == their_state.random()


@every_law
@pytest.mark.parametrize("bad", [{"scale": -1}, {"size": -1}, {"loc": [1, 2], "size": 3}])
def test_a_refusal_draws_nothing(name, bad):
    state = np.random.default_rng(1)
    with pytest.raises(ValueError, match=r"scale|size"):
        ours(name).rvs(*SHAPES[name], **bad, random_state=state)
    with pytest.raises(ValueError, match="Domain error"):
        ours(name).rvs(-1, *SHAPES[name][1:], random_state=state)
    assert state.random() == np.random.default_rng(1).random()


@pytest.mark.parametrize("name", ["gennorm", "halfgennorm"])
def test_a_variable_of_make_distribution(name):
    found, wanted = (scipy.stats.make_distribution(law(name))(beta=1.5) for law in (ours, theirs))
    assert_allclose(found.sample(9, rng=1), wanted.sample(9, rng=1), rtol=1e-12)


@pytest.mark.parametrize("beta", [150, 1000, 1e6, np.inf])
def test_gamma_values_that_underflow(beta):
    """SciPy returns exact zeros for these. The others, and the final state, stay SciPy's."""
    our_state, their_state = np.random.default_rng(2), np.random.default_rng(2)
    found = ours("gennorm").rvs(beta, size=10**6, random_state=our_state)
    wanted = scipy.stats.gennorm.rvs(beta, size=10**6, random_state=their_state)
    assert_law(found, gennorm_quantile(beta))
    assert_distinct(found)
    is_right = (abs(wanted) > 1e-300 ** (1 / beta)) & (beta < np.inf)
    assert_allclose(found[is_right], wanted[is_right], rtol=1e-14)
    assert our_state.random() == their_state.random()


def test_a_power_that_overflows_before_it_is_scaled():
    found = ours("gennorm").rvs(0.006, scale=1e-200, size=5, random_state=1)
    state = np.random.RandomState(1)
    gammas, signs = state.gamma(1 / 0.006, size=5), np.sign(state.random(5) - 0.5)
    wanted = [float(mpmath.mpf(gamma) ** (1 / 0.006) * 1e-200) for gamma in gammas]
    assert_allclose(found, signs * wanted, rtol=1e-12)


def weron(alpha, beta, u, w):
    """His (3.8) in S0, in enough digits for any alpha but 1."""
    with mpmath.workdps(60):
        alpha, v = mpmath.mpf(alpha), mpmath.pi * (mpmath.mpf(u) - 0.5)
        shift = beta * mpmath.tan(mpmath.pi * alpha / 2)
        angle = alpha * v + mpmath.atan(shift)
        power = (mpmath.cos(v - angle) / w) ** (1 / alpha - 1)
        factor = ((1 + shift**2) ** 0.5 / mpmath.cos(v)) ** (1 / alpha)
        return float(factor * mpmath.sin(angle) * power - shift)


@pytest.mark.parametrize("alpha", [0.05, 1 - 1e-9, 1 + 1e-13, 1.05, 1.999])
@pytest.mark.parametrize("beta", [-1, 0.5])
def test_stable_values_follow_from_scipys_variates(alpha, beta):
    """At alpha = 1 - 1e-9, SciPy's own have a median of 19 in place of 0.22."""
    state = np.random.RandomState(4)
    variates = zip(state.random(40), state.standard_exponential(40), strict=True)
    wanted = [weron(alpha, beta, u, w) for u, w in variates]
    found = ours("levy_stable", "S0").rvs(alpha, beta, size=40, random_state=4)
    assert_allclose(found, wanted, rtol=1e-12, atol=1e-13)


@pytest.mark.parametrize("u", [0.0, 0.5, 1 - 2.0**-53])
def test_the_extreme_variates_give_finite_stable_values(u):
    class Extreme(np.random.Generator):
        def uniform(self, size):
            return np.full(size, u)

        def standard_exponential(self, size):
            return np.zeros(size)

    alpha, beta = np.meshgrid([0.5, 0.95, 1, 1.5, 2], [-1, 0, 0.3, 1])
    for form in ("S0", "S1"):
        state = Extreme(np.random.PCG64(1))
        assert np.isfinite(ours("levy_stable", form).rvs(alpha, beta, random_state=state)).all()


def test_the_skewed_law_inverts_uniform_numbers():
    found = ours("skew_gennorm").rvs(0.8, 2, 1, 3, size=5000, random_state=1)
    wanted = 1 + 3 * skew_quantile(0.8, 2)(np.random.RandomState(1).uniform(size=5000))
    assert_allclose(found, wanted, rtol=1e-9)


@every_law
def test_a_calibration_by_simulated_moments(name):
    """The default draws stand still within a band of shapes, so this would stop at its start."""

    def calibrated(law):
        def moment(shape):
            others = (0,) if name == "levy_stable" else ()
            return np.cos(law.rvs(shape, *others, size=2000, random_state=0) / 4).mean()

        def loss(point):
            return 1e4 * (moment(point[0]) / moment(1.7) - 1) ** 2

        return minimize(loss, [1.3], bounds=[(1.1, 1.99)]).x[0]

    found = calibrated(ours(name))
    assert found == pytest.approx(calibrated(theirs(name)), abs=1e-3)
    assert found == pytest.approx(1.7, abs=0.02)


@pytest.mark.parametrize("name", [*SHAPES, "skew_gennorm"])
@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda law: pickle.loads(pickle.dumps(law))]
)
def test_freezing_copies_and_pickles_keep_the_setting(name, duplicate):
    law, shapes = ours(name), SHAPES.get(name, (1.5, 2))
    wanted, frozen = law.rvs(*shapes, size=3, random_state=1), law(*shapes)
    assert_array_equal(duplicate(law).rvs(*shapes, size=3, random_state=1), wanted)
    law.rvs_method = "auto"
    assert (frozen.rvs_method, getattr(stats, name).rvs_method) == ("scipy", "auto")
    assert_array_equal(duplicate(frozen).rvs(3, 1), wanted)
    frozen.rvs_method = "auto"
    assert_array_equal(duplicate(frozen).rvs(3, 1), getattr(stats, name)(*shapes).rvs(3, 1))
    assert not np.isin(frozen.rvs(3, 1), wanted).any()


def test_a_subclass_may_choose_in_its_body():
    class Faithful(type(stats.gennorm)):
        rvs_method = "scipy"

    wanted = scipy.stats.gennorm.rvs(1.5, size=3, random_state=1)
    assert_allclose(Faithful(name="faithful")(1.5).rvs(3, 1), wanted, rtol=1e-14)


@pytest.mark.parametrize("bad", ["SciPy", None, 1])
def test_a_bad_setting_raises_when_it_is_set(bad):
    message = "rvs_method must be one of 'auto', 'scipy'"
    for law in (stats.gennorm, stats.levy_stable(1.5, 0)):
        with pytest.raises(ValueError, match=message):
            law.rvs_method = bad
        assert law.rvs_method == "auto"
    with pytest.raises(ValueError, match=message):
        gf.patch_scipy(rvs_method=bad)
    with pytest.raises(ValueError, match=message):
        type("Subclass", (type(stats.gennorm),), {"rvs_method": bad})


@every_law
def test_the_latest_patch_decides(name):
    def draw():
        return getattr(scipy.stats, name).rvs(*SHAPES[name], size=3, random_state=1)

    original, faithful = getattr(scipy.stats, name), draw()
    fast = getattr(stats, name).rvs(*SHAPES[name], size=3, random_state=1)
    outer = gf.patch_scipy(rvs_method="scipy")
    imported = getattr(scipy.stats, name)
    assert type(imported) is type(getattr(stats, name))
    with gf.patch_scipy():
        assert_array_equal(draw(), fast)
    assert getattr(scipy.stats, name) is imported
    assert_allclose(draw(), faithful, rtol=1e-12)
    with gf.patch_scipy():
        outer.undo()
        assert_array_equal(draw(), fast)
    assert getattr(scipy.stats, name) is original and not hasattr(original, "rvs_method")
    assert getattr(stats, name).rvs_method == "auto"
