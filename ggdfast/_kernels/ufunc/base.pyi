from typing_extensions import disjoint_base

from ..numerics.piecewise import Tabulable

@disjoint_base
class Curve(Tabulable): ...

class TailCurve(Curve): ...

__pyx_capi__: dict[str, object]
