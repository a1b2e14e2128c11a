from typing import Any

import numpy as np
from numpy.typing import NDArray

def invert(
    a: NDArray[Any], p: NDArray[Any], knots: int, grading: float, steps: int
) -> NDArray[np.float64]: ...
