from typing_extensions import disjoint_base

from ..sampling.driver import Sampler

@disjoint_base
class ChambersMallowsStuck(Sampler):
    def __init__(self, centred: bool) -> None: ...
