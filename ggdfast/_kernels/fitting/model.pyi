from enum import IntEnum

from typing_extensions import disjoint_base

__pyx_capi__: dict[str, object]

class Verdict(IntEnum):
    FOUND = 0
    ON_BOUND = 1
    TIED = 2
    NO_MAXIMUM = 3
    UNCONVERGED = 4
    NOT_FINITE = 5
    CONSTANT = 6
    OUTSIDE_SUPPORT = 7
    SCALE_OUT_OF_RANGE = 8

@disjoint_base
class Model:
    @property
    def shapes(self) -> int: ...
    @property
    def has_unsorted_estimate(self) -> bool: ...
