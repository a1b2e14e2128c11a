from typing_extensions import disjoint_base

from ..sampling.driver import Sampler

@disjoint_base
class GammaSampler(Sampler):
    def __init__(self, kind: int) -> None: ...
