from typing_extensions import disjoint_base

from ..sampling.inversion import InverseSampler

@disjoint_base
class StableInverse(InverseSampler):
    def __init__(self, alpha: float, beta: float, centred: bool) -> None: ...
