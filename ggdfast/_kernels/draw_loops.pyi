from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from .foundation import Sampler

__pyx_capi__: dict[str, Any]

# sampling/inversion.pyx
@disjoint_base
class InverseSampler(Sampler):
    @property
    def nbytes(self) -> int: ...

# gennorm/ziggurat.pyx
@disjoint_base
class Ziggurat(Sampler):
    def __init__(self, beta: float) -> None: ...
    @property
    def nbytes(self) -> int: ...
    def describe(self) -> dict[str, Any]: ...

# gennorm/nardon_pianca.pyx
@disjoint_base
class GammaSampler(Sampler):
    def __init__(self, parameterization: str) -> None: ...

# gennorm/monty_python.pyx
@disjoint_base
class MontyPython(Sampler):
    def __init__(self, beta: float) -> None: ...
    def describe(self) -> tuple[dict[str, float], dict[str, float]]: ...

# gennorm/polar.pyx
@disjoint_base
class Polar(Sampler):
    def __init__(self, beta: float, by_angle: bool) -> None: ...

# gennorm/skew_sampler.pyx
@disjoint_base
class Skewed(Sampler):
    def __init__(self, make_symmetric: Callable[[], Sampler], standardised: bool) -> None: ...

# gennorm/truncated_samplers.pyx
@disjoint_base
class Truncated(Sampler):
    def __init__(self, parameterization: str) -> None: ...

# gennorm/lp.pyx
@disjoint_base
class LpSampler(Sampler):
    def __init__(self, dim: int, solid: bool, moderate: bool) -> None: ...

# gennorm/elliptical.pyx
@disjoint_base
class Elliptical(Sampler):
    def __init__(
        self, mean: NDArray[np.float64], factor: NDArray[np.float64], normals: Ziggurat
    ) -> None: ...

# gennorm/multivariate.pyx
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

# stable/cms.pyx
DRIFT_AT_ONE: float

@disjoint_base
class ChambersMallowsStuck(Sampler):
    def __init__(self, centred: bool) -> None: ...

# stable/positive.pyx
def one_sided_scale(alpha: float, time: float) -> float: ...

class PositiveStable(Sampler): ...

# stable/elliptical_stable.pyx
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
