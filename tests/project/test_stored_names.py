"""Pickles that store a module and a name. A private name that a release has stored must stay."""

import math
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal

import ggdfast as gf
from ggdfast import special, stats

PICKLES = Path(__file__).parents[1] / "data" / "pickles"


class Noise(type(stats.gennorm)):
    """A user's subclass, whose pickle holds every attribute."""


class Vectors(type(stats.multivariate_gennorm(2, [0], 1))):
    """The same for the frozen multivariate law."""


class Unpickler(pickle.Unpickler):
    def find_class(self, module, name):
        return globals()[name] if module == "__main__" else super().find_class(module, name)


def stored(name, version="0.2.0"):
    """These files were written by that version. Never write them again: add new ones."""
    with (PICKLES / f"{name}-{version}.pickle").open("rb") as file:
        return Unpickler(file).load()


IN_A_PATCH = """
import pickle
import scipy.special
import ggdfast as gf

with gf.patch_scipy():
    functions = [getattr(gf.special, name) for name in gf.special.__all__]
    data = pickle.dumps(functions)
    assert pickle.loads(data) == functions
assert pickle.loads(data) == functions
assert b"ggdfast.special" in data and b"scipy" not in data and b"_kernels" not in data
"""


def test_special_functions_are_stored_under_their_public_module():
    # The order of the imports matters, so this needs a new process.
    subprocess.run([sys.executable, "-c", IN_A_PATCH], check=True)


def test_stored_special_functions():
    functions = stored("special")
    assert len(functions) == 8
    for name, function in functions.items():
        assert function is getattr(special, name)


def test_stored_functions():
    wanted = [gf.default_rng, gf.gennorm_scale, gf.patch_scipy, gf.simd_level, gf.Generator.stable]
    assert stored("functions") == wanted


def test_stored_bound_methods():
    draw, cdf, sf, pdf = stored("methods")
    assert_array_equal(draw(1.5, size=5), gf.default_rng(1).gennorm(1.5, size=5))
    assert_allclose([cdf(-1, 1), sf(2), pdf([0, 0])], [0.5 / math.e, 1 / math.e, 0.5 / math.pi])


def test_stored_classes():
    """Cloudpickle stores a user's subclass whole, and its base by one of these names."""
    laws = [stats.gennorm, stats.halfgennorm, stats.skew_gennorm, stats.levy_stable]
    frozen = [stats.gennorm(2), stats.levy_stable(2, 0), stats.multivariate_gennorm(2, [0], 1)]
    assert stored("classes") == [type(law) for law in (*laws, stats.multivariate_gennorm, *frozen)]


def test_stored_instances_of_subclasses():
    noise, vectors = stored("subclasses")
    assert (type(noise.dist), type(vectors)) == (Noise, Vectors)
    assert_allclose([noise.cdf(1), noise.var()], [0.5, 4.5])
    assert vectors.pdf([0, 0]) == pytest.approx(0.5 / math.pi / math.sqrt(3))
    assert_array_equal(vectors.cov, [[2, 1], [1, 2]])
    fresh = stats.multivariate_gennorm(2, [0, 0], vectors.cov, seed=np.random.default_rng(3))
    assert_array_equal(vectors.rvs(5), fresh.rvs(5))


def test_stored_methods_that_have_shortcuts():
    objects = stored("objects", "0.3.0")
    functions = [gf.Generator.truncated_stable, gf.gennorm_scale, special.gammaincinv]
    assert objects["functions"] == [*functions, type(stats.gennorm).rvs, type(stats.gennorm(2)).rvs]
    truncated, frozen_rvs, rvs = objects["methods"]
    assert truncated(1, 0, 2, 3) == gf.Generator(gf.SFC64x8(1)).truncated_stable(1, 0, 2, 3)
    assert (frozen_rvs(), rvs(2)) == (gf.default_rng(3).stable(1.5), gf.default_rng(3).gennorm(2))
    assert type(objects["subclass"].dist) is Noise
    assert objects["subclass"].rvs() == gf.default_rng(3).gennorm(2, 1, 3)


def test_stored_laws_that_draw_as_scipy():
    law, frozen, changed, subclass, gradient, patch = stored("objects", "0.4.0")
    wanted = scipy.stats.gennorm.rvs(1.5, size=3, random_state=1)
    for values in law.rvs(1.5, size=3), changed.rvs(3, 1), subclass.rvs(3, 1):
        assert_allclose(values, wanted, rtol=1e-14)
    assert (changed.dist.label, type(subclass.dist), patch) == ("kept", Noise, gf.patch_scipy)
    shift = 0.5 * math.tan(0.75 * math.pi)
    assert_allclose(frozen.rvs(3, 1) + shift, scipy.stats.levy_stable(1.5, 0.5).rvs(3, 1))
    assert gradient(2)[1][0] == pytest.approx(-0.8)  # of the Cauchy law
