from typing import Any

import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from .plan import Plan

DEFAULT_DTYPE: np.dtype[np.float64]

@disjoint_base
class Sampler: ...

def is_single(dtype: object) -> bool: ...
def prepare_output(plan: Plan, dtype: object, out: object) -> NDArray[Any]: ...
def make_sampler(plan: Plan) -> Sampler: ...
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
