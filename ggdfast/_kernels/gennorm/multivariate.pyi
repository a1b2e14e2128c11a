import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from ..sampling.inversion import InverseSampler
from .elliptical import Elliptical
from .ziggurat import Ziggurat

@disjoint_base
class MultivariateGennorm(Elliptical):
    def __init__(
        self,
        mean: NDArray[np.float64],
        factor: NDArray[np.float64],
        normals: Ziggurat,
        unit_variance: bool,
        banded: bool = False,
        radii: InverseSampler | None = None,
        radius_power: float = 1.0,
    ) -> None: ...
