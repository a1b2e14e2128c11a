from typing import Any

from typing_extensions import disjoint_base

from ..sampling.sampler import Sampler

@disjoint_base
class StableZiggurat(Sampler):
    def __init__(self, alpha: float, beta: float, centred: bool) -> None: ...
    @property
    def nbytes(self) -> int: ...
    def describe(self) -> dict[str, Any]: ...
