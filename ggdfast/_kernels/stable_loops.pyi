from typing import Any

from .foundation import Curve

__pyx_capi__: dict[str, Any]

class Offset(Curve):
    def __init__(self, *args: object, **kwargs: object) -> None: ...

def stable_curve(quantity: int, centred: bool) -> Curve: ...
