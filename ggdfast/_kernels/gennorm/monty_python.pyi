from typing_extensions import disjoint_base

from ..sampling.sampler import Sampler

@disjoint_base
class MontyPython(Sampler):
    def __init__(self, beta: float) -> None: ...
    def describe(self) -> tuple[dict[str, float], dict[str, float]]: ...
