from typing_extensions import disjoint_base

@disjoint_base
class Sampler:
    def __call__(self) -> Sampler: ...

@disjoint_base
class Folded(Sampler):
    def __init__(self, symmetric: Sampler) -> None: ...
