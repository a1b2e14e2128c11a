from collections.abc import Sequence
from typing import final

import numpy as np
from numpy.typing import NDArray

@final
class FrozenFunction:
    def __init__(self, *args: object, **kwargs: object) -> None: ...  # always raises
    @property
    def nbytes(self) -> int: ...
    def evaluate(
        self,
        x: float | NDArray[np.float64],
        loc: float | NDArray[np.float64],
        scale: float | NDArray[np.float64],
        /,
    ) -> np.float64 | NDArray[np.float64]: ...

def freeze_function(ufunc: object, shapes: Sequence[float], /) -> FrozenFunction | None: ...
