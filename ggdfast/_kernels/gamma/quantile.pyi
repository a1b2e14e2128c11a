from ..ufunc.base import Curve

class GammaQuantile(Curve):
    def __init__(self, quantity: int) -> None: ...

__pyx_capi__: dict[str, object]
