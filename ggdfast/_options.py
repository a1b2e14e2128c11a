"""The types and checks of the arguments that are not real numbers."""

import operator
from typing import Literal, SupportsIndex, TypeAlias, get_args

GennormParameterization: TypeAlias = Literal["scipy", "std", "subbotin"]
GennormMethod: TypeAlias = Literal[
    "auto", "banded", "gamma", "ziggurat", "inverse", "monty_python", "polar", "rejecting_polar"
]
StableParameterization: TypeAlias = Literal["S1", "S0"]
StableMethod: TypeAlias = Literal["auto", "cms", "ziggurat", "inverse"]
RadiusMethod: TypeAlias = Literal["auto", "banded", "gamma", "inverse"]
MixingMethod: TypeAlias = Literal["auto", "cms", "ziggurat"]
RvsMethod: TypeAlias = Literal["auto", "scipy"]
RVS_METHODS: tuple[RvsMethod, ...] = get_args(RvsMethod)


def check_integer(name: str, value: SupportsIndex, low: int, high: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer from {low} to {high}; got {value!r}")
    number = operator.index(value)
    if not low <= number <= high:
        raise ValueError(f"{name} must be an integer from {low} to {high}; got {number}")
    return number
