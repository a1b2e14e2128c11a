"""The checks that all samplers share."""

import math
import operator
import sys
from typing import Any, SupportsIndex

from .._kernels.draws import Domain

SMALLEST = math.ulp(0.0)
LARGEST = sys.float_info.max
TABLES_KEPT = 32  # by each cache

LOC = Domain("loc", -LARGEST, LARGEST, "finite")
SCALE = Domain("scale", 0.0, LARGEST, "finite and >= 0")


def neutral_zero(loc: Any) -> Any:
    """-0.0 for a `loc` of 0. Unlike 0.0, adding it keeps the sign of a value that underflowed."""
    return -0.0 if isinstance(loc, float) and loc == 0 else loc


def check_integer(name: str, value: SupportsIndex, low: int, high: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer from {low} to {high}; got {value!r}")
    number = operator.index(value)
    if not low <= number <= high:
        raise ValueError(f"{name} must be an integer from {low} to {high}; got {number}")
    return number


def table_shape(name: str, value: Any, method: str, low: float, high: float, other: str) -> float:
    """The one shape that a method with a table serves; otherwise raise, naming one that can."""
    advice = f"use method={other!r}"
    if not isinstance(value, float):
        if value.size == 0:
            return low
        if value.min() != value.max():
            raise ValueError(f"method={method!r} takes one {name}, not an array of them; {advice}")
        value = value.flat[0]
    if not low <= value <= high:
        raise ValueError(
            f"method={method!r} takes {name} from {low:g} to {high:g}; got {value}; {advice}"
        )
    return float(value)
