from typing import Any

import numpy as np
from numpy.typing import NDArray

def integrate(
    a: NDArray[Any], x: NDArray[Any], panels: int, nodes: int, grading: float
) -> tuple[NDArray[np.float64], bool]: ...

__pyx_capi__: dict[str, object]
