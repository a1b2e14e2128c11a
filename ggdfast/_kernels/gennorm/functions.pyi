import numpy as np
from typing_extensions import disjoint_base

from ..gamma.quantile import GammaQuantile

@disjoint_base
class Quantile(GammaQuantile):
    def __init__(self, quantity: int, half: bool) -> None: ...

gennorm: dict[str, np.ufunc]
halfgennorm: dict[str, np.ufunc]

__pyx_capi__: dict[str, object]
