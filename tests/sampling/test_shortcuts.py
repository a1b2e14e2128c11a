"""The compiled ways into `Generator`'s methods and `rvs` behave as the Python methods do."""

import inspect
import pickle
import typing

import numpy as np
import pytest
from numpy.testing import assert_array_equal, assert_equal

import ggdfast as gf
from ggdfast import stats
from ggdfast._kernels.draws import SAMPLERS

CALLS = [
    ("gennorm", (1.5,), {}),
    ("gennorm", (), {"scale": 2, "beta": [1, 2], "dtype": "f", "parameterization": "std"}),
    ("gennorm", (1, 2, 3, 4), {"method": "polar", "workers": 2}),
    ("stable", (1, 0.5), {"".join(["sca", "le"]): 3.0, "size": (2, 2)}),
    ("skew_gennorm", (1.5,), {"xi": 2}),
    ("positive_stable", (0.5,), {"tilt": 3, "out": np.empty(3)}),
    ("truncated_gennorm", (1.5, -1), {"high": 2, "size": ()}),
]
BAD_CALLS = [
    ("gennorm", (), {}),
    ("gennorm", (1, 0, 1, 3, "std"), {}),
    ("gennorm", (1,), {"beta": 1}),
    ("gennorm", (1,), {"shape": 1}),
    ("positive_stable", (0.5,), {"method": "auto"}),
    ("truncated_gennorm", (1, 0), {}),
]
LAWS = {"gennorm": (0.7,), "halfgennorm": (3,), "skew_gennorm": (2, 2), "levy_stable": (1, 0.5)}


@pytest.mark.parametrize(("name", "args", "kwds"), CALLS)
def test_a_shortcut_draws_what_its_method_does(name, args, kwds):
    shortcut = getattr(gf.Generator, name)
    wanted = np.copy(shortcut.__wrapped__(gf.default_rng(1), *args, **kwds))
    assert_array_equal(getattr(gf.default_rng(1), name)(*args, **kwds), wanted, strict=True)
    assert_array_equal(shortcut(gf.default_rng(1), *args, **kwds), wanted)


@pytest.mark.parametrize(("name", "args", "kwds"), BAD_CALLS)
def test_a_call_that_does_not_fit_gets_pythons_error(name, args, kwds):
    with pytest.raises(TypeError, match=rf"{name}\(\) (missing|takes|got)"):
        getattr(gf.default_rng(1), name)(*args, **kwds)


def test_a_shortcut_looks_like_a_method():
    method = gf.default_rng(1).gennorm
    assert inspect.ismethod(method) and method.__doc__.startswith("Draw from")
    assert list(inspect.signature(method).parameters)[:4] == ["beta", "loc", "scale", "size"]
    assert pickle.loads(pickle.dumps(method))(2.0) == method(2.0)
    assert pickle.loads(pickle.dumps(gf.Generator.gennorm)) is gf.Generator.gennorm
    with pytest.raises(TypeError, match="self"):
        gf.Generator.gennorm(beta=1.0)


def test_a_subclass_can_wrap_a_sampler():
    class Doubled(gf.Generator):
        def stable(self, *args, **kwds):
            return 2 * super().stable(*args, **kwds)

    assert Doubled(np.random.PCG64(1)).stable(1.5) == 2 * gf.default_rng(1).stable(1.5)


@pytest.mark.parametrize("name", sorted(SAMPLERS.keys() & vars(gf.Generator)))
def test_each_method_has_the_arguments_and_options_of_its_description(name):
    sampler, parameters = SAMPLERS[name], inspect.signature(getattr(gf.Generator, name)).parameters
    assert list(parameters)[1:][: len(sampler.domains)] == [d.name for d in sampler.domains]
    for keyword in ("parameterization", "method"):
        options = typing.get_args(parameters[keyword].annotation) if keyword in parameters else ()
        assert options == getattr(sampler, keyword + "s")


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("size", [None, (), 50, (2, 700)])
@pytest.mark.parametrize("seed", [0, 12345, 2**32 - 1, np.int64(7)])
def test_an_integer_seed_draws_what_its_random_state_does(name, size, seed):
    law, shapes = getattr(stats, name), LAWS[name]
    options = {"loc": 1, "scale": 2, "size": size, "random_state": np.random.RandomState(seed)}
    wanted = type(law).rvs.__wrapped__(law, *shapes, **options)
    for got in (
        law.rvs(*shapes, 1, 2, size, random_state=seed),
        law.rvs(*shapes, scale=2, loc=1, size=size, random_state=np.random.RandomState(seed)),
        law(*shapes, 1, scale=2).rvs(size, seed),
    ):
        assert type(got) is type(wanted)
        assert_equal(got, wanted)


@pytest.mark.parametrize("seed", [-1, 2**32])
def test_a_seed_out_of_range_is_refused(seed):
    with pytest.raises(ValueError, match="Seed must be"):
        stats.gennorm.rvs(1.5, random_state=seed)


def test_a_frozen_law_calls_a_replaced_rvs():
    frozen = stats.gennorm(1.5, scale=2)
    frozen.dist.rvs = lambda *args, **kwds: (args, kwds["scale"])
    assert frozen.rvs() == ((1.5,), 2)
