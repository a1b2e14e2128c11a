import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from ..sampling.inversion import InverseSampler
from ..sampling.sampler import Sampler
from .ziggurat import Ziggurat

@disjoint_base
class Elliptical(Sampler):
    def __init__(
        self,
        mean: NDArray[np.float64],
        factor: NDArray[np.float64],
        unit_variance: bool,
        normals: Ziggurat,
        banded: bool = False,
        radii: InverseSampler | None = None,
        radius_power: float = 1.0,
    ) -> None: ...
