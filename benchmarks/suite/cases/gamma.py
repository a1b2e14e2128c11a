"""The incomplete gamma functions and their inverses on short arrays."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy.special

import ggdfast as gf

from .registry import Calls, add

ARRAYS = 16  # The cost of a few points depends on where they lie, so a case takes several arrays.


def call_on_each(function: Callable[..., object], arguments: list[tuple[Any, Any]]) -> None:
    for a, x in arguments:
        function(a, x)


def short_arrays(name: str, a: Any, count: int) -> Calls:
    rng = np.random.default_rng(3)
    arguments = []
    for _ in range(ARRAYS):
        shape = 10 ** rng.uniform(-1, 3, count) if a == "array" else float(a)
        x = rng.random(count) if name.endswith("inv") else rng.standard_gamma(shape, count)
        arguments.append((shape, x))
    return Calls(
        partial(call_on_each, getattr(gf.special, name), arguments),
        partial(call_on_each, getattr(scipy.special, name), arguments),
    )


# SciPy is fastest at small whole shapes and at very small ones. Our scalar code hands over to
# vector code after 6 points, after 2 at large shapes, and after 3 in the inverses.
for name, a, count in [
    *itertools.product(["gammainc"], [0.05, 1], [1, 2, 3, 5, 6, 7, 10, 20, 50, 200, 700]),
    *itertools.product(["gammainc"], [0.5, 2, 2.5, 18, "array"], [1, 2, 3, 6, 20]),
    *itertools.product(["gammaincc"], [0.05, 1, 2.5], [1, 4, 20]),
    *itertools.product(["gammaincinv"], [1, 2.5], [1, 3, 4, 20]),
    *itertools.product(["gammainccinv"], [0.05, 1, 100], [1, 5]),
]:
    label = f"{name} a={a}, n={count}"
    add("short arrays", label, "SciPy", 1, ARRAYS * count, short_arrays, name, a, count)
