from typing import Any

from typing_extensions import disjoint_base

@disjoint_base
class Plan:
    operands: tuple[Any, ...]
    recipe: tuple[Any, ...]
    unit: float
    @property
    def shape(self) -> tuple[int, ...]: ...
    @property
    def count(self) -> int: ...
    @property
    def dim(self) -> int: ...
    @property
    def scalar(self) -> bool: ...
    def result_shape(self) -> tuple[int, ...]: ...

def make_plan(
    size: object, out: object, dim: int, operands: tuple[Any, ...], recipe: tuple[Any, ...], /
) -> Plan: ...
