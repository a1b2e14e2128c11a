"""The tables that a frozen law keeps."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from ggdfast.stats import gennorm, halfgennorm, levy_stable, skew_gennorm

from arguments import NAMES, points
from oracles import EPS, gamma_tail

LAWS = [
    (gennorm, (0.7, 1, 2)),
    (gennorm, (9,)),
    (halfgennorm, (1.5, -1, 3)),
    (skew_gennorm, (1.3, 0.4, -1, 3)),
    (levy_stable, (1.5, 0.5, 1, 2)),
    (levy_stable, (1, -1, 0, 3)),
    (levy_stable, (0.6, 1)),
]


def held(law, name):
    return law._kept[name].function.nbytes


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("law", "parameters"), LAWS)
def test_a_value_depends_on_its_point_alone(law, parameters, name):
    x = points(name, 700)
    together = getattr(law(*parameters), name)(x)
    assert not np.isnan(together[:700]).any()
    function = getattr(law(*parameters), name)
    assert_array_equal([function(point) for point in x[::-1]], together[::-1])
    function(points(name, 3000, seed=2))
    assert_array_equal(function(x), together)
    direct = [getattr(law, name)(point, *parameters) for point in x[::7]]
    slack = 1e-12 if name in ("logpdf", "ppf", "isf") else 1e-300
    assert_allclose(together[::7], direct, 1e-10 if law is levy_stable else 1e-12, slack)


def test_memory_is_bounded_and_values_survive_its_release():
    law = gennorm(0.9)
    x = np.outer(np.geomspace(1e-300, 1e300, 20_000), [1, -1]).ravel()
    first = law.logcdf(x)
    assert_array_equal(law.logcdf(x[::-1]), first[::-1])
    assert 1 << 20 < held(law, "logcdf") < 3 << 20  # the table has been full


@pytest.mark.parametrize("beta", [0.02, 0.3, 1.3, 9, 1e5])
def test_accuracy_of_the_kept_tables(beta):
    """16 rounding errors, times the condition numbers in x and in the gamma shape 1 / beta."""
    law, masses = halfgennorm(beta), [1e-200, 1e-9, 0.02, 0.3, 0.49]
    for inverse, forward, upper in ((law.ppf, law.cdf, 0), (law.isf, law.sf, 1)):
        for mass, x in zip(masses, inverse(masses), strict=True):
            with mp.workdps(45):
                tail, by_a, by_level = gamma_tail(1 / mp.mpf(beta), mp.mpf(x) ** beta, upper)
            bound = 16 * EPS * (1 + by_a + beta * by_level)
            assert abs(mass / tail - 1) < bound and abs(forward(x) / tail - 1) < bound


def test_threads_share_a_law():
    law, p = levy_stable(1.3, 0.4), points("ppf", 8000)
    with ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(law.ppf, np.array_split(p, 12)))
    assert_array_equal(np.concatenate(parts), levy_stable(1.3, 0.4).ppf(p))


def test_tables_stay_out_of_pickles_and_copies():
    law = gennorm(1.5)
    size, wanted = len(pickle.dumps(law)), law.ppf(0.3)
    assert held(law, "ppf") > 0 and len(pickle.dumps(law)) == size
    for other in (pickle.loads(pickle.dumps(law)), copy.copy(law), copy.deepcopy(law)):
        assert not hasattr(other, "_kept") and other.ppf(0.3) == wanted


def test_changed_parameters_are_followed():
    law = levy_stable(1.5, beta=0.5)
    law.cdf(1.0)
    law.kwds["beta"] = -0.5
    assert_allclose(law.cdf(1.0), levy_stable.cdf(1, 1.5, -0.5), rtol=1e-10)
    law.dist.parameterization = "S0"
    assert_allclose(law.cdf(1.0), levy_stable.cdf(1.5, 1.5, -0.5), rtol=1e-10)


def test_overridden_methods_are_called():
    class Clipped(type(gennorm)):
        def cdf(self, x, *args, **kwds):
            return np.minimum(super().cdf(x, *args, **kwds), 0.6)

    law = Clipped(name="clipped", shapes="beta")(1.0)
    assert law.cdf(5) == 0.6
    assert_allclose(law.sf(5), np.exp(-5) / 2)
    law.dist.sf = lambda x, beta: 7
    assert law.sf(5) == 7


def test_shapes_types_and_layouts():
    law, p = gennorm(1.5, 1, 2), np.random.default_rng(3).random((4, 5, 6))
    assert type(law.ppf(0.3)) is type(law.ppf(np.array(0.3))) is type(law.cdf(1)) is np.float64
    assert law.ppf([]).shape == (0,) and law.ppf(p[:, :0]).shape == (4, 0, 6)
    wanted = law.ppf(p)
    for view in (lambda a: a.T, lambda a: a[::-1, :, ::2], lambda a: a.transpose(1, 0, 2)):
        assert_array_equal(law.ppf(view(p)), view(wanted))
    assert_array_equal(law.ppf(np.broadcast_to(p[0, 0], (3, 6))), [wanted[0, 0]] * 3)
    assert_array_equal(gennorm(1.5, np.ones((5, 1)), [2] * 6).ppf(p), wanted)
    assert_array_equal(gennorm(1.5, [1, 1], 2).ppf(p[0, 0, 0]), [wanted[0, 0, 0]] * 2)
    assert_allclose(gennorm([1.5] * 6, 1, 2).ppf(q=p), wanted, rtol=1e-13)
    assert np.isnan([gennorm(-1).cdf(0.3), gennorm(2, 0, -1).ppf(0.3)]).all()
    with pytest.raises(TypeError, match="q must hold real numbers"):
        law.ppf("half")
    with pytest.raises(ValueError, match="broadcast"):
        gennorm(1.5, [1, 2]).ppf(p)
