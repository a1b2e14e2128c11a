"""Every public function, with arguments as people really pass them."""

import warnings
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import ggdfast as gf
from ggdfast import special, stats

from laws import TABLE_METHODS


def rng():
    return gf.default_rng(1)


# Each takes a square array whose entries are 1 and 2.
PUBLIC = {
    "gennorm": lambda x: rng().gennorm(x, x, x),
    "ziggurat": lambda x: rng().gennorm(1.5, x, x, method="ziggurat"),
    "workers": lambda x: rng().gennorm(x, workers=2),
    "dask": lambda x: gf.dask.default_rng(1).gennorm(x).compute(),
    "stable": lambda x: rng().stable(x, 0.5, x, x),
    "skewed": lambda x: rng().skew_gennorm(x, x, x, x),
    "positive": lambda x: rng().positive_stable(0.5, x, x),
    "stable vectors": lambda x: rng().multivariate_stable(x, [0, 0]),
    "truncated stable": lambda x: rng().truncated_stable(x, 0.5, -1, x, x, x),
    "truncated": lambda x: rng().truncated_gennorm(x, -1, x, x, x),
    "multivariate shape": lambda x: rng().multivariate_gennorm(x, [0, 0], np.eye(2)),
    "sphere": lambda x: rng().lp_sphere(x, 2),
    "ball": lambda x: rng().lp_ball(x, 2),
    "gennorm_scale": lambda x: gf.gennorm_scale(x, x),
    "quadrature": lambda x: special.gammainc_quadrature(x, x),
    "newton": lambda x: special.gammaincinv_newton(x, 0.3),
    "gennorm.cdf": lambda x: stats.gennorm.cdf(x, x, scale=x),
    "gennorm.rvs": lambda x: stats.gennorm.rvs(x, random_state=1),
    "halfgennorm.rvs": lambda x: stats.halfgennorm.rvs(1, x, random_state=1),
    "halfgennorm.std": lambda x: stats.halfgennorm.std(x),
    "skew_gennorm.sf": lambda x: stats.skew_gennorm.sf(x, x, x),
    "skew_gennorm.var": lambda x: stats.skew_gennorm.var(x, x),
    "levy_stable.ppf": lambda x: stats.levy_stable.ppf(0.3, x, 0.5, x),
    "levy_stable.mean": lambda x: stats.levy_stable.mean(x, 0.5),
}
WHOLE_ARRAY = {
    "multivariate matrix": lambda x: rng().multivariate_gennorm(1.5, [0, 0, 0], x, 3),
    "stable scatter": lambda x: rng().multivariate_stable(1.5, [0, 0, 0], x, 3),
    "multivariate.pdf": lambda x: stats.multivariate_gennorm.pdf(x, 1.5, [0, 0, 0], x),
    "multivariate.fit": lambda x: stats.multivariate_gennorm.fit(x, 2, [0, 0, 0])[2],
    "gennorm.fit": lambda x: stats.gennorm.fit(x, f0=1.5),
    "skew_gennorm.fit": lambda x: stats.skew_gennorm.fit(x, f0=1.5, f1=2),
    "levy_stable.fit": lambda x: stats.levy_stable.fit(x, f0=1.5, f1=0),
}
UFUNCS = [
    getattr(special, name)
    for name in special.__all__
    if isinstance(getattr(special, name), np.ufunc)
]
CLEAN = np.eye(3) + 1


def unaligned(x):
    copy = np.zeros(x.nbytes + 1, np.uint8)[1:].view(float).reshape(x.shape)
    copy[...] = x
    return copy


DISGUISES = {
    "list": np.ndarray.tolist,
    "integers": lambda x: x.astype(np.int64),
    "float32": lambda x: x.astype(np.float32),
    "big-endian": lambda x: x.astype(">f8"),
    "strided": lambda x: np.repeat(x, 2, axis=1)[::-1, ::-2],
    "Fortran": np.asfortranarray,
    "read-only": lambda x: np.broadcast_to(x, x.shape),
    "unaligned": unaligned,
    "pandas": pd.DataFrame,
    "unmasked": np.ma.array,
}
NOT_NUMBERS = {
    "complex": CLEAN + 0j,
    "strings": CLEAN.astype(str),
    "string objects": CLEAN.astype(str).astype(object),
    "dates": CLEAN.astype(int).astype("m8[s]"),
    "None": [[1, 2, None]] * 3,
    "pandas NA": pd.DataFrame([[1, 2, None]] * 3, dtype="Float64").astype(object),
    "masked": np.ma.masked_equal(CLEAN, 2),
    "masked rows": list(np.ma.masked_equal(CLEAN, 2)),
    "ragged": [[1, 2], [1]],
}


@pytest.mark.parametrize("name", PUBLIC | WHOLE_ARRAY)
def test_disguises_give_the_clean_result(name):
    function = (PUBLIC | WHOLE_ARRAY)[name]
    wanted = function(CLEAN)
    assert np.isfinite(wanted).any()
    for disguise in [*DISGUISES.values(), np.frompyfunc(Fraction, 1, 1)]:
        assert_allclose(function(disguise(CLEAN)), wanted, rtol=1e-14, strict=True)


