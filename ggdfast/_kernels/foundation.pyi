from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from typing_extensions import disjoint_base

__pyx_capi__: dict[str, Any]

# vector/cpu.pyx
def supported_levels() -> list[str]: ...

# vector/probe.pyx
def evaluate_elementary(
    name: str, first: ArrayLike, second: ArrayLike = 0.0
) -> NDArray[np.float64]: ...

# numerics/piecewise.pyx
@disjoint_base
class Tabulable: ...

# ufunc/base.pyx
@disjoint_base
class Curve(Tabulable): ...

class TailCurve(Curve): ...
