from typing_extensions import disjoint_base

from ..sampling.sampler import Sampler

@disjoint_base
class Polar(Sampler):
    def __init__(self, beta: float, by_angle: bool) -> None: ...
