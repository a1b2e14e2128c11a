from typing_extensions import disjoint_base

from .sampler import Sampler

@disjoint_base
class InverseSampler(Sampler):
    @property
    def nbytes(self) -> int: ...
