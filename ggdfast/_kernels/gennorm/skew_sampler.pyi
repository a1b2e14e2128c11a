from typing_extensions import disjoint_base

from ..sampling.sampler import Sampler

@disjoint_base
class Skewed(Sampler):
    def __init__(self, symmetric: Sampler, standardised: bool) -> None: ...
