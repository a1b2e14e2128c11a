from typing import Any

from typing_extensions import disjoint_base

from ..sampling.sampler import Sampler

LOWEST_BETA: float
BULK: int
MOST_BYTES: int

class Banded(Sampler): ...

@disjoint_base
class BandedOrElse(Sampler):
    def __init__(self, other: Sampler) -> None: ...

def describe_band(beta: float) -> dict[str, Any]: ...
