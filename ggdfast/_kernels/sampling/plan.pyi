from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from .sampler import Sampler

_Operand: TypeAlias = float | NDArray[np.float64]

__pyx_capi__: dict[str, object]

@disjoint_base
class Extent:
    @property
    def shape(self) -> tuple[int, ...]: ...
    @property
    def count(self) -> int: ...
    @property
    def dim(self) -> int: ...
    @property
    def scalar(self) -> bool: ...
    def result_shape(self) -> tuple[int, ...]: ...

def extent_of(
    size: object, out: object, operands: tuple[_Operand, ...], dim: int = 0
) -> Extent: ...

@disjoint_base
class Plan:
    def __init__(
        self,
        extent: Extent,
        make_sampler: Callable[[], Sampler],
        parameters: tuple[_Operand, ...] = (),
        loc: _Operand = 0.0,
        scale: _Operand = 1.0,
        unit: _Operand = 1.0,
        drift: _Operand = 0.0,
    ) -> None: ...
    @property
    def extent(self) -> Extent: ...
    @property
    def make_sampler(self) -> Callable[[], Sampler]: ...
    @property
    def parameters(self) -> tuple[_Operand, ...]: ...
    @property
    def loc(self) -> _Operand: ...
    @property
    def scale(self) -> _Operand: ...
    @property
    def unit(self) -> _Operand: ...
    @property
    def drift(self) -> _Operand: ...
    def detached(self, out: NDArray[Any] | None = None) -> Plan: ...