@pytest.mark.parametrize("name", PUBLIC | WHOLE_ARRAY)
def test_what_is_no_number_is_refused(name):
    for value in NOT_NUMBERS.values():
        with pytest.raises((TypeError, ValueError), match="must"):
            (PUBLIC | WHOLE_ARRAY)[name](value)


@pytest.mark.parametrize("ufunc", UFUNCS, ids=lambda ufunc: ufunc.__name__)
def test_ufuncs(ufunc):
    for disguise in DISGUISES.values():
        assert_allclose(ufunc(disguise(CLEAN), 0.5), ufunc(CLEAN, 0.5), rtol=1e-6)
    for kind in ("complex", "strings", "None"):
        with pytest.raises(TypeError):
            ufunc(NOT_NUMBERS[kind], 0.5)
    assert_array_equal(ufunc(NOT_NUMBERS["masked"], 0.5).mask, CLEAN == 2)


@pytest.mark.parametrize("name", PUBLIC)
def test_empty_and_zero_dimensional(name):
    vector = np.shape(PUBLIC[name](CLEAN))[CLEAN.ndim :]
    for shape in (), (0,), (2, 0):
        assert np.shape(PUBLIC[name](np.ones(shape))) == shape + vector


anything = st.floats() | st.floats(-3, 3) | st.sampled_from([0.0, 1.0, 2.0])
METHODS = ["auto", "banded", "gamma", *TABLE_METHODS]
ORDINARY = 1.5, 0.3, 2.0, 0.5, 1.0  # No sampler may refuse these.


@example(ORDINARY, "auto", "std")
@given(
    st.tuples(*[anything] * 5),
    st.sampled_from(METHODS),
    st.sampled_from(["scipy", "std", "subbotin"]),
)
def test_samplers_give_numbers_or_a_clear_error(numbers, method, form):
    a, b, c, d, e = numbers
    calls = [
        lambda: rng().gennorm(abs(a), b, abs(c), 9, method=method, parameterization=form),
        lambda: rng().stable(abs(a), b / 3, c, abs(d), 9, parameterization="S0" if e > 0 else "S1"),
        lambda: rng().truncated_gennorm(abs(a), b, c, d, abs(e), 9, parameterization=form),
        lambda: rng().multivariate_gennorm(abs(a), [b, 0], [[abs(c), d], [d, abs(e)]], 9),
        lambda: rng().skew_gennorm(
            abs(a), abs(d), b, abs(c), 9, method=method, parameterization=form
        ),
        lambda: rng().positive_stable(abs(a) / 3, abs(b), abs(c), 9),
        lambda: rng().multivariate_stable(abs(a), [b, 0], [[abs(c), d], [d, abs(e)]], 9),
        lambda: rng().multivariate_stable(abs(a), [b, 0], [abs(c), abs(d)], 9),
        lambda: rng().lp_ball(a, 3, 9),
        lambda: gf.gennorm_scale(a, b, form),
    ]
    for call in calls:
        try:
            values = call()
        except ValueError as error:
            assert "must" in str(error) or "use method" in str(error)
            assert numbers != ORDINARY
        else:
            assert not np.isnan(values).any()


@given(st.tuples(*[anything] * 5), st.sampled_from(["pdf", "logpdf", "cdf", "logsf", "ppf", "isf"]))
def test_distributions_are_nan_only_outside_their_domain(numbers, name):
    x, first, second, loc, scale = numbers
    usable = np.isfinite([x, loc, scale]).all() and scale > 0
    usable &= name not in ("ppf", "isf") or 0 <= x <= 1
    for law, shapes, valid in (
        (stats.gennorm, [first], first > 0),
        (stats.halfgennorm, [first], first > 0),
        (stats.skew_gennorm, [first, second], first > 0 and 1e-300 <= second <= 1e300),
        (stats.levy_stable, [first, second], 0 < first <= 2 and abs(second) <= 1),
    ):
        value = getattr(law, name)(x, *shapes, loc, scale)
        if usable or not (valid and scale > 0):
            assert np.isnan(value) != (valid and usable)


def is_ordinary(data):
    """Whether the values are of moderate size, and spread out in every direction."""
    if len(data) < 2 or np.abs(data).max() > 1e3:
        return False
    points = np.reshape(data, (len(data), -1))
    return np.linalg.svd(points - points.mean(axis=0), compute_uv=False).min() > 1e-2


@settings(max_examples=settings().max_examples // 5)
@example([0, 1, -1, 0.5, 2.5, 1, 0, -3])
@given(
    st.lists(
        st.floats(-1e300, 1e300) | st.floats(-3, 3) | st.integers(-1, 1), min_size=1, max_size=12
    )
)
@pytest.mark.parametrize("name", stats.__all__)
def test_ordinary_data_are_fitted_and_any_others_fitted_or_refused(name, data):
    data = np.reshape(data[: len(data) // 2 * 2], (-1, 2)) if name.startswith("multi") else data
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the (fit|likelihood)", RuntimeWarning)
        try:
            found = getattr(stats, name).fit(data)
        except ValueError as error:
            assert "must" in str(error) and not is_ordinary(data)
        else:
            assert not any(np.isnan(part).any() for part in found)
