from typing_extensions import disjoint_base

from ..sampling.sampler import Sampler

DRIFT_AT_ONE: float

@disjoint_base
class ChambersMallowsStuck(Sampler):
    def __init__(self, centred: bool) -> None: ...
