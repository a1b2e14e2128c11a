from typing_extensions import disjoint_base

from .driver import Sampler

@disjoint_base
class InverseSampler(Sampler):
    @property
    def nbytes(self) -> int: ...
