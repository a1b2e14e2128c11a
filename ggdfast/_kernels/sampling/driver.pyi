from typing import Any

import numpy as np
from numpy.typing import NDArray

from .plan import Plan
from .sampler import Sampler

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
