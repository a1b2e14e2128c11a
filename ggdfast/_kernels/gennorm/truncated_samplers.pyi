from typing_extensions import disjoint_base

from ..sampling.sampler import Sampler

@disjoint_base
class Truncated(Sampler):
    def __init__(self, parameterization: str) -> None: ...
