"""Hard cases, against values that tools/reference_values.py computes with mpmath."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ggdfast import special, stats

ROWS = json.loads((Path(__file__).parent / "data/reference_values.json").read_text())
STABLE = [row for row in ROWS if row["function"] == "levy_stable"]


def label(row):
    return f"{row['function']}{tuple(row['args'])}"


@pytest.mark.parametrize("repeats", [1, 3000], ids=["direct", "table"])
@pytest.mark.parametrize("row", [row for row in ROWS if row not in STABLE], ids=label)
def test_gamma_and_gennorm(row, repeats):
    first, second = row["args"]
    if row["function"].startswith("gennorm"):
        got = getattr(stats.gennorm, row["function"].split(".")[1])(np.full(repeats, first), second)
    else:
        got = getattr(special, row["function"])(first, np.full(repeats, second))
    assert_allclose(got, row["value"], rtol=1e-12)


@pytest.mark.parametrize("repeats", [1, 3000], ids=["direct", "table"])
@pytest.mark.parametrize("row", STABLE, ids=label)
def test_stable(row, repeats):
    x, alpha, beta = row["args"]
    law = stats.levy_stable(alpha, beta)
    law.parameterization = row["parameterization"]
    for name, logarithm in zip(("pdf", "cdf", "sf"), row["value"], strict=True):
        assert_allclose(getattr(law, name)(np.full(repeats, x)), np.exp(logarithm), rtol=1e-10)
        assert_allclose(getattr(law, f"log{name}")(np.full(repeats, x)), logarithm, rtol=1e-10)
    log_pdf, log_cdf, log_sf = row["value"]
    inverse, log_tail = (law.ppf, log_cdf) if log_cdf < log_sf else (law.isf, log_sf)
    if log_tail > -690:  # a probability's own rounding error moves x by the second term
        slack = 1e-10 * abs(x) + 1e-12 * np.exp(log_tail - log_pdf)
        assert (abs(inverse(np.full(repeats, np.exp(log_tail))) - x) <= slack).all()
