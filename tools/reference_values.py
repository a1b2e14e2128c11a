"""Compute tests/data/reference_values.json with mpmath. It takes a few minutes.

Run ``python tools/reference_values.py`` from the project's root. The file's own arguments are the
input, so a new case is a new row with any value.
"""

import json
import sys
from pathlib import Path

import mpmath as mp

sys.path.insert(0, "tests/support")
from oracles import gamma_density, gamma_ratios, stable_values

PATH = Path("tests/data/reference_values.json")


def gamma_root(a: mp.mpf, mass: mp.mpf, upper: bool) -> mp.mpf:
    """Newton's method on the log of the tail, which is concave in log(x)."""
    x = a + 1
    for _ in range(2000):
        tail = gamma_ratios(a, x)[upper]
        step = mp.log(mass / tail) * tail / gamma_density(a, x) * (-1 if upper else 1)
        x *= mp.exp(min(step, 1))
        if abs(step) < 1e-25:
            return x
    raise ArithmeticError("no root")


def value(row: dict) -> object:
    name, args = row["function"], [mp.mpf(arg) for arg in row["args"]]
    if name == "levy_stable":
        x, alpha, beta = args
        pdf, cdf, sf = stable_values(alpha, beta, x, row["parameterization"])
        logs = (
            mp.log(pdf),
            mp.log1p(-sf) if sf < 0.5 else mp.log(cdf),
            mp.log1p(-cdf) if cdf < 0.5 else mp.log(sf),
        )
        return [float(logarithm) for logarithm in logs]
    if name == "gennorm.logsf":
        return float(mp.log(gamma_ratios(1 / args[1], args[0] ** args[1])[1] / 2))
    if name == "gennorm.isf":
        return float(gamma_root(1 / args[1], 2 * args[0], True) ** (1 / args[1]))
    if name.endswith("inv"):
        return float(gamma_root(*args, name == "gammainccinv"))
    ratio = gamma_ratios(*args)[name.endswith("cc")]
    return float(mp.log(ratio) if name.startswith("log") else ratio)


if __name__ == "__main__":
    mp.mp.dps = 45
    rows = [json.dumps({**row, "value": value(row)}) for row in json.loads(PATH.read_text())]
    PATH.write_text("[\n" + ",\n".join(rows) + "\n]\n")
