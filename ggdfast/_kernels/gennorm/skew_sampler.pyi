from collections.abc import Callable

from typing_extensions import disjoint_base

from ..sampling.sampler import Sampler

@disjoint_base
class Skewed(Sampler):
    def __init__(self, make_symmetric: Callable[[], Sampler], standardised: bool) -> None: ...
