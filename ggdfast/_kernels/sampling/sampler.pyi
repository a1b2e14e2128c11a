from typing_extensions import disjoint_base

@disjoint_base
class Sampler:
    def __call__(self) -> Sampler: ...
