"""patch_scipy."""

import numpy as np
import pytest
import scipy.special
import scipy.stats
from numpy.testing import assert_allclose

import ggdfast as gf

PLACES = [(scipy.stats, gf.stats, name) for name in ("gennorm", "halfgennorm", "levy_stable")]
PLACES += [
    (scipy.special, gf.special, name)
    for name in ("gammainc", "gammaincc", "gammaincinv", "gammainccinv")
]
ORIGINALS = [getattr(theirs, name) for theirs, _, name in PLACES]


def is_ours(found, mine):
    return type(found) is type(mine) if mine is gf.stats.levy_stable else found is mine


def patched():
    ours = {is_ours(getattr(theirs, name), getattr(mine, name)) for theirs, mine, name in PLACES}
    restored = [getattr(theirs, name) for theirs, _, name in PLACES] == ORIGINALS
    assert ours == {not restored}
    return not restored


def test_importing_patches_nothing():
    assert not patched() and type(scipy.stats.gennorm).__module__.startswith("scipy")


def test_it_nests_and_restores_after_an_exception():
    with pytest.raises(KeyError), gf.patch_scipy():
        with gf.patch_scipy():
            assert patched()
        assert patched()
        raise KeyError
    assert not patched()


def test_patches_may_be_undone_in_any_order_and_twice():
    first, second = gf.patch_scipy(), gf.patch_scipy()
    first.undo()
    first.undo()
    assert patched()
    second.undo()
    assert not patched()


def test_a_law_that_is_given_by_name():
    x = gf.default_rng(1).gennorm(1000, size=500)  # a shape at which SciPy's own cdf is wrong
    with gf.patch_scipy():
        assert scipy.stats.kstest(x, "gennorm", (1000,)).pvalue > 0.01


def test_scipys_parameterization_is_kept(monkeypatch):
    monkeypatch.setattr(scipy.stats.levy_stable, "parameterization", "S0")
    wanted = scipy.stats.levy_stable.pdf(0.5, 1.5, 1)
    with gf.patch_scipy():
        assert isinstance(scipy.stats.levy_stable, type(gf.stats.levy_stable))
        assert_allclose(scipy.stats.levy_stable.pdf(0.5, 1.5, 1), wanted, rtol=1e-8)
        assert gf.stats.levy_stable.parameterization == "S1"


def test_the_ged_errors_of_arch(monkeypatch):
    # Imported here, so that only one worker pays for it.
    from arch import arch_model
    from arch.univariate import GeneralizedError

    returns = gf.default_rng(2).gennorm(1.3, size=1500, parameterization="std")
    returns *= 1 + 0.5 * np.sin(np.arange(1500) / 30)

    def results():
        fitted, law = arch_model(returns, dist="ged").fit(disp="off"), GeneralizedError()
        shape = fitted.params.to_numpy()[-1:]
        return np.hstack(
            [
                fitted.params,
                law.ppf([0.01, 0.3, 0.95], shape),
                law.cdf(returns, shape),
                [law.moment(order, shape) for order in (2, 4)],
                [law.partial_moment(order, -2.0, shape) for order in (0, 1, 2)],
            ]
        )

    wanted, law_type, frozen = results(), type(gf.stats.gennorm), []
    freeze = law_type.freeze
    monkeypatch.setattr(law_type, "freeze", lambda *a, **k: frozen.append(1) or freeze(*a, **k))
    with gf.patch_scipy():
        assert_allclose(results(), wanted, rtol=1e-7)
    assert frozen  # so arch did reach our law
