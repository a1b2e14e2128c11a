from typing import Any

from typing_extensions import disjoint_base

from .foundation import Curve, TailCurve

__pyx_capi__: dict[str, Any]

# gamma/quantile.pyx
class GammaQuantile(Curve):
    def __init__(self, quantity: int) -> None: ...

# gamma/ratio_curve.pyx
class GammaRatio(TailCurve):
    def __init__(self, quantity: int) -> None: ...

# gennorm/units.pyx
@disjoint_base
class Rescale(Curve):
    def __init__(self, kind: int) -> None: ...

def log_scatter_unit(beta: float, dim: float) -> float: ...

# gennorm/functions.pyx
@disjoint_base
class GennormDensity(Curve):
    def __init__(self, quantity: int, half: bool) -> None: ...

@disjoint_base
class GennormProbability(TailCurve):
    def __init__(self, quantity: int, half: bool) -> None: ...

@disjoint_base
class GennormQuantile(GammaQuantile):
    def __init__(self, quantity: int, half: bool) -> None: ...

# gennorm/skew_functions.pyx
@disjoint_base
class SkewDensity(Curve):
    def __init__(self, quantity: int) -> None: ...

class SkewProbability(TailCurve):
    def __init__(self, quantity: int) -> None: ...

class SkewQuantile(GennormQuantile):
    def __init__(self, quantity: int) -> None: ...
