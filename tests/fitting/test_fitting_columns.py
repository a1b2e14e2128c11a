"""Data in pandas' columns and other containers are fitted as the arrays are."""

import numpy as np
import pandas as pd
import pytest
import pywt
from numpy.testing import assert_array_equal

from ggdfast.stats import gennorm, levy_stable, multivariate_gennorm

from profiles import fit_and_warning

SINGLE_PRECISION = {
    "frame": pd.DataFrame,
    "nullable frame": lambda x: pd.DataFrame(x, dtype="Float32"),
    "nullable series": lambda x: pd.Series(x.ravel(), dtype="Float32"),
    "nullable array": lambda x: pd.array(x.ravel(), dtype="Float32"),
    "mixed frame": lambda x: pd.DataFrame(x).astype({0: float}),
    "list of rows": list,
}


@pytest.mark.parametrize("container", SINGLE_PRECISION)
def test_float32_columns_keep_their_rule_for_ties(container):
    _, (_, band, _) = pywt.dwt2(pywt.data.ascent().astype(np.float32), "db4")
    found, warning = fit_and_warning(gennorm, SINGLE_PRECISION[container](band))
    assert "tied" in warning
    assert (found, warning) == fit_and_warning(gennorm, band)


@pytest.mark.parametrize("law", [gennorm, levy_stable], ids=lambda law: law.name)
@pytest.mark.parametrize("dtype", ["Float64", "Float32", "Int64"])
def test_missing_values_of_nullable_columns_are_nan(dtype, law):
    rng = np.random.default_rng(1)
    x = rng.laplace(scale=1000, size=(200, 3)).round()
    x[rng.random(x.shape) < 0.1] = np.nan
    frame = pd.DataFrame(x).astype(dtype)
    expected = law.fit(x, axis=0, weights=~np.isnan(x))
    assert np.isfinite(expected).all()
    assert_array_equal(law.fit(frame, axis=0, weights=frame.notna()), expected)
    assert_array_equal(law.fit(frame, axis=0, weights=frame.notna().astype("Int64")), expected)
    for fit in law.fit, multivariate_gennorm.fit:
        with pytest.raises(ValueError, match="must not hold non-finite"):
            fit(frame)


def test_columns_of_text_are_refused():
    with pytest.raises(TypeError, match="data must hold real numbers"):
        gennorm.fit(pd.DataFrame({"a": [1.0, 2, 4], "b": ["1", "2", "5"]}))
