from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.random import BitGenerator
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from .draw_loops import InverseSampler
from .foundation import Sampler

__pyx_capi__: dict[str, Any]

# bits/lane_generator.pyx
@disjoint_base
class LaneGenerator(BitGenerator):
    def __init__(self, seed: Any = None) -> None: ...
    def _seed_lanes(self, seeds: list[list[int]]) -> None: ...
    def _store(
        self, rows: list[list[int]], pending: list[int], has_uint32: int, uinteger: int
    ) -> None: ...
    def _load(self) -> tuple[list[list[int]], list[int], int, int]: ...

# sampling/checks.pyx
def real_array(value: object, name: str) -> NDArray[np.float64]: ...
def real(value: object, name: str) -> Any: ...

@disjoint_base
class Domain:
    def __init__(self, name: str, low: float, high: float, description: str) -> None: ...
    def check(self, value: object, /) -> Any: ...
    def contains(self, value: float | NDArray[np.float64], /) -> bool: ...

@disjoint_base
class Choice:
    def __init__(self, name: str, options: tuple[str, ...]) -> None: ...
    def check(self, value: object, /) -> str: ...

# sampling/plan.pyx
_Operand: TypeAlias = float | NDArray[np.float64]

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

# sampling/driver.pyx
DEFAULT_DTYPE: np.dtype[np.float64]

def is_single(dtype: object) -> bool: ...
def prepare_output(plan: Plan, dtype: object, out: object) -> NDArray[Any]: ...
def fill(
    sampler: Sampler,
    bit_generator: object,
    plan: Plan,
    out: NDArray[Any],
    start: int,
    stop: int,
    out_start: int,
) -> None: ...
def draw(bit_generator: object, plan: Plan, dtype: object, out: object) -> Any: ...
def draw_for(generator: Any, plan: Plan, dtype: object, out: object, workers: object, /) -> Any: ...

# gennorm/banded_samplers.pyx
LOWEST_BETA: float
BULK: int
MOST_BYTES: int

class Banded(Sampler): ...

@disjoint_base
class BandedOrElse(Sampler):
    def __init__(self, other: Sampler) -> None: ...

def describe_band(beta: float) -> dict[str, Any]: ...

# gennorm/power_inverse.pyx
class GammaPowerInverse(InverseSampler):
    def __init__(self, a: float, power: float, symmetric: bool) -> None: ...

# gennorm/quick_plan.pyx
def quick_plan(
    beta: object,
    loc: object,
    scale: object,
    size: object,
    parameterization: object,
    method: object,
    out: object,
) -> Plan | None: ...
def quick_skew_plan(
    beta: object,
    xi: object,
    loc: object,
    scale: object,
    size: object,
    parameterization: object,
    method: object,
    out: object,
    /,
) -> Plan | None: ...

# stable/ziggurat_sampler.pyx
@disjoint_base
class StableZiggurat(Sampler):
    def __init__(self, alpha: float, beta: float, centred: bool) -> None: ...
    @property
    def nbytes(self) -> int: ...
    def describe(self) -> dict[str, Any]: ...

# stable/inverse_sampler.pyx
class StableInverse(InverseSampler):
    def __init__(self, alpha: float, beta: float, centred: bool) -> None: ...

# interface/draws.pyx
GENNORM_PARAMETERIZATIONS: tuple[str, ...]
GENNORM_METHODS: tuple[str, ...]
STABLE_PARAMETERIZATIONS: tuple[str, ...]
STABLE_METHODS: tuple[str, ...]

def connect(gennorm_planner: Callable[..., Plan], stable_planner: Callable[..., Plan]) -> None: ...

# interface/exports.pyx
PARAMETERIZATIONS: tuple[str, ...]
GENNORM: dict[str, np.ufunc]
STABLE: dict[str, dict[str, np.ufunc]]
