from typing import Any

from typing_extensions import disjoint_base

from .foundation import Curve

__pyx_capi__: dict[str, Any]

# stable/distribution.pyx
class Offset(Curve):
    def __init__(self, *args: object, **kwargs: object) -> None: ...

@disjoint_base
class StableFunction(Curve):
    def __init__(self, quantity: int, centred: bool) -> None: ...

class StableQuantile(Curve):
    def __init__(self, quantity: int, centred: bool) -> None: ...
