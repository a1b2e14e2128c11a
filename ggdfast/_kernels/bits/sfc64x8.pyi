from typing import Any

from numpy.random import BitGenerator
from typing_extensions import disjoint_base

@disjoint_base
class LaneGenerator(BitGenerator):
    def __init__(self, seed: Any = None) -> None: ...
    def _seed_lanes(self, seeds: list[list[int]]) -> None: ...
    def _store(
        self, rows: list[list[int]], pending: list[int], has_uint32: int, uinteger: int
    ) -> None: ...
    def _load(self) -> tuple[list[list[int]], list[int], int, int]: ...

__pyx_capi__: dict[str, object]
