"""The laws in SciPy's place, subclassed, copied and pickled."""

import copy
import inspect
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal

import ggdfast as gf
from ggdfast import stats
from ggdfast.stats import gennorm, halfgennorm, levy_stable

from arguments import seeded_fit

SHAPES = {"gennorm": (1.5,), "halfgennorm": (1.5,), "levy_stable": (1.5, 0.5)}
SHAPES |= {"skew_gennorm": (1.5, 2)}
every_law = pytest.mark.parametrize("name", SHAPES)
every_copy = pytest.mark.parametrize(
    "duplicate",
    [copy.copy, copy.deepcopy, lambda law: pickle.loads(pickle.dumps(law))],
    ids=["copy", "deepcopy", "pickle"],
)


class Labelled(type(gennorm)):
    label = "none"


class Doubled(type(gennorm)):
    """Overrides a public method."""

    def pdf(self, x, *args, **kwds):
        return 2 * super().pdf(x, *args, **kwds)


class Moved(type(levy_stable)):
    """A stable law moved right by one scale, through the hooks that SciPy documents."""

    def _pdf(self, x, alpha, beta):
        return super()._pdf(x - 1, alpha, beta)

    def _cdf(self, x, alpha, beta):
        return super()._cdf(x - 1, alpha, beta)

    def _ppf(self, q, alpha, beta):
        return super()._ppf(q, alpha, beta) + 1

    def _rvs(self, alpha, beta, size=None, random_state=None):
        return super()._rvs(alpha, beta, size=size, random_state=random_state) + 1

    def _stats(self, alpha, beta):
        mean, *others = super()._stats(alpha, beta)
        return mean + 1, *others


class Centred(type(levy_stable)):
    parameterization = "S0"


@every_law
def test_in_scipys_place(name, monkeypatch):
    law, shapes = getattr(stats, name), SHAPES[name]
    if hasattr(scipy.stats, name):
        theirs = getattr(scipy.stats, name)._shape_info()
        assert [vars(info) for info in law._shape_info()] == [vars(info) for info in theirs]
        monkeypatch.setattr(scipy.stats, name, law)
    named = dict(zip(law.shapes.split(", "), shapes, strict=True))
    # SciPy refuses whatever object it finds at scipy.stats.levy_stable, but takes a copy.
    variable = scipy.stats.make_distribution(copy.copy(law) if law is levy_stable else law)(**named)
    assert variable.cdf(0.3) == law.cdf(0.3, *shapes)
    data = law.ppf((np.arange(40) + 0.5) / 40, *shapes, scale=2)
    bounds = {**{key: (value, value) for key, value in named.items()}, "scale": (1, 4)}
    assert_allclose(seeded_fit(law, data, bounds).params.scale, 2, rtol=0.03)


def test_scipys_settings_can_be_read():
    theirs = vars(type(scipy.stats.levy_stable))
    settings = [key for key in theirs if not key.startswith("_") and not callable(theirs[key])]
    assert "quad_eps" in settings
    for key in settings:
        assert getattr(levy_stable, key) == theirs[key]


def test_a_variable_made_from_a_copy_keeps_its_parameterization(monkeypatch):
    variable = scipy.stats.make_distribution(copy.copy(levy_stable))(alpha=1.5, beta=0.5)
    wanted = levy_stable.cdf(0, 1.5, 0.5)
    monkeypatch.setattr(levy_stable, "parameterization", "S0")
    assert (variable.cdf(0), variable.mean(), variable.variance()) == (wanted, 0, np.inf)


@every_law
@every_copy
def test_copies_keep_a_users_attributes(name, duplicate):
    law, shapes = copy.copy(getattr(stats, name)), SHAPES[name]
    law.label, law.name, law.random_state = ["mine"], "renamed", 1
    law.itself = law
    twin = duplicate(law)
    assert (type(twin), twin.label, twin.name) == (type(law), ["mine"], "renamed")
    assert twin.itself is (law if duplicate is copy.copy else twin)
    assert twin.rvs(*shapes) == law.rvs(*shapes, random_state=1)
    assert_allclose(twin(*shapes).cdf(0.3), law.cdf(0.3, *shapes), rtol=1e-10)
    assert not hasattr(getattr(stats, name), "label")


@every_law
@every_copy
def test_frozen_copies_keep_a_users_attributes(name, duplicate):
    frozen = getattr(stats, name)(*SHAPES[name], scale=2)
    frozen.label = "mine"
    assert duplicate(frozen).label == "mine"
    frozen.dist.note = "also mine"
    twin = duplicate(frozen)
    assert (type(twin), twin.label, twin.dist.note) == (type(frozen), "mine", "also mine")
    assert twin.ppf(0.3) == frozen.ppf(0.3)


@every_law
def test_a_plain_pickle_stores_no_private_class(name):
    law = getattr(stats, name)
    frozen = law(*np.ones(law.numargs), scale=2)
    unused = pickle.dumps(frozen)
    frozen.ppf(np.linspace(0, 1, 500))
    assert pickle.dumps(frozen) == unused
    for plain in (law, frozen):
        stored = pickle.dumps(plain)
        assert b"scipy" not in stored and b"ggdfast.stats._" not in stored


