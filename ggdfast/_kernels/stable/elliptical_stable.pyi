import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from ..gennorm.elliptical import Elliptical
from ..gennorm.ziggurat import Ziggurat
from ..sampling.sampler import Sampler

@disjoint_base
class EllipticalStable(Elliptical):
    def __init__(
        self,
        mean: NDArray[np.float64],
        factor: NDArray[np.float64],
        normals: Ziggurat,
        scale: float,
        table: Sampler | None = None,
        index: float = 0.5,
    ) -> None: ...
