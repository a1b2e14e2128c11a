import numpy as np
from numpy.typing import ArrayLike, NDArray

def evaluate(name: str, first: ArrayLike, second: ArrayLike = 0.0) -> NDArray[np.float64]: ...
