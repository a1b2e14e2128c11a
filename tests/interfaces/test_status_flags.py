"""No call leaves a floating-point flag set, which an enclosing ``np.vectorize`` would report."""

import contextlib
import itertools
import warnings
from functools import partial

import numpy as np
import pytest
from scipy.stats import CensoredData

import ggdfast as gf
from ggdfast import special, stats

from laws import SAMPLERS

DATA = np.random.default_rng(1).laplace(size=60)
POINTS = [-np.inf, -1e300, -1.0, 0.0, 1e-300, 0.3, 1.0, 1e300, np.inf, np.nan]
# For each law: ordinary shapes, extreme ones, and invalid ones.
SHAPES = {
    "gennorm": [(1.5,), (0.005,), (1e4,), (np.inf,), (-1.0,), (np.nan,)],
    "halfgennorm": [(1.5,), (0.005,), (1e4,), (np.inf,), (-1.0,), (np.nan,)],
    "skew_gennorm": [(1.5, 2.0), (0.005, 1e100), (np.inf, 0.5), (-1.0, 1.0), (np.nan, 1.0)],
    "levy_stable": [(1.5, 0.5), (2.0, 0.0), (1.0, 1.0), (0.1, 1.0), (3.0, 0.0), (np.nan, 0.0)],
}


def flag_left_by(call):
    """NumPy reads the flags when its loop ends, even if that loop calls Python."""

    def body(_):
        with np.errstate(all="warn", under="ignore"), warnings.catch_warnings(action="ignore"):
            call()

    try:
        with np.errstate(all="raise"):
            np.frompyfunc(body, 1, 1)(0)
    except FloatingPointError as error:
        return str(error)
    return None


def functions(name):
    law = getattr(stats, name)
    for shapes in SHAPES[name]:
        for method in "pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "ppf", "isf":
            for x in POINTS, *POINTS:
                yield partial(getattr(law, method), x, *shapes)
                yield partial(getattr(law(*shapes), method), x)
        yield partial(law, *shapes)
        yield partial(law.support, *shapes)
        yield partial(law.interval, 0.9, *shapes)
        yield partial(law.interval, np.nan, *shapes)
        yield partial(law, *shapes, 0, np.nan)
        yield partial(law.nnlf, (*shapes, 0, 1), POINTS)
        yield partial(law.nnlf, (*shapes, 0, 1), DATA)


def summaries(name):
    law = getattr(stats, name)
    for shapes in SHAPES[name]:
        for loc, scale in itertools.product([0, 1, 1e300, np.nan], [1, 1e200, 1e-200, np.nan]):
            for method in law.mean, law.median, law.var, law.std, law.entropy:
                yield partial(method, *shapes, loc, scale)
            yield partial(law.stats, *shapes, loc, scale, "mvsk")
            for order in 1, 2, 3, 30:
                yield partial(law.moment, order, *shapes, loc, scale)
        yield partial(law.expect, np.square, shapes)
        yield partial(law.expect, None, shapes, lb=0.5, conditional=True)
        yield partial(law.fit_loc_scale, DATA, *shapes)


def fits(name):
    law = getattr(stats, name)
    quick = "quantile" if name == "levy_stable" else "MM"
    for data in DATA, DATA.round(), 1e-200 * DATA:
        for options in {}, {"cov": True}, {"method": quick}, {"floc": -9}, {"weights": DATA**2}:
            yield partial(law.fit, data, **options)
    yield partial(law.fit, [DATA, 0 * DATA], axis=1)
    yield partial(law.fit, DATA.round(), resolution=1, cov=True)
    yield partial(law.fit, CensoredData.right_censored(np.minimum(DATA, 1), DATA > 1))

    def refused():
        with contextlib.suppress(ValueError):
            law.fit([1, np.nan, 2])

    yield refused


def multivariate():
    law = stats.multivariate_gennorm
    for beta in 1.5, 0.005, 1e4, np.inf:
        for cov in [[2, 1], [1, 2]], [1e-300, 1e300]:
            for x in [0, 0], [1, 2], [1e300, 0], [np.inf, 0]:
                yield partial(law.pdf, x, beta, [0, 0], cov)
                yield partial(law.logpdf, x, beta, [0, 0], cov)
            yield partial(law, beta, [0, 0], cov)
            yield partial(law.entropy, beta, [0, 0], cov)
            yield partial(getattr, law(beta, [0, 0], scatter=cov), "cov")
            yield partial(getattr, law(beta, [0, 0], cov), "scatter")
    for dim in 1, 2:
        yield partial(law.fit, 1e-153 * DATA.reshape(-1, dim))
        for fix_beta in None, 0.3, 50:
            yield partial(law.fit, DATA.reshape(-1, dim), fix_beta)
        yield partial(law.fit, np.trunc(DATA).reshape(-1, dim))


def special_functions():
    for name in special.__all__:
        for a in 2.5, 1e-10, 1e6, 0.0, np.nan:
            for x in POINTS, *POINTS:
                yield partial(getattr(special, name), a, x)


def scales():
    for beta in 1.5, 0.001, np.inf, [0.001, 2]:
        for form in "std", "subbotin", "scipy":
            yield partial(gf.gennorm_scale, beta, 2.0, form)


def draws():
    rng = gf.default_rng(1)
    for size in None, 5000:
        for sampler in SAMPLERS.values():
            yield partial(sampler, rng, size=size)
        yield partial(rng.gennorm, 0.001, size=size)
        yield partial(rng.stable, 0.01, size=size, dtype=np.float32)
        for name, shapes in SHAPES.items():
            yield partial(getattr(stats, name).rvs, *shapes[0], size=size, random_state=rng)


GROUPS = {
    **{
        f"{group.__name__} of {name}": partial(group, name)
        for group in (functions, summaries, fits)
        for name in SHAPES
    },
    **{group.__name__: group for group in (multivariate, special_functions, scales, draws)},
}


def test_a_flag_is_noticed():
    largest = float(np.finfo(float).max)
    assert "overflow" in flag_left_by(lambda: largest * largest)


@pytest.mark.parametrize("group", GROUPS)
def test_no_flag_is_left(group):
    left = [(call, flag) for call in GROUPS[group]() if (flag := flag_left_by(call))]
    assert not left
