import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from ..sampling.sampler import Sampler
from .ziggurat import Ziggurat

@disjoint_base
class Elliptical(Sampler):
    def __init__(
        self, mean: NDArray[np.float64], factor: NDArray[np.float64], normals: Ziggurat
    ) -> None: ...