@every_copy
def test_copies_keep_a_subclass(duplicate):
    law = Labelled(name="labelled")
    law.label = "mine"
    assert (type(duplicate(law)), duplicate(law).label) == (Labelled, "mine")
    twin = duplicate(law(1.5, scale=2))
    assert (type(twin.dist), twin.cdf(1)) == (Labelled, gennorm(1.5, scale=2).cdf(1))
    frozen = Centred()(1.5, 0.5)
    assert duplicate(frozen).parameterization == "S0"
    frozen.parameterization = "S1"
    assert duplicate(frozen).mean() == 0


def test_a_subclass_overrides_a_public_method():
    x = np.linspace(-1, 1, 400)
    assert_array_equal(Doubled()(1.5).pdf(x), 2 * gennorm.pdf(x, 1.5))


@pytest.mark.parametrize("alpha", [1.0, 1.5])
def test_a_subclass_overrides_hooks(alpha):
    moved, wanted = Moved()(alpha, 0.5, 0, 7), levy_stable(alpha, 0.5, 7, 7)
    for name in ("pdf", "cdf", "ppf", "interval"):
        assert_allclose(getattr(moved, name)(0.3), getattr(wanted, name)(0.3), rtol=1e-10)
    for name in ("median", "mean", "stats", "support"):
        assert_allclose(getattr(moved, name)(), getattr(wanted, name)(), rtol=1e-10)
    assert_allclose(moved.rvs(3, random_state=1), wanted.rvs(3, random_state=1), rtol=1e-10)
    assert_allclose(moved.expect(lb=0, ub=9), wanted.expect(lb=0, ub=9), rtol=1e-8)


def test_a_subclass_sets_the_parameterization():
    law = Centred()
    assert_allclose([law.mean(1.5, 0.5), law(1.5, 0.5).mean()], 0.5)
    with pytest.raises(ValueError, match="parameterization"):
        law.parameterization = "S2"
    assert levy_stable.parameterization == "S1"


def test_the_arguments_of_scipys_constructor_count():
    assert type(gennorm)(badvalue=-1).cdf(0, -1) == -1
    assert type(halfgennorm)(b=2).support(1) == (0, 2)
    renamed = copy.deepcopy(type(gennorm)(shapes="p"))
    assert_allclose([renamed.cdf(1, p=2), renamed(p=2).cdf(1)], gennorm.cdf(1, 2), rtol=1e-14)


@every_law
def test_scipy_truncates_a_law(name):
    law, shapes = copy.copy(getattr(stats, name)), SHAPES[name]
    variable = scipy.stats.make_distribution(law)(**dict(zip(law._domains, shapes, strict=True)))
    truncated, frozen = scipy.stats.truncate(variable, 0.5, 3), law(*shapes)
    mass = frozen.cdf(3) - frozen.cdf(0.5)
    assert_allclose(truncated.pdf(1.0), frozen.pdf(1) / mass, rtol=1e-9)
    assert_allclose(truncated.icdf(0.3), frozen.ppf(frozen.cdf(0.5) + 0.3 * mass), rtol=1e-9)
    assert_allclose(truncated.mean(), frozen.expect(lb=0.5, ub=3, conditional=True), rtol=1e-8)
    values = truncated.sample(20, rng=1)
    assert 0.5 <= values.min() < values.max() <= 3


def test_a_truncated_cauchy_law():
    cauchy = scipy.stats.make_distribution(copy.copy(levy_stable))(alpha=1.0, beta=0.0)
    low, middle, high = np.arctan([-10, 1, 50])
    assert_allclose(scipy.stats.truncate(cauchy, -10, 50).cdf(1.0), (middle - low) / (high - low))


@pytest.mark.parametrize("name", ["gennorm", "halfgennorm", "levy_stable"])
def test_the_class_of_a_frozen_law_has_scipys_name(name):
    ours, theirs = (getattr(module, name)(*SHAPES[name]) for module in (stats, scipy.stats))
    assert type(ours).__name__ == type(theirs).__name__


@every_law
@pytest.mark.parametrize("kind", [Fraction, Decimal, np.longdouble, np.float32])
def test_a_law_freezes_with_any_real_numbers(name, kind):
    law, parameters = getattr(stats, name), (1, *SHAPES[name][1:], 0.25, 2)
    frozen, plain = law(*map(kind, parameters)), law(*parameters)
    assert (frozen.cdf(1), frozen.rvs(random_state=1)) == (plain.cdf(1), plain.rvs(random_state=1))
    assert (frozen.a, frozen.b) == (plain.a, plain.b)


@every_law
def test_frozen_laws_share_nothing_that_can_change(name):
    first, second = (getattr(stats, name)(*SHAPES[name]) for _ in range(2))
    first.random_state, first.dist.xtol = 1, 0.5
    assert second.random_state is not first.random_state and second.dist.xtol == 1e-14
    assert second.dist._parse_args.__self__ is second.dist


def test_getfullargspec_reads_every_method():
    for owner in (levy_stable, levy_stable(1.5, 0), gf.Generator, gf.default_rng()):
        for name, _ in inspect.getmembers(owner, callable):
            if not name.startswith("_") and not hasattr(np.random.Generator, name):
                inspect.getfullargspec(getattr(owner, name))
    assert inspect.getfullargspec(gf.Generator.stable).args[:3] == ["self", "alpha", "beta"]
    assert inspect.getfullargspec(levy_stable.rvs).varkw == "kwds"
