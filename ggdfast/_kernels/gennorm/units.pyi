import numpy as np

PARAMETERIZATIONS: tuple[str, ...]
scipy_scale: dict[str, np.ufunc]

__pyx_capi__: dict[str, object]

def unit(beta: float, parameterization: str, /) -> float: ...
def log_scatter_unit(beta: float, dim: float) -> float: ...
