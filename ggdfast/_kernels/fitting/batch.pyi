from typing import TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from .model import Model

_Array: TypeAlias = NDArray[np.float64]

@final
class Batch:
    def __init__(self, model: Model, quick: bool, single: bool) -> None: ...
    def censor(self, exact: _Array, low: _Array, high: _Array, counts: _Array) -> None: ...
    def run(
        self,
        rows: _Array,
        weights: _Array | None,
        ordered: bool,
        fixed: _Array,
        results: NDArray[np.void],
        covariances: _Array | None,
    ) -> None: ...
