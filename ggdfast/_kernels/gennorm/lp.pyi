from typing_extensions import disjoint_base

from ..sampling.sampler import Sampler

@disjoint_base
class LpSampler(Sampler):
    def __init__(self, dim: int, solid: bool, moderate: bool) -> None: ...
