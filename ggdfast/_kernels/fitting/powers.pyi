import numpy as np
from numpy.typing import NDArray

__pyx_capi__: dict[str, object]

def power_sums(
    distances: NDArray[np.float64], unit: float, beta: float
) -> tuple[float, float, float]: ...
