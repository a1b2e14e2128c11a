"""Hard cases, against values that tools/reference_values.py computes with mpmath."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ggdfast import special, stats

ROWS = json.loads((Path(__file__).parents[1] / "data/reference_values.json").read_text())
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


@pytest.mark.parametrize("route", ["direct", "shared integral", "table", "frozen"])
@pytest.mark.parametrize("row", STABLE, ids=label)
def test_stable(row, route, monkeypatch):
    x, *shapes = row["args"]
    monkeypatch.setattr(stats.levy_stable, "parameterization", row["parameterization"])

    def evaluate(name, point):
        points = np.full({"shared integral": 20, "table": 3000}.get(route, 1), point)
        if route == "frozen":
            return getattr(stats.levy_stable(*shapes), name)(points)
        return getattr(stats.levy_stable, name)(points, *shapes)

    for name, logarithm in zip(("pdf", "cdf", "sf"), row["value"], strict=True):
        assert_allclose(evaluate(name, x), np.exp(logarithm), rtol=1e-10)
        assert_allclose(evaluate(f"log{name}", x), logarithm, rtol=1e-10)
    log_pdf, log_cdf, log_sf = row["value"]
    inverse, log_tail = ("ppf", log_cdf) if log_cdf < log_sf else ("isf", log_sf)
    if log_tail > -690:  # a probability's own rounding error moves x by the second term
        slack = 1e-10 * abs(x) + 1e-12 * np.exp(log_tail - log_pdf)
        assert (abs(evaluate(inverse, np.exp(log_tail)) - x) <= slack).all()
