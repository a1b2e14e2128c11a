"""The inline elementary functions against mpmath."""

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from ggdfast._kernels.foundation import evaluate_elementary

RNG = np.random.default_rng(1)
N = 3000
WIDE = np.exp(RNG.uniform(-740, 709, N))
SMALL = np.exp(RNG.uniform(-700, 0, N)) * RNG.choice([-1, 1], N)

# The bound in units of the last place; the oracle; the arguments, the worst known one first.
CASES = {
    "log": (1.2, mp.log, [[2.8763764408203865, *WIDE, *RNG.uniform(0.3, 3, N)]]),
    "log1p": (1.2, mp.log1p, [[1.977155593806264, *WIDE, *SMALL, *RNG.uniform(-1, 2, N)]]),
    "exp": (1.1, mp.exp, [[-97.38041606215347, *SMALL, *RNG.uniform(-745, 709.7, N)]]),
    "expm1": (2.2, mp.expm1, [[0.3682841105486623, *SMALL, *RNG.normal(0, 2, N), 709.7, -50]]),
    "sin": (2.5, mp.sin, [[-1.4821467051346289, *SMALL, *RNG.uniform(-1.5707, 1.5707, N)]]),
    "pow": (
        1.4,
        mp.power,
        [
            [2.9585329734120367, *WIDE, *RNG.uniform(0, 3, N)],
            [37.42004646264658, *RNG.uniform(0, 1, N), *RNG.uniform(0, 50, N)],
        ],
    ),
    "atan2": (
        2.2,
        mp.atan2,
        [
            [0.33880145517758387, *abs(SMALL), *RNG.random(N)],
            [0.7677613885634647, *RNG.uniform(-1, 1, 2 * N)],
        ],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_worst_error(name):
    bound, oracle, arguments = CASES[name]
    with mp.workdps(40):
        errors = [
            abs(mp.mpf(got) - oracle(*map(mp.mpf, point))) / np.spacing(abs(got))
            for got, *point in zip(evaluate_elementary(name, *arguments), *arguments, strict=True)
        ]
    assert np.max(np.array(errors, float)) <= bound


@pytest.mark.parametrize("name", ["log", "log1p", "exp", "expm1"])
def test_edges_are_numpys(name):
    x = np.array([0.0, np.inf, -np.inf, np.nan, -1e308, -800.0])
    x = np.append(x, [-1.0] if name.startswith("log") else [710.0, 1e308])
    with np.errstate(all="ignore"):
        assert_array_equal(evaluate_elementary(name, x), getattr(np, name)(x))


def test_edges_of_pow():
    got = evaluate_elementary(
        "pow", [0, 1, np.inf, np.nan, 2, 0.5], [0.3, 1e290, 0.3, 1, 1e290, 1e290]
    )
    assert_array_equal(got, [0, 1, np.inf, np.nan, np.inf, 0])
